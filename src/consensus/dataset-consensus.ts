// Adds the consensus of a dataset's trees to its records.

import { DataError } from "../model/errors.js";
import { nameKey } from "../model/names.js";
import { formatNewick } from "../model/newick.js";
import { type Reporter, silentReporter } from "../model/reporter.js";
import { tipNames } from "../model/tree.js";
import { counted } from "../model/wording.js";
import {
  type Dataset,
  latestRun,
  recordsOf,
  treesOf,
  withoutRecords,
  withRecords,
} from "../stream/dataset.js";
import type { GroupRecord, TreeRecord, TreeRole } from "../stream/records/index.js";
import {
  type ConsensusRule,
  consensusOf,
  type SupportedGroup,
  type SupportMeasure,
  thresholdPercentage,
} from "./consensus.js";
import { asTree } from "./count-splits.js";
import { isSameScore } from "./merge-search.js";

export interface DatasetConsensusOptions {
  /** Default: best; failing that, replicate; failing that, input. */
  role?: TreeRole;
  /** Default: majority for replicates or with a `threshold`, else strict. */
  rule?: ConsensusRule;
  threshold?: number;
  support?: SupportMeasure;
  /** Default: that of an earlier run, else the first taxon. */
  outgroup?: string;
}

export interface DatasetConsensus {
  /** With the consensus tree and its groups in place of any earlier ones. */
  dataset: Dataset;
  /** The options in force. */
  options: DatasetConsensusOptions & { role: TreeRole; rule: ConsensusRule; outgroup: string };
  result: { trees: number; groups: number; replicates?: number };
}

const DEFAULT_ROLES: readonly TreeRole[] = ["best", "replicate", "input"];

function chosenRole(dataset: Dataset, asked: TreeRole | undefined): TreeRole {
  const present = new Set(treesOf(dataset).map((tree) => tree.role));
  const role = (asked === undefined ? DEFAULT_ROLES : [asked]).find((candidate) => present.has(candidate));
  if (role !== undefined) return role;
  const name = `dataset "${dataset.header.name}"`;
  if (present.size === 0) {
    throw new DataError(`${name} has no trees: pipe it through mx-search, or give mx-read a tree file`);
  }
  throw new DataError(
    `${name} has no ${asked ?? "best, replicate or input"} trees, only ${[...present].join(" and ")} ones: ` +
      "choose those with --role, or make others with mx-search or mx-boot",
  );
}

function upstreamOutgroup(dataset: Dataset, tips: ReadonlySet<string>): string | undefined {
  const named = recordsOf(dataset, "run").map((run) => run.options.outgroup);
  const outgroup = named.findLast((name) => typeof name === "string");
  return outgroup !== undefined && tips.has(nameKey(outgroup)) ? outgroup : undefined;
}

/** What the search knew of the equally short trees that it had no room for, while that still holds. */
function unkeptTrees(dataset: Dataset, best: readonly TreeRecord[], tips: ReadonlySet<string>): string[] {
  const { strictConsensus, score } = latestRun(dataset, "mx-search")?.result ?? {};
  if (typeof strictConsensus !== "string" || !best.every((tree) => isSameScore(tree.score, score))) return [];
  const names = tipNames(asTree(strictConsensus, "the strictConsensus of the mx-search run"));
  return names.length === tips.size && names.every((name) => tips.has(nameKey(name)))
    ? [strictConsensus]
    : [];
}

function settle(dataset: Dataset, asked: DatasetConsensusOptions, replicates: number) {
  const role = chosenRole(dataset, asked.role);
  const rule = asked.rule ?? (role === "replicate" || asked.threshold !== undefined ? "majority" : "strict");
  const threshold = rule === "majority" ? thresholdPercentage(asked.threshold ?? 50) : asked.threshold;
  const labelled = replicates > 0 || rule === "majority";
  if (asked.support !== undefined && !labelled) {
    throw new DataError(
      `--support needs replicates, and dataset "${dataset.header.name}" has none: pipe it through mx-boot, ` +
        `or count groups in its ${role} trees with --rule majority`,
    );
  }
  return { role, rule, threshold, support: labelled ? (asked.support ?? "frequency") : undefined };
}

function warnOfDoubts(dataset: Dataset, role: TreeRole, isStrict: boolean, reporter: Reporter): void {
  const replicates = treesOf(dataset, "replicate").length;
  const planned = latestRun(dataset, "mx-boot")?.options.replicates;
  if (typeof planned === "number" && replicates > 0 && replicates !== planned) {
    reporter.warn(
      `support is counted in ${counted(replicates, "replicate")}; mx-boot was asked for ${planned}`,
    );
  }
  if (treesOf(dataset, role).some((tree) => tree.incomplete)) {
    reporter.warn("the search was interrupted, so these may not be the shortest trees");
  }
  if (role === "best" && !isStrict && latestRun(dataset, "mx-search")?.result?.bufferFull) {
    reporter.warn(
      "the search found more trees than it kept, and the majority is of the kept ones; raise --max-trees",
    );
  }
}

function withoutConsensus(dataset: Dataset): Dataset {
  const hadAncestors = treesOf(dataset, "consensus").some((tree) => tree.ancestors);
  return withoutRecords(dataset, (record) => {
    if (record.type === "tree") return record.role === "consensus";
    return record.type === "group" || (hadAncestors && (record.type === "node" || record.type === "change"));
  });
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
  const replicates = treesOf(dataset, "replicate").map((tree) => tree.newick);
  const settled = settle(dataset, asked, replicates.length);
  const { role, rule, threshold } = settled;
  const trees = treesOf(dataset, role);
  const tips = new Set(tipNames(asTree(trees[0].newick, `${role} tree 1`)).map(nameKey));
  const isStrict = rule === "strict" || threshold === 100;
  const unkept = role === "best" && isStrict ? unkeptTrees(dataset, trees, tips) : [];
  const consensus = consensusOf(trees.map((tree) => tree.newick).concat(unkept), {
    ...settled,
    taxa: recordsOf(dataset, "taxon").map((taxon) => taxon.name),
    outgroup: asked.outgroup ?? upstreamOutgroup(dataset, tips),
    replicates: role === "replicate" || replicates.length === 0 ? undefined : replicates,
    noun: `${role} tree`,
  });
  warnOfDoubts(dataset, role, isStrict, reporter);

  const tree: TreeRecord = { type: "tree", role: "consensus", newick: formatNewick(consensus.tree) };
  if (trees.some((source) => source.incomplete)) tree.incomplete = true;
  // How often a group occurs among equally short trees is no measure of support, so it makes no table unasked.
  const tabulated = replicates.length > 0 || asked.support !== undefined ? consensus.groups : [];
  return {
    dataset: withRecords(withoutConsensus(dataset), [tree, ...tabulated.map(groupRecord)]),
    options: { ...settled, outgroup: consensus.taxa[0] },
    result: { trees: trees.length, groups: consensus.groupCount, replicates: replicates.length || undefined },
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
  return `${dataset.header.name}: the ${rule} consensus of ${trees} has ${counted(result.groups, "group")}${support}`;
}
