// Lists the edges near a cut, for quick swaps that may miss a gain. The cost of a join mostly rises with its
// distance from the cut, so each path is followed only until its edge is past the limit.
//
// An edge goes by the address of its clipped view, whose header has what lies beyond it, its node, and an estimate.
import { branchInGapBlocks, branchInPlainBlocks, estimateJoinsOf, partner } from "./branching";
import { formerTarget } from "./clipped";
import { weightUnit } from "./costs";
import { foldAnew } from "./fold";
import { foldIntervals, intervalBound } from "./intervals";
import { gapBlocks, intervalBytes, nodeCount, probeOffset } from "./layout";
import { finishEdge, nodeOf } from "./probe";
import { above, below, clippedEdge, clippedView } from "./summaries";
import { isLeaf, leftOf, otherChild, parents, rightOf, top } from "./tree";

const BEYOND: usize = 0;
const ESTIMATE: usize = 8;
/** In place of what lies beyond, once that has been used. */
const SUMMARY_MADE: usize = 0;
const PROBE_MADE: usize = 1;

export let nearEdges = new StaticArray<usize>(0);
export let nearCount = 0;
/** The edges listed that have an inner node beyond them, from which to branch. */
let pending = new StaticArray<usize>(0);
let waiting = 0;
let limit: f64 = 0;

export function allocateNearby(): void {
  nearEdges = new StaticArray<usize>(nodeCount + 1);
  pending = new StaticArray<usize>(nodeCount + 1);
}

/** About what it would cost to join the other part, as that was attached, to this edge. */
export function estimateOf(edge: usize): f64 {
  return load<f64>(edge, ESTIMATE);
}

/** Made when first asked for, since few edges need one. */
export function summaryOfNear(edge: usize): usize {
  const summary = clippedEdge(nodeOf(edge));
  const beyond = load<usize>(edge, BEYOND);
  if (beyond === SUMMARY_MADE || beyond === PROBE_MADE) return summary;
  store<usize>(edge, SUMMARY_MADE, BEYOND);
  foldAnew(summary, beyond, edge);
  return summary;
}

/** Fewer still need this. */
export function probeOfNear(edge: usize): usize {
  const summary = summaryOfNear(edge);
  if (load<usize>(edge, BEYOND) === PROBE_MADE) return summary + probeOffset;
  store<usize>(edge, PROBE_MADE, BEYOND);
  return finishEdge(summary);
}

function intervalCost(edge: usize, view: usize, aside: usize, beyond: usize): f64 {
  const summary = clippedEdge(nodeOf(edge));
  foldIntervals(edge, view, aside, view);
  foldIntervals(summary, edge, beyond, view);
  return intervalBound(summary, partner, false);
}

/** Goes on to the edges of `child` and of `node`, which is its sibling or else its parent. True if the second is listed. */
function branch(view: usize, child: i32, node: i32, isParent: bool): bool {
  const subtree = below(child);
  const beyond = isParent ? above(node) : below(node);
  const childEdge = clippedView(child);
  const nodeEdge = clippedView(node);
  store<usize>(childEdge, subtree, BEYOND);
  store<usize>(nodeEdge, beyond, BEYOND);
  let units = gapBlocks > 0 ? branchInGapBlocks(view, subtree, beyond, childEdge, nodeEdge) : 0;
  units += branchInPlainBlocks(view, subtree, beyond, childEdge, nodeEdge);
  let childCost = f64(i32(units)) * weightUnit;
  let nodeCost = f64(i32(units >> 32)) * weightUnit;
  if (intervalBytes > 0) {
    childCost += intervalCost(childEdge, view, beyond, subtree);
    nodeCost += intervalCost(nodeEdge, view, subtree, beyond);
  }
  store<f64>(childEdge, childCost, ESTIMATE);
  store<f64>(nodeEdge, nodeCost, ESTIMATE);

  // Both are written and only the counts depend on the costs, since a branch on those could not be predicted.
  const listsChild = i32(childCost <= limit);
  const listsNode = i32(nodeCost <= limit);
  const listed = nearCount + listsChild;
  nearEdges[nearCount] = childEdge;
  nearEdges[listed] = nodeEdge;
  nearCount = listed + listsNode;
  const queued = waiting + (listsChild & ~i32(isLeaf[child]));
  pending[waiting] = childEdge;
  pending[queued] = nodeEdge;
  waiting = isParent ? queued : queued + (listsNode & ~i32(isLeaf[node]));
  return listsNode !== 0;
}

function branchDown(view: usize, node: i32): void {
  inline.always(branch(view, leftOf(node), rightOf(node), false));
}

function listPending(): void {
  for (let index = 0; index < waiting; index++)
    inline.always(branchDown(pending[index], nodeOf(pending[index])));
  waiting = 0;
}

/** Lists the edges of the part below the cut whose estimates are within `cost`, apart from where it was attached. */
export function listNearSources(cut: i32, cost: f64): void {
  nearCount = 0;
  limit = cost;
  if (isLeaf[cut]) return;
  estimateJoinsOf(above(cut), below(cut));
  if (!isLeaf[leftOf(cut)]) branchDown(below(rightOf(cut)), leftOf(cut));
  if (!isLeaf[rightOf(cut)]) branchDown(below(leftOf(cut)), rightOf(cut));
  listPending();
}

/** Adds the same of the part above the cut. */
export function listNearTargets(cut: i32): void {
  if (cut === top) return;
  const sibling = formerTarget(cut);
  estimateJoinsOf(below(cut), above(cut));
  if (!isLeaf[sibling]) branchDown(above(parents[cut]), sibling);
  let view = below(sibling);
  for (let node = parents[cut]; node !== top; node = parents[node]) {
    const parent = parents[node];
    if (!inline.always(branch(view, otherChild(parent, node), parent, true))) break;
    view = clippedView(parent);
  }
  listPending();
}
