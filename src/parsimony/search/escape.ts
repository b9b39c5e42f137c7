// Ways out of a local optimum. Each leaves the engine holding a swapped tree, which may be longer than it was.
import type { Random } from "../../model/random.js";
import type { Engine } from "../engine/engine.js";
import type { SwapLimits } from "./plan.js";
import { swap } from "./swap.js";
import type { Work } from "./work.js";

const REWEIGHTED_SHARE = 0.25;
const DRIFT_TEMPERATURE = 0.7;
const SECTOR_SIZE = 36;

/** After a shake, half a pass with no gain is enough: what it misses, the next shake can find. */
function settle(engine: Engine, limits: SwapLimits): Work {
  return swap(
    engine,
    { ...limits, stopAtPlateau: limits.stopAtPlateau ?? Math.ceil(engine.edgeCount / 2) },
    true,
  );
}

/** Nixon (1999): swap with some characters at double weight, then with the true weights. */
function* ratchet(engine: Engine, limits: SwapLimits, random: Random): Work {
  const { weights, kernel } = engine;
  const trueWeights = weights.slice();
  for (let character = 0; character < weights.length; character++) {
    if (random() < REWEIGHTED_SHARE) weights[character] *= 2;
  }
  kernel.reweigh();
  try {
    yield* swap(
      engine,
      { ...limits, maxIter: Math.min(engine.edgeCount, limits.maxIter ?? engine.edgeCount) },
      true,
    );
  } finally {
    weights.set(trueWeights);
    kernel.reweigh();
  }
  yield* settle(engine, limits);
}

/** Goloboff (1999): accept slightly longer trees for one pass over the branches, then swap. */
function* drift(engine: Engine, limits: SwapLimits): Work {
  engine.kernel.beginSwap();
  for (let left = engine.edgeCount; left > 0; left -= engine.cutsPerPause) {
    engine.kernel.drift(Math.min(left, engine.cutsPerPause), DRIFT_TEMPERATURE);
    yield;
  }
  yield* settle(engine, limits);
}

/** Goloboff (1999): build a random part of the tree anew, and keep it unless it is longer. */
function* searchSector(engine: Engine, limits: SwapLimits): Work {
  const { kernel } = engine;
  kernel.enterSector(Math.min(SECTOR_SIZE, Math.ceil(0.75 * engine.taxonCount)));
  const former = engine.save();
  const formerScore = engine.score;
  let keep = false;
  try {
    if (!kernel.rebuildSector()) return;
    yield* settle(engine, limits);
    keep = engine.score <= formerScore + engine.tolerance;
  } finally {
    if (!keep) engine.load(former);
    kernel.leaveSector();
  }
}

export const TECHNIQUES = { ratchet, drift, sectors: searchSector };
export type Technique = keyof typeof TECHNIQUES;

/** Sectors pay best, so enough of them to cover the tree come before each shake of the whole. */
export function roundOfTechniques(taxonCount: number): Technique[] {
  const sectors = new Array<Technique>(Math.ceil(taxonCount / SECTOR_SIZE)).fill("sectors");
  return [...sectors, "ratchet", ...sectors, "drift"];
}
