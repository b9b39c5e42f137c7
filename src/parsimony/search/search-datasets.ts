// Searches one dataset after another on the same threads.
import type { Journal } from "../../model/journal.js";
import { type Reporter, silentReporter } from "../../model/reporter.js";
import { counted } from "../../model/wording.js";
import type { Dataset } from "../../stream/dataset.js";
import { DEFAULT_CRITERION, roundScore } from "../criterion.js";
import { type Execution, journalKey, recallAll } from "../pool/execution.js";
import { type Assigned, Scheduler } from "../pool/scheduler.js";
import { Crew } from "./crew.js";
import { type SearchJob, type SearchOptions, type SearchResult, searchJobFor } from "./job.js";
import type { ReplicateResult } from "./replicate.js";
import { Search } from "./search.js";
import { type TaskEntry, TaskLog } from "./task-log.js";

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
  | { replicate: Omit<ReplicateResult, "shapes"> & { shapes: number[][] } }
  | TaskEntry
  | { result: SearchResult };

interface Pending extends SearchRequest {
  job: SearchJob;
  key: string;
  recalled: Entry[];
}

/** Up to this many cells, a dataset after the first goes to one thread whole. */
const MOST_CELLS_FOR_ONE_THREAD = 40_000;

/** Spreads the tasks of one dataset over the threads. */
async function searchInParallel(
  { job, key, recalled }: Pending,
  scheduler: Scheduler,
  reporter: Reporter,
  journal?: Journal,
): Promise<SearchResult> {
  const finished = recalled.find((entry) => "result" in entry);
  if (finished !== undefined) return finished.result;
  const replicates = recalled.flatMap((entry) => ("replicate" in entry ? [entry.replicate] : []));
  if (recalled.length > 0) reporter.notice(`resuming after ${counted(replicates.length, "replicate")}`);
  const log = journal && new TaskLog(journal, key, recalled);
  const search = new Search(job, new Crew({ pool: scheduler, problem: job.problem, log }, "search"), {
    recalled: replicates.map(({ score, shapes }) => ({
      score,
      shapes: shapes.map((shape) => Int32Array.from(shape)),
    })),
    record(number, { score, shapes }) {
      journal?.record(key, { replicate: { score, shapes: shapes.map((shape) => [...shape]) } });
      reporter.detail(`replicate ${number}: ${roundScore(score)}`);
    },
  });
  let best = Number.POSITIVE_INFINITY;
  scheduler.onProgress = (score = best) => {
    best = Math.min(best, score);
    reporter.progress(search.progress(best));
  };
  if (job.challenge > 0 && job.target === undefined) scheduler.expectWork(job.problem);
  return search.run();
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
      const recalled = recallAll<Entry>(key, journal);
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
