// Adds to a dataset the synapomorphies that its shortest trees have in common.

import { consensusOf } from "../../consensus/consensus.js";
import { addConsensus } from "../../consensus/dataset-consensus.js";
import { DataError, UsageError } from "../../model/errors.js";
import { NameIndex } from "../../model/names.js";
import { type Reporter, silentReporter } from "../../model/reporter.js";
import { splitsOf } from "../../model/splits.js";
import { type TreeNode, tipNames } from "../../model/tree.js";
import { counted } from "../../model/wording.js";
import { type Criterion, outgroupPosition } from "../../parsimony/criterion.js";
import { flattenTree } from "../../parsimony/score/flat-tree.js";
import { rootedOnOutgroup } from "../../parsimony/score/rooting.js";
import { parseTree, treeSource } from "../../parsimony/score/score-trees.js";
import { TreeScorer } from "../../parsimony/score/tree-scorer.js";
import { rerootDataset } from "../../select/reroot.js";
import { chosenTrees, requireTrees } from "../../stream/choose-trees.js";
import { type Dataset, matrixOf, recordsOf, treesOf, withoutRecords } from "../../stream/dataset.js";
import type { TreeRecord, TreeRole } from "../../stream/records/index.js";
import { isSameScore, runOfBestTrees } from "../../stream/search-result.js";
import { withoutScore } from "../../stream/stale.js";
import type { AncestorOptions } from "../add-ancestors.js";
import { findSynapomorphies, type NamedTree } from "./synapomorphies.js";

/** `role` is best by default, and failing that input. `reroot` roots the consensus. */
export type SynapomorphyOptions = Pick<AncestorOptions, "role" | "reroot" | "scoredUnder" | "reporter">;

export interface SynapomorphyResult {
  dataset: Dataset;
  /** Of the trees that were optimised. */
  role: TreeRole;
  /** How many they were. */
  trees: number;
  /** They are not all the shortest trees: the search had no room for more, or was cut short. */
  partial: boolean;
}

interface Source {
  record: TreeRecord;
  source: string;
}

function chosenSources(dataset: Dataset, asked: TreeRole | undefined): Source[] {
  if (asked === "consensus") {
    throw new UsageError("--common optimises the shortest trees, never their consensus; leave out --role");
  }
  const all = requireTrees(dataset);
  const role = asked ?? (["best", "input"] as const).find((some) => all.some((tree) => tree.role === some));
  if (role === undefined) {
    throw new DataError(
      `--common needs the shortest trees, and dataset "${dataset.header.name}" has no best or input trees; ` +
        "pipe it through mx-search, or choose others with --role",
    );
  }
  const chosen = new Set(chosenTrees(dataset, role));
  return all.flatMap((record, at) =>
    chosen.has(record) ? [{ record, source: treeSource(record, at + 1) }] : [],
  );
}

/** Collapsed branches would force changes apart, so it is the binary form that has the tree's score. */
function scoredForm({ record, source }: Source): TreeNode {
  return parseTree(record.resolved ?? record.newick, source);
}

/** Files of shortest trees often end with their strict consensus, which is left out. Other longer trees get a warning. */
function withoutOwnConsensus(sources: Source[], scores: number[], reporter: Reporter): Source[] {
  const least = scores.reduce((a, b) => Math.min(a, b));
  const longer = sources.filter((_, at) => !isSameScore(scores[at], least));
  if (longer.length === 0 || least === Infinity) return sources;
  const { groupCount, taxa } = consensusOf(sources.map(({ record }) => record.resolved ?? record.newick));
  const names = new NameIndex(taxa);
  const summary = longer.findLast((some) => splitsOf(scoredForm(some), names).length === groupCount);
  if (summary !== undefined)
    reporter.notice(`${summary.source} is left out: it is the strict consensus of the others, and longer`);
  const others = longer.length - (summary === undefined ? 0 : 1);
  if (others > 0) {
    reporter.warn(
      `the trees are not equally short: ${counted(others, "tree")} of them score above the best, ${least}. All count ` +
        "alike here; check that --gap, --criterion and the characters' settings are those of the search",
    );
  }
  return sources.filter((some) => some !== summary);
}

