// How old taxa and nodes are. Ages count back from the present.
import { preorder, type TreeNode } from "./tree.js";

export interface TipAge {
  name: string;
  age: number;
}

/** A taxon's first and last appearance; `fad` is never the younger. */
export interface TaxonRange {
  name: string;
  fad: number;
  lad: number;
}

/** Without the noise that sums of branch lengths leave, so that an age of 66 is not just before or after 66. */
export function tidyAge(age: number, scale: number): number {
  const digits = 11 - Math.ceil(Math.log10(Math.abs(scale) || 1));
  return Number(age.toFixed(Math.min(100, Math.max(0, digits)))) + 0;
}

/** The age of every node of a tree whose lengths are in time, in preorder. A stem below the root does not count. */
export function nodeAges(root: TreeNode, rootAge: number): Map<TreeNode, number> {
  const ages = new Map([[root, rootAge]]);
  const nodes = preorder(root);
  for (const node of nodes) {
    for (const child of node.children) ages.set(child, (ages.get(node) as number) - (child.length ?? 0));
  }
  const scale = nodes.reduce((most, node) => Math.max(most, Math.abs(ages.get(node) as number)), 0);
  return new Map(nodes.map((node) => [node, tidyAge(ages.get(node) as number, scale)]));
}
