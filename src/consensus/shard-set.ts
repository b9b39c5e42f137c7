// Checks that shards belong together, and that none is missing.

import { isDeepStrictEqual } from "node:util";
import type { Reporter } from "../model/reporter.js";
import type { Shard } from "../model/shard.js";
import { listed } from "../model/wording.js";
import type { Dataset } from "../stream/dataset.js";
import type { DatasetRecord, RunRecord, StreamRecord } from "../stream/records/index.js";
import { withoutTrees } from "../stream/replace-trees.js";
import { mergeBremer } from "./merge-bremer.js";
import { mergeSearch } from "./merge-search.js";
import { SHARDED_TOOLS, type ShardedTool, type ShardParts, type Share } from "./shares.js";

const MOST_SHARDS_LISTED = 20;

/** "shard 2/3" or "shards 2/3, 3/3". */
export function namedShards(indexes: readonly number[], count: number): string {
  const names = indexes.map((index) => `${index}/${count}`);
  return `${indexes.length === 1 ? "shard" : "shards"} ${listed(names, MOST_SHARDS_LISTED)}`;
}

/** Of two copies of a shard, the one to keep. The choice does not depend on which came first. */
function betterCopy(a: Share, b: Share): Share {
  if ((a.flaw === undefined) !== (b.flaw === undefined)) return a.flaw === undefined ? a : b;
  const [scoreA, scoreB] = [a, b].map((share) => share.trees[0]?.score ?? Number.MAX_VALUE);
  const order = (a.tool === "mx-search" ? scoreA - scoreB : 0) || b.trees.length - a.trees.length;
  if (order !== 0) return order < 0 ? a : b;
  return JSON.stringify([a.trees, a.supports, a.result]) <= JSON.stringify([b.trees, b.supports, b.result])
    ? a
    : b;
}

/** The shards of one analysis of one dataset, as far as they have come. */
export class ShardSet {
  readonly header: DatasetRecord;
  common: StreamRecord[];
  private commonCutOff: boolean;
  private readonly names = new Set<string>();
  private readonly shares = new Map<ShardedTool, Map<number, Share>>();

  constructor(
    first: ShardParts,
    private readonly reporter: Reporter,
  ) {
    this.header = first.header;
    this.common = first.common;
    this.commonCutOff = first.cutOff;
    this.add(first);
  }

  /** Whether the shard has the same records in common, as far as both go where one is cut short. */
  matches({ header, common, cutOff }: ShardParts): boolean {
    if (header.replicate !== this.header.replicate) return false;
    if (common.length < this.common.length && !cutOff) return false;
    if (common.length > this.common.length && !this.commonCutOff) return false;
    return common.every(
      (record, at) => at >= this.common.length || isDeepStrictEqual(record, this.common[at]),
    );
  }

  isNamed(name: string): boolean {
    return this.names.has(name);
  }

  has(tool: ShardedTool, index: number): boolean {
    return this.shares.get(tool)?.has(index) ?? false;
  }

  add({ header, common, cutOff, shares }: ShardParts): void {
    this.names.add(header.name);
    if (this.commonCutOff && common.length >= this.common.length) {
      this.common = common;
      this.commonCutOff = cutOff;
    }
    for (const share of shares) {
      const known = this.shares.get(share.tool) ?? new Map<number, Share>();
      this.shares.set(share.tool, known);
      const earlier = known.get(share.shard.index);
      known.set(share.shard.index, earlier === undefined ? share : betterCopy(earlier, share));
      if (earlier !== undefined) this.reportRepeat(earlier, share);
    }
  }

  get tools(): ShardedTool[] {
    return SHARDED_TOOLS.filter((tool) => this.shares.has(tool));
  }

  /** In the order of their indexes. */
  sharesOf(tool: ShardedTool): Share[] {
    return [...(this.shares.get(tool)?.values() ?? [])].sort((a, b) => a.shard.index - b.shard.index);
  }

