// Searches for the taxa whose pruning leaves the most informative consensus.
import { type Random, randomFor, shuffle } from "../model/random.js";
import { Pruning } from "./pruning.js";
import { findSuspects } from "./suspects.js";

/** Sums of bits that differ by less than this share are equal. */
const TOLERANCE = 1e-11;
/** Of `Pruning.work`: a second or two each. */
const SEARCH_WORK = 2e8;
const PROOF_WORK = 4e8;
/** The search ends after so many rounds with no gain. */
const IDLE_ROUNDS = 6;
/** How many proposals that lose bits are followed up in a round, in case they lead on to a gain. */
const PROPOSALS_CLIMBED = 4;

/** A rogue that would cost this share of the bits if it were put back is beyond doubt. */
const CERTAIN_SHARE = 0.2;

export interface Choice {
  /** 1 for each taxon that is pruned. */
  dropped: Uint8Array;
  kept: number;
  bits: number;
}

/** More bits, or as many with more taxa. */
function isBetter(bits: number, kept: number, than: Omit<Choice, "dropped">): boolean {
  const margin = TOLERANCE * Math.max(1, than.bits);
  return bits > than.bits + margin || (bits >= than.bits - margin && kept > than.kept);
}

export class RogueSearch {
  best: Choice;
  private readonly random: Random;
  /** The taxa that may be pruned. */
  private readonly free: number[];

  constructor(
    private readonly pruning: Pruning,
    private readonly guarded: ReadonlySet<number>,
    seed = 0,
  ) {
    this.random = randomFor(seed, "rogue search");
    this.free = [...pruning.dropped.keys()].filter((taxon) => !guarded.has(taxon));
    this.best = this.current();
  }

  /** Improves `best` by trial. `onProgress` hears the share of the allowed work that is done. */
  explore(onProgress?: (fraction: number) => void): void {
    if (this.runRounds(this.best.dropped, (fraction) => onProgress?.(fraction / 2))) return;
    // The wildest rogues make most of the distinct splits, so the search goes much further in a forest without them.
    const gains = this.gains();
    const taxa = [...gains.keys()].filter((taxon) => gains[taxon] <= CERTAIN_SHARE * this.best.bits);
    const forest = this.pruning.forest.restrictedTo(taxa);
    const guarded = new Set(taxa.flatMap((taxon, number) => (this.guarded.has(taxon) ? number : [])));
    const narrow = new RogueSearch(new Pruning(forest, this.pruning.needed), guarded, 1);
    const dropped = this.best.dropped.slice();
    narrow.runRounds(
      Uint8Array.from(taxa, (taxon) => dropped[taxon]),
      (fraction) => onProgress?.((1 + fraction) / 2),
    );
    for (const [number, taxon] of taxa.entries()) dropped[taxon] = narrow.best.dropped[number];
    this.pruning.moveTo(dropped);
    this.offer(this.climb());
  }

  /** For each taxon that `best` prunes, the bits that are lost if it alone is put back; 0 for the others. */
  gains(): number[] {
    const { pruning, best } = this;
    pruning.moveTo(best.dropped);
    return Array.from(best.dropped, (dropped, taxon) => {
      if (!dropped) return 0;
      pruning.toggle(taxon);
      const gain = best.bits - pruning.bits();
      pruning.toggle(taxon);
      return gain;
    });
  }

  /** Tries every set that leaves enough taxa to beat `best`, unless there are too many. Says whether it did. */
  prove(): boolean {
    const { pruning, free } = this;
    const { taxonCount } = pruning.forest;
    const couldWin = (size: number): boolean => this.couldWin(taxonCount - size);
    pruning.moveTo(new Uint8Array(taxonCount));
    const start = pruning.work;
    pruning.bitsWithoutEach();
    const workOfEach = pruning.work - start + 2 * pruning.forest.splitCount;
    // A set's last taxon is tried for all taxa at once.
    for (let size = 1, sets = 1, work = 0; size <= free.length && couldWin(size); size++) {
      work += sets * workOfEach;
      if (work > PROOF_WORK) return false;
      sets *= (free.length - size) / size;
    }
    const extend = (from: number, size: number): void => {
      if (from === free.length || !couldWin(size)) return;
      const bits = pruning.bitsWithoutEach();
      for (let at = from; at < free.length; at++) {
        pruning.toggle(free[at]);
        if (isBetter(bits[free[at]], pruning.keptCount, this.best)) this.offer(this.current());
        extend(at + 1, size + 1);
        pruning.toggle(free[at]);
      }
    };
    extend(0, 1);
    return true;
  }

