// Matches a file's trees with the matrix's taxa, and makes records of them.
import { DataError } from "../../../model/errors.js";
import { NameIndex, nameKey, unquotedKey } from "../../../model/names.js";
import { formatNewick } from "../../../model/newick.js";
import type { Reporter } from "../../../model/reporter.js";
import { isTip, preorder, pruneTree, type TreeNode } from "../../../model/tree.js";
import { counted, listed, suggestion } from "../../../model/wording.js";
import type { TreeRecord } from "../../../stream/records/index.js";
import type { FileTree } from "../contents.js";

/** Below this length, a name that starts another is more likely a different taxon than one cut short. */
const SHORTEST_CUT_NAME = 8;

const MOST_SUGGESTIONS = 8;

function mismatchError(tree: FileTree, strangers: readonly string[], absent: readonly string[]): DataError {
  const described = strangers.map(
    (name, index) => `"${name}"${index < MOST_SUGGESTIONS ? suggestion(name, absent) : ""}`,
  );
  const otherSide =
    absent.length > 0 ? `. Only in the matrix: ${listed(absent.map((name) => `"${name}"`))}` : "";
  const remedy = tree.numbered ? ", or pass over the trees in a matrix's file with --no-trees" : "";
  return new DataError(
    `${tree.where()}: the tree names taxa that are not in the matrix: ${listed(described, MOST_SUGGESTIONS)}` +
      `${otherSide}. Spell them alike on both sides${remedy}`,
  );
}

/** Gives tips the spellings of the matrix, where there is one. */
class TipMatcher {
  private readonly index: NameIndex | undefined;
  private readonly positions = new Map<string, number | undefined>();
  /** Each kind of warning is given for the first tree that earns it. */
  private readonly warned = new Set<string>();

  constructor(
    private readonly taxa: readonly string[] | undefined,
    private readonly reporter: Reporter,
  ) {
    this.index = taxa && new NameIndex(taxa);
  }

  namesFor(tree: FileTree, written: string[]): string[] {
    const names = tree.translated ? written : this.withoutNumbers(tree, written);
    const { taxa } = this;
    if (taxa === undefined) return names;
    const positions = names.map((name) => this.positionOf(name));
    if (positions.includes(undefined)) this.completeCutNames(tree, taxa, names, positions);
    const spelled = positions.map((position, tip) => (position === undefined ? names[tip] : taxa[position]));
    const absent = (): string[] => {
      const present = new Set(spelled);
      return taxa.filter((taxon) => !present.has(taxon));
    };
    const strangers = names.filter((_, tip) => positions[tip] === undefined);
    if (strangers.length > 0) throw mismatchError(tree, strangers, absent());
    if (spelled.length < taxa.length) {
      const count = counted(taxa.length - spelled.length, "taxon", "taxa");
      this.warnOnce("lacks", tree, () => `the tree lacks ${count} of the matrix: ${listed(absent())}`);
    }
    return spelled;
  }

  private positionOf(name: string): number | undefined {
    if (!this.positions.has(name)) this.positions.set(name, this.index?.find(name));
    return this.positions.get(name);
  }

  /** In NEXUS and Newick, a taxon whose name is a number is called by that name. In TNT a number is a number. */
  private withoutNumbers(tree: FileTree, names: string[]): string[] {
    const isNumber = (name: string): boolean => /^\d+$/.test(name);
    if (!names.some(isNumber)) return names;
    const list = tree.numbered ?? this.taxa;
    if (list === undefined) {
      if (tree.firstNumber === 0)
        this.warnOnce("bare", tree, () => "the tips are numbers; to name them, use: mx-read MATRIX TREES");
      return names;
    }
    const own = new Set(list);
    const allNumbers = names.every(isNumber);
    if (allNumbers && tree.firstNumber === 1 && names.every((name) => own.has(name))) return names;
    const named = names.map((name) =>
      isNumber(name) && (allNumbers || !own.has(name))
        ? (list[Number(name) - tree.firstNumber] ?? name)
        : name,
    );
    if (!tree.numbered && tree.firstNumber === 1 && named.some((name, tip) => name !== names[tip]))
      this.warnOnce("numbers", tree, () => "the tips' numbers are read as rows of the matrix, from 1");
    return named;
  }

  /** TNT cuts all names at one length, so a cut name is among the longest in its tree. */
  private completeCutNames(
    tree: FileTree,
    taxa: readonly string[],
    names: readonly string[],
    positions: (number | undefined)[],
  ): void {
    const longest = names.reduce((most, name) => Math.max(most, name.length), 0);
    if (longest < SHORTEST_CUT_NAME && tree.firstNumber === 1) return;
    const taken = new Set(positions);
    const free = taxa.flatMap((taxon, position) =>
      taken.has(position) ? [] : { key: unquotedKey(taxon), position },
    );
    const completed: string[] = [];
    names.forEach((name, tip) => {
      if (positions[tip] !== undefined || name.length < longest - 1) return;
      const stem = unquotedKey(name);
      const fits = free.filter(({ key }) => key.startsWith(stem));
      if (fits.length > 1) {
        const candidates = listed(fits.map(({ position }) => `"${taxa[position]}"`));
        throw new DataError(
          `${tree.where()}: the tip "${name}" could be any of ${candidates}; write it in full`,
        );
      }
      positions[tip] = fits[0]?.position;
      if (fits.length === 1) completed.push(`${name} as ${taxa[fits[0].position]}`);
    });
    if (completed.length > 0)
      this.warnOnce("cut", tree, () => `names that were cut short are read in full: ${listed(completed, 3)}`);
  }

  private warnOnce(kind: string, tree: FileTree, message: () => string): void {
    if (!this.warned.has(kind)) this.reporter.warn(`${tree.where()}: ${message()}`);
    this.warned.add(kind);
  }
}

function checkTips(tree: FileTree, keys: readonly string[], names: readonly string[]): void {
  if (keys.length < 2) throw new DataError(`${tree.where()}: the tree has only one tip, "${names[0]}"`);
  const seen = new Set<string>();
  keys.forEach((key, tip) => {
    if (seen.has(key))
      throw new DataError(`${tree.where()}: the tree has taxon "${names[tip]}" twice; remove one`);
    seen.add(key);
  });
}

/** `input` trees with no unary nodes, whose tips are distinct and spelled as `taxa` are. */
export function inputTreeRecords(
  trees: readonly FileTree[],
  taxa: readonly string[] | undefined,
  reporter: Reporter,
): TreeRecord[] {
  if (trees.length === 0) return [];
  const matcher = new TipMatcher(taxa, reporter);
  return trees.map((tree) => {
    const nodes = preorder(tree.root);
    const tips = nodes.filter(isTip);
    const written = tips.map((tip) => tip.name ?? "");
    const names = matcher.namesFor(tree, written);
    checkTips(tree, taxa ? names : names.map(nameKey), names);
    const spell = (spellings: string[]): void => {
      for (const [index, tip] of tips.entries()) tip.name = spellings[index];
    };
    spell(names);
    const hasUnary = nodes.some((node) => node.children.length === 1);
    const newick = formatNewick(hasUnary ? (pruneTree(tree.root, () => true) as TreeNode) : tree.root);
    // The same tree may yet be joined to the next dataset of a stream.
    spell(written);
    return { type: "tree", role: "input", ...(tree.name === undefined ? {} : { name: tree.name }), newick };
  });
}
