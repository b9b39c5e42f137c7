// Finds the lines that a tree makes through an ordination.
import { DataError } from "../model/errors.js";
import { NameIndex } from "../model/names.js";
import { parseNewick } from "../model/newick.js";
import type { Reporter } from "../model/reporter.js";
import {
  isTip,
  numberNodes,
  parentsOf,
  postorder,
  preorder,
  pruneTree,
  type TreeNode,
} from "../model/tree.js";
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
 * Gives the inner nodes the positions that minimise the sum of squared changes over branch lengths (Maddison 1991),
 * which are also the estimates under Brownian motion. Without lengths, all branches count alike.
 */
export function placeAncestors(root: TreeNode, positions: Positions, hasLengths: boolean): void {
  const [, ...branches] = preorder(root);
  const mean = hasLengths
    ? branches.reduce((sum, node) => sum + Math.max(0, node.length ?? 0), 0) / branches.length
    : 0;
  const lengthOf = (node: TreeNode): number =>
    mean > 0 ? Math.max(LEAST_LENGTH, (node.length ?? 0) / mean) : 1;
  const blend = (a: readonly number[], b: readonly number[], share: number) =>
    a.map((value, axis) => value + (b[axis] - value) * share);
  const at = (node: TreeNode) => positions.get(node) as readonly number[];
  // How far a clade's own estimate may be trusted: 0 for a tip.
  const variances = new Map<TreeNode, number>();
  for (const node of postorder(root)) {
    let precision = 0;
    for (const child of node.children) {
      const weight = 1 / (lengthOf(child) + (variances.get(child) as number));
      positions.set(
        node,
        precision === 0 ? at(child) : blend(at(node), at(child), weight / (precision + weight)),
      );
      precision += weight;
    }
    variances.set(node, isTip(node) ? 0 : 1 / precision);
  }
  for (const [node, parent] of parentsOf(root)) {
    const variance = variances.get(node) as number;
    positions.set(node, blend(at(node), at(parent), variance / (variance + lengthOf(node))));
  }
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
  const nodes = preorder(root);
  const positions: Positions = new Map(nodes.filter(isTip).map((tip) => [tip, pointOf(tip) as number[]]));
  placeAncestors(
    root,
    positions,
    nodes.slice(1).every((node) => node.length !== undefined),
  );
  reporter.notice(
    "the ancestors are placed by squared-change parsimony; mx-anc | mx-dist --nodes ordinates them with the taxa",
  );
  return inSpace(root, positions);
}
