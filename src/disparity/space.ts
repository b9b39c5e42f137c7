// Gathers the points of a dataset: their coordinates, their distances, and which are ancestors.
import type { DistanceMatrix } from "../model/distances.js";
import { DataError } from "../model/errors.js";
import type { Reporter } from "../model/reporter.js";
import { type Dataset, recordsOf } from "../stream/dataset.js";
import { distancesOf } from "../stream/distances.js";

export interface Space {
  names: string[];
  /** For each point that is an ancestor, its node's number. */
  nodes: (number | undefined)[];
  coordinates?: Float64Array[];
  distances?: DistanceMatrix;
  /** The number of characters behind each distance. */
  comparable?: (readonly number[])[];
}

export interface Needs {
  coordinates: boolean;
  distances: boolean;
  comparable: boolean;
}

function coordinatesOf(dataset: Dataset, reporter: Reporter): Float64Array[] {
  const points = recordsOf(dataset, "coordinates");
  if (points.length === 0)
    throw new DataError(
      "there is no ordination to measure; pipe it through mx-dist, mx-trim and mx-ord first",
    );
  const uneven = points.find(
    ({ values }) => values.length !== points[0].values.length || !values.every(Number.isFinite),
  );
  if (uneven)
    throw new DataError(
      `the coordinates of "${uneven.name}" must be ${points[0].values.length} numbers, as many as the first point has`,
    );
  if (recordsOf(dataset, "ordination")[0]?.method === "tsne")
    reporter.warn("t-SNE does not keep distances, so disparity in it means little; use mx-ord --method pcoa");
  return points.map(({ values }) => Float64Array.from(values));
}

/** Where the distances have been filtered out, an ancestor is known by its name alone. */
function nodeNumbers(dataset: Dataset, names: readonly string[]): (number | undefined)[] {
  const rows = new Map(recordsOf(dataset, "distance").map(({ name, node }) => [name, node]));
  if (rows.size > 0) return names.map((name) => rows.get(name));
  const taxa = new Set(recordsOf(dataset, "taxon").map(({ name }) => name));
  const ancestors = new Set(recordsOf(dataset, "node").map(({ number }) => number));
  return names.map((name) => {
    const number = Number(name.replace(/^(node)+/, ""));
    return !taxa.has(name) && ancestors.has(number) ? number : undefined;
  });
}

export function spaceOf(dataset: Dataset, needs: Needs, reporter: Reporter): Space {
  const coordinates = needs.coordinates ? coordinatesOf(dataset, reporter) : undefined;
  const distances = needs.distances ? distancesOf(dataset) : undefined;
  const names = coordinates
    ? recordsOf(dataset, "coordinates").map(({ name }) => name)
    : (distances?.names ?? []);
  if (
    distances &&
    (distances.names.length !== names.length || distances.names.some((name, row) => name !== names[row]))
  )
    throw new DataError("the coordinates and the distances are not of the same points; run mx-ord again");
  if (distances?.names.some((_, row) => distances.values[row * names.length + row] > 0))
    throw new DataError(
      "some rows are not at 0 from themselves, so these are similarities and not distances",
    );
  const counts = needs.comparable
    ? recordsOf(dataset, "distance").map(({ comparable }) => comparable ?? [])
    : undefined;
  if (counts?.some((row) => row.length !== names.length))
    throw new DataError(
      "the weighted mean needs the number of characters behind each distance; run mx-dist with --comparable",
    );
  return { names, nodes: nodeNumbers(dataset, names), coordinates, distances, comparable: counts };
}

/** The squared distances among some points, as a lower triangle: in the ordination if there is one. NaN is incomparable. */
export function squaredDistances(
  { coordinates, distances, names }: Space,
  points: readonly number[],
): Float64Array[] {
  return points.map((point, place) => {
    const row = new Float64Array(place);
    for (let other = 0; other < place; other++) {
      if (coordinates) row[other] = squaredDistance(coordinates[point], coordinates[points[other]]);
      else row[other] = (distances as DistanceMatrix).values[point * names.length + points[other]] ** 2;
    }
    return row;
  });
}

export function squaredDistance(one: Float64Array, other: Float64Array): number {
  let sum = 0;
  for (let axis = 0; axis < one.length; axis++) sum += (one[axis] - other[axis]) * (one[axis] - other[axis]);
  return sum;
}
