// Adds the consensus of a dataset's trees to its records.

import { DataError } from "../model/errors.js";
import { GroupFinder } from "../model/group-finder.js";
import { NameIndex } from "../model/names.js";
import { formatNewick } from "../model/newick.js";
import { recordedOutgroup, remainingOutgroup } from "../model/outgroup.js";
import { type Reporter, silentReporter } from "../model/reporter.js";
import { tipNames } from "../model/tree.js";
import { counted, listed } from "../model/wording.js";
import { caveatsOf } from "../stream/caveats.js";
import {
  type Dataset,
  latestRun,
  recordsOf,
  treesOf,
  withoutRecords,
  withRecords,
} from "../stream/dataset.js";
import type { GroupRecord, TreeRecord, TreeRole } from "../stream/records/index.js";
import { withoutTrees } from "../stream/replace-trees.js";
import { unkeptConsensus } from "../stream/search-result.js";
import {
  type Consensus,
  type ConsensusRule,
  consensusOf,
  partedTaxa,
  type SupportedGroup,
  type SupportMeasure,
  thresholdPercentage,
} from "./consensus.js";
import { asTree } from "./count-splits.js";
import { withReducedReplicates } from "./reduced-replicates.js";
import { chosenRole, sampleOf } from "./sample.js";
import { usualOutgroup } from "./usual-root.js";

export interface DatasetConsensusOptions {
  /** Default: best; failing that, replicate; failing that, input. After mx-rogue, its role, rule and burn-in. */
  role?: TreeRole;
  /** Default: majority for replicates or with a `threshold`, else strict. */
  rule?: ConsensusRule;
  threshold?: number;
  support?: SupportMeasure;
  /** A taxon, or a list. Default: that of an earlier run; else the root that all the trees share; else the first taxon. */
  outgroup?: string;
  /** How many trees to pass over at the start of each run; below 1, what share of them. */
  burnin?: number;
  /** Make the consensus of all the taxa, though there are `rogue` records. */
  keepRogues?: boolean;
}

export interface DatasetConsensus {
  /** With the consensus tree and its groups in place of any earlier ones. */
  dataset: Dataset;
  /** The options in force. */
  options: DatasetConsensusOptions & { role: TreeRole; rule: ConsensusRule; outgroup: string };
  result: { trees: number; groups: number; replicates?: number; rogues?: string[] };
}

/** What the search knew of the equally short trees that it had no room for, while that still holds. */
function unkeptTrees(dataset: Dataset, taxa: NameIndex): string[] {
  const strictConsensus = unkeptConsensus(dataset);
  if (strictConsensus === undefined) return [];
  const names = tipNames(asTree(strictConsensus, "the strictConsensus of the mx-search run"));
  return names.length === taxa.names.length && names.every((name) => taxa.find(name) !== undefined)
    ? [strictConsensus]
    : [];
}

/** How mx-rogue judged the trees, unless they have been replaced or a search has come since. */
function rogueSettings(dataset: Dataset): DatasetConsensusOptions {
  const run = latestRun(dataset, "mx-rogue");
  if (run === undefined) return {};
  const { role, rule, burnin } = run.options as DatasetConsensusOptions;
  const since = dataset.records.slice(dataset.records.indexOf(run));
  const isOutdated = since.some((record) => record.type === "tree" && [role, "best"].includes(record.role));
  return isOutdated || treesOf(dataset, role).length === 0 ? {} : { role, rule, burnin };
}

function settle(dataset: Dataset, asked: DatasetConsensusOptions, replicates: number) {
  const judged = rogueSettings(dataset);
  const role = chosenRole(dataset, asked.role ?? judged.role);
  const inherited = role === judged.role ? judged : {};
  const usualRule = inherited.rule ?? (role === "replicate" ? "majority" : "strict");
  const rule = asked.rule ?? (asked.threshold === undefined ? usualRule : "majority");
  const threshold = rule === "majority" ? thresholdPercentage(asked.threshold ?? 50) : asked.threshold;
  const labelled = replicates > 0 || rule === "majority";
  if (asked.support !== undefined && !labelled) {
    throw new DataError(
      `--support needs replicates, and dataset "${dataset.header.name}" has none: pipe it through mx-boot, ` +
        `or count groups in its ${role} trees with --rule majority`,
    );
  }
  const support = labelled ? (asked.support ?? "frequency") : undefined;
  return { role, rule, threshold, support, burnin: asked.burnin ?? inherited.burnin };
}

/** The outgroup that was asked for, less any rogues. */
function askedOutgroup(outgroup: string, taxa: NameIndex, kept: readonly string[]): string {
  const recorded = recordedOutgroup(outgroup, taxa, "the trees");
  const remaining = remainingOutgroup(recorded, new NameIndex(kept));
  if (remaining !== undefined) return remaining;
  throw new DataError(
    `--outgroup: the reduced consensus lacks ${recorded}; name another, give it to mx-rogue --keep, or use --keep-rogues`,
  );
}

