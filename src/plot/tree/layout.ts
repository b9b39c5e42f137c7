// Gives each node of a tree its place on the page.
import type { TreeNode } from "../../model/tree.js";
import { clamp, type Point } from "../canvas/box.js";
import type { TreeShape } from "./shape.js";

/** A stretch of the page's height, from a node's own line. */
export interface Band {
  top: number;
  bottom: number;
}

/** The room that nodes need, in points. */
export interface Room {
  /** Of the deepest path. */
  width: number;
  /** The height that a node and what stands on its branch take up, apart from its descendants. */
  band(node: TreeNode): Band;
  /** In a cladogram, how long the branch to a node must be for what it carries. */
  leastLength(node: TreeNode): number;
  /** In a cladogram, how far short of the tips a folded clade's node stands. */
  foldLength: number;
}

/** Clades are stacked without overlap, so whatever stays in its node's band meets no other clade. The first tip is at y = 0. */
function heightsOf({ nodes, children }: TreeShape, room: Room): Map<TreeNode, number> {
  const bands = new Map<TreeNode, Band>();
  const fromParent = new Map<TreeNode, number>();
  for (const node of nodes.toReversed()) {
    const below = children.get(node) as TreeNode[];
    let [top, bottom] = [0, 0];
    const ys = below.map((child) => {
      const band = bands.get(child) as Band;
      const y = bottom - band.top;
      bottom = y + band.bottom;
      return y;
    });
    const middle = below.length === 0 ? 0 : (ys[0] + ys[ys.length - 1]) / 2;
    for (const [index, child] of below.entries()) fromParent.set(child, ys[index] - middle);
    const own = room.band(node);
    top = Math.min(own.top, -middle);
    bands.set(node, { top, bottom: Math.max(own.bottom, bottom - middle) });
  }
  const heights = new Map([[nodes[0], 0]]);
  for (const node of nodes) {
    for (const child of children.get(node) as TreeNode[])
      heights.set(child, (heights.get(node) as number) + (fromParent.get(child) as number));
  }
  const first = heights.get(nodes.find((node) => children.get(node)?.length === 0) as TreeNode) as number;
  return new Map([...heights].map(([node, y]) => [node, y - first]));
}

/** The tips are in line at x = 0. */
function cladogramColumns({ nodes, children, folded }: TreeShape, room: Room): Map<TreeNode, number> {
  const levels = new Map<TreeNode, number>();
  for (const node of nodes.toReversed()) {
    const below = children.get(node) as TreeNode[];
    levels.set(
      node,
      below.reduce((most, child) => Math.max(most, 1 + (levels.get(child) as number)), 0),
    );
  }
  const step = clamp(room.width / (levels.get(nodes[0]) as number), 4, 20);
  const columns = new Map<TreeNode, number>();
  for (const node of nodes.toReversed()) {
    const x = (children.get(node) as TreeNode[]).reduce(
      (least, child) =>
        Math.min(least, (columns.get(child) as number) - Math.max(step, room.leastLength(child))),
      folded.has(node) ? -room.foldLength : 0,
    );
    columns.set(node, x);
  }
  return columns;
}

/** A phylogram's root is at x = 0. */
export function locateNodes(shape: TreeShape, room: Room): Map<TreeNode, Point> {
  const { nodes, depths, span } = shape;
  const heights = heightsOf(shape, room);
  const columns = depths ?? cladogramColumns(shape, room);
  const xOf = (node: TreeNode): number => {
    const column = columns.get(node) as number;
    return depths ? (column / span) * room.width : column;
  };
  return new Map(nodes.map((node) => [node, { x: xOf(node), y: heights.get(node) as number }]));
}
