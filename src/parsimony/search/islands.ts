// An island is a set of equally short trees joined by single rearrangements (Maddison 1991).
import type { CollapseRule, Engine, Move } from "../engine/engine.js";
import type { Shape } from "../engine/shape.js";
import { ShorterTree } from "./agreement.js";
import type { TreeBuffer } from "./tree-buffer.js";
import type { Work } from "./work.js";

// Budgets are in the units of the engine's `passCost`.
/** For whole passes, for each tree that the buffer has room for. Only matrices of hundreds of taxa use it up. */
const BUDGET_PER_TREE = 1500;
/** One collapsed tree can stand for millions of binary ones. This much swapping on those with nothing new is enough. */
const IDLE_BUDGET = 250_000;
const TIE_COST = 0.3;
const MOST_NEIGHBOURS = 3000;

/** Lists islands into a buffer, by swapping on each of their trees. */
export class IslandLister {
  private readonly binaryTrees = new Set<number>();
  private readonly collapsedTrees = new Set<number>();
  /** The edges whose cuts have given ties. Node numbers mostly carry over from a tree to its neighbours. */
  private readonly looseEdges = new Set<number>();
  private passesLeft: number;
  /** The cost of the work since a tree was last new once collapsed. */
  private idle = 0;

  constructor(
    private readonly engine: Engine,
    private readonly buffer: TreeBuffer,
    private readonly rule: CollapseRule,
  ) {
    this.passesLeft = Math.ceil((BUDGET_PER_TREE * Math.max(1000, buffer.capacity)) / engine.passCost);
  }

  /** Whether the engine's tree is of an island that has been listed. */
  hasListed(): boolean {
    return this.collapsedTrees.has(this.engine.collapse(this.rule));
  }

  /**
   * Trees that are new once collapsed are cut first at the loose edges alone, which soon fills the buffer if
   * anything will; then at every edge; then come their other resolutions. True if no tree was left unswapped.
   */
  *listIsland(start: Shape): Work<boolean> {
    const { engine, buffer } = this;
    const fresh: Shape[] = [];
    const novel = [start];
    const familiar: Shape[] = [];
    let complete = true;
    this.idle = 0;
    engine.load(start);
    this.collapsedTrees.add(engine.collapse(this.rule));
    while (fresh.length + novel.length + familiar.length > 0) {
      const isWhole = fresh.length === 0;
      if (isWhole && this.passesLeft-- <= 0) return false;
      // Trees that are new get more time than other resolutions of those already seen.
      if (isWhole && this.idle > (novel.length > 0 ? 10 : 1) * IDLE_BUDGET) return false;
      if (isWhole) this.idle += engine.passCost;
      const shape = (fresh.shift() ?? novel.shift() ?? familiar.pop()) as Shape;
      if (!isWhole) novel.push(shape);
      engine.load(shape);
      const moves = yield* this.unseenNeighbours(isWhole ? engine.edges() : [...this.looseEdges]);
      complete &&= moves.length < MOST_NEIGHBOURS;
      for (const move of moves) {
        engine.load(shape);
        engine.apply(move);
        this.idle += engine.taxonCount;
        const { hash } = buffer.offer();
        if (buffer.overflowed) return false;
        if (!this.collapsedTrees.has(hash)) {
          this.collapsedTrees.add(hash);
          (this.looseEdges.size < engine.edgeCount / 4 ? fresh : novel).push(engine.save());
          this.idle = 0;
        } else if (familiar.length * engine.passCost < IDLE_BUDGET) familiar.push(engine.save());
        else complete = false;
        yield;
      }
    }
    return complete;
  }

  /** The moves from the engine's tree to equally short binary trees that have not been seen, up to a limit. */
  private *unseenNeighbours(cuts: Iterable<number>): Work<Move[]> {
    const { engine, binaryTrees } = this;
    const moves: Move[] = [];
    let made = 0;
    binaryTrees.add(engine.kernel.hashGroups());
    for (const cut of cuts) {
      engine.kernel.forgetTies();
      engine.recordTies(cut);
      if (engine.kernel.shorterSeen.value) throw new ShorterTree();
      this.idle += TIE_COST * engine.kernel.tieCount.value;
      for (const { move } of moves.length < MOST_NEIGHBOURS ? engine.ties() : []) {
        const known = binaryTrees.size;
        if (binaryTrees.add(engine.kernel.hashAfter(...move)).size === known) continue;
        moves.push(move);
        this.looseEdges.add(cut);
      }
      if (++made % engine.cutsPerPause === 0) yield;
    }
    return moves;
  }
}
