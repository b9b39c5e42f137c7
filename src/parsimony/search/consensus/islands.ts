// Lists islands: sets of equally short trees joined by single rearrangements (Maddison 1991).
import type { Swap } from "../../engine/engine.js";
import type { Shape } from "../../engine/shape.js";
import type { Crew } from "../crew.js";
import type { TreeBuffer } from "../tree-buffer.js";
import { type CollapsingTask, makeMove, type Neighbours, type SweepTask } from "./neighbours.js";
import type { Survey } from "./survey.js";

// Budgets are in the units of the engine's `passCost`.
/** For whole passes, for each tree that the buffer has room for. Only matrices of hundreds of taxa use it up. */
const BUDGET_PER_TREE = 1500;
/** One collapsed tree can stand for millions of binary ones. This much swapping on those with nothing new is enough. */
const IDLE_BUDGET = 150_000;
const PASS_OVERHEAD = 60;
const TIE_COST = 0.3;
const TASK_BUDGET = 5000;
const MOST_TASKS_IN_WAVE = 64;
/** A wave is sized to turn up about this many new binary trees. */
const TREES_PER_WAVE = 4000;
/** The new collapsed trees for each one swapped, below which an island is nearly listed. */
const FERTILE = 0.7;

export function inChunks<Item>(items: readonly Item[], size: number): Item[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, at) =>
    items.slice(at * size, (at + 1) * size),
  );
}

/** Swaps on each tree of the survey's buffer, and on each that this adds, in waves of tasks. It serves one buffer. */
export class IslandLister {
  private readonly buffer: TreeBuffer;
  private readonly binaryTrees = new Set<number>();
  private readonly collapsedTrees = new Set<number>();
  /**
   * Trees that are new once collapsed are first swapped near each cut, for as long as that promises to fill the
   * buffer; then wholly; then come their other resolutions.
   */
  private readonly fresh: Shape[] = [];
  private readonly novel: Shape[] = [];
  private readonly familiar: Shape[] = [];
  private mayFillBuffer = true;
  private passesLeft: number;
  /** The cost of the work since a tree was last new once collapsed. */
  private idle = 0;

  constructor(
    private readonly survey: Survey,
    private readonly swap: Swap,
  ) {
    this.buffer = survey.buffer;
    this.passesLeft = Math.ceil(
      (BUDGET_PER_TREE * Math.max(1000, this.buffer.capacity)) / survey.engine.passCost,
    );
  }

  async list(crew: Crew): Promise<void> {
    const { fresh, novel, familiar } = this;
    const { engine, rule } = this.survey;
    for (const shape of this.buffer.shapes) {
      engine.load(shape);
      if (this.collapsedTrees.size !== this.collapsedTrees.add(engine.collapse(rule)).size) fresh.push(shape);
    }
    this.idle = 0;
    const largestWave = MOST_TASKS_IN_WAVE * Math.ceil(TASK_BUDGET / engine.passCost);
    for (let size = 2, wave = 0; this.mayGoOn(crew); wave++) {
      if (!this.mayFillBuffer) for (const shape of fresh.splice(0)) novel.push(shape);
      const queue = [fresh, novel, familiar].find((shapes) => shapes.length > 0);
      if (queue === undefined) return;
      const shapes = queue === familiar ? queue.splice(-size) : queue.splice(0, size);
      if (queue === fresh) novel.push(...shapes);
      else {
        // Trees that are new get more time than other resolutions of those already seen.
        if (this.passesLeft <= 0 || this.idle > (queue === novel ? 16 : 1) * IDLE_BUDGET) return;
        this.passesLeft -= shapes.length;
        this.idle += shapes.length * (engine.passCost + PASS_OVERHEAD);
      }
      const [known, knownCollapsed] = [this.binaryTrees.size, this.collapsedTrees.size];
      const tasks = crew.detach(`${this.collapsedTrees.size}/${wave}`);
      await this.visit(await this.sweep(shapes, queue === novel ? "all" : "near", tasks), tasks);
      this.mayFillBuffer = this.collapsedTrees.size - knownCollapsed >= FERTILE * shapes.length;
      crew.stopped ??= tasks.stopped;
      tasks.dismiss();
      const enough = (shapes.length * TREES_PER_WAVE) / (1 + this.binaryTrees.size - known);
      size = Math.max(2, Math.floor(Math.min(2 * size, enough, largestWave)));
    }
  }

