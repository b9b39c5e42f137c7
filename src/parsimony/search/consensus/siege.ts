// How hard a consensus is challenged, by a search and for Bremer support.
import type { Engine } from "../../engine/engine.js";
import { shakesFor } from "../effort.js";
import { MOST_TAXA_SHAKEN_WHOLE, type Technique } from "../escape.js";

export interface Siege {
  /** The attacks that a group must survive. */
  patience: number;
  /** They must come in a row without a better witness. */
  seeksValues: boolean;
  /** What a group's first attack does, and a later one. */
  opening: Technique[];
  attacking: Technique[];
  /** Attacks can afford to start from new trees. */
  isSmall: boolean;
  /** The patrols that the consensus must survive while only one island is known, once there are more, and if those cannot be listed. */
  patrols: { oneIsland: number; several: number; unlisted: number };
  /** Until a patrol shows otherwise, a new tree is thought unlikely to reach the best score. */
  expectsNoHits: boolean;
  /** In each round of a patrol from a new tree, and of one from a known tree. */
  shakes: { anew: number; onward: number };
}

/** The rarest islands of published matrices turn up in about one patrol in fifty. */
const USUAL_PATROLS = 160;
const ONE_ISLAND_SHARE = 0.28;
/** Where the trees are too many to list, a group may fall in just a corner of an island, which is rarer still. */
const UNLISTED_SHARE = { small: 1.75, large: 3 };
/** In the units of the engine's `passCost`. There are more patrols where a pass costs less, and fewer where more. */
const AFFORDABLE_PASS = { least: 420, most: 1600 };
/** Fewer taxa have so many fewer trees that fewer patrols cover them. */
const FULL_TAXA = 35;
export const BREMER_PATIENCE = 60;

function cheapness(passCost: number): number {
  const ratio = AFFORDABLE_PASS.least / passCost;
  return Math.min(2.5, Math.max(1, ratio * ratio));
}

/** Powers are spelt out, since Math.pow differs between versions of Node. */
function patrolsFor({ taxonCount, passCost }: Engine): number {
  const afforded = Math.min(1, AFFORDABLE_PASS.most / passCost);
  const size = Math.min(1, taxonCount / FULL_TAXA);
  return USUAL_PATROLS * Math.sqrt(afforded * Math.sqrt(afforded)) * size * size * size * size;
}

/** `scale` is 1 at the default effort. `wasHard`: the replicates had trouble reaching the best score. */
export function challengeSiege(scale: number, engine: Engine, wasHard = false): Siege {
  const isSmall = engine.taxonCount <= MOST_TAXA_SHAKEN_WHOLE;
  const patrols = scale * patrolsFor(engine);
  const several = Math.ceil(patrols * cheapness(engine.passCost));
  const unlisted = Math.ceil(patrols * UNLISTED_SHARE[isSmall ? "small" : "large"]);
  const shakes = shakesFor(engine.taxonCount);
  return {
    patience: Math.ceil(scale),
    seeksValues: false,
    opening: ["sectors", isSmall ? "ratchet" : "sectors"],
    attacking: ["sectors", "fuse", "localDrift", "sectors", "localRatchet", "swap"],
    isSmall,
    expectsNoHits: wasHard && !isSmall,
    patrols: {
      oneIsland: Math.ceil(ONE_ISLAND_SHARE * patrols),
      several,
      unlisted: Math.max(several, unlisted),
    },
    shakes: { anew: shakes, onward: isSmall ? 3 * shakes : shakes },
  };
}

/** Every value counts, and not only whether it is 0. Attacks on a small tree cost so little that there are more. */
export function bremerSiege(scale: number, engine: Engine): Siege {
  return {
    ...challengeSiege(scale, engine),
    patience: Math.ceil(scale * BREMER_PATIENCE * (engine.taxonCount <= 30 ? 2 : 1)),
    seeksValues: true,
  };
}
