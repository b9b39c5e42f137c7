// Supplies the consensus that a dataset's latest results speak of, where no stage has made it.

import { addConsensus, type DatasetConsensusOptions } from "../../consensus/dataset-consensus.js";
import { NameIndex } from "../../model/names.js";
import { parseNewick } from "../../model/newick.js";
import type { Reporter } from "../../model/reporter.js";
import { tipNames } from "../../model/tree.js";
import { type Dataset, latestRun, latestTrees, recordsOf, treesOf } from "../../stream/dataset.js";
import type { TreeChoice } from "../choose.js";

const OF_CONSENSUS = new Set(["bremer", "rogue", "synapomorphy"]);

function isWanted(dataset: Dataset): boolean {
  const { records } = dataset;
  const [latest] = latestTrees(dataset);
  const lastOf = (types: ReadonlySet<string>): number => records.findLastIndex(({ type }) => types.has(type));
  if (lastOf(OF_CONSENSUS) < 0 || latest.role === "dated") return false;
  if (latest.role !== "consensus") return lastOf(OF_CONSENSUS) > lastOf(new Set(["node"]));
  const tips = new NameIndex(tipNames(parseNewick(latest.newick)));
  return (
    lastOf(new Set(["rogue"])) > records.indexOf(latest) &&
    recordsOf(dataset, "rogue").some(({ name }) => tips.has(name))
  );
}

/** Bremer values, rogues and synapomorphies belong on a consensus, and not on the first of many trees. */
export function withConsensusToDraw(dataset: Dataset, choice: TreeChoice, reporter: Reporter): Dataset {
  if (choice.role !== undefined || choice.tree !== undefined || !isWanted(dataset)) return dataset;
  const earlier: DatasetConsensusOptions = latestRun(dataset, "mx-consensus")?.options ?? {};
  // After mx-rogue, the consensus takes its settings from that run.
  const kept = latestRun(dataset, "mx-rogue", "mx-consensus")?.tool === "mx-consensus" ? earlier : {};
  const support = treesOf(dataset, "replicate").length > 0 ? earlier.support : undefined;
  const made = addConsensus(dataset, { ...kept, outgroup: undefined, support }, reporter);
  reporter.notice(
    `drawing the ${made.options.rule} consensus of the ${made.options.role} trees; mx-consensus makes another, and --tree N draws one tree`,
  );
  return made.dataset;
}
