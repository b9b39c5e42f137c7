// Proves the best score of each dataset, and lists its shortest trees, by branch and bound on the pool.
import { DataError } from "../../model/errors.js";
import { type Reporter, silentReporter } from "../../model/reporter.js";
import { type Dataset, matrixOf, recordsOf } from "../../stream/dataset.js";
import { codeMatrix } from "../characters/coding.js";
import { DEFAULT_CRITERION } from "../criterion.js";
import { type Execution, journalKey } from "../pool/execution.js";
import { Scheduler } from "../pool/scheduler.js";
import type { SearchOptions, SearchResult } from "../search/job.js";
import type { ProblemOptions } from "../search/problem.js";
import { type SearchOutcome, searchDatasets } from "../search/search-datasets.js";
import { before, untilStopped, type Work } from "../search/work.js";
import { type Branch, MOST_EXACT_TAXA } from "./brancher.js";
import { brancherFor, type PartResult, type PartTask } from "./part.js";
import { partsOf } from "./parts.js";
import { Proof } from "./proof.js";
import { relaxationOf } from "./relaxation.js";

/** The seed is that of the heuristic search that gives the first bound. */
export type ExactOptions = ProblemOptions & Pick<SearchOptions, "maxSeconds" | "maxTrees" | "collapse">;

export interface ExactRequest {
  dataset: Dataset;
  options: ExactOptions;
}

/** Past this many taxa, only a matrix with little homoplasy can be finished. */
const MOST_TAXA_EXPECTED = 30;

function checkSize(dataset: Dataset, reporter: Reporter): void {
  const { name } = dataset.header;
  const count = recordsOf(dataset, "taxon").length;
  if (count > MOST_EXACT_TAXA) {
    throw new DataError(
      `dataset "${name}" has ${count} taxa, and --exact takes at most ${MOST_EXACT_TAXA}; search without it`,
    );
  }
  if (count > MOST_TAXA_EXPECTED) {
    reporter.warn(
      `${name}: an exact search of ${count} taxa may never finish; watch the share done, or set --max-seconds`,
    );
  }
}

/** Goes on from a heuristic search, whose trees give the first bound. */
export async function prove(
  { dataset, options, job, result }: SearchOutcome,
  { ordinal, deadline }: { ordinal: number; deadline?: number },
  scheduler: Scheduler,
  { reporter = silentReporter, journal }: Execution,
): Promise<SearchResult> {
  if (result.trees.length === 0) return { ...result, proved: false, shareDone: 0 };
  const { problem, collapse, maxTrees } = job;
  const proof = new Proof(job, result);
  const relaxation = relaxationOf(codeMatrix(matrixOf(dataset), options), options, problem.packed);
  let parts: Branch[][] = [];
  scheduler.onProgress = () => {
    const fraction = proof.partsDone / Math.max(1, parts.length);
    reporter.progress({ fraction, text: `exact search, best ${Number(proof.score.toPrecision(8))}` });
  };
  function* divide(): Work {
    parts = yield* partsOf(
      brancherFor(problem, relaxation),
      relaxation.trunk,
      problem.names.length,
      proof.limit,
    );
  }
  proof.stopped ??= await scheduler.run(untilStopped(before(deadline, divide())));
  if (proof.stopped !== undefined) return proof.finish(parts.length);

  const key = `${journalKey(ordinal, problem.datasetId, [])}:exact:${proof.score}:${parts.length}`;
  for (let entry = journal?.recall(key); entry !== undefined; entry = journal?.recall(key))
    proof.add(entry as PartResult);
  if (proof.partsDone > 0) reporter.notice(`resuming after ${proof.partsDone} of ${parts.length} parts`);

  while (proof.partsDone < parts.length && proof.stopped === undefined) {
    journal?.expectNoMore();
    const terms = {
      problem,
      relaxation,
      collapse,
      maxTrees,
      deadline,
      bound: proof.score,
      wantsTies: proof.wantsTies,
    };
    const assignments = parts
      .slice(proof.partsDone)
      .map((branches, item) => ({ item, task: { kind: "exact", ...terms, branches } satisfies PartTask }));
    for await (const { result: part } of scheduler.inOrder(assignments)) {
      const termsChanged = proof.add(part as PartResult);
      if (proof.stopped === undefined) journal?.record(key, part);
      // After a signal the parts under way end at once, and their trees count.
      if (proof.stopped === "time" || (termsChanged && proof.stopped === undefined)) break;
    }
    if (scheduler.signal?.aborted && proof.partsDone < parts.length) proof.stopped ??= "signal";
  }
  return proof.finish(parts.length);
}

/** As `searchDatasets`, with `proved` in each result. */
export async function* searchDatasetsExactly(
  requests: Iterable<ExactRequest> | AsyncIterable<ExactRequest>,
  execution: Execution = {},
): AsyncGenerator<SearchOutcome> {
  const { threads, signal, reporter = silentReporter } = execution;
  let { journal } = execution;
  const scheduler = new Scheduler(threads, signal);
  let ordinal = 0;
  try {
    for await (const { dataset, options } of requests) {
      checkSize(dataset, reporter);
      const place = {
        ordinal: ++ordinal,
        deadline: options.maxSeconds && Date.now() + 1000 * options.maxSeconds,
      };
      const heuristic = { dataset, options: { ...options, effort: "quick" as const, challenge: false } };
      for await (const outcome of searchDatasets([heuristic], { signal, reporter })) {
        const result = await prove(outcome, place, scheduler, { reporter, journal });
        // A journal is read in order, so nothing may follow a dataset that is still to be finished.
        if (!result.proved) journal = undefined;
        yield { ...outcome, result };
      }
      if (signal?.aborted) return;
    }
    journal?.expectNoMore();
  } finally {
    await scheduler.close();
  }
}

/** All the most parsimonious trees of one dataset. Check the result's `proved` if it can be stopped early. */
export async function searchTreesExactly(
  dataset: Dataset,
  options: Partial<ExactOptions> = {},
  execution: Execution = {},
): Promise<SearchResult> {
  const request = { dataset, options: { ...DEFAULT_CRITERION, seed: 1, ...options } };
  for await (const { result } of searchDatasetsExactly([request], execution)) return result;
  throw execution.signal?.reason;
}