/** Why the trees may not be all the shortest. */
function doubtsAbout(dataset: Dataset, sources: Source[]): string[] {
  const search = sources[0].record.role === "best" ? runOfBestTrees(dataset) : undefined;
  const runs = recordsOf(dataset, "run");
  // mx-bremer goes on with the search, and may gather other trees.
  const gathered =
    search && runs.slice(runs.indexOf(search)).findLast(({ result }) => result?.bufferFull !== undefined);
  const doubts: string[] = [];
  if (sources.some(({ record }) => record.incomplete))
    doubts.push("the search was interrupted, so shorter trees may exist");
  else if (search?.result?.stopped !== undefined)
    doubts.push("the search was cut short by a limit or a target");
  if (gathered?.result?.bufferFull)
    doubts.push("the search found more trees than it kept (raise its --max-trees)");
  return doubts;
}

/** The dataset with a consensus that is rooted as asked: its own, or else the strict one. */
function withConsensus(
  dataset: Dataset,
  role: TreeRole,
  scorer: TreeScorer,
  reroot: boolean,
  reporter: Reporter,
): Dataset {
  const outgroup = reroot ? scorer.criterion.outgroup : undefined;
  if (treesOf(dataset, "consensus").length > 0) {
    return outgroup === undefined ? dataset : rerootDataset(dataset, outgroup, reporter).dataset;
  }
  reporter.notice(`the stream has no consensus, so the strict one of its ${role} trees is added`);
  return addConsensus(dataset, { role, rule: "strict", outgroup }, reporter).dataset;
}

function reportRoot(
  consensus: TreeNode,
  { needsRoot, names, criterion }: TreeScorer,
  reporter: Reporter,
): void {
  const sides = consensus.children.map(tipNames);
  const scoredOn = outgroupPosition(criterion, names.names);
  if (needsRoot && !sides.some((side) => side.length === 1 && names.find(side[0]) === scoredOn)) {
    reporter.warn(
      `asymmetric step matrices are optimised from "${names.names[scoredOn]}", as they are scored, but the ` +
        "consensus is rooted elsewhere: between the two roots their changes are listed back to front",
    );
  }
  if (sides.length === 2 && sides.every((side) => side.length > 1)) {
    reporter.notice(
      "changes between the outgroup and the ingroup have no known direction, and are not listed; " +
        "for the ingroup's synapomorphies, give just the most distant taxon as --outgroup",
    );
  }
}

/** The dataset with `synapomorphy` records in place of any earlier ones, and with a consensus if it had none. */
export function addSynapomorphies(
  dataset: Dataset,
  criterion: Criterion,
  options: SynapomorphyOptions = {},
): SynapomorphyResult {
  const { reporter = silentReporter, reroot = false } = options;
  const scorer = new TreeScorer(matrixOf(dataset), criterion, reporter);
  const keepScores = scorer.agreesWith(options.scoredUnder ?? criterion);
  const given = chosenSources(dataset, options.role);
  const { role } = given[0].record;
  const isScored = keepScores && given.every(({ record }) => record.score !== undefined);
  if (role === "best" && !isScored) {
    reporter.warn(
      "the criterion or the matrix has changed since the search, so its trees may no longer be the shortest",
    );
  }
  const cleared = withoutRecords(dataset, ({ type }) => type === "synapomorphy");
  const summed = withConsensus(cleared, role, scorer, reroot, reporter);
  const consensus = parseTree((treesOf(summed, "consensus").at(-1) as TreeRecord).newick, "the consensus");
  const scores = given.map((some) =>
    isScored ? (some.record.score as number) : scorer.score(scoredForm(some), some.source).score,
  );
  const sources = withoutOwnConsensus(given, scores, reporter);

  function* trees(): Generator<NamedTree> {
    for (const [at, some] of sources.entries()) {
      reporter.progress({ fraction: at / sources.length, text: `tree ${at + 1} of ${sources.length}` });
      const tree = flattenTree(scoredForm(some), scorer.names, some.source);
      yield {
        tree: scorer.needsRoot ? rootedOnOutgroup(tree, scorer.names, criterion.outgroup) : tree,
        source: some.source,
      };
    }
  }
  const records = findSynapomorphies(scorer, consensus, trees());
  reportRoot(consensus, scorer, reporter);
  const doubts = doubtsAbout(dataset, sources);
  if (doubts.length > 0) {
    reporter.warn(
      `${doubts.join(", and ")}: a change in "all" trees is in all of these ${sources.length}, and others may lack it`,
    );
  }
  const kept = summed.records.map((record) =>
    record.type === "tree" && !keepScores ? withoutScore(record) : record,
  );
  return {
    dataset: { ...summed, records: kept.concat(records) },
    role,
    trees: sources.length,
    partial: doubts.length > 0,
  };
}
