// Chooses a dataset's tree and adds its ancestors as records.

import { DataError } from "../model/errors.js";
import { formatNewick } from "../model/newick.js";
import { type Reporter, silentReporter } from "../model/reporter.js";
import { numberNodes, type TreeNode } from "../model/tree.js";
import { type Criterion, roundScore } from "../parsimony/criterion.js";
import { flattenTree } from "../parsimony/score/flat-tree.js";
import { rootedOnOutgroup } from "../parsimony/score/rooting.js";
import { parseTree, treeSource, withScore } from "../parsimony/score/score-trees.js";
import { TreeScorer } from "../parsimony/score/tree-scorer.js";
import { chosenTree } from "../stream/choose-trees.js";
import { type Dataset, matrixOf, recordsOf, treesOf } from "../stream/dataset.js";
import { withoutDistances } from "../stream/distances.js";
import type { RecordType, StreamRecord, TreeRecord, TreeRole } from "../stream/records/index.js";
import { withoutScore } from "../stream/stale.js";
import { type Ancestors, reconstructAncestors } from "./parsimony.js";

export interface AncestorOptions {
  /** Default: that of the latest stage's trees. */
  role?: TreeRole;
  /** Counts from 1 among the trees of that role. Default: 1. */
  tree?: number;
  /** Root the tree on the criterion's outgroup even if no character's length depends on it. */
  reroot?: boolean;
  /** The criterion behind the dataset's scores. If it would give other scores, the other trees lose theirs. */
  scoredUnder?: Criterion;
  reporter?: Reporter;
}

export interface AncestorResult {
  dataset: Dataset;
  /** Of the tree that was chosen. */
  role: TreeRole;
  /** In weighted steps: the sum of the branch lengths. */
  length: number;
}

/** The record's `newick`, unless its polytomies cost steps that its score does not include. */
function treeOfThatScore(
  record: TreeRecord,
  source: string,
  scorer: TreeScorer,
  reporter: Reporter,
): TreeNode {
  const collapsed = parseTree(record.newick, source);
  if (record.resolved === undefined) return collapsed;
  const resolved = parseTree(record.resolved, source);
  const [asCollapsed, asResolved] = [collapsed, resolved].map(
    (tree) => scorer.score(tree, source).characters,
  );
  if (asCollapsed.every((steps, at) => !steps?.weight || steps.length === asResolved[at]?.length))
    return collapsed;
  reporter.warn(
    `${source} is longer with its branches collapsed, so its resolved form takes its place; ` +
      "the branches that this restores are one arbitrary choice among equally short ones",
  );
  return resolved;
}

function rooted(root: TreeNode, source: string, scorer: TreeScorer, options: AncestorOptions): TreeNode {
  const { names, criterion, needsRoot } = scorer;
  if (!options.reroot && !needsRoot) return root;
  const tree = flattenTree(root, names, source);
  const outgroup = names.find(criterion.outgroup ?? "");
  if (options.reroot && outgroup !== undefined && !tree.taxa.includes(outgroup)) {
    throw new DataError(`--outgroup: "${names.names[outgroup]}" is not in ${source}; name one of its taxa`);
  }
  const [newRoot] = rootedOnOutgroup(tree, names, criterion.outgroup).nodes;
  if (newRoot !== root && !options.reroot) {
    options.reporter?.notice(
      `${source} is now rooted on ${newRoot.children[0]?.name}, as asymmetric step matrices need`,
    );
  }
  return newRoot;
}

function ancestorRecords(root: TreeNode, { cells, changes }: Ancestors): StreamRecord[] {
  const numbers = numberNodes(root);
  const numberOf = (node: TreeNode): number => numbers.get(node) as number;
  return [
    ...[...cells].map(([node, own]) => ({ type: "node" as const, number: numberOf(node), cells: own })),
    ...changes.map(({ node, character, ambiguous, ...change }) => ({
      type: "change" as const,
      character,
      branch: numberOf(node),
      ...change,
      ...(ambiguous ? { ambiguous } : {}),
    })),
  ];
}

/** Drops all that speaks of the earlier ancestors. Fossils may stay where the nodes keep their numbers. */
function withoutAncestors(dataset: Dataset, keepFossils: boolean, reporter: Reporter): StreamRecord[] {
  const dropped = new Set<RecordType>(["node", "change"]);
  if (!keepFossils && recordsOf(dataset, "fossil").length > 0) {
    reporter.warn("the fossil records are dropped: they lie on the branches of another tree");
    dropped.add("fossil");
  }
  const records = dataset.records.filter((record) => !dropped.has(record.type));
  if (recordsOf(dataset, "distance").every((row) => row.node === undefined)) return records;
  reporter.warn("the distances are dropped: they include the earlier ancestors; run mx-dist again");
  return withoutDistances({ ...dataset, records }).records;
}

/** The dataset with one tree marked `ancestors` and given branch lengths, and with its `node` and `change` records. */
export function addAncestors(
  dataset: Dataset,
  criterion: Criterion,
  options: AncestorOptions = {},
): AncestorResult {
  const { reporter = silentReporter } = options;
  const scorer = new TreeScorer(matrixOf(dataset), criterion, reporter);
  const chosen = chosenTree(dataset, options.role, options.tree ?? 1);
  const source = treeSource(chosen, treesOf(dataset).indexOf(chosen) + 1);
  const given = treeOfThatScore(chosen, source, scorer, reporter);
  const root = rooted(given, source, scorer, options);
  const ancestors = reconstructAncestors(scorer.matrix, root, criterion, source);

  root.length = undefined;
  let length = 0;
  for (const [node, steps] of ancestors.branchLengths) {
    node.length = steps;
    length += steps;
  }
  // A simulation's tree keeps its true branch lengths: the reconstruction goes on a copy.
  const isTrue = chosen.role === "true";
  const base: TreeRecord = isTrue ? { type: "tree", role: "input", name: chosen.name, newick: "" } : chosen;
  const drawn = { ...base, newick: formatNewick(root), ancestors: true };
  const marked = withScore(drawn, scorer.score(root, source), chosen.lengths !== undefined);

  const keepScores = scorer.agreesWith(options.scoredUnder ?? criterion);
  const keepFossils = chosen.ancestors === true && root === given;
  const records = withoutAncestors(dataset, keepFossils, reporter).map((record) => {
    if (record.type !== "tree") return record;
    if (record === chosen && !isTrue) return marked;
    const { ancestors: _mark, ...unmarked } = record;
    return keepScores ? unmarked : withoutScore(unmarked);
  });
  return {
    dataset: {
      ...dataset,
      records: records.concat(isTrue ? [marked] : [], ancestorRecords(root, ancestors)),
    },
    role: chosen.role,
    length: roundScore(length),
  };
}
