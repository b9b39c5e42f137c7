// Gathers the shards of each analysis in a stream into one dataset.
import { DataError } from "../model/errors.js";
import { type Reporter, silentReporter } from "../model/reporter.js";
import type { Shard } from "../model/shard.js";
import { listed } from "../model/wording.js";
import { type Dataset, latestRun, treesOf } from "../stream/dataset.js";
import { disagreement } from "./disagreement.js";
import { namedShards, ShardSet } from "./shard-set.js";
import { type ShardedTool, type ShardParts, takeApart } from "./shares.js";

export interface MergeOptions {
  /** Go on, with a warning, where shards are missing or datasets are cut short. */
  allowPartial?: boolean;
  reporter?: Reporter;
}

export interface MergedDataset {
  dataset: Dataset;
  /** By tool, the shards that were missing or not whole. Only under `allowPartial`. */
  lackingShards?: Record<string, Shard[]>;
}

const PARTIAL_ADVICE = "or go on with what there is by --allow-partial";

function describeStump({ header, cutOffAt, records }: Dataset): string {
  if (records.length === 0 && cutOffAt !== undefined) return `the input is not whole (${cutOffAt})`;
  return `dataset "${header.name}" is cut short (${cutOffAt ?? 'it has no "end" record'})`;
}

function stumpError(stump: Dataset, somethingIsLeft: boolean): DataError {
  const advice = `run that stage again${somethingIsLeft ? `, ${PARTIAL_ADVICE}` : ""}`;
  return new DataError(`${describeStump(stump)}: a stage upstream died or the file is incomplete; ${advice}`);
}

/** mx-boot writes its run record first, so all that comes before that is whole. */
function hasWholeReplicates(dataset: Dataset): boolean {
  return latestRun(dataset, "mx-boot") !== undefined && treesOf(dataset, "replicate").length > 0;
}

function presentShards(set: ShardSet, tool: ShardedTool = set.tools[set.tools.length - 1]): string {
  const shards = set.sharesOf(tool).map((share) => share.shard);
  return `${tool} ${namedShards(
    shards.map((shard) => shard.index),
    shards[0].count,
  )}`;
}

/** Whether `other` has a shard that `set` is waiting for, or was cut into another number of shards. */
function couldBeMeantFor(set: ShardSet, other: ShardSet): boolean {
  return set.tools.some((tool) => {
    const missing = set.missing(tool);
    const count = other.sharesOf(tool)[0]?.shard.count;
    if (missing.length === 0 || count === undefined || other === set) return false;
    return count !== set.sharesOf(tool)[0].shard.count || missing.some((index) => other.has(tool, index));
  });
}

/** Sorts shards into the analyses that they belong to. */
class ShardSets {
  /** In order of first appearance, which is the order within each file, whatever the order of the files. */
  readonly all: ShardSet[] = [];
  private readonly byId = new Map<string, ShardSet[]>();

  constructor(private readonly reporter: Reporter) {}

  add(parts: ShardParts): void {
    const sameData = this.byId.get(parts.header.id) ?? [];
    const matching = sameData.filter((set) => set.matches(parts));
    // The name comes from a file's: it may differ between machines, or be all that tells two datasets apart.
    const home =
      matching.find((set) => set.isNamed(parts.header.name)) ??
      matching.find((set) => parts.shares.every(({ tool, shard }) => !set.has(tool, shard.index)));
    if (home !== undefined) {
      home.add(parts);
      return;
    }
    const set = new ShardSet(parts, this.reporter);
    this.all.push(set);
    this.byId.set(parts.header.id, [...sameData, set]);
  }

  /** Shards of the same data that were run differently are a mistake, and not a lack that could be overlooked. */
  refuseMixture(set: ShardSet): void {
    const other = this.byId
      .get(set.header.id)
      ?.find((rival) => rival.header.replicate === set.header.replicate && couldBeMeantFor(set, rival));
    if (other === undefined) return;
    throw new DataError(
      `dataset "${set.header.name}": ${presentShards(set)} and ${presentShards(other)} are not of one analysis: ` +
        `${disagreement(set.common, other.common)}. Run every shard on the same input, with the same options ` +
        "and --seed at each stage",
    );
  }

  /** A clause on shards of other data that seem to stand in for the missing ones. */
  strangers(set: ShardSet): string[] {
    const other = this.all.find((rival) => couldBeMeantFor(set, rival) && couldBeMeantFor(rival, set));
    if (other === undefined) return [];
    return [
      `there is ${presentShards(other)} of different data ` +
        `(dataset "${other.header.name}", id ${other.header.id} against ${set.header.id})`,
    ];
  }
}

function checkWhole(sets: ShardSets, stumps: readonly Dataset[], options: Required<MergeOptions>): void {
  for (const set of sets.all) {
    const problems = set.problems();
    if (problems.length === 0) continue;
    sets.refuseMixture(set);
    const lack = `dataset "${set.header.name}": ${listed(problems)}`;
    if (options.allowPartial) {
      options.reporter.warn(`${lack}; going on with what there is`);
      continue;
    }
    const clauses = [lack, ...sets.strangers(set), ...stumps.slice(0, 1).map(describeStump)];
    throw new DataError(`${clauses.join("; ")}. Give mx-consensus every shard, whole, ${PARTIAL_ADVICE}`);
  }
}

/**
 * The datasets, with the shards of each mx-search and mx-boot analysis joined into one. Those follow at the end of
 * the input; other datasets pass as they come. Read the input with `keepCutOff`, so that a cut-off shard is named.
 */
export async function* mergeShards(
  datasets: AsyncIterable<Dataset> | Iterable<Dataset>,
  { allowPartial = false, reporter = silentReporter }: MergeOptions = {},
): AsyncGenerator<MergedDataset> {
  const sets = new ShardSets(reporter);
  // Cut short before they could say whether they are shards. The rest of the input shows which are missing.
  const stumps: Dataset[] = [];
  let somethingIsLeft = false;
  for await (const dataset of datasets) {
    const parts = takeApart(dataset);
    somethingIsLeft ||= parts !== undefined || !dataset.cutOff || hasWholeReplicates(dataset);
    if (parts !== undefined) sets.add(parts);
    else if (dataset.cutOff && !(allowPartial && hasWholeReplicates(dataset))) {
      stumps.push({ ...dataset, records: dataset.records.slice(0, 1) });
    } else {
      if (stumps.length > 0 && !allowPartial) throw stumpError(stumps[0], true);
      if (dataset.cutOff) reporter.warn(`${describeStump(dataset)}; going on with what there is`);
      yield { dataset: { header: dataset.header, records: dataset.records } };
    }
  }
  checkWhole(sets, stumps, { allowPartial, reporter });
  if (stumps.length > 0 && !(allowPartial && somethingIsLeft)) throw stumpError(stumps[0], somethingIsLeft);
  for (const stump of stumps) reporter.warn(`${describeStump(stump)}, and is left out`);
  for (const set of sets.all) {
    const lacking = set.lacking();
    yield { dataset: set.merged(), lackingShards: Object.keys(lacking).length > 0 ? lacking : undefined };
  }
}
