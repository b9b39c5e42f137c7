// Takes a shard apart: what every shard of the analysis has in common, and this one's share of the work.
import { DataError } from "../model/errors.js";
import { isInShard, type Shard } from "../model/shard.js";
import { type Dataset, latestRun, recordsOf, treesOf } from "../stream/dataset.js";
import type {
  BremerRecord,
  DatasetRecord,
  RunRecord,
  StreamRecord,
  TreeRecord,
} from "../stream/records/index.js";

/** The tools whose shards are parts of one result. mx-sim's are whole datasets. */
export const SHARDED_TOOLS = ["mx-search", "mx-boot", "mx-bremer"] as const;
export type ShardedTool = (typeof SHARDED_TOOLS)[number];

/** What one shard of one tool found. */
export interface Share {
  tool: ShardedTool;
  shard: Shard;
  header: DatasetRecord;
  trees: TreeRecord[];
  supports?: BremerRecord[];
  result?: Record<string, unknown>;
  /** Why it is not whole, as the end of the sentence "shard 2/3 …". */
  flaw?: string;
}

export interface ShardParts {
  header: DatasetRecord;
  /** All but the shares' own records. Their run records have no `result`, and the index of every shard is 1. */
  common: StreamRecord[];
  cutOff: boolean;
  shares: Share[];
}

function checkedShard({ tool, shard }: RunRecord, dataset: Dataset): Shard {
  const { index = 0, count = 0 } = shard ?? {};
  if (Number.isInteger(index) && Number.isInteger(count) && index >= 1 && index <= count)
    return { index, count };
  throw new DataError(
    `dataset "${dataset.header.name}": the ${tool} run has the shard ${JSON.stringify(shard)}; ` +
      'expected one like {"index":2,"count":3}',
  );
}

function replicatesFlaw(trees: readonly TreeRecord[], shard: Shard, planned: unknown): string | undefined {
  if (typeof planned !== "number") return undefined;
  const due = Math.floor((planned - shard.index) / shard.count) + 1;
  const numbers = new Set(trees.map((tree) => tree.replicate ?? 0));
  const own = [...numbers].filter((number) => number >= 1 && number <= planned && isInShard(number, shard));
  if (own.length < trees.length) {
    throw new DataError(
      `mx-boot shard ${shard.index}/${shard.count} has replicates that are repeated or are not its own; run it again`,
    );
  }
  return own.length < due ? `has only ${own.length} of its ${due} replicates` : undefined;
}

function shareOf(dataset: Dataset, run: RunRecord): Share {
  const tool = run.tool as ShardedTool;
  const shard = checkedShard(run, dataset);
  const trees = tool === "mx-bremer" ? [] : treesOf(dataset, tool === "mx-search" ? "best" : "replicate");
  const share: Share = { tool, shard, header: dataset.header, trees, result: run.result };
  if (tool === "mx-bremer") share.supports = recordsOf(dataset, "bremer");
  if (tool === "mx-boot") share.flaw = replicatesFlaw(trees, shard, run.options.replicates);
  else if (run.result?.stopped === "signal" || trees.some((tree) => tree.incomplete))
    share.flaw = "was interrupted";
  if (dataset.cutOff) share.flaw = `is cut short (${dataset.cutOffAt ?? 'it has no "end" record'})`;
  return share;
}

/** Undefined for a dataset that is not a shard. Only a tool's latest run counts: its trees replaced the earlier ones. */
export function takeApart(dataset: Dataset): ShardParts | undefined {
  const runs = SHARDED_TOOLS.flatMap((tool) => latestRun(dataset, tool) ?? []).filter(
    (run) => run.shard != null,
  );
  if (runs.length === 0) return undefined;
  const shares = runs.map((run) => shareOf(dataset, run));
  const sharedOut = new Set<StreamRecord>(
    shares.flatMap(({ trees, supports = [] }) => [...trees, ...supports]),
  );
  const common = dataset.records
    .filter((record) => !sharedOut.has(record))
    .map((record): StreamRecord => {
      if (record.type !== "run" || !runs.includes(record)) return record;
      const { result: _own, ...run } = record;
      return { ...run, shard: { index: 1, count: (record.shard as Shard).count } };
    });
  return { header: dataset.header, common, cutOff: dataset.cutOff ?? false, shares };
}
