// t-SNE (van der Maaten and Hinton 2008), by gradient descent with momentum and a gain for each coordinate.
import type { DistanceMatrix } from "../model/distances.js";
import { DataError, UsageError } from "../model/errors.js";
import { randomFor } from "../model/random.js";
import { type Reporter, silentReporter } from "../model/reporter.js";
import { type Affinities, affinitiesOf } from "./affinities.js";
import { BarnesHut, exactRepulsion } from "./repulsion.js";

export const DEFAULT_PERPLEXITY = 30;
export const DEFAULT_ITERATIONS = 1000;

export interface TsneOptions {
  /** 2, the default, or 3. */
  dimensions?: number;
  perplexity?: number;
  /** Above 0, and at most 1, for the Barnes-Hut approximation. */
  theta?: number;
  iterations?: number;
  seed?: number;
}

export interface Tsne {
  coordinates: number[][];
  /** As used: at most a third of the other rows. */
  perplexity: number;
  /** The Kullback–Leibler divergence that was reached. */
  divergence: number;
}

const EXAGGERATION = 12;
const EXAGGERATED_SHARE = 0.25;
const START_WIDTH = 1e-4;
const LEAST_GAIN = 0.01;
const LONGEST_STEP = 5;
const NEIGHBOURS_A_PERPLEXITY = 3;

function attraction({ others, strengths }: Affinities, points: Float64Array, forces: Float64Array): void {
  forces.fill(0);
  for (let row = 1; row < others.length; row++) {
    const partners = others[row];
    const strength = strengths[row];
    const x = points[3 * row];
    const y = points[3 * row + 1];
    const z = points[3 * row + 2];
    let forceX = 0;
    let forceY = 0;
    let forceZ = 0;
    for (let index = 0; index < partners.length; index++) {
      const other = 3 * partners[index];
      const dx = x - points[other];
      const dy = y - points[other + 1];
      const dz = z - points[other + 2];
      const pull = strength[index] / (1 + dx * dx + dy * dy + dz * dz);
      forceX += pull * dx;
      forceY += pull * dy;
      forceZ += pull * dz;
      forces[other] -= pull * dx;
      forces[other + 1] -= pull * dy;
      forces[other + 2] -= pull * dz;
    }
    forces[3 * row] = forceX;
    forces[3 * row + 1] = forceY;
    forces[3 * row + 2] = forceZ;
  }
}

function divergenceOf({ others, strengths }: Affinities, points: Float64Array): number {
  const total = exactRepulsion(points, new Float64Array(points.length));
  let divergence = 0;
  others.forEach((partners, row) => {
    partners.forEach((other, index) => {
      let squared = 0;
      for (let axis = 0; axis < 3; axis++)
        squared += (points[3 * row + axis] - points[3 * other + axis]) ** 2;
      const strength = strengths[row][index];
      divergence += 2 * strength * Math.log(strength * (1 + squared) * total);
    });
  });
  return divergence;
}

/** Moves the mean to the origin. Exaggeration can shrink a shapeless cloud without end, so its width has a floor. */
function recentre(points: Float64Array): void {
  const size = points.length / 3;
  for (let axis = 0; axis < 3; axis++) {
    let sum = 0;
    let width = 0;
    for (let at = axis; at < points.length; at += 3) sum += points[at];
    for (let at = axis; at < points.length; at += 3) {
      points[at] -= sum / size;
      width = Math.max(width, Math.abs(points[at]));
    }
    if (width === 0 || width >= START_WIDTH / 4) continue;
    for (let at = axis; at < points.length; at += 3) points[at] *= START_WIDTH / 4 / width;
  }
}

function descend(
  affinities: Affinities,
  points: Float64Array,
  theta: number,
  iterations: number,
  reporter: Reporter,
): void {
  const size = points.length / 3;
  const tree = theta > 0 ? new BarnesHut(size, theta) : undefined;
  const [pulls, pushes, steps, gains] = [0, 0, 0, 1].map((value) =>
    new Float64Array(points.length).fill(value),
  );
  for (let iteration = 0; iteration < iterations; iteration++) {
    const early = iteration < EXAGGERATED_SHARE * iterations;
    const exaggeration = early ? EXAGGERATION : 1;
    const momentum = early ? 0.5 : 0.8;
    // A rate in proportion to the number of points suits ten of them as well as ten thousand.
    const rate = size / exaggeration;
    attraction(affinities, points, pulls);
    const total = tree ? tree.repulsion(points, pushes) : exactRepulsion(points, pushes);
    for (let at = 0; at < points.length; at++) {
      const gradient = exaggeration * pulls[at] - pushes[at] / total;
      gains[at] = gradient * steps[at] < 0 ? gains[at] + 0.2 : Math.max(LEAST_GAIN, 0.8 * gains[at]);
      const step = momentum * steps[at] - rate * gains[at] * gradient;
      steps[at] = Math.max(-LONGEST_STEP, Math.min(LONGEST_STEP, step));
      points[at] += steps[at];
    }
    recentre(points);
    reporter.progress({ fraction: (iteration + 1) / iterations, text: "t-SNE" });
  }
}

function perplexityFor(size: number, asked: number, reporter: Reporter): number {
  const most = Math.floor((size - 1) / NEIGHBOURS_A_PERPLEXITY);
  if (most < 1) throw new DataError(`t-SNE needs 4 rows or more, and has ${size}; use --method pcoa`);
  if (asked * NEIGHBOURS_A_PERPLEXITY <= size - 1) return asked;
  reporter.notice(`a perplexity of ${asked} is too large for ${size} rows; lowered to ${most}`);
  return most;
}

/** An embedding of a complete matrix. */
export function tsne(
  distances: DistanceMatrix,
  options: TsneOptions = {},
  reporter: Reporter = silentReporter,
): Tsne {
  const { dimensions = 2, theta = 0, iterations = DEFAULT_ITERATIONS, seed = 0 } = options;
  if (dimensions !== 2 && dimensions !== 3) throw new UsageError("t-SNE takes --dimensions 2 or 3");
  if (!(theta >= 0 && theta <= 1)) throw new UsageError("t-SNE takes a --theta from 0 to 1");
  const size = distances.names.length;
  const perplexity = perplexityFor(size, options.perplexity ?? DEFAULT_PERPLEXITY, reporter);
  const neighbours = theta > 0 ? Math.ceil(NEIGHBOURS_A_PERPLEXITY * perplexity) : size - 1;
  const affinities = affinitiesOf(distances, perplexity, neighbours);

  const random = randomFor(seed, "tsne");
  const points = new Float64Array(3 * size).map((_, at) =>
    at % 3 < dimensions ? (2 * random() - 1) * START_WIDTH : 0,
  );
  descend(affinities, points, theta, iterations, reporter);
  return {
    coordinates: distances.names.map((_, row) => Array.from(points.subarray(3 * row, 3 * row + dimensions))),
    perplexity,
    divergence: divergenceOf(affinities, points),
  };
}
