// Sectorial search (Goloboff 1999). A connected set of inner nodes becomes the whole tree for a while. The
// summaries at its border stand exactly for all that lies beyond, so scores inside it are those of the full tree.

import { addLeaf, beginAddition } from "./addition";
import { copySummary, nodeCount, tipCount } from "./layout";
import { narrow, widen } from "./narrow";
import { randomBelow, shuffle } from "./random";
import { refresh, summariseRootTip } from "./score";
import { falling, setRootMessage } from "./steps";
import { above, below, oweAbovesWithin, payAbove, rootSummary, spoil } from "./summaries";
import { leaveForbidden } from "./swap";
import { hangFrom, isLeaf, leftOf, otherChild, parents, rewired, rightOf, root, top } from "./tree";

let joints = new StaticArray<i32>(0);
let leaves = new StaticArray<i32>(0);
/** The summaries of the leaves, and last of the root. */
let border = new StaticArray<usize>(0);
let leafCount = 0;
let rootTip = 0;

export function allocateSector(): void {
  joints = new StaticArray<i32>(nodeCount);
  leaves = new StaticArray<i32>(nodeCount);
  border = new StaticArray<usize>(nodeCount);
}

function spoilSector(): void {
  for (let index = 0; index < leafCount; index++) spoil(leaves[index]);
  for (let index = 0; index < leafCount - 1; index++) spoil(joints[index]);
}

/** Grows a sector of `size` leaves, its root included, at random from the inner node `centre`, or from any if that is 0. */
export function enterSector(size: i32, centre: i32): void {
  let highest = centre > 0 ? centre : tipCount + randomBelow(nodeCount - tipCount);
  joints[0] = highest;
  leaves[0] = leftOf(highest);
  leaves[1] = rightOf(highest);
  leafCount = 2;
  while (leafCount + 1 < min(size, tipCount)) {
    const index = randomBelow(leafCount + 1);
    const node = index < leafCount ? leaves[index] : parents[highest];
    if (isLeaf[node]) continue;
    joints[leafCount - 1] = node;
    if (index < leafCount) {
      leaves[index] = leftOf(node);
      leaves[leafCount++] = rightOf(node);
    } else {
      leaves[leafCount++] = otherChild(node, highest);
      highest = node;
    }
  }
  for (let index = 0; index < leafCount; index++) isLeaf[leaves[index]] = true;
  for (let index = 0; index < leafCount - 1; index++) rewired[joints[index]] = true;
  payAbove(highest);
  oweAbovesWithin(root);
  copySummary(rootSummary, above(highest));
  setRootMessage(falling(highest));
  for (let index = 0; index < leafCount; index++) border[index] = below(leaves[index]);
  border[leafCount] = rootSummary;
  if (narrow(border, leafCount + 1)) spoilSector();
  rootTip = root;
  hangFrom(parents[highest], highest);
  refresh();
}

/** Builds the sector anew by random addition. If this fails, load a saved shape before going on. */
export function rebuildSector(): bool {
  shuffle(leaves, leafCount);
  beginAddition(leaves[0]);
  let placed = 1;
  while (placed < leafCount && addLeaf(leaves[placed], joints[placed - 1], true)) placed++;
  refresh();
  return placed === leafCount && leaveForbidden();
}

export function leaveSector(): void {
  if (widen(border, leafCount + 1)) spoilSector();
  for (let index = 0; index < leafCount; index++) {
    const leaf = leaves[index];
    isLeaf[leaf] = leaf < tipCount;
    rewired[leaf] = true;
  }
  rewired[root] = true;
  hangFrom(rootTip, root === rootTip ? top : leftOf(rootTip));
  summariseRootTip();
  oweAbovesWithin(root);
  refresh();
}
