// Represents a tree's groups as sets of taxa.
import { DataError } from "./errors.js";
import { NameIndex } from "./names.js";
import { postorder, type TreeNode, tipNames } from "./tree.js";
import { listed } from "./wording.js";

/**
 * A branch of an unrooted tree, as the taxa on the side away from the first taxon. It is a bit set packed 16 taxa
 * to a code unit, so that equal splits over the same list of taxa are equal strings, exactly, and can key a Map.
 */
export type Split = string;

const UNIT = 16;

function checkEachTaxonOnce(positions: readonly number[], taxa: NameIndex, source: string): void {
  const seen = new Uint8Array(taxa.names.length);
  for (const position of positions) {
    if (seen[position]++ > 0) {
      throw new DataError(`${source} has taxon "${taxa.names[position]}" twice; rename or remove one`);
    }
  }
  if (positions.length === seen.length) return;
  const absent = taxa.names.filter((_, position) => seen[position] === 0).map((name) => `"${name}"`);
  throw new DataError(
    `${source} lacks ${listed(absent)}. Trees are compared on the same taxa; drop these with mx-select`,
  );
}

/** The position in `taxa` of each name, or an error unless the names are those taxa, each once. */
export function tipPositions(
  names: readonly string[],
  taxa: NameIndex,
  source = "the tree",
  home = "the other trees",
): number[] {
  const positions = taxa.findAll(names, source, home);
  checkEachTaxonOnce(positions, taxa, source);
  return positions;
}

/** All that a tree's splits depend on. */
export interface TreeOutline {
  /** Of each tip's taxon, as the tips are written. Every taxon is there once. */
  positions: number[];
  /** Two numbers for each inner node, in postorder: it has the tips from the first up to, not including, the second. */
  runs: number[];
}

export function outlineOf(tree: TreeNode, taxa: NameIndex, source?: string, home?: string): TreeOutline {
  const names: string[] = [];
  const runs: number[] = [];
  const starts: number[] = [];
  for (const { name, children } of postorder(tree)) {
    if (children.length === 0) starts.push(names.push(name ?? "") - 1);
    for (let child = 1; child < children.length; child++) starts.pop();
    if (children.length > 1) runs.push(starts[starts.length - 1], names.length);
  }
  return { positions: tipPositions(names, taxa, source, home), runs };
}

/** The outline with only the first `kept` taxa. A node that is left with one child repeats that child's run. */
export function prunedOutline(outline: TreeOutline, kept: number): TreeOutline {
  if (kept === outline.positions.length) return outline;
  const positions: number[] = [];
  const keptBefore = [0];
  for (const position of outline.positions) {
    if (position < kept) positions.push(position);
    keptBefore.push(positions.length);
  }
  const runs: number[] = [];
  for (let at = 0; at < outline.runs.length; at += 2) {
    const [from, to] = [keptBefore[outline.runs[at]], keptBefore[outline.runs[at + 1]]];
    if (to - from > 1) runs.push(from, to);
  }
  return { positions, runs };
}

/**
 * The distinct splits with two or more taxa on each side, whatever the tree's root and the order of its children.
 * The tips must be exactly `taxa`; in the message if they are not, `source` names the tree and `home` the list.
 */
export function splitsOf(tree: TreeNode, taxa: NameIndex, source?: string, home?: string): Split[] {
  return splitsOfOutline(outlineOf(tree, taxa, source, home));
}

export function splitsOfOutline({ positions, runs }: TreeOutline): Split[] {
  const count = positions.length;
  const width = Math.ceil(count / UNIT);
  const units = new Array<number>(width).fill(0);
  // The taxa below a node are a run of tips, so their set is the XOR of two of these prefixes.
  const prefixes = new Uint16Array((count + 1) * width);
  for (let tip = 0; tip < count; tip++) {
    const row = (tip + 1) * width;
    for (let unit = row; unit < row + width; unit++) prefixes[unit] = prefixes[unit - width];
    prefixes[row + (positions[tip] >> 4)] |= 1 << (positions[tip] & 15);
  }
  const splitOfRun = (from: number, to: number): Split => {
    const flip = (prefixes[from * width] ^ prefixes[to * width]) & 1;
    for (let unit = 0; unit < width; unit++) {
      const below = prefixes[from * width + unit] ^ prefixes[to * width + unit];
      units[unit] = flip ? below ^ prefixes[count * width + unit] : below;
    }
    return String.fromCharCode(...units);
  };

  const splits: Split[] = [];
  let rootMark = -1;
  for (let at = 0; at < runs.length; at += 2) {
    const from = runs[at];
    const to = runs[at + 1];
    const repeatsOnlyChild = at > 0 && from === runs[at - 2] && to === runs[at - 1];
    if (to - from < 2 || to - from > count - 2 || repeatsOnlyChild) continue;
    // The two branches at a root with two children are one split.
    if (from === 0) rootMark = to;
    else if (from === rootMark && to === count) continue;
    splits.push(splitOfRun(from, to));
  }
  return splits;
}

