// One replicate: a search from scratch that owes nothing to any other.
import type { Random } from "../../model/random.js";
import type { Engine } from "../engine/engine.js";
import type { Shape } from "../engine/shape.js";
import { addStepwise } from "./addition.js";
import { BestTrees } from "./best-trees.js";
import { drift, ratchet, searchSector } from "./escape.js";
import { fuse } from "./fuse.js";
import { hasSwapLimits, type Plan, type Quota } from "./plan.js";
import { swap } from "./swap.js";
import { finish, Stop, type StopReason, untilStopped, type Work } from "./work.js";

export interface ReplicateOptions {
  plan: Plan;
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

/** How much longer than its best, in typical steps, a tree may be and still be carried on from. */
const LEEWAY = 2;

class Replicate {
  readonly best: BestTrees;
  private readonly plan: Plan;

  constructor(
    private readonly engine: Engine,
    private readonly options: ReplicateOptions,
    private readonly random: Random,
  ) {
    this.best = new BestTrees(engine, options.target);
    this.plan = options.plan;
  }

  *run(): Work {
    const { engine, plan } = this;
    const pool: ScoredShape[] = [];
    for (let built = 0; built <= plan.fuse; built++) {
      yield* this.startTree();
      yield* this.improve();
      const own = this.held();
      for (const other of pool) yield* this.fuseWith(other);
      if (engine.score < own.score - engine.tolerance) pool.push(this.held());
      pool.push(own);
    }
    if (hasSwapLimits(plan.limits)) return;
    engine.load(this.best.shapes.pop() as Shape);
    yield* this.swapAndNote(false);
  }

  private held(): ScoredShape {
    return { score: this.engine.score, shape: this.engine.save() };
  }

  private *swapAndNote(wander: boolean): Work {
    try {
      yield* swap(this.engine, this.plan.limits, wander);
    } finally {
      this.best.keep();
    }
    this.best.note();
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
          best.keep();
        }
        throw error;
      }
    }
    best.note();
    yield* this.swapAndNote(true);
  }

  /** Takes the techniques in turn, and leaves the engine holding the best tree that they found. */
  private *improve(): Work {
    const { engine, plan, random } = this;
    const techniques: [Quota, () => Work][] = [
      [plan.ratchet, () => ratchet(engine, plan.limits, random)],
      [plan.drift, () => drift(engine, plan.limits)],
      [plan.sectors, () => searchSector(engine, plan.limits)],
    ];
    let shortest = this.held();
    let current = shortest;
    for (let round = 0, lastGain = 0; ; round++) {
      const due = techniques.filter(
        ([quota]) => round < (quota === "auto" ? lastGain + plan.patience : quota),
      );
      if (due.length === 0) break;
      for (const [, technique] of due) {
        yield* technique();
        this.best.note();
        const { score, tolerance } = engine;
        if (score < shortest.score - tolerance) lastGain = round + 1;
        if (score <= shortest.score + LEEWAY * engine.kernel.typicalStep.value + tolerance)
          current = this.held();
        else engine.load(current.shape);
        if (score <= shortest.score + tolerance) shortest = current;
      }
      yield this.best.score;
    }
    engine.load(shortest.shape);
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
