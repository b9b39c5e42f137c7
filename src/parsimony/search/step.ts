// One step of a replicate: build a tree or take one, fuse others into it, and improve it.

import type { Random } from "../../model/random.js";
import type { CollapseRule, Engine } from "../engine/engine.js";
import type { Shape } from "../engine/shape.js";
import { addStepwise } from "./addition.js";
import { BestTrees } from "./best-trees.js";
import { horizonOf, MOST_TAXA_SHAKEN_WHOLE, upset } from "./escape.js";
import { type Bookmark, improve, type Quotas, STRETCH_BUDGET } from "./improve.js";
import { hasSwapLimits, type Plan } from "./plan.js";
import { Splicer } from "./splice.js";
import { swap } from "./swap.js";
import { type BaseTask, onEngine } from "./task.js";
import { Donor } from "./transplant.js";
import { finish, Stop, type StopReason, untilStopped, type Work } from "./work.js";

/** What holds for all the steps of a replicate. */
export interface Terms {
  plan: Plan;
  /** How trees are told apart. */
  collapse: CollapseRule;
  target?: number;
  demands?: readonly string[];
}

export interface Step {
  /** Default: build one. */
  start?: Shape;
  donors?: Shape[];
  /** Begin by upsetting the start. */
  isOffshoot?: boolean;
  quotas: Quotas;
  patience: number;
  /** End on a tree that has no shorter neighbour. */
  isLast?: boolean;
  /** Finish building a tree even when stopped, since there is no other. */
  needsTree?: boolean;
  /** Where an earlier stretch of this step left off. */
  bookmark?: Bookmark | "first swap";
}

export interface StepResult {
  score: number;
  /** A sample of the trees of that score, of which the last was met last. Empty only if stopped before it had one. */
  shapes: Shape[];
  /** What swapping alone reached. */
  swapped?: number;
  /** Given if the step is not yet over. */
  bookmark?: Step["bookmark"];
  stopped?: StopReason;
}

const SAMPLE_SIZE = 2;

function* buildTree(engine: Engine, terms: Terms, step: Step, best: BestTrees, random: Random): Work {
  const adding = addStepwise(engine, terms.plan, random, terms.demands);
  try {
    while (!adding.next().done) yield;
  } catch (error) {
    if (error instanceof Stop && step.needsTree) {
      finish(adding);
      best.offer();
    }
    throw error;
  }
}

/** Searches under the weights that the engine has. */
export function* takeStep(engine: Engine, terms: Terms, step: Step, random: Random): Work<StepResult> {
  const { plan, collapse, target } = terms;
  const { start, donors = [] } = step;
  const { limits, breadth } = plan;
  const best = new BestTrees(engine, collapse, SAMPLE_SIZE);
  const splicer = new Splicer(engine);
  // A splice ends on the best tree that it is given, which would soon make a population all alike. So a large tree only
  // copies its donors' sectors, until the last step.
  const spliced = step.isLast || engine.taxonCount <= MOST_TAXA_SHAKEN_WHOLE ? donors : [];
  const outcome: Pick<StepResult, "swapped" | "bookmark"> = {};
  let last: Shape | undefined;

  function note(): void {
    if (plan.samplesAll || step.isLast || engine.score < best.score - engine.tolerance) best.offer();
    // A target may have been copied from the summary line, which has ten digits.
    if (target !== undefined && best.score <= target * (1 + 1e-9) + engine.tolerance)
      throw new Stop("target");
  }

  function* swapAndNote(wander: boolean, horizon = 0, within = limits): Work {
    try {
      yield* swap(engine, within, wander, horizon);
    } catch (error) {
      best.offer();
      throw error;
    }
    note();
  }

  /** Says whether the tree is now one to be swapped. */
  function* begin(): Work<boolean> {
    if (start === undefined) yield* buildTree(engine, terms, step, best, random);
    if (step.isOffshoot) yield* upset({ engine, limits, breadth, random });
    note();
    if (spliced.length === 0) return donors.length === 0 || step.isOffshoot === true;
    const unfused = engine.score;
    splicer.begin();
    splicer.keep(...spliced);
    yield* splicer.splice();
    return engine.score < unfused - engine.tolerance;
  }

  /** False if one stretch was not enough. A swap that the user has limited is not divided. */
  function* swapForStretch(horizon: number): Work<boolean> {
    const isLimited = hasSwapLimits(limits);
    const passes = Math.max(2, Math.floor(STRETCH_BUDGET / engine.passCost));
    yield* swapAndNote(true, horizon, isLimited ? limits : { maxIter: passes * engine.edgeCount });
    return isLimited || engine.kernel.cutsSinceGain.value >= engine.edgeCount;
  }

  function* swapFirst(): Work<boolean> {
    const isRough = start === undefined || step.bookmark === "first swap";
    if (isRough && breadth > 0 && !(yield* swapForStretch(horizonOf(engine, breadth)))) return false;
    return yield* swapForStretch(0);
  }

  function* run(): Work {
    const { bookmark } = step;
    if (start !== undefined) engine.load(start);
    if (bookmark !== undefined) note();
    const needsSwap = bookmark === undefined ? yield* begin() : bookmark === "first swap";
    if (needsSwap && !(yield* swapFirst())) {
      [outcome.bookmark, last] = ["first swap", engine.save()];
      return;
    }
    if (typeof bookmark !== "object") outcome.swapped = engine.score;
    const shop = {
      engine,
      limits,
      breadth,
      random,
      splicer,
      spliced,
      donors: donors.map((shape) => new Donor(shape)),
    };
    const course = { ...plan, quotas: step.quotas, patience: step.patience };
    outcome.bookmark = yield* improve(shop, course, note, bookmark === "first swap" ? undefined : bookmark);
    // Only a swap that stays put among equals proves that no neighbour is shorter.
    if (step.isLast && outcome.bookmark === undefined && !hasSwapLimits(limits)) yield* swapAndNote(false);
    if (!hasSwapLimits(limits)) last = engine.save();
  }

  engine.seed(random);
  engine.useSwap(plan.swap);
  const stopped = yield* untilStopped(run());
  return { score: best.score, shapes: last ? [...best.shapes, last] : best.shapes, ...outcome, stopped };
}

export interface StepTask extends BaseTask {
  kind: "step";
  terms: Terms;
  step: Step;
}

export function performStep(task: StepTask): Work<StepResult> {
  return onEngine(task, (engine, random) => takeStep(engine, task.terms, task.step, random));
}
