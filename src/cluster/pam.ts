// Partitioning around medoids: BUILD and SWAP of Kaufman and Rousseeuw (1990), with ties settled as in R's
// cluster::pam. Each sweep prices all k swaps for a candidate at once (FastPAM1; Schubert and Rousseeuw 2019).
import type { DistanceMatrix } from "../model/distances.js";

export interface Partition {
  /** The row at the centre of each cluster. */
  medoids: number[];
  /** For each row, its cluster, from 0 in the order of first members. */
  clusters: number[];
  /** The mean distance to the medoid. */
  objective: number;
}

/** Each row's nearest and second-nearest medoid. */
interface Neighbours {
  /** An index into the medoids. */
  nearest: Int32Array;
  first: Float64Array;
  second: Float64Array;
  cost: number;
}

interface Swap {
  /** An index into the medoids. */
  leaving: number;
  entering: number;
  change: number;
}

/** As a share of the cost: two sums of the same terms in different orders differ by less. */
const ROUNDING = 1e-11;

/** Greedy starting medoids. The first k of them are the start for k clusters. */
export function buildMedoids({ names, values }: DistanceMatrix, count: number): number[] {
  const size = names.length;
  let largest = 0;
  for (let at = 0; at < values.length; at++) if (values[at] > largest) largest = values[at];
  const nearest = new Float64Array(size).fill(largest * 1.1 + 1);
  const medoids: number[] = [];
  while (medoids.length < count) {
    let best = -1;
    let bestGain = 0;
    for (let candidate = 0; candidate < size; candidate++) {
      if (medoids.includes(candidate)) continue;
      let gain = 0;
      for (let row = 0, at = candidate * size; row < size; row++, at++) {
        const closer = nearest[row] - values[at];
        // Exactly max(closer, 0), without a branch.
        gain += (closer + Math.abs(closer)) * 0.5;
      }
      if (gain < bestGain) continue;
      best = candidate;
      bestGain = gain;
    }
    medoids.push(best);
    for (let row = 0; row < size; row++) nearest[row] = Math.min(nearest[row], values[best * size + row]);
  }
  return medoids;
}

function neighboursOf(values: Float64Array, size: number, medoids: readonly number[]): Neighbours {
  const nearest = new Int32Array(size);
  const first = new Float64Array(size).fill(Number.POSITIVE_INFINITY);
  const second = first.slice();
  medoids.forEach((medoid, index) => {
    for (let row = 0; row < size; row++) {
      const distance = values[medoid * size + row];
      if (distance < first[row] || row === medoid) {
        second[row] = first[row];
        first[row] = distance;
        nearest[row] = index;
      } else if (distance < second[row]) second[row] = distance;
    }
  });
  return { nearest, first, second, cost: first.reduce((sum, distance) => sum + distance, 0) };
}

/** The change in cost if a row took a medoid's place, at `medoid's index × rows + row`. */
function priceSwaps(
  values: Float64Array,
  count: number,
  { nearest, first, second }: Neighbours,
): Float64Array {
  const size = nearest.length;
  const changes = new Float64Array(count * size);
  const gained = new Float64Array(size);
  for (let row = 0; row < size; row++) {
    const toFirst = first[row];
    const toSecond = second[row];
    const own = nearest[row] * size;
    for (let entering = 0, at = row * size; entering < size; entering++, at++) {
      // x + |x| is twice max(x, 0), without a branch.
      const beyondFirst = values[at] - toFirst;
      const beyondSecond = values[at] - toSecond;
      const pastFirst = Math.abs(beyondFirst);
      gained[entering] += beyondFirst - pastFirst;
      changes[own + entering] += beyondFirst + pastFirst - (beyondSecond + Math.abs(beyondSecond));
    }
  }
  for (let at = 0; at < changes.length; at++) changes[at] = (changes[at] + gained[at % size]) / 2;
  return changes;
}

/** The same change, summed term by term as the original SWAP does, which decides between swaps that tie. */
function exactChange(values: Float64Array, leaving: number, entering: number, near: Neighbours): number {
  const { first, second } = near;
  const size = first.length;
  let change = 0;
  for (let row = 0; row < size; row++) {
    const distance = values[entering * size + row];
    if (values[leaving * size + row] === first[row]) change += Math.min(second[row], distance) - first[row];
    else if (distance < first[row]) change += distance - first[row];
  }
  return change;
}

function bestSwap(values: Float64Array, medoids: readonly number[], near: Neighbours): Swap | undefined {
  const margin = ROUNDING * near.cost;
  const size = near.first.length;
  const changes = priceSwaps(values, medoids.length, near);
  const least = changes.reduce((lowest, change) => Math.min(lowest, change));
  if (least >= -margin) return undefined;
  let best: Swap | undefined;
  for (let entering = 0; entering < size; entering++) {
    for (let leaving = 0; leaving < medoids.length; leaving++) {
      if (changes[leaving * size + entering] > least + margin / 2) continue;
      const change = exactChange(values, medoids[leaving], entering, near);
      if (change < (best?.change ?? 0)) best = { leaving, entering, change };
    }
  }
  return best;
}

/** Improves two or more medoids, by the best single swap each time, until none helps. The matrix must be complete. */
export function swapMedoids({ names, values }: DistanceMatrix, start: readonly number[]): Partition {
  const medoids = [...start];
  for (;;) {
    medoids.sort((a, b) => a - b);
    const near = neighboursOf(values, names.length, medoids);
    const swap = near.cost > 0 ? bestSwap(values, medoids, near) : undefined;
    if (swap !== undefined) {
      medoids[swap.leaving] = swap.entering;
      continue;
    }
    const byFirstMember = [...new Set(near.nearest)];
    return {
      medoids: byFirstMember.map((index) => medoids[index]),
      clusters: Array.from(near.nearest, (index) => byFirstMember.indexOf(index)),
      objective: near.cost / names.length,
    };
  }
}