  /** Checks that these trees have no shorter neighbour. */
  async prove(shapes: Shape[], crew: Crew): Promise<void> {
    await this.sweep(shapes, "shorter", crew);
  }

  private mayGoOn(crew: Crew): boolean {
    return this.survey.buffer === this.buffer && !this.buffer.overflowed && crew.stopped === undefined;
  }

  /** The moves from these trees to binary trees that have not been seen. */
  private async sweep(
    shapes: Shape[],
    seeks: SweepTask["seeks"],
    crew: Crew,
  ): Promise<CollapsingTask["trees"]> {
    const perTask =
      Math.min(TASK_BUDGET / this.survey.engine.passCost, shapes.length / 4) * (seeks === "near" ? 2 : 1);
    const chunks = inChunks(shapes, Math.ceil(perTask));
    const pending = chunks.map((chunk) => crew.run("sweep", { swap: this.swap, shapes: chunk, seeks }));
    const trees: CollapsingTask["trees"] = [];
    for (const [at, chunk] of chunks.entries()) {
      const { neighbours, shorter } = await pending[at];
      if (shorter !== undefined) this.survey.take(shorter);
      trees.push(...neighbours.map((around, index) => ({ shape: chunk[index], moves: this.unseen(around) })));
    }
    return trees;
  }

  private unseen({ moves, hashes, ties }: Neighbours): Int32Array {
    const { binaryTrees } = this;
    const kept: number[] = [];
    this.idle += TIE_COST * ties;
    hashes.forEach((hash, at) => {
      if (binaryTrees.size !== binaryTrees.add(hash).size)
        kept.push(moves[3 * at], moves[3 * at + 1], moves[3 * at + 2]);
    });
    return Int32Array.from(kept);
  }

  /** Divides the moves into tasks of like size. */
  private batchesOf(trees: CollapsingTask["trees"]): CollapsingTask["trees"][] {
    const size = 3 * Math.ceil((2 * TASK_BUDGET) / this.survey.engine.taxonCount);
    const batches: CollapsingTask["trees"][] = [];
    let room = 0;
    for (const { shape, moves } of trees) {
      for (let from = 0; from < moves.length; ) {
        if (room === 0) batches.push([]);
        room ||= size;
        const piece = moves.slice(from, from + room);
        batches[batches.length - 1].push({ shape, moves: piece });
        from += piece.length;
        room -= piece.length;
      }
    }
    return batches;
  }

  private async visit(trees: CollapsingTask["trees"], crew: Crew): Promise<void> {
    if (!this.mayGoOn(crew)) return;
    const batches = this.batchesOf(trees);
    const pending = batches.map((batch) =>
      crew.run("collapsing", { collapse: this.survey.rule, trees: batch }),
    );
    for (const [at, batch] of batches.entries()) {
      const { hashes } = await pending[at];
      let next = 0;
      for (const { shape, moves } of batch) {
        for (let index = 0; 3 * index < moves.length && this.mayGoOn(crew); index++) {
          this.keep(hashes[next++], shape, moves, index);
        }
      }
      if (!this.mayGoOn(crew)) return;
    }
  }

  private keep(hash: number, shape: Shape, moves: Int32Array, index: number): void {
    const { engine } = this.survey;
    const isNew = this.collapsedTrees.size !== this.collapsedTrees.add(hash).size;
    this.idle = isNew ? 0 : this.idle + engine.taxonCount;
    if (!isNew && this.familiar.length * engine.passCost >= IDLE_BUDGET) return;
    makeMove(engine, shape, moves, index);
    const neighbour = engine.save();
    (isNew ? this.fresh : this.familiar).push(neighbour);
    if (isNew) this.survey.take(neighbour);
  }
}
