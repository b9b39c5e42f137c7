// Evolves continuous characters along a tree.
import { DataError } from "../model/errors.js";
import type { Random } from "../model/random.js";
import type { ContinuousModelRecord } from "../stream/records/index.js";
import type { Correlation } from "./correlation.js";
import { fillNormal } from "./draws.js";
import type { Evolved, Sample, SimulatedCharacter } from "./evolved.js";

export interface ContinuousModel {
  model: "bm" | "ou";
  characters: number;
  sigma: number;
  root: number;
  /** The pull towards `theta`. Both belong to "ou" alone. */
  alpha?: number;
  theta?: number;
  /** For each character, the variance within a population. */
  noise?: number[];
  correlation?: Correlation;
}

// A normal deviate made from 32-bit numbers is below 10, so sums of these stay finite.
const LARGEST_SCALE = 1e150;

/** Along a branch, x becomes x·kept + drift + spread·z. */
function stepOver(length: number, model: ContinuousModel): { kept: number; drift: number; spread: number } {
  const { sigma, alpha = 0, theta = 0 } = model;
  if (alpha === 0) return { kept: 1, drift: 0, spread: sigma * Math.sqrt(length) };
  return {
    kept: Math.exp(-alpha * length),
    drift: -theta * Math.expm1(-alpha * length),
    spread: sigma * Math.sqrt(-Math.expm1(-2 * alpha * length) / (2 * alpha)),
  };
}

function advance(row: Float64Array, parent: Float64Array, length: number, model: ContinuousModel): void {
  const { kept, drift, spread } = stepOver(length, model);
  if (!(spread < LARGEST_SCALE))
    throw new DataError("--sigma and the branch lengths give values too large to hold");
  for (let at = 0; at < row.length; at++) row[at] = parent[at] * kept + drift + spread * row[at];
}

function describe(model: ContinuousModel): Pick<Evolved, "characters" | "models"> {
  const { sigma, alpha, theta, root, noise } = model;
  const record: ContinuousModelRecord = {
    type: "model",
    model: model.model,
    sigma,
    alpha,
    theta,
    root,
    noise,
    correlation: model.correlation?.given,
  };
  const characters = Array.from(
    { length: model.characters },
    (_, position): SimulatedCharacter => ({
      type: "character",
      number: position + 1,
      kind: "continuous",
      ordered: false,
      weight: 1,
      root,
      noise: noise?.[position],
    }),
  );
  return { characters, models: [record] };
}

/**
 * The correlation goes into the deviates and not into the finished values, so that every character keeps
 * the root, the optimum and the noise variance that were asked for.
 */
export function evolveContinuous(model: ContinuousModel, sample: Sample, random: Random): Evolved {
  const { parents, lengths } = sample.segments;
  const width = model.characters;
  const values = new Float64Array(parents.length * width);
  const rowOf = (segment: number): Float64Array => values.subarray(segment * width, (segment + 1) * width);
  const drawDeviates = (row: Float64Array): Float64Array => {
    fillNormal(row, random);
    model.correlation?.apply(row);
    return row;
  };

  rowOf(0).fill(model.root);
  for (let segment = 1; segment < parents.length; segment++) {
    advance(drawDeviates(rowOf(segment)), rowOf(parents[segment]), lengths[segment], model);
  }
  // Last of all, because nothing inherits it.
  if (model.noise !== undefined) {
    const spreads = Float64Array.from(model.noise, Math.sqrt);
    const deviates = new Float64Array(width);
    for (const segment of sample.specimens) {
      const row = rowOf(segment);
      drawDeviates(deviates);
      for (let at = 0; at < width; at++) row[at] += spreads[at] * deviates[at];
    }
  }
  return { values, ...describe(model), changes: [] };
}
