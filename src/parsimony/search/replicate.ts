// One replicate: a search from scratch that owes nothing to any other.
import type { Random } from "../../model/random.js";
import type { CollapseRule, Engine } from "../engine/engine.js";
import type { Shape } from "../engine/shape.js";
import { addStepwise } from "./addition.js";
import { BestTrees } from "./best-trees.js";
import { fuse } from "./fuse.js";
import { improve, openEnded } from "./improve.js";
import { hasSwapLimits, type Plan } from "./plan.js";
import { swap } from "./swap.js";
import { finish, Stop, type StopReason, untilStopped, type Work } from "./work.js";

export interface ReplicateOptions {
  plan: Plan;
  /** How trees are told apart. */
  collapse: CollapseRule;
  /** Swap this tree, in place of building one. */
  start?: Shape;
  target?: number;
  /** Finish building a tree even when stopped, since there is no other. */
  needsTree?: boolean;
}

export interface ReplicateResult {
  score: number;
  /** Empty only if it was stopped before it had a tree. */
  shapes: Shape[];
  stopped?: StopReason;
}

interface ScoredShape {
  score: number;
  shape: Shape;
}

const SAMPLE_SIZE = 4;

class Replicate {
  readonly best: BestTrees;
  private readonly plan: Plan;

  constructor(
    private readonly engine: Engine,
    private readonly options: ReplicateOptions,
    private readonly random: Random,
  ) {
    this.best = new BestTrees(engine, options.collapse, SAMPLE_SIZE);
    this.plan = options.plan;
  }

  /** Leaves the engine holding the shortest tree. */
  private *buildAndFuse(): Work {
    const { engine, plan, random } = this;
    const pool: ScoredShape[] = [];
    let longestSwapped = Number.NEGATIVE_INFINITY;
    for (let built = 0; built <= plan.fuse; built++) {
      yield* this.startTree();
      longestSwapped = Math.max(longestSwapped, engine.score);
      yield* improve(engine, plan, plan.patience, random, () => this.note());
      const own = this.held();
      for (const other of pool) yield* this.fuseWith(other);
      if (plan.endsIfEasy && built === 1 && longestSwapped <= engine.score + engine.tolerance) return;
      if (engine.score < own.score - engine.tolerance) pool.push(this.held());
      pool.push(own);
    }
    yield* improve(engine, openEnded(plan), plan.finalPatience, random, () => this.note());
  }

  *run(): Work {
    yield* this.buildAndFuse();
    if (hasSwapLimits(this.plan.limits)) return;
    // Only a swap that stays put among equals proves that no neighbour is shorter.
    yield* this.swapAndNote(false);
  }

  private held(): ScoredShape {
    return { score: this.engine.score, shape: this.engine.save() };
  }

  private *swapAndNote(wander: boolean): Work {
    try {
      yield* swap(this.engine, this.plan.limits, wander);
    } finally {
      this.best.offer();
    }
    this.stopAtTarget();
  }

  private note(): void {
    this.best.offer();
    this.stopAtTarget();
  }

  private stopAtTarget(): void {
    const { target } = this.options;
    // A target may have been copied from the summary line, which has ten digits.
    if (target !== undefined && this.best.score <= target * (1 + 1e-9) + this.engine.tolerance)
      throw new Stop("target");
  }

  private *startTree(): Work {
    const { engine, options, best } = this;
    if (options.start !== undefined) engine.load(options.start);
    else {
      const adding = addStepwise(engine, this.plan, this.random);
      try {
        while (!adding.next().done) yield;
      } catch (error) {
        if (error instanceof Stop && options.needsTree && best.shapes.length === 0) {
          finish(adding);
          best.offer();
        }
        throw error;
      }
    }
    this.note();
    yield* this.swapAndNote(true);
  }

  /** Leaves the engine holding a tree as short as both its own and the other. */
  private *fuseWith(other: ScoredShape): Work {
    const own = this.held();
    const [recipient, donor] = other.score < own.score - this.engine.tolerance ? [other, own] : [own, other];
    yield* fuse(this.engine, recipient.shape, donor.shape);
    if (this.engine.score < recipient.score - this.engine.tolerance) yield* this.swapAndNote(true);
  }
}

/** Searches under the weights that the engine has. */
export function* searchReplicate(
  engine: Engine,
  options: ReplicateOptions,
  random: Random,
): Work<ReplicateResult> {
  engine.seed(random);
  engine.useSwap(options.plan.swap);
  const replicate = new Replicate(engine, options, random);
  const stopped = yield* untilStopped(replicate.run());
  return { score: replicate.best.score, shapes: replicate.best.shapes, stopped };
}
