// Runs a dataset's resampled replicates on the pool.

import { silentReporter } from "../../model/reporter.js";
import { isInShard, type Shard } from "../../model/shard.js";
import { counted } from "../../model/wording.js";
import { type Dataset, recordsOf } from "../../stream/dataset.js";
import { DEFAULT_CRITERION } from "../criterion.js";
import { type Execution, journalKey } from "../pool/execution.js";
import { type Assigned, Scheduler } from "../pool/scheduler.js";
import { resamplingPreset } from "../search/effort.js";
import { planFor, type StrategyOptions, withoutFutileWork } from "../search/plan.js";
import { type ProblemOptions, problemOf } from "../search/problem.js";
import { startingShapes } from "../search/starts.js";
import type { ResamplingMethod } from "./draw.js";
import type { ResampledTree, ResamplingTask } from "./replicate.js";

export interface ResampleOptions extends ProblemOptions, StrategyOptions {
  method: ResamplingMethod;
  /** A jackknife keeps exactly this share of the characters, rounded up. */
  keepShare?: number;
  replicates: number;
  /** Search each replicate anew, or swap from the dataset's tree. */
  start: "fresh" | "input";
  /** Give the replicates their `weights`. */
  keepWeights?: boolean;
  shard?: Shard;
}

export type Replicate = Omit<ResampledTree, "weights"> & { weights?: number[] };

/** Resamples one dataset after another on the same threads. Call `close` when done. */
export class Resampler {
  private readonly scheduler: Scheduler;
  private datasets = 0;

  constructor(private readonly execution: Execution = {}) {
    this.scheduler = new Scheduler(execution.threads, execution.signal);
  }

  /** Checks the dataset at once. The replicates then come in order, and throw the signal's reason if it aborts. */
  begin(dataset: Dataset, options: ResampleOptions): AsyncGenerator<Replicate> {
    const problem = problemOf(dataset, options, this.execution.reporter ?? silentReporter);
    const fromInput = options.start === "input";
    const starts = fromInput ? startingShapes(dataset, problem, "--start input").slice(0, 1) : [];
    const preset = resamplingPreset(options.effort ?? "default", problem.names.length);
    const asked = planFor(fromInput ? { ...options, addseq: "none" } : options, preset);
    const plan = withoutFutileWork(asked, problem.packed, "min");
    const named = new Set(recordsOf(dataset, "rogue").map(({ name }) => name));
    // Trees hang from the root, which therefore stays.
    const rogues = problem.names.flatMap((name, row) =>
      named.has(name) && row !== problem.packed.root ? row : [],
    );
    const key = journalKey(
      ++this.datasets,
      problem.datasetId,
      rogues.length > 0 ? [...starts, Int32Array.from(rogues)] : starts,
    );
    const task = {
      kind: "resampling",
      problem,
      plan,
      method: options.method,
      keepShare: options.keepShare,
      rogues,
      start: starts[0],
    } as const;
    return this.replicates(task, options, key);
  }

  close(): Promise<void> {
    return this.scheduler.close();
  }

  private async *replicates(
    task: Omit<ResamplingTask, "number">,
    options: ResampleOptions,
    key: string,
  ): AsyncGenerator<Replicate> {
    const { journal, signal, reporter = silentReporter } = this.execution;
    const { replicates, shard } = options;
    let recalled = 0;
    for (let entry = journal?.recall(key); entry !== undefined; entry = journal?.recall(key), recalled++) {
      yield entry as Replicate;
    }
    if (recalled > 0) reporter.notice(`resuming after ${counted(recalled, "replicate")}`);
    const share = shardSize(replicates, shard);
    if (recalled < share) journal?.expectNoMore();

    function* assignments(): Generator<Assigned<undefined, ResamplingTask>> {
      for (let number = 1, own = 0; number <= replicates; number++) {
        if (isInShard(number, shard) && own++ >= recalled)
          yield { item: undefined, task: { ...task, number } };
      }
    }
    let done = recalled;
    this.scheduler.onProgress = () =>
      reporter.progress({
        fraction: (done - recalled) / (share - recalled),
        text: `${done} of ${share} replicates`,
      });
    try {
      for await (const { result } of this.scheduler.inOrder(assignments())) {
        const { weights, ...tree } = result as ResampledTree;
        const replicate = options.keepWeights ? { ...tree, weights } : tree;
        journal?.record(key, replicate);
        done++;
        yield replicate;
      }
    } finally {
      if (done < share) signal?.throwIfAborted();
    }
  }
}

export function shardSize(replicates: number, shard: Shard | undefined): number {
  return shard === undefined
    ? replicates
    : Math.max(0, Math.floor((replicates - shard.index) / shard.count) + 1);
}

/** The bootstrap or jackknife replicates of one dataset, in order. */
export async function* resampleTrees(
  dataset: Dataset,
  options: Partial<ResampleOptions> & { seed: number },
  execution?: Execution,
): AsyncGenerator<Replicate> {
  const resampler = new Resampler(execution);
  try {
    const defaults = { ...DEFAULT_CRITERION, method: "bootstrap", replicates: 100, start: "fresh" } as const;
    yield* resampler.begin(dataset, { ...defaults, ...options });
  } finally {
    await resampler.close();
  }
}
