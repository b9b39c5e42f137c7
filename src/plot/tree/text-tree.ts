// Draws a tree as text, for a terminal.
import { DataError } from "../../model/errors.js";
import { isTip, parentsOf, type TreeNode } from "../../model/tree.js";
import { clamp } from "../canvas/box.js";
import { displayName, formatNumber, visible } from "../canvas/text.js";
import { type BranchMark, markAsText, markKeysAsText } from "./branch-marks.js";
import { type CharacterMap, characterTitle } from "./character-map.js";
import { scaleOf, shapeOf, type TreeShape, type TreeShapeOptions } from "./shape.js";

export interface TextTreeOptions extends TreeShapeOptions {
  map?: CharacterMap;
  marks?: ReadonlyMap<TreeNode, readonly BranchMark[]>;
  /** The width to keep within, if the tree's depth and names allow. Default: 80. */
  columns?: number;
}

const MOST_COLUMNS = 2000;
const LONGEST_STEP = 4;
const LEAST_TREE_COLUMNS = 20;

/** Each node has a row. An inner node's lies between its children's, so the rest of that row is free for its label. */
function rowOrder({ nodes, children }: TreeShape): TreeNode[] {
  const order: TreeNode[] = [];
  const pending = [{ node: nodes[0], opened: false }];
  for (let item = pending.pop(); item !== undefined; item = pending.pop()) {
    if (item.opened) {
      order.push(item.node);
      continue;
    }
    const parts = (children.get(item.node) as TreeNode[]).map((node) => ({ node, opened: false }));
    parts.splice(Math.floor(parts.length / 2), 0, { node: item.node, opened: true });
    for (const part of parts.reverse()) pending.push(part);
  }
  return order;
}

/** `perUnit` columns for each unit of length, or for each branch of a cladogram; never less than one a branch. */
function columnsOf({ nodes, children, depths }: TreeShape, perUnit: number): Map<TreeNode, number> {
  const columns = new Map([[nodes[0], 1]]);
  for (const node of nodes) {
    const from = columns.get(node) as number;
    for (const child of children.get(node) as TreeNode[]) {
      const wanted = depths ? 1 + Math.round((depths.get(child) as number) * perUnit) : from + perUnit;
      columns.set(child, Math.max(from + 1, wanted));
    }
  }
  return columns;
}

function captionOf(node: TreeNode, shape: TreeShape, { map, marks }: TextTreeOptions): string {
  const state = map?.states.get(node);
  const parts = [
    state === undefined ? "" : `[${typeof state === "number" ? formatNumber(state) : visible(state)}]`,
    isTip(node) ? displayName(node.name ?? "") : shape.labels.get(node),
    displayName(shape.folded.get(node) ?? ""),
    marks?.has(node) && `{${marks.get(node)?.map(markAsText).join(" ")}}`,
  ];
  return parts.filter(Boolean).join(" ");
}

/** The most columns for each unit at which every row fits. */
function fittingScale(shape: TreeShape, captions: Map<TreeNode, string>, width: number): number {
  const levels =
    shape.depths ?? new Map([...columnsOf(shape, 1)].map(([node, column]) => [node, column - 1]));
  let scale = Number.POSITIVE_INFINITY;
  for (const [node, level] of levels) {
    const room = Math.max(LEAST_TREE_COLUMNS, width - 4 - (captions.get(node)?.length ?? 0));
    scale = Math.min(scale, room / level);
  }
  return shape.depths ? scale : clamp(Math.floor(scale), 1, LONGEST_STEP);
}

function branchRows(
  shape: TreeShape,
  columns: Map<TreeNode, number>,
  captions: Map<TreeNode, string>,
): string[] {
  const parents = parentsOf(shape.nodes[0]);
  // How many of a node's junctions (its own and its children's) have been drawn; its upright runs between them.
  const drawn = new Map<TreeNode, number>();
  const uprights: string[] = [];
  const junction = (node: TreeNode, [first, middle, last]: string): string => {
    const count = (drawn.get(node) ?? 0) + 1;
    drawn.set(node, count);
    const isLast = count > node.children.length;
    uprights[columns.get(node) as number] = isLast ? " " : "│";
    return isLast ? last : count === 1 ? first : middle;
  };
  return rowOrder(shape).map((node) => {
    const parent = parents.get(node);
    const from = parent ? (columns.get(parent) as number) : 0;
    const left = Array.from({ length: from }, (_, column) => uprights[column] ?? " ").join("");
    const start = parent ? junction(parent, "┌├└") : "─";
    const end = isTip(node) ? "─" : shape.folded.has(node) ? "◄" : junction(node, "┐┤┘");
    return `${left}${start}${"─".repeat((columns.get(node) as number) - from - 1)}${end} ${captions.get(node)}`.trimEnd();
  });
}

function legendRows({ character }: CharacterMap): string[] {
  const labels = Object.entries(character.stateLabels ?? {}).map(
    ([symbol, label]) => `  [${symbol}] ${label}`,
  );
  return [characterTitle(character), ...labels, ""].map(visible);
}

/** The tree in box-drawing characters. */
export function treeAsText(root: TreeNode, options: TextTreeOptions = {}): string {
  const shape = shapeOf(root, options);
  const captions = new Map(shape.nodes.map((node) => [node, captionOf(node, shape, options)]));
  const perUnit = fittingScale(shape, captions, options.columns ?? 80);
  const columns = columnsOf(shape, perUnit);
  const widest = [...columns.values()].reduce((a, b) => Math.max(a, b));
  if (widest > MOST_COLUMNS) {
    throw new DataError(
      `the tree is too deep to draw as text (${widest} columns; the limit is ${MOST_COLUMNS}): write it as SVG`,
    );
  }
  const rows = (options.map ? legendRows(options.map) : []).concat(branchRows(shape, columns, captions));
  if (shape.depths) {
    const { length, caption } = scaleOf(shape.span, options.unit);
    rows.push("", ` ├${"─".repeat(Math.max(0, Math.round(length * perUnit) - 1))}┤ ${caption}`);
  }
  const keys = markKeysAsText(shape.nodes.flatMap((node) => options.marks?.get(node) ?? []));
  if (options.nodeValues) keys.unshift(options.nodeValues.key);
  if (keys.length > 0) rows.push("", ...keys);
  return `${rows.join("\n")}\n`;
}
