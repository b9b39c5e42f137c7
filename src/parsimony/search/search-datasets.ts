// Searches one dataset after another on the same threads.
import type { Journal } from "../../model/journal.js";
import { type Reporter, silentReporter } from "../../model/reporter.js";
import { counted } from "../../model/wording.js";
import type { Dataset } from "../../stream/dataset.js";
import { DEFAULT_CRITERION, roundScore } from "../criterion.js";
import { type Execution, journalKey } from "../pool/execution.js";
import { type Assigned, Scheduler } from "../pool/scheduler.js";
import { type SearchOptions, searchJobFor } from "./job.js";
import type { ReplicateResult } from "./replicate.js";
import { type ReplicateTask, Search, type SearchJob, type SearchResult } from "./search.js";

export interface SearchRequest {
  dataset: Dataset;
  options: SearchOptions;
}

export interface SearchOutcome extends SearchRequest {
  job: SearchJob;
  result: SearchResult;
}

/** As a journal holds them. */
type Entry =
  { replicate: Omit<ReplicateResult, "shapes"> & { shapes: number[][] } } | { result: SearchResult };

interface Pending extends SearchRequest {
  job: SearchJob;
  key: string;
  recalled: Entry[];
}

/** Up to this many cells, a dataset after the first goes to one thread whole. */
const MOST_CELLS_FOR_ONE_THREAD = 40_000;

function recallAll(key: string, journal?: Journal): Entry[] {
  const entries: Entry[] = [];
  for (let entry = journal?.recall(key); entry !== undefined; entry = journal?.recall(key))
    entries.push(entry as Entry);
  if (!entries.some((entry) => "result" in entry)) journal?.expectNoMore();
  return entries;
}

function* assigned(tasks: Iterable<ReplicateTask>): Generator<Assigned<number, ReplicateTask>> {
  for (const task of tasks) yield { item: task.number, task };
}

/** Spreads the replicates of one dataset over the threads. */
async function searchInParallel(
  { job, key, recalled }: Pending,
  scheduler: Scheduler,
  reporter: Reporter,
  journal?: Journal,
): Promise<SearchResult> {
  const search = new Search(job);
  for (const entry of recalled) {
    if ("result" in entry) return entry.result;
    search.add({ ...entry.replicate, shapes: entry.replicate.shapes.map((shape) => Int32Array.from(shape)) });
  }
  if (recalled.length > 0) reporter.notice(`resuming after ${counted(recalled.length, "replicate")}`);

  let best = Number.POSITIVE_INFINITY;
  let stage = "";
  scheduler.onProgress = (score = best) => {
    best = Math.min(best, score, search.score);
    const found = Number.isFinite(best) ? `best ${Number(best.toPrecision(8))}` : "building a tree";
    reporter.progress({
      fraction: search.progress,
      text: `${found}, ${search.hits} hits in ${search.replicates} replicates${stage}`,
    });
  };
  for await (const { item, result } of scheduler.inOrder(assigned(search.isDone ? [] : search.tasks()))) {
    const replicate = result as ReplicateResult;
    search.add(replicate);
    if (replicate.stopped === undefined) {
      journal?.record(key, {
        replicate: { ...replicate, shapes: replicate.shapes.map((shape) => [...shape]) },
      });
      reporter.detail(`replicate ${item}: ${roundScore(replicate.score)}`);
    }
    // After a signal or at the time limit, the replicates under way end at once, and their trees count.
    if (search.isDone && replicate.stopped !== "signal") break;
  }
  if (scheduler.signal?.aborted) search.stop("signal");
  stage = ", gathering trees";
  return scheduler.run(search.finish());
}

/** Searches each dataset, and gives the outcomes in the same order. After the signal, no further dataset is begun. */
export async function* searchDatasets(
  requests: Iterable<SearchRequest> | AsyncIterable<SearchRequest>,
  { threads, signal, reporter = silentReporter, journal }: Execution = {},
): AsyncGenerator<SearchOutcome> {
  async function* assignments(): AsyncGenerator<Assigned<Pending, { kind: "search"; job: SearchJob }>> {
    let ordinal = 0;
    for await (const request of requests) {
      const job = searchJobFor(request.dataset, request.options, reporter);
      const key = journalKey(++ordinal, job.problem.datasetId, job.starts);
      const recalled = recallAll(key, journal);
      const isSmall =
        job.problem.names.length * Math.max(400, job.problem.characterCount) <= MOST_CELLS_FOR_ONE_THREAD;
      const whole = ordinal > 1 && isSmall && recalled.length === 0;
      yield { item: { ...request, job, key, recalled }, task: whole ? { kind: "search", job } : undefined };
    }
    if (!signal?.aborted) journal?.expectNoMore();
  }

  const scheduler = new Scheduler(threads, signal);
  let done = 0;
  let interrupted = false;
  try {
    for await (const { item, result: whole } of scheduler.inOrder(assignments())) {
      const { dataset, options, job, key, recalled } = item;
      const result = whole ?? (await searchInParallel(item, scheduler, reporter, journal));
      interrupted ||= result.stopped === "signal";
      if (!interrupted && !recalled.some((entry) => "result" in entry)) journal?.record(key, { result });
      const text = `${counted(++done, "dataset")} searched`;
      scheduler.onProgress = () => reporter.progress({ text });
      yield { dataset, options, job, result };
    }
  } finally {
    await scheduler.close();
  }
}

/** The most parsimonious trees of one dataset. */
export async function searchTrees(
  dataset: Dataset,
  options: Partial<SearchOptions> & { seed: number },
  execution: Execution = {},
): Promise<SearchResult> {
  const outcomes = searchDatasets([{ dataset, options: { ...DEFAULT_CRITERION, ...options } }], execution);
  for await (const { result } of outcomes) return result;
  throw execution.signal?.reason;
}
