// Lists the edges near a cut, for quick swaps that may miss a gain. The cost of a join mostly rises with its
// distance from the cut, so each path is followed only until its edge is past the limit.
import { mayJoin } from "./bound";
import { formerTarget, list } from "./clipped";
import { CHANGED, fold } from "./fold";
import { nodeCount } from "./layout";
import { finishEdge } from "./probe";
import { above, below, clippedEdge, clippedView, edgeIsOwed, edgeProbe } from "./summaries";
import { isLeaf, leftOf, otherChild, parents, rightOf, top } from "./tree";

let pendingNodes = new StaticArray<i32>(0);
/** What each pending node's parent sees towards the cut, or 0 if that is as before; and the node's sibling. */
let pendingViews = new StaticArray<usize>(0);
let pendingSiblings = new StaticArray<usize>(0);
let waiting = 0;

export function allocateNearby(): void {
  pendingNodes = new StaticArray<i32>(nodeCount);
  pendingViews = new StaticArray<usize>(nodeCount);
  pendingSiblings = new StaticArray<usize>(nodeCount);
}

function schedule(node: i32, view: usize, sibling: usize): void {
  pendingNodes[waiting] = node;
  pendingViews[waiting] = view;
  pendingSiblings[waiting++] = sibling;
}

function scheduleChildren(node: i32, view: usize): void {
  if (isLeaf[node]) return;
  schedule(rightOf(node), view, below(leftOf(node)));
  schedule(leftOf(node), view, below(rightOf(node)));
}

function probeOfNewEdge(node: i32, lower: usize, upper: usize): usize {
  const edge = clippedEdge(node);
  fold(edge, lower, upper, edge);
  return finishEdge(edge);
}

function probeOfOldEdge(node: i32): usize {
  return edgeIsOwed[node] ? probeOfNewEdge(node, below(node), above(node)) : edgeProbe(node);
}

function listScheduled(partner: usize): void {
  while (waiting > 0) {
    const node = pendingNodes[--waiting];
    let view = pendingViews[waiting];
    if (view !== 0) {
      const changes = fold(clippedView(node), view, pendingSiblings[waiting], above(node));
      view = changes & CHANGED ? clippedView(node) : 0;
    }
    const probe = view === 0 ? probeOfOldEdge(node) : probeOfNewEdge(node, below(node), view);
    if (!mayJoin(partner, probe)) continue;
    list(probe);
    scheduleChildren(node, view);
  }
}

/** Of the part below the cut, apart from the edge on which it was attached. `partner` is the other part's. */
export function listNearSources(cut: i32, partner: usize): void {
  if (isLeaf[cut]) return;
  scheduleChildren(leftOf(cut), below(rightOf(cut)));
  scheduleChildren(rightOf(cut), below(leftOf(cut)));
  listScheduled(partner);
}

/** The same, of the part above the cut. */
export function listNearTargets(cut: i32, partner: usize): void {
  if (cut === top) return;
  scheduleChildren(formerTarget(cut), above(parents[cut]));
  // Towards the root, `lower` is what is left of `node`'s subtree, or 0 once that is as before.
  let lower = below(formerTarget(cut));
  for (let node = parents[cut]; node !== top; node = parents[node]) {
    const parent = parents[node];
    const branch = otherChild(parent, node);
    schedule(branch, lower === 0 ? 0 : above(parent), lower);
    if (lower !== 0) {
      const changes = fold(clippedView(parent), lower, below(branch), below(parent));
      lower = changes & CHANGED ? clippedView(parent) : 0;
    }
    const probe = lower === 0 ? probeOfOldEdge(parent) : probeOfNewEdge(parent, lower, above(parent));
    if (!mayJoin(partner, probe)) break;
    list(probe);
  }
  listScheduled(partner);
}
