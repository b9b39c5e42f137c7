// Searches one resampled replicate.

import { quoteName } from "../../model/newick.js";
import { randomFor } from "../../model/random.js";
import { roundScore } from "../criterion.js";
import type { Engine } from "../engine/engine.js";
import type { Shape } from "../engine/shape.js";
import { newickOf } from "../engine/shape.js";
import { Agreement, ShorterTree, seekDissent } from "../search/agreement.js";
import { treeWriter } from "../search/describe.js";
import { hasSwapLimits, type Plan } from "../search/plan.js";
import { type Problem, withEngine } from "../search/problem.js";
import { searchReplicate } from "../search/replicate.js";
import { swap } from "../search/swap.js";
import { Stop, type Work } from "../search/work.js";
import { drawCounts, type ResamplingMethod } from "./draw.js";
import { reducedConsensus } from "./reduced.js";

export interface ResamplingTask {
  kind: "resampling";
  problem: Problem;
  plan: Plan;
  method: ResamplingMethod;
  keepShare?: number;
  /** The stream's rogue taxa, by their rows. */
  rogues: number[];
  number: number;
  start?: Shape;
}

export interface ResampledTree {
  replicate: number;
  /** The strict consensus of the replicate's shortest trees. */
  newick: string;
  /** The same, with the rogue taxa pruned from each of those trees. */
  reduced?: string;
  /** Of those trees, under the replicate's weights. */
  score: number;
  /** How often each character of the matrix was counted. */
  weights: number[];
}

const DISSENT_PATIENCE = 1;
const MOST_WANDERED_FROM = 2;

/** A group counts only if the equally short trees all have it, and have a change on its branch. */
function* agreementOf(engine: Engine, shortest: readonly Shape[], plan: Plan): Work<Agreement> {
  for (let shapes = shortest; ; shapes = [engine.save()]) {
    const agreement = new Agreement(engine, "min");
    for (const shape of shapes) {
      engine.load(shape);
      agreement.see();
    }
    try {
      if (hasSwapLimits(plan.limits)) return agreement;
      for (const shape of shapes.slice(-MOST_WANDERED_FROM)) {
        yield* seekDissent(engine, agreement, shape, DISSENT_PATIENCE, () => agreement.see().narrowed);
      }
      return agreement;
    } catch (error) {
      if (!(error instanceof ShorterTree)) throw error;
      yield* swap(engine, {}, false);
    }
  }
}

/** Throws `Stop` if stopped: part of a replicate is of no use. */
export function performResampling({
  problem,
  plan,
  method,
  keepShare,
  rogues,
  number,
  start,
}: ResamplingTask): Work<ResampledTree> {
  return withEngine(problem, function* (engine) {
    const { packed, characterCount } = problem;
    const random = randomFor(problem.seed, problem.datasetId, "resample", number);
    const weights = drawCounts(
      method,
      packed.sources.map(({ position }) => position),
      characterCount,
      random,
      keepShare,
    );
    engine.useCharacters(weights);
    engine.kernel.muteWeightless(true);
    const { shapes, stopped } = yield* searchReplicate(
      engine,
      { plan, collapse: "min", demands: problem.demands },
      random,
      start,
    );
    if (stopped !== undefined) throw new Stop(stopped);
    const { shape, collapsed } = (yield* agreementOf(engine, shapes, plan)).consensus();
    const newick = treeWriter(problem)(shape, collapsed);
    const score = roundScore(engine.score);
    if (rogues.length === 0) return { replicate: number, newick, score, weights };
    const shortest = shapes.filter((tree) => {
      engine.load(tree);
      return engine.score <= score + engine.tolerance;
    });
    const pruned = yield* reducedConsensus(engine, [shape, ...shortest], rogues);
    const reduced = newickOf(pruned.shape, problem.names.map(quoteName), packed.root, pruned.collapsed);
    return { replicate: number, newick, reduced, score, weights };
  });
}
