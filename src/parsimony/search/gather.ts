// From a few shortest trees to all of them, or as many as there is room for.
import type { CollapseRule, Engine } from "../engine/engine.js";
import type { Shape } from "../engine/shape.js";
import { ShorterTree, seekDissent } from "./agreement.js";
import { swap } from "./swap.js";
import { TreeBuffer } from "./tree-buffer.js";
import { type StopReason, untilStopped, type Work } from "./work.js";

export interface GatherOptions {
  collapse: CollapseRule;
  maxTrees: number;
  /** Keep the trees given, and look for no others. */
  asFound?: boolean;
}

export interface Gathered {
  score: number;
  buffer: TreeBuffer;
  stopped?: StopReason;
}

/** One collapsed tree can stand for millions of binary ones; this many in a row with nothing new is enough. */
const MOST_IDLE_TREES = 12_000;
/** Of those, the most that are spent on the neighbours of one tree. */
const MOST_IDLE_NEIGHBOURS = 2000;
const DISSENT_PATIENCE = 6;

/** Swaps on every equally short binary tree, those that are new once collapsed first. True if it ran out of them. */
function* listIslands(engine: Engine, buffer: TreeBuffer, starts: readonly Shape[]): Work<boolean> {
  const seen = new Set<number>();
  const novel = [...starts];
  const familiar: Shape[] = [];
  let idle = 0;
  let complete = true;
  for (let shape = novel.shift(); shape !== undefined; shape = novel.shift() ?? familiar.shift()) {
    engine.load(shape);
    seen.add(engine.kernel.hashGroups());
    const moves = [];
    for (const cut of engine.edges()) {
      engine.kernel.forgetTies();
      engine.recordTies(cut);
      if (engine.kernel.shorterSeen.value) throw new ShorterTree();
      for (const { move } of engine.ties()) {
        const known = seen.size;
        if (seen.add(engine.kernel.hashAfter(...move)).size > known) moves.push(move);
      }
      yield;
      if (moves.length > MOST_IDLE_NEIGHBOURS + buffer.capacity) {
        complete = false;
        break;
      }
    }
    for (const move of moves) {
      engine.load(shape);
      engine.apply(move);
      const { isNew } = buffer.offer();
      if (buffer.overflowed) return false;
      idle = isNew ? 0 : idle + 1;
      (isNew ? novel : familiar).push(engine.save());
      if (familiar.length > MOST_IDLE_TREES) {
        familiar.pop();
        complete = false;
      }
      yield;
    }
    if (idle > MOST_IDLE_TREES) return false;
  }
  return complete;
}

function* explore(engine: Engine, buffer: TreeBuffer, starts: readonly Shape[]): Work {
  if (yield* listIslands(engine, buffer, starts)) return;
  for (const shape of starts) {
    yield* seekDissent(engine, buffer.agreement, shape, DISSENT_PATIENCE, () => buffer.offer().narrowed);
  }
}

/** `starts` are equally short. If a shorter tree turns up, gathering begins again from that. */
export function* gather(engine: Engine, starts: readonly Shape[], options: GatherOptions): Work<Gathered> {
  let stopped: StopReason | undefined;
  for (let shapes = starts; ; shapes = [engine.save()]) {
    const buffer = new TreeBuffer(engine, options.collapse, options.maxTrees);
    for (const shape of shapes) {
      engine.load(shape);
      buffer.offer();
    }
    const { score } = engine;
    try {
      if (!options.asFound) stopped ??= yield* untilStopped(explore(engine, buffer, shapes));
      return { score, buffer, stopped };
    } catch (error) {
      if (!(error instanceof ShorterTree)) throw error;
      stopped = yield* untilStopped(swap(engine, {}, false));
    }
  }
}
