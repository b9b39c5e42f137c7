// What Bremer support leaves in the stream, and what it tells the user.
import type { Reporter } from "../../model/reporter.js";
import { counted } from "../../model/wording.js";
import { type Dataset, withoutRecords, withRecords } from "../../stream/dataset.js";
import { withBestTrees } from "../search/outcome.js";
import type { BremerResult } from "./bremer.js";

/**
 * The dataset with its Bremer records, and the result for the run record. Shards must stay alike in all else, so a
 * shard's correction goes into the result, for the merge to make.
 */
export function withBremer(
  dataset: Dataset,
  { score, records, correction, stopped }: BremerResult,
  isShard: boolean,
): { dataset: Dataset; result: Record<string, unknown> } {
  const result = {
    score,
    groups: records.length,
    challenged: stopped === undefined,
    stopped,
    ...(correction && {
      corrected: correction.reason,
      hits: correction.reason === "shorter" ? 1 : undefined,
      trees: correction.trees.length,
      bufferFull: correction.bufferFull,
      strictConsensus: correction.strictConsensus,
      bestTrees: isShard ? correction.trees : undefined,
    }),
  };
  const corrected =
    correction && !isShard ? withBestTrees(dataset, { trees: correction.trees, score, stopped }) : dataset;
  return {
    dataset: withRecords(
      withoutRecords(corrected, ({ type }) => type === "bremer"),
      records,
    ),
    result,
  };
}

const shown = (score: number): number => Number(score.toPrecision(10));

export function reportBremer(name: string, result: BremerResult, isShard: boolean, reporter: Reporter): void {
  const { score, records, given, correction, stopped } = result;
  const action = isShard ? "merging the shards will correct the best trees" : "the best trees are corrected";
  const warnings = {
    shorter: `met a tree of score ${shown(score)}, against ${shown(given.score)}, so ${action}; shorter ones may exist, so search again with --effort thorough`,
    equal: `met equally short trees that leave ${records.length} of the consensus's ${counted(given.groups, "group")}, so ${action}`,
    rescored: `the trees given were not best trees with a score under this criterion; the shortest of them, at ${shown(score)}, now are`,
  };
  if (correction !== undefined) reporter.warn(`${name}: ${warnings[correction.reason]}`);
  if (stopped !== undefined)
    reporter.warn(`${name}: interrupted, so the values may be far too high, and some groups may have none`);
  const values = records.flatMap(({ value }) => value ?? []).sort((a, b) => a - b);
  const range =
    values.length === 0 ? "" : `, from ${shown(values[0])} to ${shown(values[values.length - 1])}`;
  const required = records.length - values.length;
  const rest = required === 0 ? "" : `; every tree allowed has ${counted(required, "further group")}`;
  reporter.notice(`${name}: Bremer support of ${counted(values.length, "group")}${range}${rest}`);
}
