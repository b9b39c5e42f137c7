// What a distance matrix is.
import { DataError } from "./errors.js";
import { type Reporter, silentReporter } from "./reporter.js";
import { counted } from "./wording.js";

export type DistanceSubject = "taxon" | "character" | "tree";

/** A square, symmetric matrix. */
export interface DistanceMatrix {
  by: DistanceSubject;
  names: string[];
  /** Row after row. NaN is incomparable. */
  values: Float64Array;
  /** The number of comparable positions behind each value, where it was asked for. */
  comparable?: Uint32Array;
  /** For each row that is an inner node of a tree, its number. */
  nodes?: (number | undefined)[];
}

/** At this size the values take 3.2 GB. */
export const MAX_DISTANCE_ROWS = 20_000;

const PLURALS = { taxon: "taxa", character: "characters", tree: "trees" } as const;

/** "12 taxa", or "23 taxa and nodes". */
export function describeRows({ by, names, nodes }: Omit<DistanceMatrix, "values">): string {
  const rows = counted(names.length, by, PLURALS[by]);
  return nodes?.some((node) => node !== undefined) ? `${rows} and nodes` : rows;
}

export function squareOfZeros(rows: number, by: DistanceSubject): Float64Array {
  if (rows <= MAX_DISTANCE_ROWS) return new Float64Array(rows * rows);
  throw new DataError(
    `a distance matrix can have ${MAX_DISTANCE_ROWS} rows, and there are ${rows} ${PLURALS[by]}; use fewer`,
  );
}

/** Copies the lower triangle over the upper, a tile at a time so that both stay in the cache. */
export function mirrorLowerTriangle(values: Float64Array | Uint32Array, size: number): void {
  const TILE = 32;
  for (let top = 0; top < size; top += TILE) {
    const bottom = Math.min(size, top + TILE);
    for (let column = 0; column < bottom; column++) {
      for (let row = Math.max(top, column + 1); row < bottom; row++) {
        values[column * size + row] = values[row * size + column];
      }
    }
  }
}

export function countIncomparablePairs({ names, values }: DistanceMatrix): number {
  let count = 0;
  for (let row = 1; row < names.length; row++) {
    for (let at = row * names.length, end = at + row; at < end; at++) if (Number.isNaN(values[at])) count++;
  }
  return count;
}

/** What stands in for an incomparable pair: the mean or the largest of the other distances. */
export type IncomparableRule = "mean" | "max" | "error";

function standIn({ names, values }: DistanceMatrix, rule: "mean" | "max"): number {
  let sum = 0;
  let count = 0;
  let largest = 0;
  for (let row = 1; row < names.length; row++) {
    for (let at = row * names.length, end = at + row; at < end; at++) {
      if (Number.isNaN(values[at])) continue;
      sum += values[at];
      count++;
      largest = Math.max(largest, values[at]);
    }
  }
  if (count === 0) throw new DataError("every pair of rows is incomparable, so there is nothing to analyse");
  return rule === "mean" ? sum / count : largest;
}

function checkZeroDiagonal({ names, values }: DistanceMatrix): void {
  const row = names.findIndex((_, index) => values[index * names.length + index] > 0);
  if (row < 0) return;
  throw new DataError(
    `"${names[row]}" is ${values[row * names.length + row]} from itself, so these are not distances; ` +
      "similarities, such as those of mx-dist --metric comparable, cannot be clustered or ordinated",
  );
}

/** The matrix as clustering and ordination need it: zero on the diagonal, and with no incomparable pair. */
export function completeDistances(
  distances: DistanceMatrix,
  rule: IncomparableRule,
  reporter: Reporter = silentReporter,
): DistanceMatrix {
  checkZeroDiagonal(distances);
  const count = countIncomparablePairs(distances);
  if (count === 0) return distances;
  const { names } = distances;
  const pairs = counted(count, "incomparable pair");
  if (rule === "error") {
    const first = distances.values.findIndex(Number.isNaN);
    throw new DataError(
      `the distances have ${pairs}, such as "${names[Math.floor(first / names.length)]}" and ` +
        `"${names[first % names.length]}"; pipe them through mx-trim, or use --incomparable mean or max`,
    );
  }
  const filler = standIn(distances, rule);
  const kind = rule === "mean" ? "mean" : "largest";
  reporter.warn(`${pairs} took the ${kind} distance, ${Number(filler.toPrecision(4))}`);
  const values = distances.values.slice();
  for (let at = 0; at < values.length; at++) if (Number.isNaN(values[at])) values[at] = filler;
  return { ...distances, values };
}

/** Inner nodes are named by number, unless a taxon has such a name. */
export function nodeNames(numbers: readonly number[], taxa: readonly string[]): string[] {
  const taken = new Set(taxa);
  let prefix = "";
  while (numbers.some((number) => taken.has(prefix + number))) prefix += "node";
  return numbers.map((number) => prefix + number);
}

/** Other programs round what they print, and not always alike on the two sides of the diagonal. */
const SYMMETRY_TOLERANCE = 1e-6;

/** Whether the two directions of one distance differ by no more than rounding. */
export function areSameDistance(one: number, other: number): boolean {
  return Math.abs(one - other) <= SYMMETRY_TOLERANCE * Math.max(1, one);
}
