// The task that looks for other islands of shortest trees, and so challenges all the groups at once.
import type { Random } from "../../../model/random.js";
import type { Engine } from "../../engine/engine.js";
import type { Shape } from "../../engine/shape.js";
import { addStepwise } from "../addition.js";
import { hasLongBranches, horizonOf, MOST_TAXA_SHAKEN_WHOLE } from "../escape.js";
import { type Course, improve } from "../improve.js";
import { BREADTH } from "../plan.js";
import { Splicer } from "../splice.js";
import { swap } from "../swap.js";
import { onEngine } from "../task.js";
import { isPauseWanted, type Work } from "../work.js";
import { type ChallengeTask, type Findings, Lookout } from "./lookout.js";

export interface PatrolTask extends ChallengeTask, Pick<Course, "shakes"> {
  kind: "patrol";
  /** By their hashes, the clades of the shortest trees known. */
  knownClades: Float64Array;
  /** The neighbours of those trees have been tried. */
  isListed: boolean;
}

export interface PatrolResult extends Findings {
  /** What it took to reach the best score, if it did so before it took anything from the donors. */
  hit?: "swapping" | "shaking";
}

const SAMPLE_SIZE = 24;
/** On a large tree with long branches, shakes of this breadth find as many islands in less time. */
const NARROW_BREADTH = 1.5;
/** In the units of the engine's `passCost`: for the neighbours of trees with new clades. */
const SWEEP_BUDGET = 30_000;

function* patrol(engine: Engine, task: PatrolTask, random: Random): Work<PatrolResult> {
  const { start, shakes } = task;
  const lookout = new Lookout(engine, task);
  const { bestScore } = lookout;
  const splicer = new Splicer(engine);
  let lowest: Shape | undefined;
  let hit: PatrolResult["hit"];

  function hasNewClade(): boolean {
    return engine.groupHashes.subarray(engine.taxonCount).some((clade) => !task.knownClades.includes(clade));
  }

  /** Unaided, so that it is drawn to no island that is known. */
  function* shake(): Work {
    const isLarge = engine.taxonCount > MOST_TAXA_SHAKEN_WHOLE;
    const breadth = isLarge && hasLongBranches(engine) ? NARROW_BREADTH : BREADTH;
    const shop = { engine, limits: {}, breadth, random, splicer };
    // From a shortest tree of a small matrix, the ratchet reaches more islands than drifting does.
    const quotas = { ratchet: "auto", drift: start && !isLarge ? 0 : "auto", sectors: 0 } as const;
    const course = { quotas, shakes, splices: true, patience: 1, enough: start ? undefined : bestScore };
    // One stretch is all that it gets, so that a kill loses little.
    yield* improve(shop, course, () => lookout.note());
  }

  /** Islands often differ in several places, each by itself, so what is new in one place may fit with any known tree. */
  function* combine(): Work {
    splicer.keep(...task.donors);
    yield* splicer.splice();
    lookout.note();
    let budget = SWEEP_BUDGET;
    for (const _ of splicer.novelTrees(task.knownClades)) {
      lookout.note();
      if (budget > 0) yield* lookout.sweep(horizonOf(engine));
      budget -= engine.passCost;
      if (isPauseWanted()) yield;
    }
    for (const [group, { score }] of lookout.witnesses.of) {
      if (!lookout.stands(group)) continue;
      if (splicer.loadRival(group, score - bestScore)) lookout.note();
      if (isPauseWanted()) yield;
    }
  }

  function* run(): Work {
    if (start === undefined) {
      yield* addStepwise(engine, { addseq: "random", hold: 1 }, random, task.problem.demands);
      yield* swap(engine, {}, true, horizonOf(engine, BREADTH));
      lookout.note();
      if (lookout.isAtBest) hit = "swapping";
    } else engine.load(start);
    if (hit === undefined) yield* shake();
    lowest = engine.save();
    if (lookout.isAtBest) hit ??= "shaking";
    if (!task.isListed || hasNewClade()) yield* lookout.sweep(horizonOf(engine, BREADTH));
    if (hit !== "swapping") yield* combine();
  }

  return { ...(yield* lookout.watch(run(), SAMPLE_SIZE)), lowest, hit };
}

export function performPatrol(task: PatrolTask): Work<PatrolResult> {
  return onEngine(task, (engine, random) => patrol(engine, task, random));
}
