// Puts the parts of an exact search together, in their order, so that nothing depends on which thread finished first.

import { NameIndex } from "../../model/names.js";
import { parseNewick } from "../../model/newick.js";
import { roundScore } from "../criterion.js";
import { Engine } from "../engine/engine.js";
import { type Shape, shapeOf } from "../engine/shape.js";
import { describeTree, treeWriter, withConsensus } from "../search/describe.js";
import type { SearchJob, SearchResult } from "../search/job.js";
import { TreeBuffer } from "../search/tree-buffer.js";
import type { StopReason } from "../search/work.js";
import { areTooMany, type PartResult } from "./part.js";

export class Proof {
  /** Of the best tree known. */
  score: number;
  partsDone = 0;
  wantsTies = true;
  stopped: StopReason | undefined;
  private ties = 0;
  private buffer: TreeBuffer;
  /** The heuristic search's trees, for as long as nothing betters them. */
  private guesses: Shape[];
  private readonly engine: Engine;

  constructor(
    private readonly job: SearchJob,
    private readonly heuristic: SearchResult,
  ) {
    const { packed, names } = job.problem;
    const taxa = new NameIndex(names);
    this.engine = new Engine(packed);
    this.buffer = new TreeBuffer(this.engine, job.collapse, job.maxTrees);
    this.guesses = heuristic.trees.map(({ newick, resolved }) =>
      shapeOf(parseNewick(resolved ?? newick), taxa, packed.root),
    );
    // The result's own score is rounded.
    this.engine.load(this.guesses[0]);
    this.score = this.engine.score;
    this.stopped = heuristic.stopped;
  }

  /** No tree of interest scores more. */
  get limit(): number {
    return this.score + this.engine.tolerance;
  }

  /** True if the later parts must be searched on other terms than this one was. */
  add({ score, shapes, ties, skippedTies, stopped }: PartResult): boolean {
    const { collapse, maxTrees } = this.job;
    this.stopped ??= stopped;
    if (this.stopped === undefined) this.partsDone++;
    if (score > this.limit) return false;
    const isShorter = score < this.score - this.engine.tolerance;
    if (isShorter) {
      [this.score, this.ties, this.guesses] = [score, 0, []];
      this.buffer = new TreeBuffer(this.engine, collapse, maxTrees);
    }
    this.offer(shapes.map((shape) => Int32Array.from(shape)));
    this.ties += ties;
    const wantedTies = this.wantsTies;
    this.wantsTies = !skippedTies && !areTooMany(this.ties, this.buffer.overflowed, maxTrees);
    return isShorter || this.wantsTies !== wantedTies;
  }

  finish(partCount: number): SearchResult {
    const { stopped, heuristic, guesses, buffer } = this;
    const proved = stopped === undefined;
    if (!proved || !this.wantsTies) this.offer(guesses);
    if (buffer.shapes.length === 0) throw new Error("the exact search missed a tree within its bound");
    return {
      score: roundScore(this.score),
      ...this.describeTrees(),
      hits: guesses.length > 0 ? heuristic.hits : 0,
      replicates: heuristic.replicates,
      bufferFull: buffer.overflowed,
      proved,
      shareDone: proved ? undefined : roundScore(this.partsDone / Math.max(1, partCount)),
      skippedTies: !this.wantsTies || undefined,
      stopped,
    };
  }

  private offer(shapes: readonly Shape[]): void {
    for (const shape of shapes) {
      this.engine.load(shape);
      this.buffer.offer();
    }
  }

  private describeTrees(): Pick<SearchResult, "trees" | "strictConsensus"> {
    const { engine, buffer } = this;
    const write = treeWriter(this.job.problem);
    const trees = buffer.shapes.map((shape) => describeTree(engine, shape, this.job.collapse, write));
    return withConsensus(trees, buffer, write);
  }
}