/** Whether the stream's synapomorphies were listed for these very groups, of the same trees and taxa. */
function synapomorphiesHold(dataset: Dataset, consensus: Consensus, role: TreeRole): boolean {
  const listedChanges = recordsOf(dataset, "synapomorphy");
  const earlier = treesOf(dataset, "consensus").at(-1);
  if (listedChanges.length === 0) return true;
  if ((latestRun(dataset, "mx-consensus")?.options.role ?? role) !== role) return false;
  const finder = new GroupFinder(consensus.tree);
  const taxa = earlier
    ? tipNames(asTree(earlier.newick, "the consensus"))
    : recordsOf(dataset, "taxon").map(({ name }) => name);
  const hasSameTaxa = taxa.length === consensus.taxa.length && taxa.every((name) => finder.has(name));
  const hasSameGroups =
    earlier === undefined || consensusOf([earlier.newick]).groupCount === consensus.groupCount;
  return hasSameTaxa && hasSameGroups && listedChanges.every((change) => finder.find(change.taxa)?.below);
}

/** Spreading the group would list its taxa at once; they are wanted only while the record is being written. */
function groupRecord(group: SupportedGroup): GroupRecord {
  return Object.defineProperties({ type: "group" }, Object.getOwnPropertyDescriptors(group)) as GroupRecord;
}

/** What mx-consensus does to one whole dataset. */
export function addConsensus(
  dataset: Dataset,
  asked: DatasetConsensusOptions = {},
  reporter: Reporter = silentReporter,
): DatasetConsensus {
  const named = asked.keepRogues ? [] : recordsOf(dataset, "rogue").map(({ name }) => name);
  const pruned = withReducedReplicates(dataset, named);
  const replicates = treesOf(pruned, "replicate").map((tree) => tree.newick);
  const settled = settle(dataset, asked, replicates.length);
  const { role, rule, threshold } = settled;
  const { trees, sample, taxa } = sampleOf(pruned, role, settled.burnin, reporter);
  const [kept, rogues] = partedTaxa(taxa.names, named);
  const isStrict = rule === "strict" || threshold === 100;
  const isReduced = rogues.length > 0;
  // The trees that were not kept may differ only in the rogues, so their consensus says nothing of a reduced one.
  const unkept = role === "best" && isStrict && !isReduced ? unkeptTrees(dataset, taxa) : [];
  const consensus = consensusOf(sample.trees.concat(unkept), {
    ...settled,
    taxa: taxa.names,
    without: rogues,
    outgroup:
      asked.outgroup === undefined
        ? usualOutgroup(dataset, sample, kept, rogues)
        : askedOutgroup(asked.outgroup, taxa, kept),
    replicates: role === "replicate" || replicates.length === 0 ? undefined : replicates,
    noun: sample.noun,
  });
  for (const warning of consensus.warnings) reporter.warn(warning);
  for (const { message } of caveatsOf(dataset, { role, isStrict, isReduced })) reporter.warn(message);

  const keepsChanges = synapomorphiesHold(dataset, consensus, role);
  if (!keepsChanges)
    reporter.warn(
      "the synapomorphies were of another consensus, and are dropped; run mx-anc --common after this",
    );
  const rest = withoutRecords(
    withoutTrees(dataset, ["consensus"]),
    ({ type }) => type === "group" || (type === "synapomorphy" && !keepsChanges),
  );
  const tree: TreeRecord = { type: "tree", role: "consensus", newick: formatNewick(consensus.tree) };
  if (trees.some((source) => source.incomplete)) tree.incomplete = true;
  // How often a group occurs among equally short trees is no measure of support, so it makes no table unasked.
  const tabulated = replicates.length > 0 || asked.support !== undefined ? consensus.groups : [];
  return {
    dataset: withRecords(rest, [tree, ...tabulated.map(groupRecord)]),
    options: { ...settled, outgroup: consensus.outgroup, keepRogues: asked.keepRogues || undefined },
    result: {
      trees: trees.length,
      groups: consensus.groupCount,
      replicates: replicates.length || undefined,
      rogues: isReduced ? rogues : undefined,
    },
  };
}

/** The result in one line, for a person. */
export function describeConsensus({ dataset, options, result }: DatasetConsensus): string {
  const rule = options.rule === "strict" ? "strict" : `${options.threshold}% majority-rule`;
  const trees = counted(result.trees, `${options.role} tree`);
  const support =
    result.replicates === undefined || options.role === "replicate"
      ? ""
      : `, with support from ${counted(result.replicates, "replicate")}`;
  const pruned = result.rogues ? `, reduced by pruning ${listed(result.rogues, 5)},` : "";
  return `${dataset.header.name}: the ${rule} consensus of ${trees}${pruned} has ${counted(result.groups, "group")}${support}`;
}
