// What the drawn tree and the text tree have in common: the order of branches, their lengths and their labels.
import { DataError } from "../../model/errors.js";
import { isSupportLabel } from "../../model/reroot.js";
import { isTip, postorder, preorder, type TreeNode } from "../../model/tree.js";
import { displayName, formatNumber } from "../canvas/text.js";
import type { TreeLayout } from "../kinds.js";

export interface TreeShapeOptions {
  /** Default: a phylogram if every branch has a length. */
  layout?: TreeLayout;
  /** Smaller clades first. Default: true. */
  ladderize?: boolean;
  /** Show the labels of inner nodes. Default: true. */
  support?: boolean;
  /** Leave out support values below this. */
  minSupport?: number;
  /** What branch lengths measure, for the scale bar. */
  unit?: string;
  /** What to show at inner nodes in place of their own labels, and a line that says what it is. */
  nodeValues?: { labels: ReadonlyMap<TreeNode, string>; key: string };
  /** The inner nodes whose clades are drawn as one, each with its caption. */
  folded?: ReadonlyMap<TreeNode, string>;
}

export interface TreeShape {
  /** In the order of drawing, parents first. The nodes are the caller's own. */
  nodes: TreeNode[];
  /** A folded node has none. */
  children: Map<TreeNode, TreeNode[]>;
  folded: ReadonlyMap<TreeNode, string>;
  /** Distances from the root; absent in a cladogram. */
  depths?: Map<TreeNode, number>;
  /** The greatest depth. */
  span: number;
  labels: Map<TreeNode, string>;
}

function orderedChildren(root: TreeNode, ladderize: boolean): Map<TreeNode, TreeNode[]> {
  const sizes = new Map<TreeNode, number>();
  const sizeOf = (node: TreeNode): number => sizes.get(node) ?? 1;
  const children = new Map<TreeNode, TreeNode[]>();
  for (const node of postorder(root)) {
    if (!isTip(node))
      sizes.set(
        node,
        node.children.reduce((sum, child) => sum + sizeOf(child), 0),
      );
    children.set(node, ladderize ? node.children.toSorted((a, b) => sizeOf(a) - sizeOf(b)) : node.children);
  }
  return children;
}

function depthsOf(root: TreeNode, layout: TreeLayout | undefined): Map<TreeNode, number> | undefined {
  if (layout === "cladogram") return undefined;
  const [, ...branches] = preorder(root);
  const lacking = branches.filter((node) => node.length === undefined).length;
  if (lacking > 0 || !branches.some((node) => (node.length as number) > 0)) {
    if (layout === undefined) return undefined;
    const problem =
      lacking > 0 ? `${lacking} of this tree's ${branches.length} have none` : "this tree's are all 0";
    throw new DataError(
      `a phylogram needs branch lengths, and ${problem}: pipe it through mx-anc, or use --layout cladogram`,
    );
  }
  const depths = new Map([[root, 0]]);
  for (const node of [root, ...branches]) {
    const depth = depths.get(node) as number;
    for (const child of node.children) depths.set(child, depth + Math.max(0, child.length as number));
  }
  return depths;
}

function shortValue(name: string): string {
  if (!/^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(name)) return displayName(name);
  const value = Number(name);
  // 0.9996 must not read as full support.
  const isRoundedToFull = [1, 100].some((full) => value < full && Number(value.toPrecision(3)) === full);
  if (isRoundedToFull) return value < 1 ? "0.999" : "99.9";
  return name.length <= 4 ? name.replace("-", "−") : formatNumber(value);
}

/** A label of several values goes only if all of them are below `minSupport`. */
export function innerLabel({ name, children }: TreeNode, minSupport: number | undefined): string | undefined {
  if (!name || children.length === 0) return undefined;
  if (!isSupportLabel(name)) return displayName(name);
  const parts = name.split("/");
  const values = parts.map((part) => Number.parseFloat(part)).filter((value) => !Number.isNaN(value));
  const isWeak = minSupport !== undefined && values.length > 0 && values.every((value) => value < minSupport);
  return isWeak ? undefined : parts.map(shortValue).join("/");
}

export function shapeOf(root: TreeNode, options: TreeShapeOptions): TreeShape {
  const children = orderedChildren(root, options.ladderize ?? true);
  const folded = options.folded ?? new Map<TreeNode, string>();
  for (const node of folded.keys()) children.set(node, []);
  const nodes: TreeNode[] = [];
  const labels = new Map<TreeNode, string>();
  const pending = [root];
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    nodes.push(node);
    for (const child of (children.get(node) as TreeNode[]).toReversed()) pending.push(child);
    const label = options.nodeValues
      ? options.nodeValues.labels.get(node)
      : innerLabel(node, options.minSupport);
    if (label && options.support !== false) labels.set(node, label);
  }
  const depths = depthsOf(root, options.layout);
  const span = [...(depths?.values() ?? [])].reduce((a, b) => Math.max(a, b), 0);
  return { nodes, children, folded, depths, span, labels };
}

/** The greatest of 1, 2 or 5 times a power of ten that is at most a quarter of the tree's depth, and its caption. */
export function scaleOf(span: number, unit: string | undefined): { length: number; caption: string } {
  const power = 10 ** Math.floor(Math.log10(span / 4));
  const length = power * ([5, 2].find((multiple) => multiple * power <= span / 4) ?? 1);
  if (unit === undefined) return { length, caption: formatNumber(length) };
  return { length, caption: `${formatNumber(length)} ${length === 1 ? unit.replace(/s\b/, "") : unit}` };
}
