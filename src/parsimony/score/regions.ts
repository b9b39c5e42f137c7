// Finds the nodes at which a character is applicable.
import type { CodedCharacter } from "../characters/coding.js";
import { type FlatTree, NONE } from "./flat-tree.js";

/** More than one change can offset. */
const CERTAIN = 2;

/**
 * For each node, 1 if "real" is among its most parsimonious states when the character is reduced to gap against
 * real (Brazeau, Guillerme and Smith 2019). The nodes that may be real can all be so at once, so one descent finds them.
 */
export function applicableNodes({ states, mayBeGap }: CodedCharacter, tree: FlatTree): Uint8Array {
  const { parents, rows } = tree;
  const applicable = new Uint8Array(rows.length);
  if (mayBeGap === undefined) return applicable.fill(1);

  // The steps that a subtree saves if its root is real.
  const savings = new Int32Array(rows.length);
  for (let node = rows.length - 1; node >= 0; node--) {
    const row = rows[node];
    if (row !== NONE) savings[node] = states[row].length === 0 ? -CERTAIN : mayBeGap[row] ? 0 : CERTAIN;
    if (node > 0) savings[parents[node]] += Math.sign(savings[node]);
  }
  applicable[0] = savings[0] >= 0 ? 1 : 0;
  for (let node = 1; node < rows.length; node++) {
    applicable[node] = savings[node] + (applicable[parents[node]] ? 1 : -1) >= 0 ? 1 : 0;
  }
  return applicable;
}
