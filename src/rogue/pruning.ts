// Keeps the splits of a forest as they are without some taxa, and weighs their consensus.
import type { Forest } from "./forest.js";
import { SplitInformation } from "./information.js";
import { hashOfSides, SplitTable, slotsFor } from "./split-table.js";

function countBits(words: Int32Array): number {
  let count = 0;
  for (let at = 0; at < words.length; at++) {
    let bits = words[at] - ((words[at] >>> 1) & 0x55555555);
    bits = (bits & 0x33333333) + ((bits >>> 2) & 0x33333333);
    count += Math.imul((bits + (bits >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
  }
  return count;
}

/** What a step of each kind costs, in the time of one pass over one split. */
const [TABLE_WORK, BITS_WORK] = [8, 30];

/** The splits that pruning has made equal are a "group". It is in every tree that has any of them. */
export class Pruning {
  /** 1 for each taxon that is pruned. */
  readonly dropped: Uint8Array;
  readonly information: SplitInformation;
  keptCount: number;
  /** Counts the steps taken. Limiting it, and not the time, gives the same result on any machine. */
  work = 0;
  private readonly low: Int32Array;
  private readonly high: Int32Array;
  /** The kept taxa in each split's run. */
  private readonly sizes: Int32Array;
  private allLow: number;
  private allHigh: number;
  private readonly table: SplitTable;
  private readonly buckets: Int32Array;
  /** A group's splits are a list, from `first` through `next` to −1. */
  private readonly first: Int32Array;
  private readonly next: Int32Array;
  /** The sum of a group's counts, which exceeds its own where one tree has several of its splits. */
  private readonly sums: Int32Array;
  private readonly holders: Int32Array;

  /** `needed` trees must have a group for it to be in the consensus. */
  constructor(
    readonly forest: Forest,
    readonly needed: number,
  ) {
    const { taxonCount, splitCount } = forest;
    this.dropped = new Uint8Array(taxonCount);
    this.information = new SplitInformation(taxonCount);
    this.keptCount = taxonCount;
    [this.low, this.high] = [forest.low.slice(), forest.high.slice()];
    this.sizes = forest.to.map((to, split) => to - forest.from[split]);
    [this.allLow, this.allHigh] = [forest.keyLow, forest.keyHigh].map((keys) => keys.reduce((a, b) => a ^ b));
    this.table = new SplitTable(splitCount);
    this.buckets = new Int32Array(slotsFor(4 * taxonCount));
    [this.first, this.next, this.sums] = [0, 1, 2].map(() => new Int32Array(splitCount));
    this.holders = new Int32Array(forest.words);
  }

  /** Prunes the taxon, or puts it back. */
  toggle(taxon: number): void {
    const { low, high, sizes } = this;
    const { home, from, to, ranks, splitCount, treeCount } = this.forest;
    const keyLow = this.forest.keyLow[taxon];
    const keyHigh = this.forest.keyHigh[taxon];
    const change = this.dropped[taxon] ? 1 : -1;
    const row = taxon * treeCount;
    for (let split = 0; split < splitCount; split++) {
      const rank = ranks[row + home[split]];
      // All ones if the taxon is in the run. A branch here would be mispredicted too often.
      const within = ((from[split] - rank - 1) & (rank - to[split])) >> 31;
      low[split] ^= keyLow & within;
      high[split] ^= keyHigh & within;
      sizes[split] += change & within;
    }
    this.allLow ^= keyLow;
    this.allHigh ^= keyHigh;
    this.dropped[taxon] ^= 1;
    this.keptCount += change;
    this.work += splitCount;
  }

  moveTo(dropped: Uint8Array): void {
    for (let taxon = 0; taxon < dropped.length; taxon++)
      if (dropped[taxon] !== this.dropped[taxon]) this.toggle(taxon);
  }

  /** The information in the consensus of the kept taxa. */
  bits(): number {
    this.group(this.needed);
    let bits = 0;
    for (let group = 0; group < this.table.size; group++) {
      if (this.sums[group] >= this.needed)
        bits += this.bitsOf(this.sizes[this.first[group]], this.keptCount, this.countOf(group));
    }
    return bits;
  }

  /**
   * For each kept taxon, what `bits` would give were it pruned too. That joins only pairs of groups that differ in
   * this taxon, and a pair matters only if one of the two is in half of the trees needed.
   */
  bitsWithoutEach(): Float64Array {
    const { forest, table, needed, dropped, sums } = this;
    this.group(0);
    const bits = new Float64Array(forest.taxonCount);
    const left = this.keptCount - 1;
    for (let group = 0; group < table.size; group++) {
      if (2 * sums[group] < needed) continue;
      const split = this.first[group];
      const size = this.sizes[split];
      const count = this.countOf(group);
      const [ifOutside, ifWithin] = [this.bitsOf(size, left, count), this.bitsOf(size - 1, left, count)];
      for (let taxon = 0; taxon < bits.length; taxon++) {
        if (dropped[taxon]) continue;
        const within = forest.includes(split, taxon);
        const twin = table.find(
          this.low[split] ^ forest.keyLow[taxon],
          this.high[split] ^ forest.keyHigh[taxon],
        );
        if (twin < 0) bits[taxon] += within ? ifWithin : ifOutside;
        else if ((twin > group || 2 * sums[twin] < needed) && count + sums[twin] >= needed) {
          bits[taxon] += this.bitsOf(within ? size - 1 : size, left, this.countOf(group, twin));
        }
      }
      this.work += TABLE_WORK * bits.length;
    }
    return bits;
  }

  /** Sorts into groups the splits that are not trivial, apart from most of those whose group is in fewer than `least` trees. */
  private group(least: number): void {
    const { low, high, sizes, buckets, table, first, next, sums, allLow } = this;
    const { counts, splitCount } = this.forest;
    const mask = buckets.length - 1;
    const largest = this.keptCount - 2;
    // A few buckets, small enough for the cache, spare most rare splits the table.
    buckets.fill(0);
    if (least > 0) {
      for (let split = 0; split < splitCount; split++)
        buckets[hashOfSides(low[split], low[split] ^ allLow) & mask] += counts[split];
    }
    table.reset(least > 0 ? Math.min(splitCount, 2 * buckets.length) : splitCount, allLow, this.allHigh);
    let admitted = 0;
    for (let split = 0; split < splitCount; split++) {
      if (buckets[hashOfSides(low[split], low[split] ^ allLow) & mask] < least) continue;
      if (sizes[split] < 2 || sizes[split] > largest) continue;
      if (least > 0 && table.size === 2 * buckets.length) {
        this.group(0);
        return;
      }
      const known = table.size;
      const group = table.add(low[split], high[split]);
      next[split] = group === known ? -1 : first[group];
      sums[group] = (group === known ? 0 : sums[group]) + counts[split];
      first[group] = split;
      admitted++;
    }
    this.work += 2 * splitCount + TABLE_WORK * admitted + buckets.length;
  }

  /** How many trees have the group, or its twin. */
  private countOf(group: number, twin = -1): number {
    const { forest, first, next, holders } = this;
    if (twin < 0 && next[first[group]] < 0) return this.sums[group];
    for (let word = 0; word < holders.length; word++) holders[word] = 0;
    let work = 2 * holders.length;
    for (let split = first[group]; split >= 0; split = next[split])
      work += 3 + forest.addHolders(split, holders);
    for (let split = twin < 0 ? -1 : first[twin]; split >= 0; split = next[split])
      work += 3 + forest.addHolders(split, holders);
    this.work += work;
    return countBits(holders);
  }

  private bitsOf(size: number, taxa: number, count: number): number {
    if (count < this.needed) return 0;
    this.work += BITS_WORK;
    return this.information.bits(size, taxa - size, count / this.forest.treeCount);
  }
}
