// Searches one part of an exact search, on whichever thread has it.
import type { CollapseRule, Engine } from "../engine/engine.js";
import { BestTrees } from "../search/best-trees.js";
import { type Problem, withEngine } from "../search/problem.js";
import { before, type StopReason, untilStopped, type Work } from "../search/work.js";
import { type Branch, Brancher } from "./brancher.js";
import type { Relaxation } from "./relaxation.js";

export interface PartTask {
  kind: "exact";
  problem: Problem;
  relaxation: Relaxation;
  branches: Branch[];
  /** The score of some tree. */
  bound: number;
  /** Whether trees that only equal the bound are wanted. */
  wantsTies: boolean;
  collapse: CollapseRule;
  maxTrees: number;
  deadline?: number;
}

/** Plain data, which a journal holds as it is. */
export interface PartResult {
  /** The bound, unless a tree bettered it. */
  score: number;
  /** Those of that score: more than `maxTrees` distinct ones if there are, and all that their consensus depends on. */
  shapes: number[][];
  /** The binary trees of that score that were met. */
  ties: number;
  /** After too many of those, only shorter trees were sought. */
  skippedTies: boolean;
  stopped?: StopReason;
}

/**
 * A few taxa that are alike, or barely known, can tie in more ways than could ever be listed. That is worth
 * less waiting once the buffer is full, since only the consensus can still change.
 */
export function areTooMany(ties: number, bufferFull: boolean, maxTrees: number): boolean {
  return ties >= 10 * maxTrees + (bufferFull ? 200_000 : 2_000_000);
}

let spare: { key: string; brancher: Brancher } | undefined;

/** Each thread keeps its last one. It serves one piece of work at a time. */
export function brancherFor({ key }: Problem, relaxation: Relaxation): Brancher {
  const brancher = spare?.key === key ? spare.brancher : new Brancher(relaxation);
  spare = { key, brancher };
  return brancher;
}

/** The relaxation proposes trees, and the engine gives each its true score. */
function* searchPart(engine: Engine, task: PartTask): Work<PartResult> {
  const { maxTrees, collapse } = task;
  const brancher = brancherFor(task.problem, task.relaxation);
  const best = new BestTrees(engine, collapse, maxTrees + 1);
  const result = { score: task.bound, ties: 0, skippedTies: !task.wantsTies };
  const limit = (): number => result.score + (result.skippedTies ? -engine.tolerance : engine.tolerance);
  let lastHash: number | undefined;

  function takeTree(): void {
    engine.load(brancher.shape);
    if (engine.score > limit() || engine.hasForbiddenGroup) return;
    if (engine.score < result.score - engine.tolerance) {
      Object.assign(result, { score: engine.score, ties: 0 });
      lastHash = undefined;
    }
    // The resolutions of one collapsed tree come in runs.
    const hash = engine.collapse(collapse);
    if (hash !== lastHash) best.offer();
    lastHash = hash;
    result.skippedTies = areTooMany(++result.ties, best.shapes.length > maxTrees, maxTrees);
  }

  function* walkAll(): Work {
    for (const branch of task.branches) {
      let step = brancher.open(branch, limit()) ? "paused" : "finished";
      while (step !== "finished") {
        step = brancher.walk(limit());
        if (step === "found") takeTree();
        yield;
      }
    }
  }

  const stopped = yield* untilStopped(before(task.deadline, walkAll()));
  return { ...result, shapes: best.shapes.map((shape) => [...shape]), stopped };
}

export function performPart(task: PartTask): Work<PartResult> {
  return withEngine(task.problem, (engine) => searchPart(engine, task));
}
