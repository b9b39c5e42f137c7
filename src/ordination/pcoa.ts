// Computes principal coordinates.
import type { DistanceMatrix } from "../model/distances.js";
import { DataError } from "../model/errors.js";
import { type Reporter, silentReporter } from "../model/reporter.js";
import { cailliezConstant } from "./cailliez.js";
import { type Eigensystem, symmetricEigen } from "./symmetric-eigen.js";

export const CORRECTIONS = ["none", "cailliez", "lingoes"] as const;
export type Correction = (typeof CORRECTIONS)[number];

export interface PcoaOptions {
  correction?: Correction;
  /** Keep at most this many axes. Default: all with a positive eigenvalue. */
  dimensions?: number;
}

export interface Pcoa {
  /** For each row, its place on each axis. */
  coordinates: number[][];
  /** One for each row, descending, the negative ones included. */
  eigenvalues: number[];
  /** Each axis's eigenvalue over the sum of the positive ones. */
  shares: number[];
  /** What the correction added: to each distance (Cailliez), or to half of each squared distance (Lingoes). */
  constant: number;
}

/** As a share of the largest eigenvalue. */
const ZERO = 1e-11;

/** Gower's (1966) matrix: −f(d)/2, with the means of its rows and columns removed. */
function centred({ names, values }: DistanceMatrix, f: (distance: number) => number): Float64Array[] {
  const size = names.length;
  const rows = names.map((_, row) =>
    values
      .subarray(row * size, (row + 1) * size)
      .map((distance, column) => (row === column ? 0 : -f(distance) / 2)),
  );
  const means = rows.map((row) => row.reduce((sum, value) => sum + value) / size);
  const overall = means.reduce((sum, mean) => sum + mean) / size;
  rows.forEach((row, index) => {
    for (let column = 0; column < size; column++) row[column] += overall - means[index] - means[column];
  });
  return rows;
}

function decompose(distances: DistanceMatrix, added: number, reporter: Reporter): Eigensystem {
  const rows = centred(distances, (distance) => (distance + added) ** 2);
  // Centring leaves a zero eigenvalue whose vector is constant. Raised above the rest, it cannot mix with them.
  const raised =
    2 * Math.hypot(...rows.map((row) => Math.sqrt(row.reduce((sum, value) => sum + value * value, 0))));
  if (raised === 0) throw new DataError("every distance is 0, so there is nothing to ordinate");
  for (const row of rows) for (let at = 0; at < row.length; at++) row[at] = row[at] / raised + 1 / row.length;
  const { values, vectors } = symmetricEigen(rows, (fraction) =>
    reporter.progress({ fraction, text: "eigenvectors" }),
  );
  return { values: values.slice(1).map((value) => value * raised), vectors: vectors.slice(1) };
}

function cailliezFor(distances: DistanceMatrix): number {
  const largest = distances.values.reduce((most, distance) => Math.max(most, distance), 0);
  if (largest === 0) return 0;
  const ofSquares = centred(distances, (distance) => (distance / largest) ** 2);
  const ofDistances = centred(distances, (distance) => distance / largest);
  return largest * cailliezConstant(ofSquares, ofDistances);
}

/** An eigenvector has no sign of its own: its largest entry is made positive. */
function signOf(vector: Float64Array): number {
  return Math.sign(
    vector.reduce((most, value) => (Math.abs(value) > Math.abs(most) * (1 + 1e-9) ? value : most)),
  );
}

/** Principal coordinates of a complete matrix. A correction changes nothing where no eigenvalue is negative. */
export function pcoa(
  distances: DistanceMatrix,
  options: PcoaOptions = {},
  reporter: Reporter = silentReporter,
): Pcoa {
  const added = options.correction === "cailliez" ? cailliezFor(distances) : 0;
  const { values, vectors } = decompose(distances, added, reporter);
  const snapped = (value: number): number => (Math.abs(value) <= ZERO * values[0] ? 0 : value);
  // Lingoes's (1971) correction raises every eigenvalue alike, and leaves the vectors as they are.
  const raised = options.correction === "lingoes" ? Math.max(0, -snapped(values[values.length - 1])) : 0;
  const eigenvalues = [...values.map((value) => snapped(value + raised)), 0].sort((a, b) => b - a);

  const positive = eigenvalues.filter((value) => value > 0);
  const variance = positive.reduce((sum, value) => sum + value);
  const kept = positive.slice(0, options.dimensions);
  const scales = kept.map((value, axis) => signOf(vectors[axis]) * Math.sqrt(value));
  return {
    coordinates: distances.names.map((_, row) => scales.map((scale, axis) => scale * vectors[axis][row])),
    eigenvalues,
    shares: kept.map((value) => value / variance),
    constant: added + raised,
  };
}
