// Builds the consensus of a set of trees, with support for its groups.
import { DataError, UsageError } from "../model/errors.js";
import { NameIndex, nameKey } from "../model/names.js";
import { type Split, splitMembers, treeFromSplits } from "../model/splits.js";
import { type TreeNode, tipNames } from "../model/tree.js";
import { suggestion } from "../model/wording.js";
import { asTree, forEachTree, type Sample, SplitCounts, type TreeOrNewick } from "./count-splits.js";

export const CONSENSUS_RULES = ["strict", "majority"] as const;
export type ConsensusRule = (typeof CONSENSUS_RULES)[number];

export const SUPPORT_MEASURES = ["frequency", "gc"] as const;
export type SupportMeasure = (typeof SUPPORT_MEASURES)[number];

export interface ConsensusOptions {
  /** Default: majority if there is a `threshold`, else strict. */
  rule?: ConsensusRule;
  /** A group of the majority rule is in more than half of the trees, and in at least this percentage. */
  threshold?: number;
  /** The order and spelling of the taxa. Those that are not in it follow, sorted by name. */
  taxa?: readonly string[];
  /** Default: the first taxon. */
  outgroup?: string;
  /** Label the groups with this measure. Default: frequency if there are `replicates`, else no labels. */
  support?: SupportMeasure;
  /** The trees that support is counted in. Default: the trees themselves. */
  replicates?: readonly TreeOrNewick[];
  /** What messages call one of the trees. Default: "tree". */
  noun?: string;
}

export interface SupportedGroup {
  /** The side of the branch away from the outgroup. */
  readonly taxa: string[];
  /** The label on the tree: the measure asked for, as a whole percentage. */
  support: number;
  frequency: number;
  /** Only where it is the measure asked for. */
  gc?: number;
}

export interface Consensus {
  /** As (outgroup, (the rest)), with children in the order of their earliest taxa. */
  tree: TreeNode;
  /** The outgroup first. */
  taxa: string[];
  /** The number of branches with two or more taxa on each side. */
  groupCount: number;
  /** In the order in which their brackets open. Empty if no support was asked for. */
  groups: SupportedGroup[];
}

/** A threshold of 50 to 100, or a proportion of 0.5 to 1, as a percentage. */
export function thresholdPercentage(threshold: number): number {
  if (threshold >= 50 && threshold <= 100) return threshold;
  // 0.57 * 100 is not 57.
  if (threshold >= 0.5 && threshold <= 1) return Number((threshold * 100).toPrecision(15));
  throw new UsageError(
    `--threshold takes a percentage from 50 to 100, or a proportion from 0.5 to 1, not ${threshold}: ` +
      "groups in fewer than half of the trees may contradict each other",
  );
}

function treesNeeded(total: number, { rule, threshold }: ConsensusOptions): number {
  if (rule === "strict" && threshold !== undefined) {
    throw new UsageError("--threshold does not apply with --rule strict");
  }
  if (rule !== "majority" && threshold === undefined) return total;
  const share = Number(((thresholdPercentage(threshold ?? 50) * total) / 100).toPrecision(15));
  return Math.max(Math.floor(total / 2) + 1, Math.ceil(share));
}

/** The tree's taxa in an order that owes nothing to the tree: that of `known`, then by name. */
export function orderedTaxa(tree: TreeNode, known: readonly string[], source: string): string[] {
  const tips = new Map(tipNames(tree).map((name) => [nameKey(name), name]));
  if (tips.has("")) throw new DataError(`${source} has a tip with no name`);
  const listedTips = known.filter((name) => tips.delete(nameKey(name)));
  const others = [...tips].sort(([a], [b]) => (a < b ? -1 : 1));
  return listedTips.concat(others.map(([, name]) => name));
}

function outgroupFirst(names: string[], outgroup: string | undefined): string[] {
  if (outgroup === undefined) return names;
  const position = new NameIndex(names).find(outgroup);
  if (position === undefined) {
    throw new DataError(`the outgroup "${outgroup}" is not in the trees${suggestion(outgroup, names)}`);
  }
  return [names[position], ...names.toSpliced(position, 1)];
}

function supportOf(
  split: Split,
  counts: SplitCounts,
  total: number,
  measure: SupportMeasure,
): Omit<SupportedGroup, "taxa"> {
  const count = counts.countOf(split);
  const frequency = (100 * count) / total;
  if (measure === "frequency") return { support: Math.round(frequency), frequency };
  // Goloboff et al. (2003): the group's frequency less that of its most frequent contradictor.
  const gc = (100 * (count - counts.strongestRival(split, total))) / total;
  return { support: Math.round(gc) || 0, frequency, gc };
}

/** Preorder. A group's earliest taxon is the first tip within its brackets. */
function inTreeOrder(splits: readonly Split[], tree: TreeNode, taxa: NameIndex): Split[] {
  const turns = new Int32Array(taxa.names.length);
  tipNames(tree).forEach((name, turn) => {
    turns[taxa.find(name) as number] = turn;
  });
  return splits
    .map((split) => {
      const members = splitMembers(split);
      return { split, turn: turns[members[0]], size: members.length };
    })
    .sort((a, b) => a.turn - b.turn || b.size - a.size)
    .map(({ split }) => split);
}

/** The strict or majority-rule consensus of trees on the same taxa. Their order and rooting do not matter. */
export function consensusOf(trees: readonly TreeOrNewick[], options: ConsensusOptions = {}): Consensus {
  if (trees.length === 0) throw new DataError("a consensus needs at least one tree");
  if (options.replicates?.length === 0) throw new DataError("support needs at least one replicate");
  const sample: Sample = { trees, noun: options.noun ?? "tree" };
  const home = `${sample.noun} 1`;
  const names = outgroupFirst(
    orderedTaxa(asTree(trees[0], home), options.taxa ?? [], home),
    options.outgroup,
  );
  const taxa = new NameIndex(names);
  const { replicates, support = replicates && "frequency" } = options;

  const needed = treesNeeded(trees.length, options);
  const rivalsWanted = support === "gc" && replicates === undefined;
  let counts = new SplitCounts();
  forEachTree(sample, taxa, home, (splits, position) =>
    counts.add(splits, rivalsWanted || trees.length - position >= needed),
  );
  const kept = counts.inAtLeast(needed);
  const summary = { taxa: names, groupCount: kept.length };
  if (support === undefined) return { tree: treeFromSplits(kept, names), ...summary, groups: [] };

  if (replicates !== undefined) {
    counts = new SplitCounts(kept);
    forEachTree({ trees: replicates, noun: "replicate tree" }, taxa, home, (splits) =>
      counts.add(splits, support === "gc"),
    );
  }
  const total = (replicates ?? trees).length;
  const supports = new Map(kept.map((split) => [split, supportOf(split, counts, total, support)]));
  const tree = treeFromSplits(kept, names, (split) => String(supports.get(split)?.support));
  const groups = inTreeOrder(kept, tree, taxa).map((split) => ({
    // Listed on demand: the groups of a ladder hold n²/2 names between them.
    get taxa() {
      return splitMembers(split).map((position) => names[position]);
    },
    ...(supports.get(split) as Omit<SupportedGroup, "taxa">),
  }));
  return { tree, ...summary, groups };
}
