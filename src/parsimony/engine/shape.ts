// Converts between trees and the kernel's flat form of them.
import type { NameIndex } from "../../model/names.js";
import { type Random, shuffle } from "../../model/random.js";
import { foldTree, isTip, rerootTree, type TreeNode, tipsOf } from "../../model/tree.js";

/**
 * A binary tree as the kernel takes it. Taxa are nodes 0 … n − 1, and inner nodes n … 2n − 3. The tree hangs from
 * the outgroup. Item 0 is the outgroup's neighbour; then come the two children of each inner node in turn.
 */
export type Shape = Int32Array;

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
  const texts = [...labels];
  const firstTaxa = [...labels.keys()];
  texts.length = firstTaxa.length = shape.length + 1;
  /** For a node that is left out, the kept nodes that take its place. */
  const standIns = new Array<number[] | undefined>(shape.length + 1);
  for (const node of innerNodes(shape).reverse()) {
    const at = childrenAt(shape, node);
    const swaps = Number(firstTaxa[shape[at]] > firstTaxa[shape[at + 1]]);
    const first = shape[at + swaps];
    const second = shape[at + 1 - swaps];
    firstTaxa[node] = firstTaxa[first];
    if (collapsed?.[node] || standIns[first] || standIns[second]) {
      const [left, right] = [standIns[first] ?? [first], standIns[second] ?? [second]];
      // The longer list takes in the shorter, or a large polytomy would be copied once for each of its children.
      const children = left.length >= right.length ? left : right;
      for (const child of children === left ? right : left) children.push(child);
      if (collapsed?.[node]) standIns[node] = children;
      else {
        children.sort((a, b) => firstTaxa[a] - firstTaxa[b]);
        texts[node] = `(${children.map((child) => texts[child]).reduce((list, text) => `${list},${text}`)})`;
      }
    } else texts[node] = `(${texts[first]},${texts[second]})`;
  }
  // Unlike a template, this copies the pieces, which can then be freed.
  return ["(", labels[root], ",", texts[shape[0]], ");"].join("");
}