  /** Says whether further work seems useless. */
  private runRounds(start: Uint8Array, onProgress: (fraction: number) => void): boolean {
    const { pruning } = this;
    const whole = this.best;
    pruning.moveTo(start);
    this.offer(this.climb());
    // A large forest needs one whole round at the least, which is some passes for each taxon.
    const allowed = Math.max(SEARCH_WORK, 6 * this.free.length * pruning.forest.splitCount);
    const end = pruning.work + allowed;
    for (let round = 0, idle = 0; idle < IDLE_ROUNDS; round++) {
      // If all that work has found no group, the trees are noise.
      if (pruning.work > end) return this.best.bits === 0;
      onProgress(1 - (end - pruning.work) / allowed);
      const before = this.best;
      // Starting afresh now and then finds sets that have little in common with the best so far.
      this.trySuspects(round % 3 === 2 ? whole : this.best, Math.min(end, pruning.work + allowed / 2));
      if (round % 3 === 1) this.tryForcing(Math.min(end, pruning.work + allowed / 4));
      idle = this.best === before ? idle + 1 : 0;
    }
    return true;
  }

  /** Whether any consensus of so many taxa would beat `best`. */
  private couldWin(kept: number): boolean {
    return kept >= 4 && isBetter(this.pruning.information.most(kept), kept, this.best);
  }

  private current(bits = this.pruning.bits()): Choice {
    return { dropped: this.pruning.dropped.slice(), kept: this.pruning.keptCount, bits };
  }

  private offer(choice: Choice): void {
    if (isBetter(choice.bits, choice.kept, this.best)) this.best = choice;
  }

  /** Prunes and restores single taxa, apart from `fixed`, for as long as that gains. */
  private climb(fixed = -1): Choice {
    const { pruning } = this;
    const free = this.free.filter((taxon) => taxon !== fixed);
    let here = this.current();
    const attempt = (taxon: number): void => {
      pruning.toggle(taxon);
      const bits = pruning.bits();
      if (isBetter(bits, pruning.keptCount, here)) here = this.current(bits);
      else pruning.toggle(taxon);
    };
    for (let before: Choice | undefined; before !== here; ) {
      const bits = pruning.bitsWithoutEach();
      before = here;
      const promising = free.filter((taxon) => !here.dropped[taxon] && isBetter(bits[taxon], 0, here));
      for (const taxon of promising.sort((a, b) => bits[b] - bits[a])) attempt(taxon);
      if (before !== here) continue;
      for (const taxon of shuffle(
        free.filter((other) => here.dropped[other]),
        this.random,
      ))
        attempt(taxon);
    }
    return here;
  }

  /** Prunes whole sets of suspects from `start`, and climbs from those that do best. */
  private trySuspects(start: Choice, end: number): void {
    const { pruning } = this;
    pruning.moveTo(start.dropped);
    const share = (end - pruning.work) / 4;
    const { sets, ranking } = findSuspects(pruning, this.random, share);
    const prune = (taxa: readonly number[]): Choice => {
      for (const taxon of taxa)
        if (!pruning.dropped[taxon] && !this.guarded.has(taxon)) pruning.toggle(taxon);
      return this.current();
    };
    const bestFirst = (choices: Choice[]): Choice[] =>
      choices.filter(({ kept, bits }) => kept < start.kept && bits > 0).sort((a, b) => b.bits - a.bits);
    const step = Math.ceil(ranking.length / 100);
    const byRank: Choice[] = [];
    for (let at = 0; at < ranking.length && this.couldWin(pruning.keptCount); at += step)
      byRank.push(prune(ranking.slice(at, at + step)));

    const bySet: Choice[] = [];
    let base = start;
    const endOfSets = pruning.work + share;
    for (const set of sets.sort((a, b) => a.length - b.length)) {
      if (pruning.work > endOfSets) break;
      pruning.moveTo(base.dropped);
      const choice = prune(set);
      if (isBetter(choice.bits, choice.kept, base)) base = choice;
      bySet.push(choice);
    }
    const starts = [...bestFirst(byRank).slice(0, 1), ...bestFirst(bySet).slice(0, PROPOSALS_CLIMBED)];
    for (const [position, choice] of bestFirst(starts).entries()) {
      if (position > 0 && pruning.work > end) break;
      pruning.moveTo(choice.dropped);
      this.offer(this.climb());
    }
  }

  /** Puts each rogue back, or prunes each other taxon, and lets the rest adjust. This finds exchanges and pairs. */
  private tryForcing(end: number): void {
    const { pruning } = this;
    pruning.moveTo(this.best.dropped);
    const bits = pruning.bitsWithoutEach();
    for (const [taxon, gain] of this.gains().entries())
      if (pruning.dropped[taxon]) bits[taxon] = this.best.bits - gain;
    for (const taxon of this.free.toSorted((a, b) => bits[b] - bits[a])) {
      if (pruning.work > end) break;
      pruning.moveTo(this.best.dropped);
      pruning.toggle(taxon);
      const forced = this.climb(taxon);
      const othersMoved = forced.dropped.some(
        (dropped, other) => other !== taxon && dropped !== this.best.dropped[other],
      );
      if (othersMoved || isBetter(forced.bits, forced.kept, this.best)) this.offer(this.climb());
    }
  }
}
