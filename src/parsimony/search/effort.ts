// What --effort comes to. After changing a figure, run the benchmark's "defaults" and "boot-effort" parts.
import { MOST_TAXA_SHAKEN_WHOLE } from "./escape.js";
import type { Effort, Plan, Preset } from "./plan.js";

/** Replicates are run only while hits are lacking, so later ones are larger: they grow every few, up to `most` times. */
export interface Growth {
  after: number;
  every: number;
  most: number;
}

export interface SearchPreset extends Preset {
  /** The replicates that must reach the best score. */
  hits: number;
  usualReplicates: number;
  mostReplicates: number;
  growth: Growth;
  scale: number;
}

export const SCALES: Record<Effort, number> = { quick: 0.25, default: 1, thorough: 4 };

/**
 * Large matrices get replicates that are stronger, and so fewer of them. The first `ungrown` have just two trees.
 * Later ones grow with `every` so many.
 */
const BY_SIZE = [
  { mostTaxa: 30, hits: 10, ungrown: 10, every: 5, usual: 50, most: 100, growths: 1 },
  { mostTaxa: 100, hits: 4, ungrown: 4, every: 2, usual: 20, most: 50, growths: 2 },
  { mostTaxa: 120, hits: 3, ungrown: 3, every: 2, usual: 10, most: 16, growths: 2 },
  { mostTaxa: 250, hits: 3, ungrown: 6, every: 6, usual: 12, most: 18, growths: 2 },
  { mostTaxa: 600, hits: 3, ungrown: 3, every: 2, usual: 11, most: 16, growths: 2 },
  { mostTaxa: Number.POSITIVE_INFINITY, hits: 2, ungrown: 2, every: 1, usual: 2, most: 5, growths: 1 },
];

/** For each tree of a large replicate, by the times that it has grown. More trees would mostly find the same backbones again. */
const OFFSHOOTS = [0, 0, 6];

/** The plan of a search's replicate of this rank. */
export function grownPlan(plan: Plan, growth: Growth | undefined, rank: number, taxonCount: number): Plan {
  if (growth === undefined || rank <= growth.after) return plan;
  const times = Math.min(growth.most, Math.ceil((rank - growth.after) / growth.every));
  if (taxonCount <= MOST_TAXA_SHAKEN_WHOLE) return { ...plan, fuse: ((plan.fuse + 1) << times) - 1 };
  const trees = 2 * (plan.fuse + 1);
  return { ...plan, fuse: trees - 1, goesFar: true, shakes: 6, offshoots: trees * OFFSHOOTS[times] };
}

/** The shakes between two splices. */
export function shakesFor(taxonCount: number): number {
  return taxonCount > MOST_TAXA_SHAKEN_WHOLE ? 8 : Math.min(6, Math.ceil(taxonCount / 6));
}

export function searchPreset(effort: Effort, taxonCount: number): SearchPreset {
  const size = BY_SIZE.find(({ mostTaxa }) => taxonCount <= mostTaxa) as (typeof BY_SIZE)[number];
  // The effort goes half into each replicate, and half into their number.
  const scale = Math.sqrt(SCALES[effort]);
  const hits = Math.max(2, Math.ceil(scale * size.hits));
  return {
    patience: 1,
    finalPatience: taxonCount <= 100 && scale <= 1 ? 0 : Math.ceil(scale),
    splices: true,
    shakes: shakesFor(taxonCount),
    fuse: Math.ceil(scale * 2) - 1,
    endsIfEasy: effort !== "thorough",
    samplesAll: taxonCount <= 100,
    scale: SCALES[effort],
    hits,
    usualReplicates: Math.ceil(scale * size.usual),
    mostReplicates: Math.ceil(scale * size.most),
    growth: {
      after: Math.max(2, Math.ceil(scale * size.ungrown)),
      every: Math.ceil(scale * size.every),
      most: size.growths,
    },
  };
}

/** Small trees are so quick to build that each replicate has several, which finds more of its islands. */
export function resamplingPreset(effort: Effort, taxonCount: number): Preset {
  const scale = Math.sqrt(SCALES[effort]);
  return {
    patience: scale * Math.min(1.1, taxonCount / 40),
    // So short a search meets too few clades, unless the tree is large.
    splices: taxonCount > MOST_TAXA_SHAKEN_WHOLE,
    shakes: 8,
    finalPatience: 0,
    fuse: Math.ceil(scale * Math.max(1, Math.min(8, Math.floor(100 / taxonCount)))) - 1,
    endsIfEasy: false,
    samplesAll: true,
  };
}
