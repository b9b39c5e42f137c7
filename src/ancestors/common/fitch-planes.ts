// The most parsimonious states of 32 unordered characters at once: a character is a bit, and a state a plane of words.
import { NONE } from "../../parsimony/score/flat-tree.js";
import type { LinkedTree } from "../linked-tree.js";

/** Space that one call after another may use. */
export class Workspace {
  private words = new Int32Array(0);

  of(size: number): Int32Array {
    if (this.words.length < size) this.words = new Int32Array(size);
    return this.words;
  }
}

const runnersUpSpace = new Workspace();
const countSpace = new Workspace();
const COUNT_BITS = 31;

/** For any number of children: counts those that have each state, with a word for each binary digit. */
function vote(tree: LinkedTree, node: number, planes: number, sets: Int32Array, runnersUp: Int32Array): void {
  const counts = countSpace.of(planes * COUNT_BITS).fill(0, 0, planes * COUNT_BITS);
  let children = 0;
  for (let child = node + 1; child !== NONE; child = tree.nextSiblings[child]) {
    children++;
    for (let plane = 0; plane < planes; plane++) {
      for (let at = plane, carry = sets[child * planes + plane]; carry !== 0; at += planes) {
        counts[at] ^= carry;
        carry &= ~counts[at];
      }
    }
  }
  const digits = 32 - Math.clz32(children);
  const start = node * planes;
  sets.fill(-1, start, start + planes);
  runnersUp.fill(-1, start, start + planes);
  const most: number[] = new Array(digits);
  for (let digit = digits - 1; digit >= 0; digit--) {
    let any = 0;
    for (let plane = 0; plane < planes; plane++) any |= sets[start + plane] & counts[digit * planes + plane];
    for (let plane = 0; plane < planes; plane++) sets[start + plane] &= counts[digit * planes + plane] | ~any;
    most[digit] = any;
  }
  for (let digit = 0, borrow = -1; digit < digits; digit++) {
    const oneFewer = most[digit] ^ borrow;
    borrow &= ~most[digit];
    for (let plane = 0; plane < planes; plane++)
      runnersUp[start + plane] &= ~(counts[digit * planes + plane] ^ oneFewer);
  }
}

/**
 * Hartigan's (1973) two passes, which take polytomies as they stand. `cells` has `planes` words for each row of the
 * matrix, and `sets` gets as many for each node. Each `applicable` region is optimised apart; other nodes get no state.
 */
export function finalPlanes(
  tree: LinkedTree,
  cells: Int32Array,
  planes: number,
  applicable: Int32Array,
  sets: Int32Array,
): void {
  const { parents, rows, nextSiblings } = tree;
  // On the way down, `sets` has the states that are cheapest for a subtree, and this those that cost one step more.
  const runnersUp = runnersUpSpace.of(rows.length * planes);
  for (let node = rows.length - 1; node >= 0; node--) {
    const start = node * planes;
    // With every state, an inapplicable node has no say in its parent's.
    const silent = ~applicable[node];
    if (rows[node] !== NONE) {
      for (let plane = 0; plane < planes; plane++) {
        sets[start + plane] = cells[rows[node] * planes + plane] | silent;
        runnersUp[start + plane] = 0;
      }
      continue;
    }
    const second = nextSiblings[node + 1];
    if (second === NONE || nextSiblings[second] !== NONE) {
      vote(tree, node, planes, sets, runnersUp);
      for (let plane = 0; plane < planes; plane++) sets[start + plane] |= silent;
      continue;
    }
    const left = start + planes;
    const right = second * planes;
    let meet = 0;
    for (let plane = 0; plane < planes; plane++) meet |= sets[left + plane] & sets[right + plane];
    for (let plane = 0; plane < planes; plane++) {
      const inOne = sets[left + plane] ^ sets[right + plane];
      sets[start + plane] = (sets[left + plane] & sets[right + plane]) | (inOne & ~meet) | silent;
      runnersUp[start + plane] = ~(inOne ^ meet);
    }
  }

  for (let plane = 0; plane < planes; plane++) sets[plane] &= applicable[0];
  for (let node = 1; node < rows.length; node++) {
    const start = node * planes;
    const above = parents[node] * planes;
    let mayChange = ~applicable[parents[node]];
    for (let plane = 0; plane < planes; plane++) mayChange |= sets[above + plane] & ~sets[start + plane];
    for (let plane = 0; plane < planes; plane++) {
      const cheapest = sets[start + plane];
      const inherited = sets[above + plane] & (cheapest | runnersUp[start + plane]);
      sets[start + plane] = (inherited | (cheapest & mayChange)) & applicable[node];
    }
  }
}
