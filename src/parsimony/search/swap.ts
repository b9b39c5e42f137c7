// Swaps branches until no rearrangement helps.
import type { Engine } from "../engine/engine.js";
import type { SwapLimits } from "./plan.js";
import { isPauseWanted, type Work } from "./work.js";

const UNLIMITED = 2 ** 30;

/**
 * Swaps until every branch has been cut with no gain. With `wander` it moves across equally short trees meanwhile,
 * which finds far more gains, but does not prove that the last tree has no shorter neighbour. Nor does a `horizon`.
 */
export function* swap(engine: Engine, limits: SwapLimits, wander: boolean, horizon = 0): Work {
  const { kernel } = engine;
  engine.useHorizon(horizon);
  const { maxHits = UNLIMITED, stopAtPeak, stopAtPlateau } = limits;
  const mostTies = wander && !stopAtPeak ? UNLIMITED : 0;
  const patience = Math.min(stopAtPlateau ?? engine.edgeCount, mostTies > 0 ? UNLIMITED : engine.edgeCount);
  const cutsPerCall = maxHits === UNLIMITED ? engine.cutsPerCall : 1;
  kernel.beginSwap();
  let left = limits.maxIter ?? Number.POSITIVE_INFINITY;
  while (left > 0 && kernel.cutsSinceGain.value < patience && kernel.tiesSinceGain.value < maxHits) {
    left -= kernel.climb(Math.min(left, cutsPerCall), patience, mostTies);
    if (isPauseWanted()) yield;
  }
}
