// Gives the nodes of a rooted tree their ages, from those of its tips.
import { tidyAge } from "../model/ages.js";
import { foldTree, isTip, parentsOf, postorder, preorder, type TreeNode } from "../model/tree.js";

export const DATING_METHODS = ["basic", "equal", "mbl"] as const;
export const DEFAULT_ROOT_LENGTH = 1;
export const DEFAULT_MIN_LENGTH = 1;

export interface DatingMethod {
  /** Default: equal. */
  method?: (typeof DATING_METHODS)[number];
  /** With `equal`: how much older the root is than the oldest tip. */
  rootLength?: number;
  /** With `mbl`: the least length of a branch. */
  minLength?: number;
}

export type Ages = Map<TreeNode, number>;

/** Each node is `gap` older than its oldest child. */
function agesFromChildren(root: TreeNode, tipAge: (tip: TreeNode) => number, gap: number): Ages {
  const ages: Ages = new Map();
  for (const node of postorder(root)) {
    const oldest = node.children.reduce(
      (most, child) => Math.max(most, ages.get(child) as number),
      -Infinity,
    );
    ages.set(node, isTip(node) ? tipAge(node) : oldest + gap);
  }
  return ages;
}

/** Those most branches from the root first, and in Newick order on a tie. */
function deepestFirst(root: TreeNode): TreeNode[] {
  const nodes = preorder(root);
  const depths = new Map([[root, 0]]);
  for (const node of nodes)
    for (const child of node.children) depths.set(child, (depths.get(node) as number) + 1);
  return nodes.sort((a, b) => (depths.get(b) as number) - (depths.get(a) as number));
}

/** Brusatte et al. (2008). Sharing never makes a new branch of length 0, so one pass is enough. */
function shareLengths(root: TreeNode, ages: Ages): void {
  const parents = parentsOf(root);
  for (const node of deepestFirst(root)) {
    const age = ages.get(node) as number;
    const level: TreeNode[] = [];
    let above = parents.get(node);
    for (; above !== undefined && ages.get(above) === age; above = parents.get(above)) level.push(above);
    if (above === undefined) continue;
    const share = ((ages.get(above) as number) - age) / (level.length + 1);
    for (const [place, ancestor] of level.entries()) ages.set(ancestor, age + (place + 1) * share);
  }
}

export function datedAges(root: TreeNode, tipAge: (tip: TreeNode) => number, options: DatingMethod): Ages {
  const { method = "equal", rootLength = DEFAULT_ROOT_LENGTH, minLength = DEFAULT_MIN_LENGTH } = options;
  const ages = agesFromChildren(root, tipAge, method === "mbl" ? minLength : 0);
  if (method === "equal") {
    ages.set(root, (ages.get(root) as number) + rootLength);
    shareLengths(root, ages);
  }
  return ages;
}

/** A copy whose lengths are the differences of these ages, and which has no stem. */
export function timeTree(root: TreeNode, ages: Ages): { root: TreeNode; rootAge: number } {
  const scale = ages.get(root) as number;
  // Rounding the ages, and not just the lengths, keeps errors from adding up along a ladder.
  const ageOf = (node: TreeNode): number => tidyAge(ages.get(node) as number, scale);
  const copy = foldTree<TreeNode>(root, (node, children) => {
    for (const [place, child] of children.entries())
      child.length = tidyAge(ageOf(node) - ageOf(node.children[place]), scale);
    return { name: node.name, children };
  });
  return { root: copy, rootAge: ageOf(root) };
}
