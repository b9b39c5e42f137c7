// Makes a move of a quick swap, and renews only what lies on the paths that it changes.
import { fold, foldAnew } from "./fold";
import { rehash } from "./hashes";
import { isCollecting, noteClade } from "./splice/clades";
import { refreshMessagesFrom, refreshRising, stepCharacters } from "./steps";
import { below, oweAbovesWithin } from "./summaries";
import { commonAncestor, isLeaf, leftOf, parents, rewire, rewired, rightOf, root, sizes, top } from "./tree";

function refreshPath(lowest: i32, ceiling: i32): void {
  for (let node = lowest; node !== ceiling; node = parents[node]) {
    const left = leftOf(node);
    const right = rightOf(node);
    rewired[node] = false;
    sizes[node] = 1 + sizes[left] + sizes[right];
    if (rehash(node, left, right) && isCollecting) noteClade(node);
    foldAnew(below(node), below(left), below(right));
    if (stepCharacters > 0) refreshRising(node);
  }
}

/** As `rearrange` and then `refreshInPassing`, but what lies above the nodes is left owing. */
export function moveNearby(cut: i32, source: i32, target: i32): void {
  const joint = parents[cut];
  const former = cut === top ? root : parents[joint];
  const meeting = cut === top ? root : commonAncestor(cut, target);
  // The lowest node whose subtree holds the whole move, before and after.
  const ceiling = meeting !== root && (meeting === target || meeting === joint) ? parents[meeting] : meeting;
  const lowest = rewire(cut, source, target);
  if (!isLeaf[lowest]) refreshPath(lowest, joint);
  if (meeting !== root) {
    refreshPath(former, ceiling);
    if (meeting !== target) refreshPath(joint, ceiling);
  }
  rewired[ceiling] = false;
  if (stepCharacters > 0) refreshMessagesFrom(ceiling);
  let node = ceiling;
  while (node !== root && fold(below(node), below(leftOf(node)), below(rightOf(node)), below(node)))
    node = parents[node];
  oweAbovesWithin(ceiling);
}
