// A whole search of one dataset: which replicates to run, when to stop, and what to make of their trees.

import { DataError } from "../../model/errors.js";
import { quoteName } from "../../model/newick.js";
import { randomFor } from "../../model/random.js";
import { isInShard, type Shard } from "../../model/shard.js";
import { roundScore } from "../criterion.js";
import type { CollapseRule, Engine } from "../engine/engine.js";
import { toleranceOf } from "../engine/install.js";
import { newickOf, type Shape } from "../engine/shape.js";
import { BestTrees } from "./best-trees.js";
import { MOST_TAXA_ENUMERATED, shortestOfAll } from "./enumerate.js";
import { type Gathered, gather } from "./gather.js";
import { hasSwapLimits, type Plan } from "./plan.js";
import { type Problem, withEngine } from "./problem.js";
import { type ReplicateOptions, type ReplicateResult, searchReplicate } from "./replicate.js";
import { before, finish, type StopReason, untilStopped, type Work } from "./work.js";

/** A search, settled down to plain data. */
export interface SearchJob {
  problem: Problem;
  plan: Plan;
  /** The trees to swap, taken in turn, where none are built. */
  starts: Shape[];
  /** The search ends at whichever of these four comes first. */
  replicates?: number;
  hits?: number;
  target?: number;
  maxSeconds?: number;
  shard?: Shard;
  collapse: CollapseRule;
  maxTrees: number;
  /** Check every tree, where there are few enough. */
  mayEnumerate: boolean;
}

export interface ReplicateTask extends ReplicateOptions {
  kind: "replicate";
  problem: Problem;
  number: number;
  deadline?: number;
}

export interface FoundTree {
  newick: string;
  resolved?: string;
}

export interface SearchResult {
  /** Absent for a shard that had no replicate to run. */
  score?: number;
  trees: FoundTree[];
  /** The replicates that reached `score`. */
  hits: number;
  replicates: number;
  /** More equally short trees were found than `maxTrees`. */
  bufferFull: boolean;
  /** Every tree there is was scored. */
  exhaustive?: boolean;
  /** Only from an exact search: it ran to its end, so no tree scores less. */
  proved?: boolean;
  /** How far an exact search that was stopped had come, from 0 to 1. */
  shareDone?: number;
  /** An exact search met too many equally short binary trees to check them all. */
  skippedTies?: boolean;
  /** Given where the trees that did not fit contradict more groups than those kept can show. */
  strictConsensus?: string;
  stopped?: StopReason;
}

/** The share of the time allowed that goes to replicates. The rest is for gathering. */
const REPLICATE_TIME = 0.9;
/** However small the buffer, this many trees are kept to gather from, since they may lie on different islands. */
const FEWEST_GATHERING_STARTS = 100;

export function performReplicate({
  problem,
  number,
  deadline,
  ...options
}: ReplicateTask): Work<ReplicateResult> {
  return withEngine(problem, (engine) => {
    engine.useCharacters();
    return before(
      deadline,
      searchReplicate(engine, options, randomFor(problem.seed, problem.datasetId, "search", number)),
    );
  });
}

/** Takes replicates' results in their order, so that nothing depends on which thread finished first. */
export class Search {
  score = Number.POSITIVE_INFINITY;
  hits = 0;
  replicates = 0;
  private shapes: Shape[] = [];
  private stopped: StopReason | undefined;
  private readonly began = Date.now();
  private readonly tolerance: number;

  constructor(private readonly job: SearchJob) {
    this.tolerance = toleranceOf(job.problem.packed);
  }

  get isDone(): boolean {
    return this.stopped !== undefined || this.hits >= (this.job.hits ?? Number.POSITIVE_INFINITY);
  }

  /** From 0 to 1, by whichever limit is nearest. */
  get progress(): number {
    const { replicates, hits, maxSeconds, shard } = this.job;
    return Math.max(
      replicates === undefined ? 0 : (this.replicates * (shard?.count ?? 1)) / replicates,
      hits === undefined ? 0 : this.hits / hits,
      maxSeconds === undefined ? 0 : (Date.now() - this.began) / 1000 / maxSeconds,
    );
  }

  /** The replicates after those already added. Stop taking them once `isDone`. */
  *tasks(): Generator<ReplicateTask> {
    const {
      problem,
      plan,
      collapse,
      starts,
      target,
      shard,
      replicates = Number.POSITIVE_INFINITY,
    } = this.job;
    const added = this.replicates;
    const deadline = this.deadline(REPLICATE_TIME);
    for (let number = 1, own = 0; number <= replicates; number++) {
      if (!isInShard(number, shard) || own++ < added) continue;
      const start = starts.length === 0 ? undefined : starts[(number - 1) % starts.length];
      yield {
        kind: "replicate",
        problem,
        plan,
        collapse,
        number,
        start,
        target,
        deadline,
        needsTree: own === 1,
      };
    }
  }

