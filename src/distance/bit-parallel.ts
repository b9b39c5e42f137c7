// Compares one row with 32 others at a time. A discrete position has few distinct cells, so for each of them the
// rows at each difference from it can be listed once, as a mask. A row's own cells then pick out masks, and counting
// those that stand for the same amount gives its tally against every other row.
import { countMasks, MaskStore } from "./mask-counter.js";
import { difference, type Position, type Reading } from "./readings.js";
import type { Contribution, Measure, Tally } from "./tally.js";

/** An ordered position costs a mask for each possible difference. Past this many, plain arithmetic is faster. */
const MOST_ORDERED_STEPS = 16;

/** Masks that each stand for the same amount: of the size, or of the total. */
interface Term {
  amount: number;
  ofSize: boolean;
  /** Those that the present row has picked. */
  masks: number[];
}

function isWhole(reading: Reading): boolean {
  if (typeof reading === "number") return Number.isInteger(reading);
  return reading === null || reading.states.every(Number.isInteger);
}

export function hasFewDifferences({ ordered, range, readings }: Position): boolean {
  return !ordered || (range <= MOST_ORDERED_STEPS && readings.every(isWhole));
}

function addTerm({ amount, ofSize }: Term, counts: Int32Array, last: number, tally: Tally): void {
  const { count, size, total } = tally;
  if (ofSize) {
    for (let other = 0; other <= last; other++) {
      count[other] += counts[other];
      size[other] += amount * counts[other];
    }
  } else if (tally.gather === "largest") {
    for (let other = 0; other <= last; other++)
      if (counts[other] > 0 && total[other] < amount) total[other] = amount;
  } else for (let other = 0; other <= last; other++) total[other] += amount * counts[other];
}

class MaskedPositions {
  private readonly store: MaskStore;
  private readonly counts: Int32Array;
  private readonly terms: Term[] = [];
  private readonly sizeTerms = new Map<number, number>();
  private readonly totalTerms = new Map<number, number>();
  /** For each distinct cell of each position: a term and a mask, as often as needed, then −1. The first list is empty. */
  private readonly picks: number[] = [-1];
  /** For each row and position, where its list starts in `picks`. */
  private readonly starts: Int32Array;

  constructor(
    private readonly positions: readonly Position[],
    rows: number,
    private readonly measure: Measure,
  ) {
    this.store = new MaskStore(rows);
    this.counts = new Int32Array(32 * this.store.width);
    this.starts = new Int32Array(rows * positions.length);
    for (let place = 0; place < positions.length; place++) this.prepare(place);
  }

  contribute(row: number, tally: Tally): void {
    const { picks, starts, terms } = this;
    for (let cell = row * this.positions.length, end = cell + this.positions.length; cell < end; cell++) {
      for (let at = starts[cell]; picks[at] >= 0; at += 2) terms[picks[at]].masks.push(picks[at + 1]);
    }
    for (const term of terms) {
      if (term.masks.length === 0) continue;
      countMasks(this.store, term.masks, row, this.counts);
      addTerm(term, this.counts, row, tally);
      term.masks = [];
    }
  }

  private termFor(amount: number, ofSize: boolean): number {
    const known = ofSize ? this.sizeTerms : this.totalTerms;
    if (!known.has(amount)) known.set(amount, this.terms.push({ amount, ofSize, masks: [] }) - 1);
    return known.get(amount) as number;
  }

  private prepare(place: number): void {
    const { store, starts, positions } = this;
    const { readings } = positions[place];
    const distinct: Reading[] = [];
    const holders: number[] = [];
    const kinds = new Int32Array(readings.length);
    for (let row = 0; row < readings.length; row++) {
      const reading = readings[row];
      if (reading === null) continue;
      kinds[row] = distinct.indexOf(reading) + 1 || distinct.push(reading);
      if (kinds[row] > holders.length) holders.push(store.create());
      store.set(holders[kinds[row] - 1], row);
    }
    const lists = this.listPicks(positions[place], distinct, holders);
    for (let row = 0; row < readings.length; row++)
      starts[row * positions.length + place] = lists[kinds[row]];
  }

  /** Where the list of each distinct reading starts, after that of an incomparable cell. */
  private listPicks(position: Position, distinct: readonly Reading[], holders: readonly number[]): number[] {
    const { store, picks, measure } = this;
    const comparable = store.create();
    for (const holder of holders) store.include(comparable, holder);
    const sizeTerm = this.termFor(measure.size(position), true);
    const factor = measure.factor(position);
    const lists = [0];
    for (const own of distinct) {
      lists.push(picks.length);
      const first = picks.push(sizeTerm, comparable);
      for (let other = 0; other < distinct.length; other++) {
        const apart = difference(own, distinct[other], position.ordered);
        if (apart === 0) continue;
        const term = this.termFor(factor * (measure.gather === "squares" ? apart * apart : apart), false);
        let at = first;
        while (at < picks.length && picks[at] !== term) at += 2;
        if (at === picks.length) picks.push(term, store.create());
        store.include(picks[at + 1], holders[other]);
      }
      picks.push(-1);
    }
    return lists;
  }
}

/** For positions that have few differences. */
export function maskContribution(
  positions: readonly Position[],
  rows: number,
  measure: Measure,
): Contribution {
  const masked = new MaskedPositions(positions, rows, measure);
  return (row, tally) => masked.contribute(row, tally);
}
