// Chooses the rows to remove so that no distance is missing.
import type { DistanceMatrix } from "../model/distances.js";
import { isTip, parentsOf, postorder, type TreeNode } from "../model/tree.js";

/** The rows to remove, in order: while any pair is incomparable, the row with the most, the first on a tie. */
export function rowsToTrim({ names, values }: DistanceMatrix): number[] {
  const size = names.length;
  const gaps = new Int32Array(size);
  const count = (row: number, change: number): void => {
    for (let other = 0; other < size; other++) {
      if (other !== row && Number.isNaN(values[row * size + other])) gaps[other] += change;
    }
  };
  for (let row = 0; row < size; row++) count(row, 1);
  const removed: number[] = [];
  for (;;) {
    let worst = 0;
    for (let row = 1; row < size; row++) if (gaps[row] > gaps[worst]) worst = row;
    if (!(gaps[worst] > 0)) return removed;
    removed.push(worst);
    count(worst, -1);
    gaps[worst] = 0;
  }
}

/** Tracks what is left of a tree as tips are taken from it. */
class ShrinkingTree {
  readonly lostTips: TreeNode[] = [];
  private readonly parents: Map<TreeNode, TreeNode>;
  private readonly tipsLeft = new Map<TreeNode, number>();

  constructor(root: TreeNode) {
    this.parents = parentsOf(root);
    for (const node of postorder(root)) {
      const below = node.children.reduce((sum, child) => sum + this.sizeOf(child), 0);
      this.tipsLeft.set(node, isTip(node) ? 1 : below);
    }
  }

  removeClade(clade: TreeNode): void {
    const size = this.sizeOf(clade);
    if (size === 0) return;
    for (let node = this.parents.get(clade); node !== undefined; node = this.parents.get(node)) {
      this.tipsLeft.set(node, this.sizeOf(node) - size);
    }
    for (const node of postorder(clade)) {
      if (isTip(node) && this.sizeOf(node) > 0) this.lostTips.push(node);
      this.tipsLeft.set(node, 0);
    }
  }

  /** Leaves the node only its largest child, the last of equals. */
  dissolve(node: TreeNode): void {
    const kept = node.children.reduce((best, child) =>
      this.sizeOf(child) >= this.sizeOf(best) ? child : best,
    );
    for (const child of node.children) if (child !== kept) this.removeClade(child);
  }

  private sizeOf(node: TreeNode): number {
    return this.tipsLeft.get(node) ?? 0;
  }
}

/** The tips that must go, in order, for the given tips and inner nodes to be gone from the tree. */
export function tipsToPrune(root: TreeNode, unwanted: readonly TreeNode[]): TreeNode[] {
  const tree = new ShrinkingTree(root);
  for (const node of unwanted) if (isTip(node)) tree.removeClade(node);
  for (const node of unwanted) if (!isTip(node)) tree.dissolve(node);
  return tree.lostTips;
}
