// Finds the branch of a tree that a list of taxa stands for, however the tree is rooted.
import { NameIndex } from "./names.js";
import { foldTree, isTip, type TreeNode } from "./tree.js";

export interface FoundGroup {
  /** The node at the branch's lower end: a tip for one taxon, the root for them all. */
  node: TreeNode;
  /** The taxa are those below the node. If not, they are all the others: the root lies among them. */
  below: boolean;
}

/** Takes time in proportion to the number of tips, to make and for each list. */
export class GroupFinder {
  readonly tips: NameIndex;
  /** The tips below a node are a run of the tips as written, so its two ends are the key. */
  private readonly nodes = new Map<number, TreeNode>();
  private readonly positions = new Map<string, number>();

  constructor(root: TreeNode) {
    const names: string[] = [];
    const runs: [TreeNode, number, number][] = [];
    foldTree<number>(root, (node, starts) => {
      const start = isTip(node) ? names.push(node.name ?? "") - 1 : starts[0];
      if (starts.length !== 1) runs.push([node, start, names.length - 1]);
      return start;
    });
    this.tips = new NameIndex(names);
    for (const [node, first, last] of runs) this.nodes.set(first * names.length + last, node);
  }

  has(name: string): boolean {
    return this.positionOf(name) >= 0;
  }

  /** The branch with just these taxa on one side, if there is one. Taxa that the tree lacks are passed over. */
  find(taxa: readonly string[]): FoundGroup | undefined {
    const marks = new Uint8Array(this.tips.names.length);
    for (const name of taxa) {
      const position = this.positionOf(name);
      if (position >= 0) marks[position] = 1;
    }
    if (!marks.includes(1)) return undefined;
    for (const mark of [1, 0]) {
      const [first, last] = [marks.indexOf(mark), marks.lastIndexOf(mark)];
      const node = first < 0 ? undefined : this.nodes.get(first * marks.length + last);
      if (node && !marks.subarray(first, last).includes(1 - mark)) return { node, below: mark === 1 };
    }
    return undefined;
  }

  /** −1 for a taxon that the tree lacks, even if a tip differs from it only by quotes. */
  private positionOf(name: string): number {
    const position =
      this.positions.get(name) ?? (this.tips.has(name) ? (this.tips.find(name) as number) : -1);
    this.positions.set(name, position);
    return position;
  }
}
