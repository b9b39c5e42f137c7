// Converts between distance records and a distance matrix.
import {
  areSameDistance,
  type DistanceMatrix,
  type DistanceSubject,
  squareOfZeros,
} from "../model/distances.js";
import { DataError } from "../model/errors.js";
import { counted } from "../model/wording.js";
import { type Dataset, recordsOf, withoutRecords } from "./dataset.js";
import type { DistanceRecord, RecordType } from "./records/index.js";

const MADE_FROM_DISTANCES: readonly RecordType[] = [
  "cluster",
  "silhouette",
  "ordination",
  "coordinates",
  "disparity",
  "permanova",
];
/** The distances, and all that is made from them. */
export const FROM_DISTANCES: readonly RecordType[] = ["distance", "trim", ...MADE_FROM_DISTANCES];

export function withoutDistances(dataset: Dataset): Dataset {
  return withoutRecords(dataset, ({ type }) => FROM_DISTANCES.includes(type));
}

export function withoutDistanceResults(dataset: Dataset): Dataset {
  return withoutRecords(dataset, ({ type }) => MADE_FROM_DISTANCES.includes(type));
}

function checkShape(rows: readonly DistanceRecord[]): void {
  const uneven = rows.find((row) => row.values.length !== rows.length);
  if (uneven === undefined) return;
  throw new DataError(
    `the distance record of "${uneven.name}" has ${counted(uneven.values.length, "value")}, but the matrix has ` +
      `${counted(rows.length, "row")}; to leave some out, use mx-select before mx-dist`,
  );
}

function checkPair(
  names: readonly string[],
  row: number,
  column: number,
  lower: number,
  upper: number,
): void {
  const pair = `"${names[row]}" and "${names[column]}"`;
  if (lower < 0 || !Number.isFinite(lower || 0)) {
    throw new DataError(`the distance between ${pair} is ${lower}; expected a number, 0 or more, or null`);
  }
  if (areSameDistance(lower, upper)) return;
  const [one, other] = [lower, upper].map((value) => (Number.isNaN(value) ? null : value));
  throw new DataError(
    `the distance between ${pair} is ${one} one way and ${other} the other; ` +
      "the matrix must be symmetric, with its columns in the order of its rows",
  );
}

/** Checks the values, and makes them exactly symmetric. A row is never incomparable with itself. */
function settle(values: Float64Array, names: readonly string[]): void {
  const size = names.length;
  for (let row = 0; row < size; row++) {
    values[row * size + row] ||= 0;
    for (let column = 0; column <= row; column++) {
      const lower = values[row * size + column];
      const upper = values[column * size + row];
      if (lower === upper && lower >= 0 && lower < Number.POSITIVE_INFINITY) continue;
      if (Number.isNaN(lower) && Number.isNaN(upper)) continue;
      checkPair(names, row, column, lower, upper);
      values[column * size + row] = lower;
    }
  }
}

/** The dataset's distances, checked. The `comparable` counts stay in the records. */
export function distancesOf(dataset: Dataset): DistanceMatrix {
  const rows = recordsOf(dataset, "distance");
  if (rows.length === 0) {
    throw new DataError(`dataset "${dataset.header.name}" has no distances; pipe it through mx-dist first`);
  }
  checkShape(rows);
  const by: DistanceSubject = rows[0].by ?? "taxon";
  const names = rows.map((row) => row.name);
  const values = squareOfZeros(rows.length, by);
  let at = 0;
  for (const row of rows) {
    for (let column = 0; column < rows.length; column++) values[at++] = row.values[column] ?? Number.NaN;
  }
  settle(values, names);
  const nodes = rows.some((row) => row.node !== undefined) ? rows.map((row) => row.node) : undefined;
  return { by, names, values, nodes };
}

/** A `distance` record whose numbers are still views into the matrix, with NaN for null. */
export type DistanceRow = Omit<DistanceRecord, "values" | "comparable"> & {
  values: Float64Array;
  comparable?: Uint32Array;
};

export function distanceRows(distances: DistanceMatrix & { fromTrue?: number[] }): DistanceRow[] {
  const size = distances.names.length;
  return distances.names.map((name, row) => ({
    type: "distance",
    name,
    by: distances.by,
    node: distances.nodes?.[row],
    fromTrue: distances.fromTrue?.[row],
    values: distances.values.subarray(row * size, (row + 1) * size),
    comparable: distances.comparable?.subarray(row * size, (row + 1) * size),
  }));
}

export function distanceRecords(distances: DistanceMatrix & { fromTrue?: number[] }): DistanceRecord[] {
  return distanceRows(distances).map(({ values, comparable, ...fields }) => ({
    ...fields,
    values: Array.from(values, (value) => (Number.isNaN(value) ? null : value)),
    comparable: comparable && Array.from(comparable),
  }));
}
