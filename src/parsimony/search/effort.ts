// What --effort comes to. After changing a figure, run the benchmark's "defaults" and "boot-effort" parts.
import type { Effort, Preset } from "./plan.js";

export interface SearchPreset extends Preset {
  /** The replicates that must reach the best score. */
  hits: number;
  mostReplicates: number;
}

const SCALES: Record<Effort, number> = { quick: 0.25, default: 1, thorough: 4 };

/** Large matrices get replicates that are stronger, and so fewer of them. */
const BY_SIZE = [
  { mostTaxa: 30, trees: 4, hits: 10, mostReplicates: 100 },
  { mostTaxa: 100, trees: 3, hits: 10, mostReplicates: 50 },
  { mostTaxa: 250, trees: 5, hits: 6, mostReplicates: 24 },
  { mostTaxa: 600, trees: 4, hits: 3, mostReplicates: 8 },
  { mostTaxa: Number.POSITIVE_INFINITY, trees: 2, hits: 2, mostReplicates: 4 },
];

export function searchPreset(effort: Effort, taxonCount: number): SearchPreset {
  const { trees, hits, mostReplicates } = BY_SIZE.find(
    ({ mostTaxa }) => taxonCount <= mostTaxa,
  ) as (typeof BY_SIZE)[number];
  // The effort goes half into each replicate, and half into their number.
  const scale = Math.sqrt(SCALES[effort]);
  return {
    patience: Math.ceil(4 + taxonCount / 8),
    finalPatience: Math.ceil(scale * 0.4 * taxonCount),
    fuse: Math.ceil(scale * trees) - 1,
    endsIfEasy: effort !== "thorough",
    hopping: SCALES[effort],
    hits: Math.max(2, Math.ceil(scale * hits)),
    mostReplicates: Math.ceil(scale * mostReplicates),
  };
}

/** Small trees are so quick to build that each replicate has several, which finds more of its islands. */
export function resamplingPreset(effort: Effort, taxonCount: number): Preset {
  const scale = Math.sqrt(SCALES[effort]);
  return {
    patience: Math.ceil((scale * taxonCount) / 4),
    finalPatience: 0,
    fuse: Math.ceil(scale * Math.max(1, Math.min(8, Math.floor(100 / taxonCount)))) - 1,
    endsIfEasy: false,
    hopping: 0,
  };
}
