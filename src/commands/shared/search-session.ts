// What mx-search and mx-boot both do before they search.

import type { Checkpoint } from "../../cli/checkpoint.js";
import type { Context } from "../../cli/context.js";
import { readInputFile } from "../../cli/input.js";
import { interruptibly } from "../../cli/signals.js";
import { DataError } from "../../model/errors.js";
import { formatNewick, parseNewick } from "../../model/newick.js";
import type { Shard } from "../../model/shard.js";
import type { TreeNode } from "../../model/tree.js";
import type { Execution } from "../../parsimony/pool/execution.js";
import type { ProblemOptions } from "../../parsimony/search/problem.js";
import { type Dataset, recordsOf, treesOf } from "../../stream/dataset.js";
import type { RunRecord } from "../../stream/records/index.js";
import { withCharacterSettings } from "../../stream/stale.js";
import { concavitiesOf, recordedCriterion, underEachCriterion } from "./criterion-options.js";
import { shardOf, threadCount } from "./options.js";
import type { EXECUTION_OPTIONS, PROBLEM_OPTIONS, STRATEGY_OPTIONS } from "./search-options.js";

type SearchContext = Pick<
  Context<typeof PROBLEM_OPTIONS & typeof STRATEGY_OPTIONS & typeof EXECUTION_OPTIONS>,
  "options" | "reporter" | "datasets" | "seed" | "runRecord" | "refuse"
>;

export interface Request {
  dataset: Dataset;
  /** These replace the options of the same names as typed. */
  options: ProblemOptions & { shard: Shard | undefined; constraint: TreeNode | undefined };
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

async function readConstraint(path: string, context: SearchContext): Promise<TreeNode> {
  const { readDataset } = await import("../../formats/read/datasets.js");
  const trees = treesOf(await readDataset([await readInputFile(path)], {}, context.reporter));
  if (trees.length !== 1)
    throw new DataError(`${path} has ${trees.length} trees, and --constraint takes exactly one`);
  return parseNewick(trees[0].newick);
}

async function openCheckpoint(path: string): Promise<Checkpoint> {
  return new (await import("../../cli/checkpoint.js")).Checkpoint(path);
}

export async function inSearchSession(
  context: SearchContext,
  work: (session: SearchSession) => Promise<void>,
): Promise<void> {
  const { options, reporter } = context;
  if (options.stopAtPeak)
    context.refuse(["maxHits"], "with --stop-at-peak, which never moves to an equally short tree");
  const shard = shardOf(options);
  const concavities = concavitiesOf(options.concavity);
  const constraint =
    options.constraint === undefined ? undefined : await readConstraint(options.constraint, context);
  const checkpoint = options.checkpoint === undefined ? undefined : await openCheckpoint(options.checkpoint);
  const seed = options.seed ?? checkpoint?.seed ?? context.seed();

  const runRecord: SearchSession["runRecord"] = (request, settled) => {
    const names = recordsOf(request.dataset, "taxon").map(({ name }) => name);
    const inForce = {
      ...recordedCriterion(request.options, names),
      constraint: request.options.constraint && formatNewick(request.options.constraint),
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
        const request = { dataset, options: { ...criterion, seed, shard, constraint } };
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
