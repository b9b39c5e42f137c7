// Lists the edges of the two parts into which a cut divides the tree, as probes. Summaries are made again only
// as far as the cut changes them, and a subtree is passed over when its group probe rules it out (Goloboff 1999).
import { mayJoin, mayJoinStale } from "./bound";
import { CHANGED, fold } from "./fold";
import { copySummary, nodeCount } from "./layout";
import { finishEdge } from "./probe";
import { above, below, clippedEdge, clippedView, edgeProbe, group } from "./summaries";
import { isLeaf, leftOf, order, otherChild, parents, placeInOrder, rightOf, root, sizes, top } from "./tree";

/** A stack of lists of probes. Whoever pushes a list pops it with `dropListsFrom`. */
export let listed = new StaticArray<usize>(0);
export let listedEnd = 0;
/** Only edges that may join this probe are listed; 0 lists all. */
let partner: usize = 0;

let pendingNodes = new StaticArray<i32>(0);
let pendingViews = new StaticArray<usize>(0);
let pendingReaches = new StaticArray<i32>(0);
let waiting = 0;

export function allocateLists(): void {
  // Pairing halves one list and filters the other, at most twice for each binary digit of their lengths.
  listed = new StaticArray<usize>(nodeCount * (2 * (32 - clz(nodeCount)) + 4));
  pendingNodes = new StaticArray<i32>(nodeCount);
  pendingViews = new StaticArray<usize>(nodeCount);
  pendingReaches = new StaticArray<i32>(nodeCount);
}

export function dropListsFrom(start: i32): void {
  listedEnd = start;
}

export function listOnlyPartnersOf(probe: usize): void {
  partner = probe;
}

export function offer(probe: usize): void {
  listed[listedEnd] = probe;
  listedEnd += i32(partner === 0 || mayJoin(partner, probe));
}

function offerNewEdge(node: i32, lower: usize, upper: usize): void {
  const edge = clippedEdge(node);
  fold(edge, lower, upper, edge);
  offer(finishEdge(edge));
}

/** What `node` now sees towards the cut: `before` itself if the cut has made no difference. */
function viewFrom(node: i32, a: usize, b: usize, before: usize): usize {
  return fold(clippedView(node), a, b, before) & CHANGED ? clippedView(node) : before;
}

function schedule(node: i32, view: usize, reach: i32): void {
  pendingNodes[waiting] = node;
  pendingViews[waiting] = view;
  pendingReaches[waiting++] = reach;
}

function scheduleChildren(node: i32, view: usize, reach: i32): void {
  if (isLeaf[node] || reach === 0) return;
  const left = leftOf(node);
  const right = rightOf(node);
  const unchanged = view === above(node);
  schedule(right, unchanged ? above(right) : viewFrom(right, view, below(left), above(right)), reach - 1);
  schedule(left, unchanged ? above(left) : viewFrom(left, view, below(right), above(left)), reach - 1);
}

function offerUnchanged(subtree: i32): void {
  const end = placeInOrder[subtree] + sizes[subtree];
  for (let index = placeInOrder[subtree]; index < end; index++) {
    const node = order[index];
    if (partner !== 0 && sizes[node] > 3 && !mayJoin(partner, group(node))) index += sizes[node] - 1;
    else offer(edgeProbe(node));
  }
}

function offerScheduled(): void {
  while (waiting > 0) {
    const node = pendingNodes[--waiting];
    const view = pendingViews[waiting];
    const reach = pendingReaches[waiting];
    if (view !== above(node)) {
      if (partner !== 0 && !mayJoinStale(partner, group(node), view, above(node))) continue;
      offerNewEdge(node, below(node), view);
    } else if (2 * reach >= sizes[node] - 1) {
      offerUnchanged(node);
      continue;
    } else offer(edgeProbe(node));
    scheduleChildren(node, view, reach);
  }
}

/** The one edge, or the lone leaf, that a summary stands for. */
export function offerWhole(node: i32, summary: usize): void {
  copySummary(clippedEdge(node), summary);
  offer(finishEdge(clippedEdge(node)));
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
  offerWhole(formerSource(cut), below(cut));
  if (isLeaf[cut]) return;
  scheduleChildren(leftOf(cut), below(rightOf(cut)), reach);
  scheduleChildren(rightOf(cut), below(leftOf(cut)), reach);
  offerScheduled();
}

/** The edges of the part above the cut, up to `reach` nodes away from it. */
export function offerTargets(cut: i32, reach: i32): void {
  offerWhole(formerTarget(cut), above(cut));
  if (cut === top) return;
  let node = parents[cut];
  scheduleChildren(formerTarget(cut), above(node), reach);
  offerScheduled();
  let lower = below(formerTarget(cut));
  for (let left = reach - 1; left >= 0 && node !== top; left--) {
    const parent = parents[node];
    const branch = otherChild(parent, node);
    const unchanged = lower === below(node);
    schedule(branch, unchanged ? above(branch) : viewFrom(branch, lower, above(parent), above(branch)), left);
    offerScheduled();
    lower = unchanged ? below(parent) : viewFrom(parent, lower, below(branch), below(parent));
    if (lower === below(parent)) offer(edgeProbe(parent));
    else offerNewEdge(parent, lower, above(parent));
    node = parent;
  }
}
