// What a search leaves in the stream, and what it tells the user.

import { parseNewick } from "../../model/newick.js";
import { outgroupRooting } from "../../model/outgroup.js";
import type { Reporter } from "../../model/reporter.js";
import { counted } from "../../model/wording.js";
import { type Dataset, withRecords } from "../../stream/dataset.js";
import type { TreeRecord } from "../../stream/records/index.js";
import { withoutTrees } from "../../stream/replace-trees.js";
import { UNSETTLED_WARNING } from "../../stream/search-result.js";
import type { SearchResult } from "./job.js";
import type { SearchOutcome } from "./search-datasets.js";

/** The dataset with these as its best trees, in place of any earlier ones and of what was made from those. */
export function withBestTrees(
  dataset: Dataset,
  { trees, score, stopped }: Pick<SearchResult, "trees" | "score" | "stopped">,
): Dataset {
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
  const groups = result.exhaustive ? "" : `, groups ${result.challenged ? "" : "not "}challenged`;
  return `${measure} ${Number(result.score.toPrecision(10))}, ${effort}, ${trees}${groups}${result.stopped ? endings[result.stopped] : ""}`;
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
  if (result.unsettled) reporter.warn(`${name}: ${UNSETTLED_WARNING}`);
  const { wideOutgroup } = job.problem;
  const astray =
    wideOutgroup &&
    result.trees.filter(({ newick }) => !outgroupRooting(parseNewick(newick), wideOutgroup).isGroup).length;
  if (astray) {
    reporter.warn(
      `${name}: the outgroup is not a group in ${astray} of ${counted(result.trees.length, "tree")}; --force with the same taxa would make it one`,
    );
  }
  reporter.notice(`${name}: ${searchSummary(outcome)}`);
}
