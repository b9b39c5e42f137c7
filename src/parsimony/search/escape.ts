// Ways out of a local optimum. Each leaves the engine holding a swapped tree, which may be longer than it was.
import { type Random, randomBelow } from "../../model/random.js";
import type { Engine } from "../engine/engine.js";
import type { Shape } from "../engine/shape.js";
import type { SwapLimits } from "./plan.js";
import { swap } from "./swap.js";
import type { Donor } from "./transplant.js";
import { isPauseWanted, type Work } from "./work.js";

/** What a technique has to work with. */
export interface Workshop {
  engine: Engine;
  limits: SwapLimits;
  random: Random;
  /** Scales the horizon of the shakes; 0 for none, so that they try every move. */
  breadth: number;
  /** Trees whose sectors may be copied. */
  donors?: readonly Donor[];
  /** The inner node of the engine's tree around which the next sector lies. Default: any. */
  centre?: () => number;
}

const RATCHET = { share: 0.25, factor: 2, passes: 1 };
const UPSET = { share: 0.5, factor: 0, passes: 2 };
/** Of each pass over the branches. Cooling from a higher one crosses more hills, but spoils too much unless a splice follows. */
const TEMPERATURES = { drift: [0.6], anneal: [1.4, 0.9, 0.5] };
/** Where branches are longer than this, in steps, drifting is hotter. */
const USUAL_BRANCH = 6;
const REBUILT_SECTOR = 36;
const SHAKEN_SECTOR = 70;
const COPIED_SECTORS = { least: 10, most: 150 };
/** Past this, a shake of the whole tree spoils one part while it mends another. */
export const MOST_TAXA_SHAKEN_WHOLE = 120;

/** In typical steps. Where branches are long, so are the hills between good places for a subtree. */
export function horizonOf(engine: Engine, breadth = 1): number {
  return 1.6 * breadth * Math.sqrt(engine.stepsPerEdge);
}

export function hasLongBranches(engine: Engine): boolean {
  return engine.stepsPerEdge > USUAL_BRANCH;
}

/** After a shake, half a pass with no gain is enough: what it misses, the next shake can find. */
function settle({ engine, limits }: Workshop, horizon: number): Work {
  const stopAtPlateau = limits.stopAtPlateau ?? Math.ceil(engine.edgeCount / 2);
  return swap(engine, { ...limits, stopAtPlateau }, true, horizon);
}

/** Swaps for so many passes with a share of the characters at so many times their weight. */
function* swapReweighted(
  { engine, limits }: Workshop,
  { share, factor, passes }: typeof RATCHET,
  horizon: number,
): Work {
  engine.kernel.scaleSomeWeights(share, factor);
  try {
    const maxIter = Math.min(passes * engine.edgeCount, limits.maxIter ?? Number.POSITIVE_INFINITY);
    yield* swap(engine, { ...limits, maxIter }, true, horizon);
  } finally {
    engine.kernel.restoreWeights();
  }
}

/** Nixon (1999): swap with some characters at double weight, then with the true weights. */
function* ratchet(shop: Workshop, goesFar = false): Work {
  const horizon = horizonOf(shop.engine, shop.breadth);
  yield* swapReweighted(shop, RATCHET, goesFar ? 0 : horizon);
  yield* settle(shop, horizon);
}

/** Swaps without half the characters, which can give a tree another backbone where no shake will. It is left unsettled. */
export function upset(shop: Workshop): Work {
  return swapReweighted(shop, UPSET, 0);
}

/** Goloboff (1999): accept slightly longer trees for a pass over the branches at each temperature, then swap. */
function* drift(shop: Workshop, temperatures = TEMPERATURES.drift): Work {
  const { engine } = shop;
  const horizon = horizonOf(engine, shop.breadth);
  const scale = Math.sqrt(Math.max(1, engine.stepsPerEdge / USUAL_BRANCH));
  engine.useHorizon(horizon);
  for (const temperature of temperatures) {
    engine.kernel.beginSwap();
    for (let left = engine.edgeCount; left > 0; left -= engine.cutsPerCall) {
      engine.kernel.drift(Math.min(left, engine.cutsPerCall), scale * temperature);
      if (isPauseWanted()) yield;
    }
  }
  yield* settle(shop, horizon);
}

/** Goloboff (1999): give a part of the tree another shape, swap it, and keep it unless it is longer. */
function* inSector(shop: Workshop, size: number, reshape: (former: Shape) => Work<boolean>): Work {
  const { engine } = shop;
  engine.kernel.enterSector(size, shop.centre?.());
  const former = engine.save();
  const formerScore = engine.score;
  let keep = false;
  try {
    keep = (yield* reshape(former)) && engine.score <= formerScore + engine.tolerance;
  } finally {
    if (!keep) engine.load(former);
    engine.kernel.leaveSector();
  }
}

function* settleIf(shop: Workshop, isReshaped: boolean): Work<boolean> {
  if (isReshaped) yield* settle(shop, horizonOf(shop.engine, shop.breadth));
  return isReshaped;
}

function rebuildSector(shop: Workshop): Work {
  const { kernel, taxonCount } = shop.engine;
  return inSector(shop, Math.min(REBUILT_SECTOR, Math.ceil(0.75 * taxonCount)), () =>
    settleIf(shop, kernel.rebuildSector() !== 0),
  );
}

function copySector(shop: Workshop): Work {
  const { engine, random, donors = [] } = shop;
  const { kernel } = engine;
  // Small sizes are the commoner.
  const { least, most } = COPIED_SECTORS;
  const size = Math.ceil(least + (Math.min(engine.taxonCount, most) - least) * random() * random());
  return inSector(shop, size, (former) => {
    const [hash, steps] = [kernel.hashGroups(), kernel.constraintSteps()];
    engine.load(donors[randomBelow(random, donors.length)].shapeFor(engine, former, random));
    return settleIf(
      shop,
      kernel.hashGroups() !== hash && kernel.constraintSteps() === steps && kernel.leaveForbidden() !== 0,
    );
  });
}

function piecemeal(shake: (shop: Workshop) => Work): (shop: Workshop) => Work {
  return (shop) =>
    inSector(shop, SHAKEN_SECTOR, function* () {
      yield* shake(shop);
      return true;
    });
}

/** The shakes look only near each cut, so this makes the long moves that they miss. */
function swapFar(shop: Workshop): Work {
  return settle(shop, 0);
}

export const TECHNIQUES = {
  ratchet,
  // Fragmentary taxa have good places all over the tree, with hills between.
  farRatchet: (shop: Workshop): Work => ratchet(shop, true),
  drift,
  anneal: (shop: Workshop): Work => drift(shop, TEMPERATURES.anneal),
  localRatchet: piecemeal(ratchet),
  localDrift: piecemeal(drift),
  sectors: rebuildSector,
  fuse: copySector,
  swap: swapFar,
};
export type Technique = keyof typeof TECHNIQUES;

/** Enough tries of a technique to cover this many taxa with its sectors. */
export function covering(technique: "sectors" | "fuse", taxonCount: number): Technique[] {
  return new Array(Math.ceil(taxonCount / REBUILT_SECTOR)).fill(technique);
}
