// Traces a continuous character's most parsimonious intervals and changes on a tree.
import type { CodedCharacter } from "../parsimony/characters/coding.js";
import { type FlatTree, NONE } from "../parsimony/score/flat-tree.js";
import { changeCost } from "../parsimony/score/sankoff.js";
import type { History, Optimisation, StateChange } from "./history.js";
import { type LinkedTree, linkTree } from "./linked-tree.js";

function clamp(value: number, low: number, high: number): number {
  return Math.min(Math.max(value, low), high);
}

/**
 * Farris's (1970) passes, with polytomies as they stand. A node is best placed at the median of the ends of its
 * children's intervals, and its parent can draw it one end further either way. Only the order of the values
 * matters, so they are places in the character's `symbols`. The arrays hold one for each node, until the next `trace`.
 */
export class IntervalPasses {
  /** The best values for a node's subtree alone. */
  readonly bestLow: Int32Array;
  readonly bestHigh: Int32Array;
  /** How far its parent can draw it. */
  readonly reachLow: Int32Array;
  readonly reachHigh: Int32Array;
  /** Its values in all the shortest reconstructions. */
  readonly low: Int32Array;
  readonly high: Int32Array;

  constructor(private readonly tree: LinkedTree) {
    const perNode = (): Int32Array => new Int32Array(tree.rows.length);
    this.bestLow = perNode();
    this.bestHigh = perNode();
    this.reachLow = perNode();
    this.reachHigh = perNode();
    this.low = perNode();
    this.high = perNode();
  }

  private joinAny(node: number, lastState: number): void {
    const ends = [0, lastState];
    for (let child = node + 1; child !== NONE; child = this.tree.nextSiblings[child]) {
      ends.push(this.bestLow[child], this.bestHigh[child]);
    }
    const middle = ends.sort((a, b) => a - b).slice(ends.length / 2 - 2);
    [this.reachLow[node], this.bestLow[node], this.bestHigh[node], this.reachHigh[node]] = middle;
  }

  trace({ states, symbols }: CodedCharacter): this {
    const { bestLow, bestHigh, reachLow, reachHigh, low, high } = this;
    const { parents, rows, nextSiblings } = this.tree;
    for (let node = rows.length - 1; node >= 0; node--) {
      if (rows[node] !== NONE) {
        const cell = states[rows[node]];
        reachLow[node] = bestLow[node] = cell[0];
        reachHigh[node] = bestHigh[node] = cell[cell.length - 1];
        continue;
      }
      const left = node + 1;
      const right = nextSiblings[left];
      if (right === NONE || nextSiblings[right] !== NONE) {
        this.joinAny(node, symbols.length - 1);
        continue;
      }
      const higherLow = Math.max(bestLow[left], bestLow[right]);
      const lowerHigh = Math.min(bestHigh[left], bestHigh[right]);
      reachLow[node] = Math.min(bestLow[left], bestLow[right]);
      bestLow[node] = Math.min(higherLow, lowerHigh);
      bestHigh[node] = Math.max(higherLow, lowerHigh);
      reachHigh[node] = Math.max(bestHigh[left], bestHigh[right]);
    }
    low[0] = bestLow[0];
    high[0] = bestHigh[0];
    for (let node = 1; node < rows.length; node++) {
      low[node] = clamp(low[parents[node]], reachLow[node], bestHigh[node]);
      high[node] = clamp(high[parents[node]], bestLow[node], reachHigh[node]);
    }
    return this;
  }
}

/** As `characterHistory`, but `possible` has only the two ends of each node's interval. */
export function intervalHistory(character: CodedCharacter, tree: FlatTree, optimise: Optimisation): History {
  const { bestLow, bestHigh, reachLow, reachHigh, low, high } = new IntervalPasses(linkTree(tree)).trace(
    character,
  );
  const [least, most] = optimise === "acctran" ? [bestLow, bestHigh] : [reachLow, reachHigh];
  const firstTip = tree.rows.findIndex((row) => row !== NONE);
  const chosen = [clamp(bestLow[firstTip], low[0], high[0])];
  const changes: StateChange[] = [];
  for (let node = 1; node < tree.rows.length; node++) {
    const parent = tree.parents[node];
    const from = chosen[parent];
    const to = clamp(from, least[node], most[node]);
    chosen.push(to);
    if (from === to) continue;
    const ambiguous = low[parent] <= reachHigh[node] && high[parent] >= reachLow[node];
    changes.push({ node, from, to, steps: changeCost(character, from, to), ambiguous });
  }
  return { possible: chosen.map((_, node) => [low[node], high[node]]), changes };
}
