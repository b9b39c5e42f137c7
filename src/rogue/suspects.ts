// Proposes sets of taxa to prune together, for rogues that travel as a clade or hide each other.
import { type Random, randomBelow, shuffle } from "../model/random.js";
import type { PackedTree } from "./forest.js";
import type { Pruning } from "./pruning.js";

/** Enough trees to tell which taxa wander, and which groups could reach a majority. */
const TREES_SAMPLED = 60;

/** Which side of a split each taxon is on. */
const [WITHIN, OUTSIDE, PRUNED] = [1, -1, 0];

/** The kept taxa that keep a tree from having a split, as few as can be: its transfer set (Lemoine et al. 2018). */
function misplacedTaxa(
  { positions, runs }: PackedTree,
  sides: Int8Array,
  sums: Int32Array,
): number[] | undefined {
  const count = positions.length;
  let kept = 0;
  for (let rank = 0; rank < count; rank++) {
    const side = sides[positions[rank]];
    sums[rank + 1] = sums[rank] + side;
    kept += side & 1;
  }
  const within = (kept + sums[count]) >> 1;
  // With so many pruned, one side would be a single taxon.
  let fewest = Math.min(within, kept - within) - 1;
  let best = -1;
  for (let at = 0; at < runs.length && fewest > 0; at += 2) {
    const differing = within - (sums[runs[at + 1]] - sums[runs[at]]);
    if (differing < fewest || kept - differing < fewest) {
      fewest = Math.min(differing, kept - differing);
      best = at;
    }
  }
  if (best < 0) return undefined;
  const misplaced: number[] = [];
  const [from, to] = [runs[best], runs[best + 1]];
  const sideOfRun = within - (sums[to] - sums[from]) === fewest ? WITHIN : OUTSIDE;
  for (let rank = 0; misplaced.length < fewest; rank++) {
    if (sides[positions[rank]] === (rank >= from && rank < to ? -sideOfRun : sideOfRun))
      misplaced.push(positions[rank]);
  }
  return misplaced;
}

export interface Suspects {
  /** For some splits of one tree, the further taxa to prune for the consensus to have it. */
  sets: number[][];
  /** The taxa that were ever misplaced, the most often first. */
  ranking: number[];
}

/** Looks at the splits of a tree drawn at random, until they or `mostWork` run out. */
export function findSuspects(pruning: Pruning, random: Random, mostWork: number): Suspects {
  const { trees, taxonCount } = pruning.forest;
  const shuffled = shuffle([...trees], random);
  const sampled = shuffled.slice(0, TREES_SAMPLED);
  const isStrict = pruning.needed === trees.length;
  const sums = new Int32Array(taxonCount + 1);
  const misplacedIn = (tree: PackedTree, sides: Int8Array): number[] | undefined => {
    pruning.work += 3 * taxonCount;
    return misplacedTaxa(tree, sides, sums);
  };
  const blame = new Float64Array(taxonCount);
  const sets = new Map<string, number[]>();
  const { positions, runs } = trees[randomBelow(random, trees.length)];
  const end = pruning.work + mostWork;
  for (const node of shuffle([...Array(runs.length / 2).keys()], random)) {
    if (pruning.work > end) break;
    const sides = Int8Array.from(pruning.dropped, (dropped) => (dropped ? PRUNED : OUTSIDE));
    for (const taxon of positions.subarray(runs[2 * node], runs[2 * node + 1])) sides[taxon] *= -1;
    const nearestFirst = sampled
      .map((tree) => ({ tree, misplaced: misplacedIn(tree, sides) }))
      .sort((a, b) => (a.misplaced?.length ?? taxonCount) - (b.misplaced?.length ?? taxonCount));
    for (const { misplaced = [] } of nearestFirst) for (const taxon of misplaced) blame[taxon]++;

    const wanted = isStrict
      ? shuffled
      : nearestFirst.slice(0, Math.floor(sampled.length / 2) + 1).map(({ tree }) => tree);
    const set: number[] = [];
    for (const tree of wanted) {
      const misplaced = misplacedIn(tree, sides);
      if (misplaced === undefined) break;
      for (const taxon of misplaced) sides[taxon] = PRUNED;
      set.push(...misplaced);
    }
    if (set.length > 1) sets.set(String(set.sort((a, b) => a - b)), set);
  }
  const ranking = [...blame.keys()].filter((taxon) => blame[taxon] > 0).sort((a, b) => blame[b] - blame[a]);
  return { sets: [...sets.values()], ranking };
}
