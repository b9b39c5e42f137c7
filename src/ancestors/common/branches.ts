// Finds the branches of a consensus in the trees that it sums up.
import { DataError } from "../../model/errors.js";
import type { NameIndex } from "../../model/names.js";
import type { TreeNode } from "../../model/tree.js";
import { listed } from "../../model/wording.js";
import { type FlatTree, flattenTree, NONE } from "../../parsimony/score/flat-tree.js";

/** For each branch of the consensus, the nodes of one tree at its two ends. NONE where the tree lacks the group. */
export interface BranchEnds {
  lower: Int32Array;
  /** NONE too at a root with two children: a difference across it could have arisen on either side. */
  upper: Int32Array;
  /** As `upper`, but with the tree's own root where that lies on the consensus's. */
  upperIfRooted: Int32Array;
}

/** Seen from a tip: the nodes with each after the one nearer to that tip, and that neighbour. */
function seenFrom(tip: number, { parents }: FlatTree): { order: number[]; nearer: Int32Array } {
  const nearer = parents.slice();
  const order: number[] = [];
  for (let node = tip, previous = NONE; node !== NONE; previous = node, node = parents[node]) {
    nearer[node] = previous;
    order.push(node);
  }
  for (let node = 1; node < parents.length; node++) if (nearer[node] === parents[node]) order.push(node);
  return { order, nearer };
}

/**
 * A branch has the number, in preorder, of the node that it leads to. With the consensus's tips numbered as they are
 * written, every group is a run of numbers, so a tree's groups are matched by their least and greatest (Day 1985).
 */
export class ConsensusBranches {
  readonly tree: FlatTree;
  /** The rows of the tips as they are written. */
  readonly tips: number[] = [];
  /** A branch leads to the tips from its start up to, not including, its end. */
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  private readonly turns: Int32Array;
  /** By the run on the side away from the first tip. */
  private readonly byRun = new Map<number, number>();
  /** The two branches at a root with two children, which are one. */
  private readonly atRoot: number[];

  constructor(
    consensus: TreeNode,
    private readonly names: NameIndex,
  ) {
    this.tree = flattenTree(consensus, names, "the consensus");
    const { parents, rows } = this.tree;
    this.turns = new Int32Array(names.names.length).fill(NONE);
    this.starts = new Int32Array(rows.length);
    this.ends = new Int32Array(rows.length);
    rows.forEach((row, node) => {
      this.starts[node] = this.tips.length;
      if (row === NONE) return;
      this.turns[row] = this.tips.length;
      this.ends[node] = this.tips.push(row);
    });
    const { starts, ends } = this;
    for (let node = rows.length - 1; node > 0; node--) {
      ends[parents[node]] = Math.max(ends[parents[node]], ends[node]);
      const key =
        starts[node] === 0
          ? this.runKey(ends[node], this.tips.length)
          : this.runKey(starts[node], ends[node]);
      this.byRun.set(key, node);
    }
    const children = [...rows.keys()].filter((node) => parents[node] === 0);
    this.atRoot = children.length === 2 ? children : [];
  }

  get count(): number {
    return this.starts.length;
  }

  private runKey(start: number, end: number): number {
    return start * (this.tips.length + 1) + end;
  }

  /** Taxa that the consensus lacks are passed over, so one of its branches may span several of the tree's. */
  endsIn(tree: FlatTree, source: string): BranchEnds {
    const { rows } = tree;
    this.requireTaxa(tree, source);
    const { order, nearer } = seenFrom(rows.indexOf(this.tips[0]), tree);
    const least = new Int32Array(rows.length).fill(this.tips.length);
    const greatest = new Int32Array(rows.length);
    const sizes = new Int32Array(rows.length);
    // For each node, the first one at or beyond it that is a tip of the consensus or a meeting of two such lineages.
    const meetings = new Int32Array(rows.length).fill(NONE);
    const lower = new Int32Array(this.count).fill(NONE);
    const upper = lower.slice();
    const record = (from: number, to: number): void => {
      if (greatest[to] - least[to] + 1 !== sizes[to]) return;
      const branch = this.byRun.get(this.runKey(least[to], greatest[to] + 1));
      if (branch === undefined) return;
      const facesFirstTip = this.starts[branch] === 0;
      lower[branch] = facesFirstTip ? from : to;
      upper[branch] = facesFirstTip ? to : from;
    };
    for (let at = order.length - 1; at > 0; at--) {
      const node = order[at];
      if (rows[node] !== NONE && this.turns[rows[node]] !== NONE) {
        least[node] = greatest[node] = this.turns[rows[node]];
        sizes[node] = 1;
        meetings[node] = node;
      }
      if (sizes[node] === 0) continue;
      const next = nearer[node];
      if (meetings[next] === NONE && next !== order[0]) meetings[next] = meetings[node];
      else {
        if (meetings[next] !== NONE && meetings[next] !== next) record(next, meetings[next]);
        record(next, meetings[node]);
        meetings[next] = next;
      }
      least[next] = Math.min(least[next], least[node]);
      greatest[next] = Math.max(greatest[next], greatest[node]);
      sizes[next] += sizes[node];
    }
    return this.withRoot(lower, upper, nearer);
  }

  private withRoot(lower: Int32Array, upper: Int32Array, nearer: Int32Array): BranchEnds {
    const [first, second] = this.atRoot;
    if (first === undefined || lower[first] === NONE) return { lower, upper, upperIfRooted: upper };
    lower[second] = upper[first];
    upper[first] = NONE;
    const upperIfRooted = upper.slice();
    for (let node = lower[second]; node !== lower[first]; node = nearer[node]) {
      if (node === 0) upperIfRooted[first] = upperIfRooted[second] = 0;
    }
    return { lower, upper, upperIfRooted };
  }

  private requireTaxa({ taxa }: FlatTree, source: string): void {
    if (taxa.filter((row) => this.turns[row] !== NONE).length === this.tips.length) return;
    const present = new Set(taxa);
    const absent = this.tips.filter((row) => !present.has(row)).map((row) => `"${this.names.names[row]}"`);
    throw new DataError(
      `${source} lacks ${listed(absent)}, which the consensus has; make the consensus of these trees, with mx-consensus --role`,
    );
  }
}