/** The positions, ascending, of the taxa on the side away from the first taxon. */
export function splitMembers(split: Split): number[] {
  const members: number[] = [];
  for (let unit = 0; unit < split.length; unit++) {
    for (let bits = split.charCodeAt(unit); bits !== 0; bits &= bits - 1) {
      members.push(unit * UNIT + 31 - Math.clz32(bits & -bits));
    }
  }
  return members;
}

/** Whether one tree can have both splits. */
export function areCompatible(a: Split, b: Split): boolean {
  let shared = 0;
  let onlyA = 0;
  let onlyB = 0;
  for (let unit = 0; unit < a.length; unit++) {
    const inA = a.charCodeAt(unit);
    const inB = b.charCodeAt(unit);
    shared |= inA & inB;
    onlyA |= inA & ~inB;
    onlyB |= inB & ~inA;
    if (shared !== 0 && onlyA !== 0 && onlyB !== 0) return false;
  }
  return true;
}

function splitSize(split: Split): number {
  let size = 0;
  for (let unit = 0; unit < split.length; unit++) {
    let bits = split.charCodeAt(unit);
    bits -= (bits >> 1) & 0x5555;
    bits = (bits & 0x3333) + ((bits >> 2) & 0x3333);
    bits = (bits + (bits >> 4)) & 0x0f0f;
    size += (bits + (bits >> 8)) & 0x1f;
  }
  return size;
}

/**
 * The tree with exactly these splits, as (first taxon, (the rest)). Children are in the order of their earliest
 * taxa in `names`, so the result does not depend on the order of the splits. `label` names a split's node.
 */
export function treeFromSplits(
  splits: Iterable<Split>,
  names: readonly string[],
  label?: (split: Split) => string | undefined,
): TreeNode {
  const tips = names.map((name): TreeNode => ({ name, children: [] }));
  if (tips.length < 3) return tips.length === 1 ? tips[0] : { children: tips };

  const largestFirst = [...new Set(splits)]
    .map((split) => ({ split, size: splitSize(split) }))
    .sort((a, b) => b.size - a.size);
  const ingroup: TreeNode = { children: [] };
  const parents = new Map<TreeNode, TreeNode>();
  const smallestGroups = tips.map(() => ingroup);
  for (const { split } of largestFirst) {
    const node: TreeNode = { name: label?.(split), children: [] };
    const members = splitMembers(split);
    const parent = smallestGroups[members[0]];
    parents.set(node, parent);
    for (const member of members) {
      if (smallestGroups[member] !== parent) throw new RangeError("the splits do not fit on one tree");
      smallestGroups[member] = node;
    }
  }

  // A group joins its parent when its earliest taxon arrives.
  for (let position = 1; position < tips.length; position++) {
    let node = tips[position];
    let parent: TreeNode | undefined = smallestGroups[position];
    while (parent !== undefined && parent.children.push(node) === 1) {
      node = parent;
      parent = parents.get(node);
    }
  }
  return { children: [tips[0], ingroup] };
}

/** Numbers the distinct splits of many trees from 0, so that each tree is a short sorted list of integers. */
export class SplitNumbering {
  private readonly numbers = new Map<Split, number>();

  constructor(readonly taxa: NameIndex) {}

  numbersOf(tree: TreeNode, source?: string, home?: string): Int32Array {
    const splits = splitsOf(tree, this.taxa, source, home);
    const numbers = new Int32Array(splits.length);
    splits.forEach((split, index) => {
      const known = this.numbers.get(split);
      numbers[index] = known ?? this.numbers.size;
      if (known === undefined) this.numbers.set(split, numbers[index]);
    });
    return numbers.sort();
  }
}

/** The Robinson–Foulds distance between two trees that one `SplitNumbering` has numbered. */
export function splitDifference(a: Int32Array, b: Int32Array): number {
  let shared = 0;
  for (let inA = 0, inB = 0; inA < a.length && inB < b.length; ) {
    const order = a[inA] - b[inB];
    if (order === 0) shared++;
    if (order <= 0) inA++;
    if (order >= 0) inB++;
  }
  return a.length + b.length - 2 * shared;
}

/** The number of splits in one unrooted tree but not in the other. For many pairs, use `SplitNumbering`. */
export function robinsonFoulds(a: TreeNode, b: TreeNode): number {
  const numbering = new SplitNumbering(new NameIndex(tipNames(a)));
  return splitDifference(numbering.numbersOf(a), numbering.numbersOf(b, "the second tree", "the first"));
}
