// Finds where on the reduced consensus each rogue lies in the trees.
import type { NameIndex } from "../model/names.js";
import { foldTree, isTip, type TreeNode } from "../model/tree.js";
import type { RoguePlace } from "../stream/records/index.js";
import type { PackedTree } from "./forest.js";

/** A node of the consensus: its tips are a run of the consensus's own. */
interface Clade {
  from: number;
  to: number;
  parent?: Clade;
}

/** The tree as it hangs from the taxon `anchor`. The tips are turned so that it comes first, and no run holds it. */
function hungFrom({ positions, runs }: PackedTree, anchor: number): PackedTree {
  const count = positions.length;
  const shift = positions.indexOf(anchor);
  const turned = [1, count];
  for (let at = 0; at < runs.length; at += 2) {
    const [from, to] = [runs[at] - shift, runs[at + 1] - shift];
    if (from > 0) turned.push(from, to);
    else if (to <= 0) turned.push(from + count, to + count);
    else if (to - from < count) turned.push(to, from + count);
  }
  return {
    positions: positions.map((_, rank) => positions[(rank + shift) % count]),
    runs: Int32Array.from(turned),
  };
}

/** The least run that has the tip and some kept taxa, and whether those taxa are a clade without the tip. */
function attachment(runs: Int32Array, keptBefore: Int32Array, tip: number) {
  let [from, to] = [runs[0], runs[1]];
  for (let at = 2; at < runs.length; at += 2) {
    const isAround = runs[at] <= tip && tip < runs[at + 1] && keptBefore[runs[at + 1]] > keptBefore[runs[at]];
    if (isAround && runs[at + 1] - runs[at] < to - from) [from, to] = [runs[at], runs[at + 1]];
  }
  const size = keptBefore[to] - keptBefore[from];
  let isSister = size === 1;
  for (let at = 2; at < runs.length && !isSister; at += 2) {
    isSister =
      keptBefore[runs[at]] === keptBefore[from] &&
      keptBefore[runs[at + 1]] === keptBefore[to] &&
      (tip < runs[at] || tip >= runs[at + 1]);
  }
  return { from, to, size, isSister };
}

/**
 * For each rogue, its places, the commonest first. `consensus` is rooted on its first tip. A rogue beside a clade
 * that the consensus lacks is within the least group that holds that clade.
 */
export function roguePlaces(
  trees: readonly PackedTree[],
  taxa: NameIndex,
  rogues: readonly number[],
  consensus: TreeNode,
): RoguePlace[][] {
  const tips: number[] = [];
  const tipClades: Clade[] = [];
  const turns = new Int32Array(taxa.names.length).fill(-1);
  foldTree<Clade>(consensus, (node, children) => {
    if (isTip(node)) {
      const taxon = taxa.find(node.name as string) as number;
      turns[taxon] = tips.push(taxon) - 1;
    }
    const clade: Clade = { from: children[0]?.from ?? tips.length - 1, to: tips.length };
    if (isTip(node)) tipClades.push(clade);
    for (const child of children) child.parent = clade;
    return clade;
  });

  const tallies = rogues.map(() => new Map<Clade, [onBranch: number, within: number]>());
  const keptBefore = new Int32Array(turns.length + 1);
  for (const tree of trees) {
    const { positions, runs } = hungFrom(tree, tips[0]);
    for (let rank = 0; rank < positions.length; rank++)
      keptBefore[rank + 1] = keptBefore[rank] + Number(turns[positions[rank]] >= 0);
    rogues.forEach((rogue, index) => {
      const { from, to, size, isSister } = attachment(runs, keptBefore, positions.indexOf(rogue));
      let [first, last] = [tips.length, -1];
      for (let rank = from; rank < to; rank++) {
        const turn = turns[positions[rank]];
        if (turn >= 0 && turn < first) first = turn;
        if (turn > last) last = turn;
      }
      let clade = tipClades[first];
      while (clade.to <= last) clade = clade.parent as Clade;
      const tally = tallies[index].get(clade) ?? [0, 0];
      tally[isSister && size === clade.to - clade.from ? 0 : 1]++;
      tallies[index].set(clade, tally);
    });
  }

  return tallies.map((tally) =>
    [...tally]
      .flatMap(([clade, counts]) => counts.map((count, kind) => ({ ...clade, count, within: kind === 1 })))
      .filter(({ count }) => count > 0)
      .sort((a, b) => b.count - a.count || a.from - b.from || b.to - a.to)
      .map(({ from, to, count, within }) => ({
        taxa: tips
          .slice(from, to)
          .sort((a, b) => a - b)
          .map((taxon) => taxa.names[taxon]),
        ...(within && { within }),
        share: count / trees.length,
      })),
  );
}
