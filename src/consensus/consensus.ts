// Builds the consensus of a set of trees, with support for its groups.
import { DataError, UsageError } from "../model/errors.js";
import { NameIndex, nameKey } from "../model/names.js";
import { outgroupPositions, outgroupRooting, rootingWarnings } from "../model/outgroup.js";
import { type Split, splitMembers, treeFromSplits } from "../model/splits.js";
import { formatTaxonList } from "../model/taxon-list.js";
import { foldTree, isTip, postorder, preorder, type TreeNode, tipNames } from "../model/tree.js";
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
  /** A taxon, or a list of several. Default: the first taxon. */
  outgroup?: string;
  /** Prune these taxa from every tree and replicate first, which gives a reduced consensus. */
  without?: readonly string[];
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
  /** The outgroup's first taxon first. */
  taxa: string[];
  /** In the spelling of `taxa`. */
  outgroup: string;
  /** That the outgroup is not a group, if it is not. */
  warnings: string[];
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

/** How many of `total` trees must have a group. */
export function treesNeeded(total: number, { rule, threshold }: ConsensusOptions): number {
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

/** The names that stay, and those in `without`. */
export function partedTaxa(names: readonly string[], without: readonly string[] = []): [string[], string[]] {
  const pruned = new Set(without.map(nameKey));
  const isPruned = (name: string): boolean => pruned.size > 0 && pruned.has(nameKey(name));
  const kept = names.filter((name) => !isPruned(name));
  if (kept.length === 0) throw new DataError("no taxon is left for the consensus");
  return [kept, names.filter(isPruned)];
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

/** Puts its support in place of the number of each node's split, and lists the groups in preorder. */
function labelGroups(
  tree: TreeNode,
  splits: readonly Split[],
  names: readonly string[],
  measure: (split: Split) => Omit<SupportedGroup, "taxa">,
): SupportedGroup[] {
  // A split lists the side away from the first taxon, which is the wrong side for the nodes above that taxon.
  const aboveFirst = new Set<TreeNode>();
  for (const node of postorder(tree)) {
    if (isTip(node) ? node.name === names[0] : node.children.some((child) => aboveFirst.has(child)))
      aboveFirst.add(node);
  }
  return preorder(tree).flatMap((node) => {
    if (isTip(node) || node.name === undefined) return [];
    const split = splits[Number(node.name)];
    const support = measure(split);
    node.name = String(support.support);
    return {
      // Listed on demand: the groups of a ladder hold n²/2 names between them.
      get taxa() {
        const members = splitMembers(split);
        if (!aboveFirst.has(node)) return members.map((position) => names[position]);
        const others = new Set(members);
        return names.filter((_, position) => !others.has(position));
      },
      ...support,
    };
  });
}

/** The tree rooted on several taxa, with the children below the root in the order of their earliest `taxa`. */
function rootedOnSeveral(
  tree: TreeNode,
  outgroup: string,
  taxa: NameIndex,
): Pick<Consensus, "tree" | "warnings"> {
  const rooting = outgroupRooting(tree, outgroup);
  const { root } = rooting;
  foldTree<number>(root, (node, earliest) => {
    if (isTip(node)) return taxa.find(node.name as string) as number;
    const order = [...earliest.keys()].sort((a, b) => earliest[a] - earliest[b]);
    if (node !== root) node.children = order.map((child) => node.children[child]);
    return earliest[order[0]];
  });
  // The two sides of the root are one split, and the ingroup bears its label.
  if (root.children.length === 2 && !isTip(root.children[0])) root.children[0].name = undefined;
  return { tree: root, warnings: rootingWarnings(rooting, "the consensus") };
}

/** The strict or majority-rule consensus of trees on the same taxa. Their order and rooting do not matter. */
export function consensusOf(trees: readonly TreeOrNewick[], options: ConsensusOptions = {}): Consensus {
  if (trees.length === 0) throw new DataError("a consensus needs at least one tree");
  if (options.replicates?.length === 0) throw new DataError("support needs at least one replicate");
  const sample: Sample = { trees, noun: options.noun ?? "tree" };
  const home = `${sample.noun} 1`;
  const [staying, pruned] = partedTaxa(
    orderedTaxa(asTree(trees[0], home), options.taxa ?? [], home),
    options.without,
  );
  const inOrder = new NameIndex(staying);
  const outgroupAt =
    options.outgroup === undefined ? [0] : outgroupPositions(options.outgroup, inOrder, "the trees");
  const outgroup = formatTaxonList(outgroupAt, inOrder);
  const names = [staying[outgroupAt[0]], ...staying.toSpliced(outgroupAt[0], 1)];
  const taxa = new NameIndex(names.concat(pruned));
  const { replicates, support = replicates && "frequency" } = options;
  const countIn = (
    counted: Sample,
    counts: SplitCounts,
    admitNew: (position: number) => boolean,
  ): SplitCounts => {
    forEachTree(
      counted,
      taxa,
      home,
      (splits, position) => counts.add(splits, admitNew(position)),
      names.length,
    );
    return counts;
  };

  const needed = treesNeeded(trees.length, options);
  const rivalsWanted = support === "gc" && replicates === undefined;
  const inTrees = countIn(
    sample,
    new SplitCounts(),
    (position) => rivalsWanted || trees.length - position >= needed,
  );
  const kept = inTrees.inAtLeast(needed);
  const numbers = new Map(support && kept.map((split, number) => [split, String(number)]));
  const onFirst = treeFromSplits(kept, names, (split) => numbers.get(split));
  const rooted =
    outgroupAt.length > 1 ? rootedOnSeveral(onFirst, outgroup, inOrder) : { tree: onFirst, warnings: [] };
  const summary = { ...rooted, taxa: names, outgroup, groupCount: kept.length };
  if (support === undefined) return { ...summary, groups: [] };

  const counts = replicates
    ? countIn({ trees: replicates, noun: "replicate tree" }, new SplitCounts(kept), () => support === "gc")
    : inTrees;
  const total = (replicates ?? trees).length;
  const groups = labelGroups(rooted.tree, kept, names, (split) => supportOf(split, counts, total, support));
  return { ...summary, groups };
}
