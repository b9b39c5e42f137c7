// From a few shortest trees to all of them, or as many as there is room for.
import { type Random, randomBelow } from "../../model/random.js";
import type { CollapseRule, Engine, Move } from "../engine/engine.js";
import type { Shape } from "../engine/shape.js";
import { ShorterTree, seekDissent } from "./agreement.js";
import { improve, openEnded } from "./improve.js";
import type { Plan } from "./plan.js";
import { CUTS_PER_PAUSE, swap } from "./swap.js";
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

// Budgets are in taxa × planes, which is about what a pass over the branches costs in microseconds.
/** One collapsed tree can stand for millions of binary ones. This much swapping on those with nothing new is enough. */
const IDLE_BUDGET = 100_000;
/** For showing that the trees in a full buffer have no shorter neighbours. */
const PROOF_BUDGET = 500_000;
const HOPPING_BUDGET = 2_000_000;

const MOST_NEIGHBOURS = 3000;
const DISSENT_PATIENCE = 3;
const TRIES_PER_HOP = 12;
const MOST_ISLANDS_COUNTED = 10;

/** An island is a set of equally short trees joined by single rearrangements (Maddison 1991). */
class Gathering {
  readonly buffer: TreeBuffer;
  readonly score: number;
  /** A tree of each island that may not have been listed yet. */
  private readonly landings: Shape[];
  private readonly seen = new Set<number>();
  private readonly swapped = new Set<number>();
  private readonly passCost: number;
  private islands = 0;

  constructor(
    private readonly engine: Engine,
    starts: readonly Shape[],
    private readonly options: GatherOptions,
    private readonly random: Random,
  ) {
    const { blocks, steps, taxonCount } = engine.packed;
    this.passCost =
      taxonCount *
      blocks.planes.reduce((sum, count) => sum + count, 1 + 4 * blocks.gapBlocks + steps.matrices.length);
    this.buffer = new TreeBuffer(engine, options.collapse, options.maxTrees);
    this.landings = starts.filter((shape) => {
      engine.load(shape);
      return this.buffer.offer().isNew;
    });
    this.score = engine.score;
  }

  *run(): Work {
    yield* this.exploreLandings();
    const plan = openEnded(this.options.plan);
    const { engine, buffer, random } = this;
    if ([plan.ratchet, plan.drift, plan.sectors].includes("auto")) {
      // Where there have been many islands, there are likely to be more.
      const patience = (): number =>
        Math.min(
          2 * plan.finalPatience * Math.min(this.islands, MOST_ISLANDS_COUNTED),
          HOPPING_BUDGET / this.passCost,
        );
      for (let idle = 0; idle < patience(); idle += TRIES_PER_HOP) {
        engine.load(buffer.shapes[randomBelow(random, buffer.shapes.length)]);
        yield* improve(engine, plan, TRIES_PER_HOP, random, () => this.land());
        if (this.landings.length > 0) idle = 0;
        yield* this.exploreLandings();
      }
    }
    if (buffer.overflowed) yield* this.proveKeptTrees();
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
    for (const shape of this.landings.splice(0)) {
      engine.load(shape);
      if (this.swapped.has(engine.collapse(this.options.collapse))) continue;
      const wasFull = buffer.overflowed;
      const listed = !wasFull && (yield* this.listIsland(shape));
      const narrowed =
        !listed &&
        (yield* seekDissent(
          engine,
          buffer.agreement,
          shape,
          DISSENT_PATIENCE,
          () => buffer.offer().narrowed,
        ));
      if (!wasFull || narrowed) this.islands++;
    }
  }

  /** The moves from the engine's tree to equally short binary trees that have not been seen, up to a limit. */
  private *unseenNeighbours(most: number): Work<Move[]> {
    const { engine, seen } = this;
    const moves: Move[] = [];
    this.swapped.add(engine.collapse(this.options.collapse));
    seen.add(engine.kernel.hashGroups());
    for (const [index, cut] of engine.edges().entries()) {
      engine.kernel.forgetTies();
      engine.recordTies(cut);
      if (engine.kernel.shorterSeen.value) throw new ShorterTree();
      for (const { move } of moves.length < most ? engine.ties() : []) {
        const known = seen.size;
        if (seen.add(engine.kernel.hashAfter(...move)).size > known) moves.push(move);
      }
      if (index % CUTS_PER_PAUSE === 0) yield;
    }
    return moves;
  }

  /** Swaps on the island's binary trees, those that are new once collapsed first. True if it ran out of them. */
  private *listIsland(start: Shape): Work<boolean> {
    const { engine, buffer } = this;
    const mostIdle = Math.ceil(IDLE_BUDGET / this.passCost);
    const novel = [start];
    const familiar: Shape[] = [];
    let complete = true;
    for (let idle = 0; novel.length > 0 || (familiar.length > 0 && idle++ < mostIdle); ) {
      const shape = (novel.shift() ?? familiar.pop()) as Shape;
      engine.load(shape);
      const moves = yield* this.unseenNeighbours(MOST_NEIGHBOURS);
      complete &&= moves.length < MOST_NEIGHBOURS;
      for (const move of moves) {
        engine.load(shape);
        engine.apply(move);
        const { isNew, hash } = buffer.offer();
        if (buffer.overflowed) return false;
        if (isNew || !this.swapped.has(hash)) {
          this.swapped.add(hash);
          novel.push(engine.save());
          idle = 0;
        } else if (familiar.length < mostIdle) familiar.push(engine.save());
        else complete = false;
        yield;
      }
    }
    return complete && familiar.length === 0;
  }

  private *proveKeptTrees(): Work {
    const { engine } = this;
    for (const shape of this.buffer.shapes.slice(0, Math.ceil(PROOF_BUDGET / this.passCost))) {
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
