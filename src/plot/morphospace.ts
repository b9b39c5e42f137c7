// Finds the lines that a tree makes through an ordination.
import { brownianEstimates } from "../ancestors/likelihood/brownian.js";
import { DataError } from "../model/errors.js";
import { NameIndex } from "../model/names.js";
import { parseNewick } from "../model/newick.js";
import type { Reporter } from "../model/reporter.js";
import { isTip, numberNodes, parentsOf, preorder, pruneTree, type TreeNode } from "../model/tree.js";
import { flattenTree } from "../parsimony/score/flat-tree.js";
import { type Dataset, recordsOf, treesOf } from "../stream/dataset.js";
import type { CoordinatesRecord } from "../stream/records/index.js";
import { chooseTree, type TreeChoice } from "./choose.js";

/** A tree among an ordination's points. Each position has a value for every axis. */
export interface TreeInSpace {
  branches: [from: readonly number[], to: readonly number[]][];
  /** The inner nodes, the root first. */
  nodes: (readonly number[])[];
}

type Positions = Map<TreeNode, readonly number[]>;

// Of the mean length. A branch of length 0 would weigh infinitely.
const LEAST_LENGTH = 1e-6;

/**
 * The positions that minimise the sum of squared changes over branch lengths (Maddison 1991), which are also the
 * estimates under Brownian motion. Without lengths, all branches count alike.
 */
function estimatedPositions(root: TreeNode, taxa: readonly CoordinatesRecord[], index: NameIndex): Positions {
  const { nodes, parents, rows } = flattenTree(root, index);
  const given = nodes.slice(1).map(({ length }) => Math.max(0, length ?? Number.NaN));
  const mean = given.reduce((sum, length) => sum + length, 0) / given.length;
  const lengths = Float64Array.from([
    0,
    ...given.map((length) => (mean > 0 ? Math.max(LEAST_LENGTH, length / mean) : 1)),
  ]);
  const axes = taxa[0].values.map((_, axis) =>
    brownianEstimates(
      taxa.map(({ values }) => values[axis]),
      { parents, rows, lengths },
    ),
  );
  return new Map(nodes.map((node, at) => [node, axes.map((estimates) => estimates[at])]));
}

function inSpace(root: TreeNode, positions: Positions): TreeInSpace {
  const at = (node: TreeNode) => positions.get(node) as readonly number[];
  return {
    branches: [...parentsOf(root)].map(([node, parent]) => [at(parent), at(node)]),
    nodes: preorder(root)
      .filter((node) => !isTip(node))
      .map(at),
  };
}

/** The rows of an ordination that are inner nodes of the tree of ancestors: their numbers, by name. */
export function ancestorRows(dataset: Dataset): Map<string, number> {
  return new Map(
    recordsOf(dataset, "distance").flatMap(({ name, node }) =>
      node === undefined ? [] : [[name, node] as const],
    ),
  );
}

/** `taxa` are the points that are not ancestors. Ancestors that were ordinated stand where they fell; others are estimated. */
export function treeInSpace(
  dataset: Dataset,
  taxa: readonly CoordinatesRecord[],
  choice: TreeChoice,
  reporter: Reporter,
): TreeInSpace {
  const rows = ancestorRows(dataset);
  const marked = rows.size > 0 ? treesOf(dataset).find((tree) => tree.ancestors) : undefined;
  const record = chooseTree(dataset, choice, reporter, marked);
  const index = new NameIndex(taxa.map(({ name }) => name));
  const pointOf = (tip: TreeNode) => taxa[index.find(tip.name ?? "") ?? -1]?.values as number[] | undefined;
  const whole = parseNewick(record.newick);
  if (record === marked) {
    const ordinated = new Map(
      recordsOf(dataset, "coordinates").map(({ name, values }) => [rows.get(name), values]),
    );
    const found = [...numberNodes(whole)].map(
      ([node, number]) => [node, isTip(node) ? pointOf(node) : ordinated.get(number)] as const,
    );
    if (found.every(([, position]) => position !== undefined))
      return inSpace(whole, new Map(found) as Positions);
  }
  const root = pruneTree(whole, (tip) => pointOf(tip) !== undefined);
  if (root === undefined || isTip(root))
    throw new DataError(
      `--with-tree: the ${record.role} tree's tips are not among the ordination's points; ordinate distances between taxa`,
    );
  reporter.notice(
    "the ancestors are placed by squared-change parsimony; mx-anc | mx-dist --nodes ordinates them with the taxa",
  );
  return inSpace(root, estimatedPositions(root, taxa, index));
}
