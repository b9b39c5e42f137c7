// From a few shortest trees to all of them, or as many as there is room for.
import { type Random, randomBelow } from "../../model/random.js";
import type { CollapseRule, Engine } from "../engine/engine.js";
import type { Shape } from "../engine/shape.js";
import { addStepwise } from "./addition.js";
import { ShorterTree, seekDissent } from "./agreement.js";
import { improve, openEnded } from "./improve.js";
import { IslandLister } from "./islands.js";
import type { Plan } from "./plan.js";
import { swap } from "./swap.js";
import { TreeBuffer } from "./tree-buffer.js";
import { type StopReason, untilStopped, type Work } from "./work.js";

export interface GatherOptions {
  plan: Plan;
  collapse: CollapseRule;
  maxTrees: number;
  /** Keep the trees given, and look for no others. */
  asFound: boolean;
}

export interface Gathered {
  score: number;
  buffer: TreeBuffer;
  stopped?: StopReason;
}

// Budgets are in the units of the engine's `passCost`.
/** For showing that the trees in a full buffer have no shorter neighbours. */
const PROOF_BUDGET = 500_000;
const HOPPING_BUDGET = 750_000;
const DISSENT_BUDGET = 50_000;

const MOST_DISSENT_PATIENCE = 3;
const MOST_TRIES_PER_HOP = 30;
const TRIES_PER_NEW_TREE = 5;
const MOST_TRIES = 4000;

class Gathering {
  readonly buffer: TreeBuffer;
  readonly score: number;
  /** A tree of each island that may not have been listed yet. */
  private readonly landings: Shape[];
  private readonly lister: IslandLister;
  /** A tree of each island that has been explored. */
  private readonly shores: Shape[] = [];

  constructor(
    private readonly engine: Engine,
    starts: readonly Shape[],
    private readonly options: GatherOptions,
    private readonly random: Random,
  ) {
    this.buffer = new TreeBuffer(engine, options.collapse, options.maxTrees);
    this.lister = new IslandLister(engine, this.buffer, options.collapse);
    this.landings = starts.filter((shape) => {
      engine.load(shape);
      return this.buffer.offer().isNew;
    });
    this.score = engine.score;
  }

  *run(): Work {
    yield* this.exploreLandings();
    yield* this.hop();
    if (this.buffer.overflowed) yield* this.proveKeptTrees();
  }

  /** Shaking the whole tree finds other islands far more often than rebuilding a sector of it does. */
  private *hop(): Work {
    const { engine, shores, random } = this;
    const plan = { ...openEnded(this.options.plan), sectors: 0 };
    if (plan.ratchet !== "auto" && plan.drift !== "auto") return;
    const triesPerHop = Math.min(plan.finalPatience, MOST_TRIES_PER_HOP);
    let triesLeft = plan.hopping * Math.min(MOST_TRIES, HOPPING_BUDGET / engine.passCost);
    // Where there have been many islands, there are likely to be more.
    for (let idle = 0; idle < plan.hopping * plan.finalPatience * (1 + shores.length) && triesLeft > 0; ) {
      engine.load(shores[randomBelow(random, shores.length)]);
      yield* improve(engine, plan, Math.min(triesPerHop, triesLeft), random, () => this.land());
      if (plan.addseq !== "none") yield* this.buildAnew(triesPerHop / TRIES_PER_NEW_TREE);
      idle = this.landings.length > 0 ? 0 : idle + triesPerHop;
      triesLeft -= triesPerHop;
      yield* this.exploreLandings();
    }
  }

  /** Where short trees are easy to find, this reaches islands that lie too far off to hop to. */
  private *buildAnew(count: number): Work {
    for (let built = 0; built < count; built++) {
      yield* addStepwise(this.engine, { addseq: "random", hold: 1 }, this.random);
      yield* swap(this.engine, {}, true);
      this.land();
    }
  }

  private land(): void {
    const { score, tolerance } = this.engine;
    if (score < this.score - tolerance) throw new ShorterTree();
    if (score > this.score + tolerance) return;
    const { isNew, narrowed } = this.buffer.offer();
    if (this.buffer.overflowed ? narrowed : isNew) this.landings.push(this.engine.save());
  }

  private *exploreLandings(): Work {
    const { engine, buffer } = this;
    const patience = Math.min(MOST_DISSENT_PATIENCE, Math.ceil(DISSENT_BUDGET / engine.passCost));
    for (const shape of this.landings.splice(0)) {
      engine.load(shape);
      if (this.lister.hasListed()) continue;
      const wasFull = buffer.overflowed;
      const listed = !wasFull && (yield* this.lister.listIsland(shape));
      const narrowed =
        !listed &&
        (yield* seekDissent(engine, buffer.agreement, shape, patience, () => buffer.offer().narrowed));
      if (!wasFull || narrowed || this.shores.length === 0) this.shores.push(shape);
    }
  }

  private *proveKeptTrees(): Work {
    const { engine } = this;
    for (const shape of this.buffer.shapes.slice(0, Math.ceil(PROOF_BUDGET / engine.passCost))) {
      engine.load(shape);
      yield* swap(engine, {}, false);
      if (engine.score < this.score - engine.tolerance) throw new ShorterTree();
    }
  }
}

/** `starts` are equally short. If a shorter tree turns up, gathering begins again from that. */
export function* gather(
  engine: Engine,
  starts: readonly Shape[],
  options: GatherOptions,
  random: Random,
): Work<Gathered> {
  let stopped: StopReason | undefined;
  for (let shapes = starts; ; shapes = [engine.save()]) {
    const gathering = new Gathering(engine, shapes, options, random);
    try {
      if (!options.asFound) stopped ??= yield* untilStopped(gathering.run());
      return { score: gathering.score, buffer: gathering.buffer, stopped };
    } catch (error) {
      if (!(error instanceof ShorterTree)) throw error;
      stopped = yield* untilStopped(swap(engine, {}, false));
    }
  }
}
