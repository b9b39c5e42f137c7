// Holds many trees as their distinct splits, each with the trees that have it.
import { randomFor } from "../model/random.js";
import { prunedOutline, type TreeOutline } from "../model/splits.js";
import { SplitTable } from "./split-table.js";

/** An outline, packed. */
export interface PackedTree {
  positions: Int32Array;
  runs: Int32Array;
}

/**
 * A set of taxa is known by the XOR of its members' random 64-bit keys, held as two halves. Pruning a taxon then
 * takes one XOR for each split, and splits that it makes equal have equal keys.
 */
export class Forest {
  readonly trees: PackedTree[] = [];
  readonly keyLow: Int32Array;
  readonly keyHigh: Int32Array;
  readonly splitCount: number;
  /** Each split is a run of tips, `from` up to `to`, of the first tree that has it, its `home`. */
  readonly home: Int32Array;
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly low: Int32Array;
  readonly high: Int32Array;
  /** How many trees have each split. */
  readonly counts: Int32Array;
  /** At taxon × trees + tree, the taxon's place among that tree's tips. */
  readonly ranks: Int32Array;
  /** The length of a bit set of trees. */
  readonly words: number;
  /** The trees of a rare split are listed, and those of a common one are a bit set, from `starts` on in `holders`. */
  private readonly starts: Int32Array;
  private readonly holders: Int32Array;

  constructor(
    readonly taxonCount: number,
    readonly treeCount: number,
    outlineAt: (tree: number) => TreeOutline,
  ) {
    const random = randomFor(0, "rogue keys");
    const draw = (): Int32Array => Int32Array.from({ length: taxonCount }, () => random() * 0x100000000);
    [this.keyLow, this.keyHigh] = [draw(), draw()];
    this.words = Math.ceil(treeCount / 32);
    this.ranks = new Int32Array(taxonCount * treeCount);
    const most = taxonCount * treeCount;
    const [home, from, to, low, high, counts, lastTree, met] = Array.from(
      { length: 8 },
      () => new Int32Array(most),
    );
    const metBefore = [0];
    const table = new SplitTable(most);
    const [lowBefore, highBefore] = [new Int32Array(taxonCount + 1), new Int32Array(taxonCount + 1)];
    let metCount = 0;
    for (let tree = 0; tree < treeCount; tree++) {
      const { positions, runs } = outlineAt(tree);
      this.trees.push({ positions: Int32Array.from(positions), runs: Int32Array.from(runs) });
      positions.forEach((taxon, rank) => {
        this.ranks[taxon * treeCount + tree] = rank;
        lowBefore[rank + 1] = lowBefore[rank] ^ this.keyLow[taxon];
        highBefore[rank + 1] = highBefore[rank] ^ this.keyHigh[taxon];
      });
      if (tree === 0) table.reset(most, lowBefore[taxonCount], highBefore[taxonCount]);
      for (let at = 0; at < runs.length; at += 2) {
        const [start, end] = [runs[at], runs[at + 1]];
        if (end - start < 2 || end - start > taxonCount - 2) continue;
        const [runLow, runHigh] = [lowBefore[start] ^ lowBefore[end], highBefore[start] ^ highBefore[end]];
        const split = table.add(runLow, runHigh);
        if (counts[split] === 0)
          [home[split], from[split], to[split], low[split], high[split]] = [
            tree,
            start,
            end,
            runLow,
            runHigh,
          ];
        else if (lastTree[split] === tree) continue;
        lastTree[split] = tree;
        counts[split]++;
        met[metCount++] = split;
      }
      metBefore.push(metCount);
    }
    this.splitCount = table.size;
    [this.home, this.from, this.to, this.low, this.high, this.counts] = [
      home,
      from,
      to,
      low,
      high,
      counts,
    ].map((values) => values.slice(0, table.size));
    this.starts = new Int32Array(table.size + 1);
    for (let split = 0; split < table.size; split++) {
      this.starts[split + 1] = this.starts[split] + Math.min(counts[split], this.words);
    }
    this.holders = new Int32Array(this.starts[table.size]);
    const next = this.starts.slice();
    for (let tree = 0; tree < treeCount; tree++) {
      for (const split of met.subarray(metBefore[tree], metBefore[tree + 1])) {
        if (counts[split] < this.words) this.holders[next[split]++] = tree;
        else this.holders[next[split] + (tree >> 5)] |= 1 << tree;
      }
    }
  }

  /** The forest of these taxa alone, numbered in this order. */
  restrictedTo(taxa: readonly number[]): Forest {
    const numbers = new Int32Array(this.taxonCount).fill(taxa.length);
    for (const [number, taxon] of taxa.entries()) numbers[taxon] = number;
    return new Forest(taxa.length, this.treeCount, (tree) => {
      const { positions, runs } = this.trees[tree];
      return prunedOutline(
        { positions: Array.from(positions, (taxon) => numbers[taxon]), runs: [...runs] },
        taxa.length,
      );
    });
  }

  /** Whether the taxon is in the split's run. */
  includes(split: number, taxon: number): boolean {
    const rank = this.ranks[taxon * this.treeCount + this.home[split]];
    return rank >= this.from[split] && rank < this.to[split];
  }

  /** Adds the trees that have the split to a bit set, and gives the number of words that this took. */
  addHolders(split: number, trees: Int32Array): number {
    const { holders, words } = this;
    const start = this.starts[split];
    const length = this.starts[split + 1] - start;
    if (length === words) for (let word = 0; word < words; word++) trees[word] |= holders[start + word];
    else for (let at = start; at < start + length; at++) trees[holders[at] >> 5] |= 1 << holders[at];
    return length;
  }
}
