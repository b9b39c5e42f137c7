// What --effort comes to. docs/performance.md says how these figures were chosen.
import type { Effort, Preset } from "./plan.js";

export interface SearchPreset extends Preset {
  /** The replicates that must reach the best score. */
  hits: number;
  mostReplicates: number;
}

const SCALES: Record<Effort, number> = { quick: 0.25, default: 1, thorough: 4 };

export function searchPreset(effort: Effort, taxonCount: number): SearchPreset {
  const scale = SCALES[effort];
  return {
    patience: Math.ceil(Math.sqrt(scale) * Math.max(3, taxonCount / 4)),
    fuse: 1,
    hits: Math.ceil(scale * 12),
    mostReplicates: Math.ceil(scale * 60),
  };
}

export function resamplingPreset(effort: Effort, taxonCount: number): Preset {
  return { patience: Math.ceil(SCALES[effort] * Math.max(2, taxonCount / 15)), fuse: 0 };
}