  missing(tool: ShardedTool): number[] {
    const indexes = Array.from({ length: this.sharesOf(tool)[0].shard.count }, (_, position) => position + 1);
    return indexes.filter((index) => !this.has(tool, index));
  }

  /** The shards that are missing or not whole, by tool. */
  lacking(): Record<string, Shard[]> {
    const entries = this.tools.map((tool): [string, Shard[]] => {
      const shares = this.sharesOf(tool);
      const flawed = shares.filter((share) => share.flaw !== undefined).map((share) => share.shard.index);
      const indexes = [...this.missing(tool), ...flawed].sort((a, b) => a - b);
      return [tool, indexes.map((index) => ({ index, count: shares[0].shard.count }))];
    });
    return Object.fromEntries(entries.filter(([, shards]) => shards.length > 0));
  }

  /** The same in words, one clause for each kind of lack. */
  problems(): string[] {
    return this.tools.flatMap((tool) => {
      const shares = this.sharesOf(tool);
      const { count } = shares[0].shard;
      const flaws = shares.flatMap(({ shard, flaw }) =>
        flaw === undefined ? [] : `${tool} ${namedShards([shard.index], count)} ${flaw}`,
      );
      const missing = this.missing(tool);
      if (missing.length === 0) return flaws;
      return [
        `${tool} ${namedShards(missing, count)} ${missing.length === 1 ? "is" : "are"} missing`,
        ...flaws,
      ];
    });
  }

  /** The dataset as one run would have written it. */
  merged(): Dataset {
    const runs = new Map<StreamRecord | undefined, ShardedTool>(
      this.tools.map((tool) => [
        this.common.findLast((record) => record.type === "run" && record.tool === tool),
        tool,
      ]),
    );
    const { header } = this.sharesOf(this.tools[0])[0];
    const taxa = this.common.flatMap((record) => (record.type === "taxon" ? record.name : []));
    const bremer = this.shares.has("mx-bremer") ? mergeBremer(this.sharesOf("mx-bremer"), taxa) : undefined;
    let { common } = this;
    if (bremer !== undefined && bremer.trees.length > 0) {
      this.reporter.warn(`dataset "${header.name}": a shard of mx-bremer has corrected the best trees`);
      common = withoutTrees({ header, records: common }, ["best", "consensus"]).records;
    }
    const records = common.flatMap((record): StreamRecord[] => {
      const tool = runs.get(record);
      if (tool === undefined) return [record];
      const { shard, ...run } = record as RunRecord;
      if (tool === "mx-boot") return this.mergedReplicates(run);
      const { trees, result } =
        tool === "mx-bremer" && bremer ? bremer : mergeSearch(this.sharesOf(tool), taxa);
      return [
        ...trees,
        ...((tool === "mx-bremer" && bremer?.supports) || []),
        { ...run, result: result && { ...result, shards: shard?.count } },
      ];
    });
    return { header, records };
  }

  private mergedReplicates(run: RunRecord): StreamRecord[] {
    const shares = this.sharesOf("mx-boot");
    const { result } = shares[0];
    const agreed = shares.every((share) => isDeepStrictEqual(share.result, result));
    const trees = shares
      .flatMap((share) => share.trees)
      .sort((a, b) => (a.replicate ?? 0) - (b.replicate ?? 0));
    return [agreed ? { ...run, result } : run, ...trees];
  }

  private reportRepeat(earlier: Share, share: Share): void {
    const repeat = `${share.tool} ${namedShards([share.shard.index], share.shard.count)} is given twice`;
    const bothWhole = earlier.flaw === undefined && share.flaw === undefined;
    if (bothWhole && !isDeepStrictEqual(earlier.trees, share.trees)) {
      this.reporter.warn(`${repeat}, with different trees; only one copy counts`);
    } else this.reporter.detail(`${repeat}, and counts once`);
  }
}
