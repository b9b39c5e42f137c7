// Draws a character's changes along one branch.
import type { Random } from "../model/random.js";
import { exponential } from "./draws.js";
import type { RateMatrix } from "./rate-matrix.js";
import type { Segments } from "./segments.js";

export interface Jump {
  segment: number;
  /** The share of the segment that lies before it. */
  share: number;
  from: number;
  to: number;
}

/** A rate matrix made ready for drawing histories. */
export class MarkovWalk {
  /** The rate at which each state is left. */
  readonly exitRates: Float64Array;
  /** For each state, the states that can follow it, and the running sum of their rates. */
  private readonly exits: { targets: number[]; sums: number[] }[];

  constructor(q: RateMatrix) {
    this.exits = q.map((row, from) => {
      const targets = [...row.keys()].filter((to) => to !== from && row[to] > 0);
      const sums: number[] = [];
      for (const to of targets) sums.push((sums.at(-1) ?? 0) + row[to]);
      return { targets, sums };
    });
    this.exitRates = Float64Array.from(this.exits, ({ sums }) => sums.at(-1) ?? 0);
  }

  /**
   * Evolves one character from `states[0]`, leaving in `states` its state at the end of every segment.
   * An exponential wait has no memory, so what is left of it carries over to the next segment:
   * random numbers are spent only on changes.
   */
  evolve(
    { parents, lengths }: Segments,
    rate: number,
    states: Uint8Array,
    random: Random,
    jumps?: Jump[],
  ): void {
    const { exitRates } = this;
    let wait = exponential(random) / rate;
    for (let segment = 1; segment < parents.length; segment++) {
      let state = states[parents[segment]];
      let left = lengths[segment];
      while (wait < left * exitRates[state]) {
        left = Math.max(0, left - wait / exitRates[state]);
        const from = state;
        state = this.next(from, random);
        jumps?.push({ segment, share: 1 - left / lengths[segment], from, to: state });
        wait = exponential(random) / rate;
      }
      wait -= left * exitRates[state];
      states[segment] = state;
    }
  }

  private next(from: number, random: Random): number {
    const { targets, sums } = this.exits[from];
    if (targets.length === 1) return targets[0];
    const drawn = random() * this.exitRates[from];
    let choice = 0;
    while (sums[choice] <= drawn) choice++;
    return targets[choice];
  }
}
