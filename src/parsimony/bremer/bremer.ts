// Measures the Bremer support of one dataset after another, on the same threads.
import { DataError } from "../../model/errors.js";
import { silentReporter } from "../../model/reporter.js";
import type { Shard } from "../../model/shard.js";
import { counted } from "../../model/wording.js";
import { type Dataset, latestRun, matrixOf, treesOf } from "../../stream/dataset.js";
import type { BremerRecord, TreeRecord } from "../../stream/records/index.js";
import { isSameScore, unkeptConsensus } from "../../stream/search-result.js";
import { DEFAULT_CRITERION, roundScore } from "../criterion.js";
import type { CollapseRule } from "../engine/engine.js";
import { type Execution, journalKey, recallAll } from "../pool/execution.js";
import { Scheduler } from "../pool/scheduler.js";
import { Crew } from "../search/crew.js";
import type { FoundTree } from "../search/describe.js";
import { DEFAULT_MAX_TREES } from "../search/job.js";
import type { Effort } from "../search/plan.js";
import { type ProblemOptions, problemOf } from "../search/problem.js";
import { describeSurvey } from "../search/search.js";
import { checkDemands, shapesOf } from "../search/starts.js";
import { type TaskEntry, TaskLog } from "../search/task-log.js";
import { bremerRecords } from "./records.js";
import { type BremerJob, BremerSiege } from "./siege.js";

export interface BremerOptions extends ProblemOptions {
  effort?: Effort;
  shard?: Shard;
}

/** The best trees that take the place of the stream's. */
export interface Correction {
  /** A shorter tree was met; an equally short one lacks a group; or the trees given were not scored as best trees. */
  reason: "shorter" | "equal" | "rescored";
  trees: FoundTree[];
  bufferFull: boolean;
  strictConsensus?: string;
}

export interface BremerResult {
  score: number;
  /** One for each group of the strict consensus. */
  records: BremerRecord[];
  /** Of the trees given. */
  given: { score: number; groups: number };
  correction?: Correction;
  stopped?: "signal";
}

function givenTrees(dataset: Dataset): TreeRecord[] {
  const name = `dataset "${dataset.header.name}"`;
  const { shard } = latestRun(dataset, "mx-search") ?? {};
  if (shard !== undefined && shard.count > 1) {
    throw new DataError(
      `${name} is only shard ${shard.index}/${shard.count} of a search; merge the shards first, as in: mx-consensus SHARDS | mx-bremer`,
    );
  }
  const trees = [treesOf(dataset, "best"), treesOf(dataset, "input")].find((found) => found.length > 0);
  if (trees === undefined) throw new DataError(`${name} has no best trees; pipe it through mx-search first`);
  return trees;
}

/** Call `close` when done. */
export class BremerRunner {
  private readonly scheduler: Scheduler;
  private datasets = 0;

  constructor(private readonly execution: Execution = {}) {
    this.scheduler = new Scheduler(execution.threads, execution.signal);
  }

  async measure(dataset: Dataset, options: BremerOptions): Promise<BremerResult> {
    const { journal, reporter = silentReporter } = this.execution;
    const trees = givenTrees(dataset);
    const searched = latestRun(dataset, "mx-search")?.options ?? {};
    const { collapse = "min", maxTrees = DEFAULT_MAX_TREES } = searched as {
      collapse?: CollapseRule;
      maxTrees?: number;
    };
    const problem = problemOf(dataset, options, reporter, collapse === "max");
    const noun = `${trees[0].role} tree`;
    const shapes = shapesOf(trees, problem, noun);
    checkDemands(shapes, problem, noun, "search under the same demands first");
    const job: BremerJob = {
      problem,
      shapes,
      collapse,
      maxTrees,
      effort: options.effort ?? "default",
      shard: options.shard,
    };

    const key = journalKey(++this.datasets, problem.datasetId, shapes);
    const recalled = recallAll<TaskEntry | { result: BremerResult }>(key, journal);
    const finished = recalled.find((entry) => "result" in entry);
    if (finished !== undefined) return finished.result;
    if (recalled.length > 0) reporter.notice(`resuming after ${counted(recalled.length, "task")}`);
    const log = journal && new TaskLog(journal, key, recalled);
    const crew = new Crew({ pool: this.scheduler, problem, log }, `bremer ${options.shard?.index ?? 0}`);
    this.scheduler.expectWork(problem);
    const result = await this.attack(dataset, options, job, crew);
    if (result.stopped === undefined) journal?.record(key, { result });
    return result;
  }

  close(): Promise<void> {
    return this.scheduler.close();
  }

  private async attack(
    dataset: Dataset,
    options: BremerOptions,
    job: BremerJob,
    crew: Crew,
  ): Promise<BremerResult> {
    const { problem } = job;
    const best = treesOf(dataset, "best");
    const siege = new BremerSiege(job);
    const isAsScored =
      best.length > 0 && !siege.hasLonger && best.every((tree) => isSameScore(tree.score, siege.givenScore));
    if (isAsScored) siege.heed(unkeptConsensus(dataset));
    this.scheduler.onProgress = () => this.execution.reporter?.progress(siege.progress());
    const challenge = await siege.run(crew);

    const { survey } = siege;
    let correction: Correction | undefined;
    let first = job.shapes[0];
    if (siege.hasFallenGroups || !isAsScored) {
      const { trees, strictConsensus } = await describeSurvey(survey, problem, crew.part("trees"));
      const reason = siege.foundShorter ? "shorter" : siege.hasFallenGroups ? "equal" : "rescored";
      correction = { reason, trees, bufferFull: survey.buffer.overflowed, strictConsensus };
      [first] = shapesOf(trees.slice(0, 1), problem, "best tree");
    }
    return {
      score: roundScore(survey.score),
      records: bremerRecords({ survey, challenge, best: first }, problem, matrixOf(dataset), options),
      given: { score: roundScore(siege.givenScore), groups: siege.givenGroups },
      correction,
      stopped: crew.stopped ? "signal" : undefined,
    };
  }
}

/** The Bremer support of each group in the strict consensus of the dataset's best trees. Give the search's criterion. */
export async function bremerSupport(
  dataset: Dataset,
  options: Partial<BremerOptions> & { seed: number },
  execution?: Execution,
): Promise<BremerResult> {
  const runner = new BremerRunner(execution);
  try {
    return await runner.measure(dataset, { ...DEFAULT_CRITERION, ...options });
  } finally {
    await runner.close();
  }
}
