// An island is a set of equally short trees joined by single rearrangements (Maddison 1991).
import type { CollapseRule, Engine, Move } from "../engine/engine.js";
import type { Shape } from "../engine/shape.js";
import type { PackedMatrix } from "../packing/pack.js";
import { ShorterTree } from "./agreement.js";
import { CUTS_PER_PAUSE } from "./swap.js";
import type { TreeBuffer } from "./tree-buffer.js";
import type { Work } from "./work.js";

/** About what a pass over all branches costs in microseconds, but the same on every machine. */
export function passCost({ blocks, steps, taxonCount }: PackedMatrix): number {
  const planes = blocks.planes.reduce(
    (sum, count) => sum + count,
    1 + 4 * blocks.gapBlocks + steps.matrices.length,
  );
  return planes * taxonCount * Math.max(1, taxonCount / 200);
}

/** For whole passes, for each tree that the buffer has room for. Only matrices of hundreds of taxa use it up. */
const BUDGET_PER_TREE = 1500;
/** One collapsed tree can stand for millions of binary ones. This much swapping on those with nothing new is enough. */
const IDLE_BUDGET = 100_000;
const MOST_NEIGHBOURS = 3000;

/** Lists islands into a buffer, by swapping on each of their trees. */
export class IslandLister {
  private readonly binaryTrees = new Set<number>();
  private readonly collapsedTrees = new Set<number>();
  /** The edges whose cuts have given ties. Node numbers mostly carry over from a tree to its neighbours. */
  private readonly looseEdges = new Set<number>();
  private passesLeft: number;
  private readonly mostIdle: number;

  constructor(
    private readonly engine: Engine,
    private readonly buffer: TreeBuffer,
    private readonly rule: CollapseRule,
    cost: number,
  ) {
    this.passesLeft = Math.ceil((BUDGET_PER_TREE * Math.max(1000, buffer.capacity)) / cost);
    this.mostIdle = Math.ceil(IDLE_BUDGET / cost);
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
    let idle = 0;
    engine.load(start);
    this.collapsedTrees.add(engine.collapse(this.rule));
    while (fresh.length + novel.length + familiar.length > 0) {
      const isWhole = fresh.length === 0;
      if (isWhole && (this.passesLeft-- <= 0 || (novel.length === 0 && idle++ >= this.mostIdle)))
        return false;
      const shape = (fresh.shift() ?? novel.shift() ?? familiar.pop()) as Shape;
      if (!isWhole) novel.push(shape);
      engine.load(shape);
      const moves = yield* this.unseenNeighbours(isWhole ? engine.edges() : [...this.looseEdges]);
      complete &&= moves.length < MOST_NEIGHBOURS;
      for (const move of moves) {
        engine.load(shape);
        engine.apply(move);
        const { hash } = buffer.offer();
        if (buffer.overflowed) return false;
        if (!this.collapsedTrees.has(hash)) {
          this.collapsedTrees.add(hash);
          (this.looseEdges.size < engine.edgeCount / 4 ? fresh : novel).push(engine.save());
          idle = 0;
        } else if (familiar.length < this.mostIdle) familiar.push(engine.save());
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
      for (const { move } of moves.length < MOST_NEIGHBOURS ? engine.ties() : []) {
        const known = binaryTrees.size;
        if (binaryTrees.add(engine.kernel.hashAfter(...move)).size === known) continue;
        moves.push(move);
        this.looseEdges.add(cut);
      }
      if (++made % CUTS_PER_PAUSE === 0) yield;
    }
    return moves;
  }
}
