// Holds the sums that a metric gathers for pairs of rows.
import type { Position } from "./readings.js";

/** What a metric gathers over the comparable positions of a pair. */
export interface Measure {
  /** `total` is Σ factor · d, Σ factor · d², or the largest d. */
  gather: "sum" | "squares" | "largest";
  factor(position: Position): number;
  /** What a comparable position adds to `size`. */
  size(position: Position): number;
}

/** One row against itself and each earlier row. */
export class Tally {
  readonly count: Uint32Array;
  readonly total: Float64Array;
  readonly size: Float64Array;

  constructor(
    rows: number,
    readonly gather: Measure["gather"],
  ) {
    this.count = new Uint32Array(rows);
    this.total = new Float64Array(rows);
    this.size = new Float64Array(rows);
  }

  clear(): void {
    this.count.fill(0);
    this.total.fill(0);
    this.size.fill(0);
  }

  /** Adds one position, whose difference is NaN if it is incomparable. */
  add(other: number, difference: number, factor: number, size: number): void {
    if (Number.isNaN(difference)) return;
    this.count[other]++;
    this.size[other] += size;
    if (this.gather === "largest") this.total[other] = Math.max(this.total[other], difference);
    else this.total[other] += factor * (this.gather === "sum" ? difference : difference * difference);
  }
}

/** Adds the share of some positions to the tally of `row` against rows 0 to `row`. */
export type Contribution = (row: number, tally: Tally) => void;
