// What mx-search, mx-boot and mx-bremer all do before they search.

import type { Checkpoint } from "../../cli/checkpoint.js";
import type { Context } from "../../cli/context.js";
import { interruptibly } from "../../cli/signals.js";
import { optimiseLater } from "../../cli/v8-tuning.js";
import type { Shard } from "../../model/shard.js";
import type { Execution } from "../../parsimony/pool/execution.js";
import type { ProblemOptions } from "../../parsimony/search/problem.js";
import { type Dataset, recordsOf } from "../../stream/dataset.js";
import type { RunRecord } from "../../stream/records/index.js";
import { withCharacterSettings } from "../../stream/stale.js";
import { concavitiesOf, recordedCriterion, underEachCriterion } from "./criterion-options.js";
import { type Demanded, recordedDemands, typedDemands, withUpstreamDemands } from "./demand-options.js";
import { shardOf, threadCount } from "./options.js";
import type { EXECUTION_OPTIONS, PROBLEM_OPTIONS } from "./search-options.js";

type SearchContext = Pick<
  Context<typeof PROBLEM_OPTIONS & typeof EXECUTION_OPTIONS>,
  "options" | "reporter" | "datasets" | "seed" | "runRecord"
>;

export interface Request {
  dataset: Dataset;
  /** These replace the options of the same names as typed. */
  options: ProblemOptions & Demanded & { shard: Shard | undefined };
}

export interface SearchSession {
  execution: Execution;
  /** The datasets, each with the criterion and character settings in force for it. */
  requests: AsyncGenerator<Request>;
  /** `settled` adds to the options typed. */
  runRecord(
    request: { dataset: Dataset; options: ProblemOptions },
    settled: Pick<Partial<RunRecord>, "options" | "result">,
  ): RunRecord;
}

async function openCheckpoint(path: string): Promise<Checkpoint> {
  return new (await import("../../cli/checkpoint.js")).Checkpoint(path);
}

export async function inSearchSession(
  context: SearchContext,
  { inheritsDemands }: { inheritsDemands: boolean },
  work: (session: SearchSession) => Promise<void>,
): Promise<void> {
  const { options, reporter } = context;
  optimiseLater();
  const shard = shardOf(options);
  const concavities = concavitiesOf(options.concavity);
  const typed = await typedDemands(options, reporter);
  const checkpoint = options.checkpoint === undefined ? undefined : await openCheckpoint(options.checkpoint);
  const seed = options.seed ?? checkpoint?.seed ?? context.seed();

  const runRecord: SearchSession["runRecord"] = (request, settled) => {
    const names = recordsOf(request.dataset, "taxon").map(({ name }) => name);
    const inForce = {
      ...recordedCriterion(request.options, names),
      ...recordedDemands(request.options, names),
    };
    return { ...context.runRecord({ shard, ...settled, options: { ...inForce, ...settled.options } }), seed };
  };
  async function* requests(): AsyncGenerator<Request> {
    let isFirst = true;
    for await (const given of context.datasets()) {
      for (const { dataset, criterion } of underEachCriterion(
        options,
        withCharacterSettings(given, options),
      )) {
        const demands = inheritsDemands ? withUpstreamDemands(typed, dataset) : typed;
        const request = { dataset, options: { ...criterion, seed, shard, ...demands } };
        if (isFirst && checkpoint !== undefined) {
          const run = runRecord(request, { options: { shard: shard && `${shard.index}/${shard.count}` } });
          if (concavities.length > 1) run.options.concavity = concavities;
          checkpoint.claim({ tool: run.tool, seed, dataset: dataset.header.id, options: run.options });
        }
        isFirst = false;
        yield request;
      }
    }
  }

  try {
    await interruptibly((signal) => {
      const execution = { threads: threadCount(options.threads), signal, reporter, journal: checkpoint };
      return work({ execution, requests: requests(), runRecord });
    });
  } finally {
    checkpoint?.close();
  }
}
