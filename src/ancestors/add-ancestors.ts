// Chooses a dataset's tree and adds its ancestors by parsimony as records.

import { formatNewick } from "../model/newick.js";
import { type Reporter, silentReporter } from "../model/reporter.js";
import { formatTaxonList } from "../model/taxon-list.js";
import { numberNodes, preorder, type TreeNode } from "../model/tree.js";
import { type Criterion, outgroupPosition, roundScore } from "../parsimony/criterion.js";
import { flattenTree } from "../parsimony/score/flat-tree.js";
import { parseTree, treeSource, withScore } from "../parsimony/score/score-trees.js";
import { TreeScorer } from "../parsimony/score/tree-scorer.js";
import { chosenTree } from "../stream/choose-trees.js";
import { type Dataset, matrixOf, treesOf } from "../stream/dataset.js";
import type { StreamRecord, TreeRecord, TreeRole } from "../stream/records/index.js";
import type { Optimisation } from "./history.js";
import { withMarkedTree } from "./mark-tree.js";
import { type Ancestors, reconstructAncestors } from "./parsimony.js";
import { refuseToRerootDated, rootedOn } from "./rooting.js";

export interface AncestorOptions {
  /** Default: that of the latest stage's trees. */
  role?: TreeRole;
  /** Counts from 1 among the trees of that role. Default: 1. */
  tree?: number;
  /** Root the tree on the criterion's outgroup even if no character's length depends on it. */
  reroot?: boolean;
  /** Default: deltran. */
  optimise?: Optimisation;
  /** The criterion behind the dataset's scores. If it would give other scores, the other trees lose theirs. */
  scoredUnder?: Criterion;
  reporter?: Reporter;
}

export interface AncestorResult {
  dataset: Dataset;
  /** Of the tree that was chosen. */
  role: TreeRole;
  /** In weighted steps: the sum of the branch lengths, unless the tree is dated. */
  length: number;
}

/** The record's `newick`, unless its polytomies cost steps that its score does not include. */
function treeOfThatScore(
  record: TreeRecord,
  source: string,
  scorer: TreeScorer,
  reporter: Reporter,
): { given: TreeNode; isResolved: boolean } {
  const collapsed = parseTree(record.newick, source);
  if (record.resolved === undefined || record.role === "dated")
    return { given: collapsed, isResolved: false };
  const resolved = parseTree(record.resolved, source);
  const [asCollapsed, asResolved] = [collapsed, resolved].map(
    (tree) => scorer.score(tree, source).characters,
  );
  if (asCollapsed.every((steps, at) => !steps?.weight || steps.length === asResolved[at]?.length))
    return { given: collapsed, isResolved: false };
  reporter.warn(
    `${source} is longer with its branches collapsed, so its resolved form takes its place; ` +
      "the branches that this restores are one arbitrary choice among equally short ones",
  );
  return { given: resolved, isResolved: true };
}

function rooted(
  given: TreeNode,
  source: string,
  scorer: TreeScorer,
  reroot: boolean,
  reporter: Reporter,
): TreeNode {
  const { names, criterion, needsRoot } = scorer;
  const { outgroup } = criterion;
  const asked =
    reroot && outgroup !== undefined ? rootedOn(given, outgroup, names, source, reporter) : undefined;
  if (!needsRoot && (asked || !reroot)) return asked ?? given;
  // As in scoring: on one taxon, and on the tree's first if it lacks that.
  const { taxa } = flattenTree(given, names, source);
  const named = outgroupPosition(criterion, names.names);
  const row = taxa.includes(named) ? named : taxa[0];
  const root = rootedOn(asked ?? given, formatTaxonList([row], names), names, source, reporter);
  if (needsRoot && root !== (asked ?? given)) {
    reporter.notice(`${source} is now rooted on ${names.names[row]}, as asymmetric step matrices need`);
  }
  return root;
}

function ancestorRecords(root: TreeNode, { cells, ranges, changes }: Ancestors): StreamRecord[] {
  const numbers = numberNodes(root);
  const numberOf = (node: TreeNode): number => numbers.get(node) as number;
  return [
    ...[...cells].map(([node, own]) => ({
      type: "node" as const,
      number: numberOf(node),
      cells: own,
      ...(ranges.has(node) ? { ranges: ranges.get(node) } : {}),
    })),
    ...changes.map(({ node, character, ambiguous, ...change }) => ({
      type: "change" as const,
      character,
      branch: numberOf(node),
      ...change,
      ...(ambiguous ? { ambiguous } : {}),
    })),
  ];
}

/**
 * The dataset with one tree marked `ancestors`, and with its `node` and `change` records. The tree gets branch
 * lengths in steps, unless it is dated: then it keeps its lengths and its root.
 */
export function addAncestors(
  dataset: Dataset,
  criterion: Criterion,
  options: AncestorOptions = {},
): AncestorResult {
  const { reporter = silentReporter, reroot = false } = options;
  const scorer = new TreeScorer(matrixOf(dataset), criterion, reporter);
  const chosen = chosenTree(dataset, options.role, options.tree ?? 1);
  const source = treeSource(chosen, treesOf(dataset).indexOf(chosen) + 1);
  const isDated = chosen.role === "dated";
  const { given, isResolved } = treeOfThatScore(chosen, source, scorer, reporter);
  const root = isDated && !reroot ? given : rooted(given, source, scorer, reroot, reporter);
  refuseToRerootDated(chosen, given, root, source);
  if (
    chosen.role === "consensus" &&
    preorder(root).some((node) => node !== root && node.children.length > 2)
  ) {
    reporter.warn(
      "the consensus is optimised with its polytomies as they stand, which can give it changes that no shortest " +
        "tree has; --common lists the changes of the shortest trees, and --role best takes one of them",
    );
  }
  const ancestors = reconstructAncestors(scorer.matrix, root, criterion, source, options.optimise);

  root.length = undefined;
  let length = 0;
  for (const [node, steps] of ancestors.branchLengths) {
    node.length = steps;
    length += steps;
  }
  const complete = (base: TreeRecord): TreeRecord => {
    const drawn = isDated ? base : { ...base, newick: formatNewick(root) };
    if (isResolved) drawn.collapsed ??= chosen.newick;
    return withScore(drawn, scorer.score(root, source), chosen.lengths !== undefined);
  };
  const marking = {
    chosen,
    complete,
    records: ancestorRecords(root, ancestors),
    rerooted: root !== given,
    dropScores: !scorer.agreesWith(options.scoredUnder ?? criterion),
  };
  return {
    dataset: withMarkedTree(dataset, marking, reporter),
    role: chosen.role,
    length: roundScore(length),
  };
}
