// Converts between trees and the kernel's flat form of them.
import type { NameIndex } from "../../model/names.js";
import { type Random, shuffle } from "../../model/random.js";
import { foldTree, isTip, rerootTree, type TreeNode, tipsOf } from "../../model/tree.js";

/**
 * A binary tree as the kernel takes it. Taxa are nodes 0 … n − 1, and inner nodes n … 2n − 3. The tree hangs from
 * the outgroup. Item 0 is the outgroup's neighbour; then come the two children of each inner node in turn.
 */
export type Shape = Int32Array;

const NONE = -1;

export function taxonCountOf(shape: Shape): number {
  return (shape.length + 3) / 2;
}

/** Where an inner node's two children stand. */
export function childrenAt(shape: Shape, node: number): number {
  return 1 + 2 * (node - taxonCountOf(shape));
}

/** The inner nodes, parents first. */
export function innerNodes(shape: Shape): number[] {
  const taxonCount = taxonCountOf(shape);
  const nodes = shape[0] < taxonCount ? [] : [shape[0]];
  for (const node of nodes) {
    const at = childrenAt(shape, node);
    if (shape[at] >= taxonCount) nodes.push(shape[at]);
    if (shape[at + 1] >= taxonCount) nodes.push(shape[at + 1]);
  }
  return nodes;
}

/** The shape of a tree that has every taxon. Polytomies are resolved at random, or else as ladders. */
export function shapeOf(tree: TreeNode, taxa: NameIndex, root: number, random?: Random): Shape {
  const taxonCount = taxa.names.length;
  const shape = new Int32Array(2 * taxonCount - 3);
  const outgroup = tipsOf(tree).find((tip) => taxa.find(tip.name ?? "") === root) as TreeNode;
  let next = taxonCount;
  shape[0] = foldTree<number>(rerootTree(tree, outgroup).children[1], (node, children) => {
    if (isTip(node)) return taxa.find(node.name ?? "") as number;
    return (random ? shuffle(children, random) : children).reduce((left, right) => {
      shape.set([left, right], childrenAt(shape, next));
      return next++;
    });
  });
  return shape;
}

/** For each node, its nearest ancestor that is not marked in `collapsed`. The outgroup and its neighbour have none. */
function keptParents(shape: Shape, collapsed?: ArrayLike<number>): Int32Array {
  const parents = new Int32Array(shape.length + 1).fill(NONE);
  for (const node of innerNodes(shape)) {
    const at = childrenAt(shape, node);
    parents[shape[at]] = parents[shape[at + 1]] = collapsed?.[node] ? parents[node] : node;
  }
  return parents;
}

/**
 * The tree as (outgroup,(rest)), without the inner nodes marked in `collapsed`. `labels` are the quoted names.
 * Children stand in the order of their first taxa, so that equal trees look alike.
 */
export function newickOf(
  shape: Shape,
  labels: readonly string[],
  root: number,
  collapsed?: ArrayLike<number>,
): string {
  const parents = keptParents(shape, collapsed);
  const [eldest, youngest, next] = [0, 1, 2].map(() => new Int32Array(parents.length).fill(NONE));
  // Each taxon in turn lists the nodes of which it is the first, so that no children need sorting.
  for (let taxon = 0; taxon < labels.length; taxon++) {
    for (let node = taxon; parents[node] !== NONE; node = parents[node]) {
      const elder = youngest[parents[node]];
      youngest[parents[node]] = node;
      if (elder === NONE) eldest[parents[node]] = node;
      else {
        next[elder] = node;
        break;
      }
    }
  }
  let text = `(${labels[root]}`;
  for (let node = shape[0]; node !== NONE; node = next[node]) {
    for (text += ","; eldest[node] !== NONE; node = eldest[node]) text += "(";
    for (text += labels[node]; next[node] === NONE && node !== shape[0]; node = parents[node]) text += ")";
  }
  // Unlike a template, this copies the pieces, which can then be freed.
  return [text, ");"].join("");
}
