// Tracks the groups that all shortest trees share, and looks for trees that lack one.
import type { CollapseRule, Engine } from "../engine/engine.js";
import type { Shape } from "../engine/shape.js";
import { swap } from "./swap.js";
import { isPauseWanted, type Work } from "./work.js";

/** The groups that every tree seen so far has, once collapsed: their strict consensus. */
export class Agreement {
  /** By their hashes. */
  groups: ReadonlySet<number> | undefined;
  private first: Shape | undefined;

  constructor(
    private readonly engine: Engine,
    private readonly rule: CollapseRule,
  ) {}

  /** Takes in the engine's tree. Gives its hash once collapsed, and whether it did away with a group. */
  see(): { hash: number; narrowed: boolean } {
    const { engine } = this;
    const hash = engine.collapse(this.rule);
    const { groupHashes, collapsed } = engine;
    const kept: number[] = [];
    for (let node = engine.taxonCount; node < groupHashes.length; node++) {
      if (!collapsed[node] && (this.groups?.has(groupHashes[node]) ?? true)) kept.push(groupHashes[node]);
    }
    const narrowed = kept.length !== this.groups?.size;
    if (narrowed) this.groups = new Set(kept);
    this.first ??= engine.save();
    return { hash, narrowed };
  }

  /** The inner nodes of the engine's tree whose groups still stand. */
  standingNodes(): number[] {
    const { engine } = this;
    const nodes: number[] = [];
    for (let node = engine.taxonCount; node < engine.groupHashes.length; node++) {
      if (this.groups?.has(engine.groupHashes[node])) nodes.push(node);
    }
    return nodes;
  }

  /** The consensus, as one of the trees with nodes to leave out. */
  consensus(): { shape: Shape; collapsed: Uint8Array } {
    const shape = this.first as Shape;
    this.engine.load(shape);
    const collapsed = new Uint8Array(this.engine.collapsed.length).fill(1, this.engine.taxonCount);
    for (const node of this.standingNodes()) collapsed[node] = 0;
    return { shape, collapsed };
  }
}

/** The engine holds a tree shorter than those being gathered. */
export class ShorterTree {}

/** Shows `visit` one equally short neighbour for each standing group that some neighbour lacks. */
export function* visitBreakers(
  engine: Engine,
  agreement: Agreement,
  visit: () => boolean,
  horizon = 0,
): Work<boolean> {
  const shape = engine.save();
  const score = engine.score;
  engine.useHorizon(horizon);
  engine.kernel.forgetTies();
  for (let made = 0; made < engine.edgeCount; ) {
    made = engine.kernel.recordTiesFrom(made, engine.cutsPerCall, engine.tolerance, Number.POSITIVE_INFINITY);
    if (engine.kernel.shorterSeen.value) throw new ShorterTree();
    if (isPauseWanted()) yield;
  }
  let narrowed = false;
  for (const node of agreement.standingNodes()) {
    const move = engine.breaker(node);
    if (move === undefined) continue;
    engine.apply(move);
    if (engine.score < score - engine.tolerance) throw new ShorterTree();
    narrowed = visit() || narrowed;
    engine.load(shape);
    if (isPauseWanted()) yield;
  }
  return narrowed;
}

/**
 * Wanders over the equally short trees that can be reached from `shape`, looking for those that contradict the
 * agreement, until `patience` rounds have found none. `visit` takes in the engine's tree, and says whether it did.
 * This finds the consensus of far more trees than could be listed. True if any did.
 */
export function* seekDissent(
  engine: Engine,
  agreement: Agreement,
  shape: Shape,
  patience: number,
  visit: () => boolean,
): Work<boolean> {
  engine.load(shape);
  const score = engine.score;
  for (let idle = 0, found = false; ; ) {
    const narrowed = visit();
    idle = (yield* visitBreakers(engine, agreement, visit)) || narrowed ? 0 : idle + 1;
    found ||= idle === 0;
    if (idle >= patience) return found;
    yield* swap(engine, {}, true);
    if (engine.score < score - engine.tolerance) throw new ShorterTree();
  }
}
