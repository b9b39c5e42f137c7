// Watches the trees that an attack or a patrol meets, for any that bear on a group of the consensus.
import type { CollapseRule, Engine, Swap } from "../../engine/engine.js";
import type { Shape } from "../../engine/shape.js";
import { Agreement, ShorterTree, visitBreakers } from "../agreement.js";
import type { BaseTask } from "../task.js";
import type { StopReason, Work } from "../work.js";
import { untilShorter } from "./neighbours.js";
import { type Bounds, Witnesses } from "./witnesses.js";

export interface ChallengeTask extends BaseTask {
  swap: Swap;
  collapse: CollapseRule;
  /** One of the shortest trees. */
  best: Shape;
  /** Trees from which parts may be taken. */
  donors: Shape[];
  /** Default: build a tree. */
  start?: Shape;
  bounds: Bounds;
}

export interface Findings {
  /** The trees as short as `best` that lack a standing group, or else one that is shorter. */
  shapes: Shape[];
  /** A sample of the other equally short trees. */
  agreeing: Shape[];
  /** The longer trees that better some group's bound. */
  witnesses: Shape[];
  /** The last of the shortest trees on the task's own way. */
  lowest?: Shape;
  stopped?: StopReason;
}

export class Lookout {
  readonly bestScore: number;
  readonly witnesses: Witnesses;
  private readonly agreement: Agreement;
  private readonly dissenters: Shape[] = [];
  /** The shortest trees that add nothing to the consensus, by their hashes. */
  private readonly sample = new Map<number, Shape>();

  /** Leaves the engine holding the task's best tree. */
  constructor(
    private readonly engine: Engine,
    task: ChallengeTask,
  ) {
    engine.useSwap(task.swap);
    engine.load(task.best);
    this.bestScore = engine.score;
    this.witnesses = new Witnesses(engine, task.bounds);
    this.agreement = new Agreement(engine, task.collapse);
    // All but the root tip are a group in every tree.
    this.agreement.groups = new Set([...task.bounds.groups, engine.groupHashes[task.best[0]]]);
  }

  get isAtBest(): boolean {
    return this.engine.score <= this.bestScore + this.engine.tolerance;
  }

  stands(group: number): boolean {
    return this.agreement.groups?.has(group) === true;
  }

  /** Takes in the engine's tree. */
  note(): void {
    if (this.engine.score < this.bestScore - this.engine.tolerance) throw new ShorterTree();
    if (this.isAtBest) this.noteShortest();
    else this.witnesses.note();
  }

  /** If the engine's tree is a shortest one, tries its neighbours against all the groups at once. */
  *sweep(horizon: number): Work {
    if (this.isAtBest) yield* visitBreakers(this.engine, this.agreement, () => this.noteShortest(), horizon);
  }

  /** Does the work, and gives what was seen. */
  *watch(work: Work, sampleSize: number): Work<Findings> {
    const { stopped, shorter } = yield* untilShorter(this.engine, work);
    if (shorter !== undefined) return { shapes: [shorter], agreeing: [], witnesses: [], stopped };
    const agreeing = [...this.sample.values()].slice(-sampleSize);
    return { shapes: this.dissenters, agreeing, witnesses: this.witnesses.shapes, stopped };
  }

  private noteShortest(): boolean {
    const { hash, narrowed } = this.agreement.see();
    if (narrowed) this.dissenters.push(this.engine.save());
    else this.sample.set(hash, this.engine.save());
    return narrowed;
  }
}