  add({ score, shapes, stopped }: ReplicateResult): void {
    this.stopped ??= stopped;
    if (shapes.length === 0) return;
    this.replicates++;
    if (score < this.score - this.tolerance) [this.score, this.hits, this.shapes] = [score, 0, []];
    if (score > this.score + this.tolerance) return;
    this.hits++;
    this.shapes.push(...shapes);
    const room = Math.max(FEWEST_GATHERING_STARTS, this.job.maxTrees);
    if (this.shapes.length > 2 * (room + this.job.problem.names.length)) {
      this.shapes = finish(withEngine(this.job.problem, (engine) => this.thinned(engine, room)));
    }
  }

  stop(reason: StopReason): void {
    this.stopped ??= reason;
  }

  *finish(): Work<SearchResult> {
    const { replicates, stopped } = this;
    if (this.shapes.length === 0) return { trees: [], hits: 0, replicates, bufferFull: false, stopped };
    return yield* withEngine(this.job.problem, (engine) => before(this.deadline(1), this.conclude(engine)));
  }

  private *thinned(engine: Engine, room: number): Work<Shape[]> {
    const sample = new BestTrees(engine, this.job.collapse, room);
    engine.useCharacters();
    for (const shape of this.shapes) {
      engine.load(shape);
      sample.offer();
      yield;
    }
    return sample.shapes;
  }

  private deadline(share: number): number | undefined {
    return this.job.maxSeconds && this.began + 1000 * share * this.job.maxSeconds;
  }

  private *conclude(engine: Engine): Work<SearchResult> {
    const { problem, plan, collapse, maxTrees, mayEnumerate, shard } = this.job;
    engine.useCharacters();
    engine.useSwap(plan.swap);
    const random = randomFor(problem.seed, problem.datasetId, "gather", shard?.index ?? 0);
    engine.seed(random);
    let exhaustive = false;
    if (mayEnumerate && engine.taxonCount <= MOST_TAXA_ENUMERATED && this.stopped === undefined) {
      this.stopped = yield* untilStopped(this.enumerate(engine));
      exhaustive = this.stopped === undefined;
    }
    const asFound =
      exhaustive || hasSwapLimits(plan.limits) || this.stopped === "signal" || this.stopped === "target";
    const gathered = yield* gather(engine, this.shapes, { plan, collapse, maxTrees, asFound }, random);
    return {
      score: roundScore(gathered.score),
      ...this.describeTrees(engine, gathered),
      hits: gathered.score < this.score - this.tolerance ? 1 : this.hits,
      replicates: this.replicates,
      bufferFull: gathered.buffer.overflowed,
      exhaustive: exhaustive || undefined,
      stopped: gathered.stopped ?? this.stopped,
    };
  }

  private *enumerate(engine: Engine): Work {
    this.shapes = yield* shortestOfAll(engine);
  }

  private describeTrees(
    engine: Engine,
    { buffer }: Gathered,
  ): Pick<SearchResult, "trees" | "strictConsensus"> {
    const { names, packed } = this.job.problem;
    const labels = names.map(quoteName);
    const write = (shape: Shape, collapsed?: Uint8Array): string =>
      newickOf(shape, labels, packed.root, collapsed);
    const trees = buffer.shapes.map((shape) => {
      engine.load(shape);
      engine.collapse(this.job.collapse);
      const newick = write(shape, engine.collapsed);
      return engine.collapsed.includes(1) ? { newick, resolved: write(shape) } : { newick };
    });
    if (
      engine
        .lengths()
        .some((length, index) => length === Number.POSITIVE_INFINITY && packed.sources[index].weight > 0)
    ) {
      throw new DataError(
        "every tree found needs a change that a step matrix forbids; check its infinite costs and the outgroup",
      );
    }
    trees.sort((a, b) => (a.newick < b.newick ? -1 : 1));
    if (!buffer.lostDissent) return { trees };
    const { shape, collapsed } = buffer.agreement.consensus();
    return { trees, strictConsensus: write(shape, collapsed) };
  }
}

/** The whole search on one thread, which suits a stream of many small datasets. */
export function* performSearch({ job }: { kind: "search"; job: SearchJob }): Work<SearchResult> {
  const search = new Search(job);
  for (const task of search.tasks()) {
    search.add(yield* performReplicate(task));
    if (search.isDone) break;
  }
  return yield* search.finish();
}
