// Defines the metrics of disparity. Each is prepared once for a subset, and then measures many samples of it.
import type { DistanceMatrix } from "../model/distances.js";
import { type Needs, type Space, squaredDistance, squaredDistances } from "./space.js";

const OF_COORDINATES = [
  "sum-of-variances",
  "sum-of-ranges",
  "centroid-distance",
  "pairwise-distance",
  "displacement",
] as const;
const OF_DISTANCES = ["mean-distance", "weighted-mean-distance"] as const;
export const DISPARITY_METRICS = [...OF_COORDINATES, ...OF_DISTANCES] as const;
export type DisparityMetric = (typeof DISPARITY_METRICS)[number];

/** Points drawn from a subset. One drawn several times is visited once. */
export interface Sample {
  /** The places in the subset that were drawn, ascending. */
  drawn: Int32Array;
  /** How often, by place in the subset. */
  counts: Int32Array;
  size: number;
}

/** NaN where the sample leaves it undefined. */
export type Measure = (sample: Sample) => number;

export function needsOf(metrics: readonly DisparityMetric[]): Needs {
  return {
    coordinates: OF_COORDINATES.some((metric) => metrics.includes(metric)),
    distances: OF_DISTANCES.some((metric) => metrics.includes(metric)),
    comparable: metrics.includes("weighted-mean-distance"),
  };
}

/** Sums a term of each point's squared distance from the sample's centroid. */
function aboutCentroid(
  points: readonly Float64Array[],
  term: (squared: number, place: number) => number,
): Measure {
  const centroid = new Float64Array(points[0].length);
  return ({ drawn, counts, size }) => {
    centroid.fill(0);
    for (const place of drawn) {
      const point = points[place];
      const share = counts[place] / size;
      for (let axis = 0; axis < centroid.length; axis++) centroid[axis] += share * point[axis];
    }
    let sum = 0;
    for (const place of drawn) sum += counts[place] * term(squaredDistance(points[place], centroid), place);
    return sum;
  };
}

function sumOfRanges(points: readonly Float64Array[]): Measure {
  const least = new Float64Array(points[0].length);
  const most = new Float64Array(least.length);
  return ({ drawn }) => {
    least.set(points[drawn[0]]);
    most.set(least);
    for (const place of drawn) {
      const point = points[place];
      for (let axis = 0; axis < least.length; axis++) {
        if (point[axis] < least[axis]) least[axis] = point[axis];
        if (point[axis] > most[axis]) most[axis] = point[axis];
      }
    }
    return most.reduce((sum, end, axis) => sum + (end - least[axis]), 0);
  };
}

/** Over the pairs of a sample, from a lower triangle. `own` is the term of a point that is paired with its copy. */
function sumOverPairs(terms: readonly Float64Array[], own?: readonly number[]): Measure {
  return ({ drawn, counts }) => {
    let sum = 0;
    for (let index = 0; index < drawn.length; index++) {
      const place = drawn[index];
      const row = terms[place];
      let partners = own ? (own[place] * (counts[place] - 1)) / 2 : 0;
      for (let earlier = 0; earlier < index; earlier++)
        partners += counts[drawn[earlier]] * row[drawn[earlier]];
      sum += counts[place] * partners;
    }
    return sum;
  };
}

/** Incomparable pairs have no weight. */
function meanDistance(
  distances: DistanceMatrix,
  subset: readonly number[],
  weightOf: (row: number, column: number) => number,
): Measure {
  const triangle = (term: (distance: number) => number): Float64Array[] =>
    subset.map((row, place) =>
      Float64Array.from(subset.slice(0, place), (column) => {
        const distance = distances.values[row * distances.names.length + column];
        return Number.isNaN(distance) ? 0 : weightOf(row, column) * term(distance);
      }),
    );
  const total = sumOverPairs(triangle((distance) => distance));
  const weight = sumOverPairs(
    triangle(() => 1),
    subset.map((row) => weightOf(row, row)),
  );
  return (sample) => total(sample) / weight(sample);
}

/** A point that is this close to the centroid, in squares and beside its distance from the origin, is on it. */
const ON_CENTROID = 1e-24;

export function prepareMetric(metric: DisparityMetric, space: Space, subset: readonly number[]): Measure {
  const points = subset.flatMap((point) => (space.coordinates ? [space.coordinates[point]] : []));
  const over =
    (sum: Measure, divisor: (size: number) => number): Measure =>
    (sample) =>
      sum(sample) / divisor(sample.size);
  switch (metric) {
    case "sum-of-variances":
      return over(
        aboutCentroid(points, (squared) => squared),
        (size) => size - 1,
      );
    case "sum-of-ranges":
      return sumOfRanges(points);
    case "centroid-distance":
      return over(
        aboutCentroid(points, (squared) => Math.sqrt(squared)),
        (size) => size,
      );
    case "pairwise-distance": {
      const distances = squaredDistances(space, subset).map((row) => row.map(Math.sqrt));
      return over(sumOverPairs(distances), (size) => (size * (size - 1)) / 2);
    }
    case "displacement": {
      const fromOrigin = points.map((point) => squaredDistance(point, new Float64Array(point.length)));
      const ratio = (squared: number, place: number): number =>
        squared > ON_CENTROID * fromOrigin[place] ? Math.sqrt(fromOrigin[place] / squared) : Number.NaN;
      return over(aboutCentroid(points, ratio), (size) => size);
    }
    case "mean-distance":
      return meanDistance(space.distances as DistanceMatrix, subset, () => 1);
    case "weighted-mean-distance":
      return meanDistance(
        space.distances as DistanceMatrix,
        subset,
        (row, column) => space.comparable?.[row][column] ?? 0,
      );
  }
}
