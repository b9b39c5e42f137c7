// Ways out of a local optimum. Each leaves the engine holding a swapped tree, which may be longer than it was.
import type { Random } from "../../model/random.js";
import type { Engine } from "../engine/engine.js";
import type { SwapLimits } from "./plan.js";
import { CUTS_PER_PAUSE, swap } from "./swap.js";
import type { Work } from "./work.js";

const REWEIGHTED_SHARE = 0.25;
const DRIFT_TEMPERATURE = 0.7;
const SECTOR_SIZE = 35;

/** Nixon (1999): swap with some characters at double weight, then with the true weights. */
export function* ratchet(engine: Engine, limits: SwapLimits, random: Random): Work {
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
  yield* swap(engine, limits, true);
}

/** Goloboff (1999): accept slightly longer trees for one pass over the branches, then swap. */
export function* drift(engine: Engine, limits: SwapLimits): Work {
  engine.kernel.beginSwap();
  for (let left = engine.edgeCount; left > 0; left -= CUTS_PER_PAUSE) {
    engine.kernel.drift(Math.min(left, CUTS_PER_PAUSE), DRIFT_TEMPERATURE, false);
    yield;
  }
  yield* swap(engine, limits, true);
}

/** Goloboff (1999): build a random part of the tree anew, and keep it unless it is longer. */
export function* searchSector(engine: Engine, limits: SwapLimits): Work {
  const { kernel } = engine;
  kernel.enterSector(SECTOR_SIZE);
  const former = engine.save();
  const formerScore = engine.score;
  let keep = false;
  try {
    if (!kernel.rebuildSector()) return;
    yield* swap(engine, limits, true);
    keep = engine.score <= formerScore + engine.tolerance;
  } finally {
    if (!keep) engine.load(former);
    kernel.leaveSector();
  }
}
