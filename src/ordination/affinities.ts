// Turns distances into t-SNE's probabilities of being neighbours.
import type { DistanceMatrix } from "../model/distances.js";

/** t-SNE's joint probabilities, each pair once: row i pairs with the earlier rows `others[i]`. They sum to 1/2. */
export interface Affinities {
  others: Int32Array[];
  strengths: Float64Array[];
}

const MOST_BISECTIONS = 200;
const ENTROPY_TOLERANCE = 1e-7;

/** A Gaussian over neighbours at these distances, as wide as gives it that perplexity. Ties may keep it wider. */
export function neighbourProbabilities(distances: Float64Array, perplexity: number): Float64Array {
  const nearest = distances.reduce((least, distance) => Math.min(least, distance));
  const excess = distances.map((distance) => distance * distance - nearest * nearest);
  const weights = new Float64Array(excess.length);
  let precision = excess.length / (excess.reduce((sum, value) => sum + value) || 1);
  let [low, high] = [0, Number.POSITIVE_INFINITY];
  let total = 0;
  for (let round = 0; round < MOST_BISECTIONS; round++) {
    let moment = 0;
    total = 0;
    for (let at = 0; at < excess.length; at++) {
      weights[at] = Math.exp(-precision * excess[at]);
      total += weights[at];
      moment += weights[at] * excess[at];
    }
    const surplus = Math.log(total / perplexity) + (precision * moment) / total;
    if (Math.abs(surplus) < ENTROPY_TOLERANCE || (surplus > 0 && moment === 0)) break;
    if (surplus > 0) low = precision;
    else high = precision;
    precision = Number.isFinite(high) ? (low + high) / 2 : 2 * precision;
  }
  return weights.map((weight) => weight / total);
}

/** The `count` other rows nearest to `row`, and any that tie with the last of them. */
function neighboursOf(distances: Float64Array, row: number, count: number): number[] {
  const limit = count < distances.length - 1 ? distances.toSorted()[count] : Number.POSITIVE_INFINITY;
  const neighbours: number[] = [];
  for (let other = 0; other < distances.length; other++) {
    if (other !== row && distances[other] <= limit) neighbours.push(other);
  }
  return neighbours;
}

/** Each row attends to its `neighbourCount` nearest. */
export function affinitiesOf(
  { names, values }: DistanceMatrix,
  perplexity: number,
  neighbourCount: number,
): Affinities {
  const size = names.length;
  const triangle = names.map((_, row) => new Float64Array(row));
  for (let row = 0; row < size; row++) {
    const distances = values.subarray(row * size, (row + 1) * size);
    const neighbours = neighboursOf(distances, row, neighbourCount);
    const near = Float64Array.from(neighbours, (other) => distances[other]);
    const probabilities = neighbourProbabilities(near, perplexity);
    neighbours.forEach((other, index) => {
      triangle[Math.max(row, other)][Math.min(row, other)] += probabilities[index] / (2 * size);
    });
  }
  return {
    others: triangle.map((row) => Int32Array.from(row.keys()).filter((other) => row[other] > 0)),
    strengths: triangle.map((row) => row.filter((strength) => strength > 0)),
  };
}
