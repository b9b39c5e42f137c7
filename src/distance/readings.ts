// Describes cells as distances see them.

/** A cell with several states, ascending. With none, it matches every state. */
export interface StateSet {
  states: readonly number[];
  /** It asks for the mean difference over pairs of states, and not the least. */
  averaged: boolean;
}

/** A cell once every rule has been applied: one state, several, or null for incomparable. */
export type Reading = number | StateSet | null;

export const ANY_STATE: StateSet = { states: [], averaged: false };

/** One place at which rows are compared: a character between taxa, or a taxon between characters. */
export interface Position {
  /** One for each row. */
  readings: Reading[];
  ordered: boolean;
  weight: number;
  /** The largest difference that its states allow. */
  range: number;
  /** Its lowest state. */
  least: number;
  /** Some cell has several states, or matches all. */
  hasSets: boolean;
  /** Every cell is a single state. */
  isComplete: boolean;
}

export function positionOf(readings: Reading[], ordered: boolean, weight: number): Position {
  let least = Number.POSITIVE_INFINITY;
  let most = Number.NEGATIVE_INFINITY;
  let hasSets = false;
  let isComplete = true;
  for (let row = 0; row < readings.length; row++) {
    const reading = readings[row];
    if (typeof reading !== "number") {
      isComplete = false;
      hasSets ||= reading !== null;
    }
    if (reading === null || reading === ANY_STATE) continue;
    least = Math.min(least, typeof reading === "number" ? reading : reading.states[0]);
    most = Math.max(most, typeof reading === "number" ? reading : reading.states[reading.states.length - 1]);
  }
  const range = most > least ? (ordered ? most - least : 1) : 0;
  return { readings, ordered, weight, range, least, hasSets, isComplete };
}

function step(x: number, y: number, ordered: boolean): number {
  return ordered ? Math.abs(x - y) : x === y ? 0 : 1;
}

function differenceFromSet(state: number, set: StateSet, averaged: boolean, ordered: boolean): number {
  let sum = 0;
  let least = Number.POSITIVE_INFINITY;
  for (const other of set.states) {
    const apart = step(state, other, ordered);
    sum += apart;
    least = Math.min(least, apart);
  }
  return averaged ? sum / set.states.length : least;
}

/** The difference d between two cells, or NaN if they are incomparable. */
export function difference(a: Reading, b: Reading, ordered: boolean): number {
  if (a === null || b === null) return Number.NaN;
  if (a === ANY_STATE || b === ANY_STATE) return 0;
  if (typeof a === "number") {
    return typeof b === "number" ? step(a, b, ordered) : differenceFromSet(a, b, b.averaged, ordered);
  }
  if (typeof b === "number") return differenceFromSet(b, a, a.averaged, ordered);
  const averaged = a.averaged && b.averaged;
  let sum = 0;
  let least = Number.POSITIVE_INFINITY;
  for (const state of a.states) {
    const apart = differenceFromSet(state, b, averaged, ordered);
    sum += apart;
    least = Math.min(least, apart);
  }
  return averaged ? sum / a.states.length : least;
}
