// The tasks that look at the equally short neighbours of shortest trees.
import type { CollapseRule, Engine, Swap } from "../../engine/engine.js";
import type { Shape } from "../../engine/shape.js";
import { Agreement, ShorterTree, seekDissent } from "../agreement.js";
import { horizonOf } from "../escape.js";
import { swap } from "../swap.js";
import { type BaseTask, onEngine } from "../task.js";
import { isPauseWanted, type StopReason, untilStopped, type Work } from "../work.js";

const MOST_NEIGHBOURS = 3000;
/** The kernel has room for these and for all that one more cut can add. */
const MOST_TIES_WAITING = 2000;

interface Ending {
  /** A tree shorter than those given. */
  shorter?: Shape;
  stopped?: StopReason;
}

export function* untilShorter(engine: Engine, work: Work<unknown>): Work<Ending> {
  try {
    return { stopped: yield* untilStopped(work) };
  } catch (error) {
    if (!(error instanceof ShorterTree)) throw error;
    const stopped = yield* untilStopped(swap(engine, {}, false));
    return { shorter: engine.save(), stopped };
  }
}

export interface DissentTask extends BaseTask {
  kind: "dissent";
  swap: Swap;
  collapse: CollapseRule;
  start: Shape;
  patience: number;
}

/** Wanders from the start, and gives the trees met on which the consensus of its island depends, with its size. */
export function performDissent(task: DissentTask): Work<Ending & { shapes: Shape[]; groups: number }> {
  return onEngine(task, function* (engine) {
    const agreement = new Agreement(engine, task.collapse);
    const shapes: Shape[] = [];
    function visit(): boolean {
      const { narrowed } = agreement.see();
      if (narrowed) shapes.push(engine.save());
      return narrowed;
    }
    engine.useSwap(task.swap);
    const ending = yield* untilShorter(
      engine,
      seekDissent(engine, agreement, task.start, task.patience, visit),
    );
    return { shapes, groups: agreement.groups?.size ?? 0, ...ending };
  });
}

export interface SweepTask extends BaseTask {
  kind: "sweep";
  swap: Swap;
  shapes: Shape[];
  /** Equally short neighbours, of all or of those near each cut; or only shorter ones. */
  seeks: "all" | "near" | "shorter";
}

/** The equally short binary trees next to one tree: three numbers for each move, and the hash of its outcome. */
export interface Neighbours {
  moves: Int32Array;
  hashes: Float64Array;
  /** The number of ties that were looked at. */
  ties: number;
}

/** The lowest hashes are as good as a random sample. */
function sampled(moves: number[], hashes: number[]): Pick<Neighbours, "moves" | "hashes"> {
  if (hashes.length <= MOST_NEIGHBOURS)
    return { moves: new Int32Array(moves), hashes: new Float64Array(hashes) };
  const limit = new Float64Array(hashes).sort()[MOST_NEIGHBOURS];
  return {
    moves: new Int32Array(moves.filter((_, at) => hashes[Math.floor(at / 3)] < limit)),
    hashes: new Float64Array(hashes.filter((hash) => hash < limit)),
  };
}

function* neighboursOf(engine: Engine, allowance: number, seen: Set<number>): Work<Neighbours> {
  const { kernel } = engine;
  const moves: number[] = [];
  const hashes: number[] = [];
  let ties = 0;
  function takeTies(): void {
    if (kernel.shorterSeen.value) throw new ShorterTree();
    const noted = engine.hashedTies();
    for (let tie = 0; tie < noted.hashes.length; tie++) {
      if (seen.size === seen.add(noted.hashes[tie]).size) continue;
      hashes.push(noted.hashes[tie]);
      moves.push(noted.moves[3 * tie], noted.moves[3 * tie + 1], noted.moves[3 * tie + 2]);
    }
    ties += noted.hashes.length;
    kernel.forgetTies();
  }
  seen.add(kernel.hashGroups());
  kernel.forgetTies();
  for (let made = 0; made < engine.edgeCount; ) {
    made = kernel.recordTiesFrom(made, engine.cutsPerCall, allowance, MOST_TIES_WAITING);
    takeTies();
    if (isPauseWanted()) yield;
  }
  return { ...sampled(moves, hashes), ties };
}

export function performSweep(task: SweepTask): Work<Ending & { neighbours: Neighbours[] }> {
  return onEngine(task, function* (engine) {
    const neighbours: Neighbours[] = [];
    const seen = new Set<number>();
    function* sweepAll(): Work {
      for (const shape of task.shapes) {
        engine.load(shape);
        engine.useHorizon(task.seeks === "near" ? horizonOf(engine) : 0);
        neighbours.push(
          yield* neighboursOf(engine, (task.seeks === "shorter" ? -1 : 1) * engine.tolerance, seen),
        );
      }
    }
    engine.useSwap(task.swap);
    const ending = yield* untilShorter(engine, sweepAll());
    return { neighbours, ...ending };
  });
}

export interface CollapsingTask extends BaseTask {
  kind: "collapsing";
  collapse: CollapseRule;
  trees: { shape: Shape; moves: Int32Array }[];
}

export function makeMove(engine: Engine, shape: Shape, moves: Int32Array, index: number): void {
  engine.load(shape);
  engine.apply([moves[3 * index], moves[3 * index + 1], moves[3 * index + 2]]);
}

/** The hash, once collapsed, of the outcome of each move in turn. */
export function performCollapsing(task: CollapsingTask): Work<Ending & { hashes: Float64Array }> {
  return onEngine(task, function* (engine) {
    const hashes: number[] = [];
    function* collapseAll(): Work {
      for (const { shape, moves } of task.trees) {
        for (let index = 0; 3 * index < moves.length; index++) {
          makeMove(engine, shape, moves, index);
          hashes.push(engine.collapse(task.collapse));
          if (isPauseWanted()) yield;
        }
      }
    }
    const stopped = yield* untilStopped(collapseAll());
    return { hashes: Float64Array.from(hashes), stopped };
  });
}
