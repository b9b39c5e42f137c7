// Codes a continuous character as an ordered one whose states lie at unequal distances.
import { cellInterval, type Matrix } from "../../model/matrix.js";

/** Where a continuous character's states lie. Ticks are whole numbers, so lengths sum exactly in any order. */
export interface Ruler {
  /** For each state, ascending from 0. */
  ticks: number[];
  /** A change of this many ticks has length 1. */
  ticksPerStep: number;
}

/** The two ends of a cell, in ticks. */
export type Interval = readonly [low: number, high: number];

/** A tick is the last of this many digits of the character's range, which then fits the kernel's 31 bits. */
const DIGITS = 9;

/** Its states are the distinct ends of its cells. A gap counts as missing. */
export function codeContinuous(
  matrix: Matrix,
  position: number,
  rescale: boolean,
): { symbols: string[]; states: number[][]; ruler: Ruler } {
  const ends = matrix.taxa.map((taxon): number[] => cellInterval(matrix, taxon, position) ?? []);
  const values = ends.flat().sort((a, b) => a - b);
  if (values.length === 0) values.push(0);
  const exponent = Number((values[values.length - 1] - values[0]).toExponential().split("e")[1]);
  const ticksPerUnit = Number(`1e${DIGITS - 1 - exponent}`);
  const tickOf = (value: number): number => Math.round((value - values[0]) * ticksPerUnit);
  const distinct = values.filter((value, at) => at === 0 || tickOf(value) > tickOf(values[at - 1]));
  const ticks = distinct.map(tickOf);
  const stateAt = new Map(ticks.map((tick, state) => [tick, state]));
  const all = ticks.map((_, state) => state);

  const cells = new Map([["", all]]);
  const states = ends.map((own) => {
    const span = own.map((value) => stateAt.get(tickOf(value)) as number);
    if (!cells.has(span.join())) cells.set(span.join(), all.slice(span[0], span[1] + 1));
    return cells.get(span.join()) as number[];
  });
  return {
    symbols: distinct.map(String),
    states,
    ruler: { ticks, ticksPerStep: (rescale && ticks[ticks.length - 1]) || ticksPerUnit },
  };
}

/** Each taxon's cell. */
export function intervalsOf({ states }: { states: (readonly number[])[] }, { ticks }: Ruler): Interval[] {
  return states.map((cell) => [ticks[cell[0]], ticks[cell[cell.length - 1]]]);
}

/** The values that suit one ancestor of all these intervals best, and the ticks that reaching them all takes. */
export function joinIntervals(intervals: readonly Interval[]): { best: Interval; ticks: number } {
  const ends = intervals.flat().sort((a, b) => a - b);
  const [low, high] = ends.slice(intervals.length - 1);
  let ticks = 0;
  for (const interval of intervals) ticks += Math.max(0, interval[0] - low, low - interval[1]);
  return { best: [low, high], ticks };
}

/** From the lowest upper end to the highest lower end. */
export function leastTicks(intervals: readonly Interval[]): number {
  const highestLow = intervals.reduce((highest, [low]) => Math.max(highest, low), 0);
  return intervals.reduce((span, [, high]) => Math.max(span, highestLow - high), 0);
}
