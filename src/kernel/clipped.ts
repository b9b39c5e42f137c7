// Lists the edges of the two parts into which a cut divides the tree, as probes. Summaries are made again only
// as far as the cut changes them, and a subtree is passed over when its group probe rules it out (Goloboff 1999).
import { mayJoin, mayJoinStale } from "./bound";
import { CHANGED, fold, foldAnew } from "./fold";
import { copySummary, nodeCount } from "./layout";
import { finishEdge } from "./probe";
import { above, below, clippedEdge, clippedView, edgeProbe, group } from "./summaries";
import { edgeCount, isLeaf, leftOf, otherChild, parents, rightOf, root, sizes, top } from "./tree";

/** A stack of lists of probes. Whoever pushes a list pops it with `dropListsFrom`. */
export let listed = new StaticArray<usize>(0);
export let listedEnd = 0;
/** Only edges that may join this probe are listed; 0 lists all. */
let partner: usize = 0;

let pendingNodes = new StaticArray<i32>(0);
/** What each pending node's parent sees towards the cut, and the subtree of the node's sibling. */
let pendingViews = new StaticArray<usize>(0);
let pendingSiblings = new StaticArray<usize>(0);
let pendingReaches = new StaticArray<i32>(0);
let waiting = 0;
/** Subtrees that the cut has left as they were, and that may hold a partner. */
let unchanged = new StaticArray<i32>(0);

export function allocateLists(): void {
  // Pairing halves one list and filters the other, at most twice for each binary digit of their lengths.
  listed = new StaticArray<usize>(nodeCount * (2 * (32 - clz(nodeCount)) + 4));
  unchanged = new StaticArray<i32>(nodeCount);
  pendingNodes = new StaticArray<i32>(nodeCount);
  pendingViews = new StaticArray<usize>(nodeCount);
  pendingSiblings = new StaticArray<usize>(nodeCount);
  pendingReaches = new StaticArray<i32>(nodeCount);
}

export function dropListsFrom(start: i32): void {
  listedEnd = start;
}

export function listOnlyPartnersOf(probe: usize): void {
  partner = probe;
}

function list(probe: usize): void {
  listed[listedEnd++] = probe;
}

export function offer(probe: usize): void {
  listed[listedEnd] = probe;
  listedEnd += i32(partner === 0 || mayJoin(partner, probe));
}

function offerNewEdge(node: i32, lower: usize, upper: usize): void {
  const edge = clippedEdge(node);
  foldAnew(edge, lower, upper);
  offer(finishEdge(edge));
}

function mayHoldPartner(stale: usize): bool {
  return partner === 0 || mayJoinStale(partner, stale);
}

/** `wanted` spares the caller a branch that could not be predicted. */
function schedule(node: i32, view: usize, sibling: usize, reach: i32, wanted: bool): void {
  pendingNodes[waiting] = node;
  pendingViews[waiting] = view;
  pendingSiblings[waiting] = sibling;
  pendingReaches[waiting] = reach;
  waiting += i32(wanted);
}

function scheduleChildren(node: i32, view: usize, reach: i32, justFolded: bool): void {
  if (isLeaf[node] || reach === 0) return;
  const left = leftOf(node);
  const right = rightOf(node);
  schedule(right, view, below(left), reach - 1, !justFolded || mayHoldPartner(group(right)));
  schedule(left, view, below(right), reach - 1, !justFolded || mayHoldPartner(group(left)));
}

function offerUnchanged(subtree: i32): void {
  if (partner !== 0 && !mayJoin(partner, group(subtree))) return;
  let count = 0;
  for (let node = subtree; ; node = unchanged[--count]) {
    if (isLeaf[node]) list(edgeProbe(node));
    else {
      offer(edgeProbe(node));
      unchanged[count] = rightOf(node);
      count += i32(partner === 0 || mayJoin(partner, group(rightOf(node))));
      unchanged[count] = leftOf(node);
      count += i32(partner === 0 || mayJoin(partner, group(leftOf(node))));
    }
    if (count === 0) return;
  }
}

function offerScheduled(): void {
  while (waiting > 0) {
    const node = pendingNodes[--waiting];
    const reach = pendingReaches[waiting];
    const view = clippedView(node);
    const changes = fold(view, pendingViews[waiting], pendingSiblings[waiting], above(node));
    if (!(changes & CHANGED) && 2 * reach >= sizes[node] - 1) offerUnchanged(node);
    else {
      scheduleChildren(node, view, reach, true);
      if (mayHoldPartner(edgeProbe(node))) offerNewEdge(node, below(node), view);
    }
  }
}

/** The probe of the one edge, or the lone leaf, that a summary stands for. */
export function probeOfWhole(node: i32, summary: usize): usize {
  copySummary(clippedEdge(node), summary);
  return finishEdge(clippedEdge(node));
}

/** The edge on which the part below the cut was attached. */
export function formerSource(cut: i32): i32 {
  return isLeaf[cut] ? cut : leftOf(cut);
}

/** The edge on which the part above the cut was attached. */
export function formerTarget(cut: i32): i32 {
  return cut === top ? root : otherChild(parents[cut], cut);
}

/** The edges of the part below the cut, up to `reach` nodes away from it. */
export function offerSources(cut: i32, reach: i32): void {
  offer(probeOfWhole(formerSource(cut), below(cut)));
  if (isLeaf[cut]) return;
  scheduleChildren(leftOf(cut), below(rightOf(cut)), reach, false);
  scheduleChildren(rightOf(cut), below(leftOf(cut)), reach, false);
  offerScheduled();
}

/** The edges of the part above the cut, up to `reach` nodes away from it. */
export function offerTargets(cut: i32, reach: i32): void {
  offer(probeOfWhole(formerTarget(cut), above(cut)));
  if (cut === top) return;
  let node = parents[cut];
  scheduleChildren(formerTarget(cut), above(node), reach, false);
  // Towards the root, `lower` is what is left of `node`'s subtree, for as long as that differs from before.
  let lower = below(formerTarget(cut));
  let branchWanted = true;
  for (let left = reach - 1; left >= 0 && node !== top; left--) {
    const parent = parents[node];
    const branch = otherChild(parent, node);
    if (lower === 0 && left >= edgeCount) offerUnchanged(branch);
    else schedule(branch, above(parent), lower === 0 ? below(node) : lower, left, branchWanted);
    if (lower !== 0) {
      const changes = fold(clippedView(parent), lower, below(branch), below(parent));
      lower = changes & CHANGED ? clippedView(parent) : 0;
    }
    branchWanted =
      lower === 0 || parent === top || mayHoldPartner(group(otherChild(parents[parent], parent)));
    if (lower === 0) offer(edgeProbe(parent));
    else if (mayHoldPartner(edgeProbe(parent))) offerNewEdge(parent, lower, above(parent));
    node = parent;
  }
  offerScheduled();
}
