// What a search leaves in the stream, and what it tells the user.
import type { Reporter } from "../../model/reporter.js";
import { counted } from "../../model/wording.js";
import { type Dataset, withRecords } from "../../stream/dataset.js";
import type { TreeRecord } from "../../stream/records/index.js";
import { withoutTrees } from "../../stream/replace-trees.js";
import type { SearchResult } from "./search.js";
import type { SearchOutcome } from "./search-datasets.js";

/** The dataset with these as its best trees, in place of any earlier ones and of what was made from those. */
export function withBestTrees(dataset: Dataset, { trees, score, stopped }: SearchResult): Dataset {
  const incomplete = stopped === "signal" || undefined;
  const records = trees.map(
    (tree): TreeRecord => ({ type: "tree", role: "best", ...tree, score, incomplete }),
  );
  return withRecords(withoutTrees(dataset, ["best", "consensus"]), records);
}

export function searchSummary({ job, result }: Pick<SearchOutcome, "job" | "result">): string {
  if (result.score === undefined) return "no replicate falls to this shard";
  const measure = job.problem.packed.criterion === "equal" ? "length" : "score";
  const effort = result.exhaustive
    ? "every tree checked"
    : `${counted(result.hits, "hit")} in ${counted(result.replicates, "replicate")}`;
  const trees = `${counted(result.trees.length, "tree")} (buffer ${result.bufferFull ? "full" : "not full"})`;
  const endings = {
    target: "; target reached",
    time: "; stopped at the time limit",
    signal: "; interrupted, so incomplete",
  };
  return `${measure} ${Number(result.score.toPrecision(10))}, ${effort}, ${trees}${result.stopped ? endings[result.stopped] : ""}`;
}

export function reportSearch(outcome: SearchOutcome, reporter: Reporter): void {
  const { dataset, job, result } = outcome;
  const { name } = dataset.header;
  if (job.problem.packed.leastLengths.length === 0) {
    reporter.warn(`${name}: no character is informative, so every tree is as short as any other`);
  } else if (
    job.target !== undefined &&
    result.score !== undefined &&
    result.score > job.target * (1 + 1e-9)
  ) {
    reporter.warn(`${name}: the target of ${job.target} was not reached`);
  } else if (
    result.hits === 1 &&
    !result.exhaustive &&
    result.stopped !== "target" &&
    job.shard === undefined
  ) {
    reporter.warn(
      `${name}: the best score was hit only once, so more search is advisable: try --effort thorough, or more --replicates`,
    );
  }
  reporter.notice(`${name}: ${searchSummary(outcome)}`);
}
