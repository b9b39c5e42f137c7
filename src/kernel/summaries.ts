// The summaries of the present tree, kept up to date as it changes.

import { fold } from "./fold";
import { rehash } from "./hashes";
import {
  allocate,
  allocateSummaries,
  copySummary,
  nodeCount,
  probeBytes,
  probeOffset,
  summaryBytes,
  takeSummaries,
} from "./layout";
import { finishEdge, labelProbe, unite } from "./probe";
import { noteClade } from "./splice/clades";
import { disturbed, edgeCount, isLeaf, leftOf, listDisturbed, order, rewired, rightOf, top } from "./tree";

export let belows: usize = 0;
let aboves: usize = 0;
let edges: usize = 0;
let groups: usize = 0;
let clippedViews: usize = 0;
let clippedEdges: usize = 0;
/** What lies beyond `top`: the root tip, or all that is above a sector. */
export let rootSummary: usize = 0;

const BELOW_CHANGED: u8 = 1;
const ABOVE_CHANGED: u8 = 2;
const GROUP_CHANGED: u8 = 4;
/** By node. All are 0 between refreshes, unless `spoil` has been called. */
let changes = new StaticArray<u8>(0);
/** By node: its edge and its group await `refreshOwedEdges`. Swaps near the cut need neither. */
export let edgeIsOwed = new StaticArray<bool>(0);
let anyEdgeIsOwed = false;
let visits = new StaticArray<i32>(0);

export function allocateTreeSummaries(): void {
  allocateSummaries(5 * nodeCount + 1, 2 * nodeCount);
  belows = takeSummaries(nodeCount);
  aboves = takeSummaries(nodeCount);
  clippedViews = takeSummaries(nodeCount);
  rootSummary = takeSummaries(1);
  edges = takeSummaries(nodeCount);
  clippedEdges = takeSummaries(nodeCount);
  groups = allocate(nodeCount * probeBytes);
  changes = new StaticArray<u8>(nodeCount);
  edgeIsOwed = new StaticArray<bool>(nodeCount);
  visits = new StaticArray<i32>(nodeCount + 1);
  for (let node = 0; node < nodeCount; node++) {
    labelProbe(edgeProbe(node), node);
    labelProbe(clippedEdge(node) + probeOffset, node);
  }
}

/** The node's subtree. */
export function below(node: i32): usize {
  return belows + node * summaryBytes;
}

/** All but the node's subtree. */
export function above(node: i32): usize {
  return aboves + node * summaryBytes;
}

/** The whole tree, rooted on the node's edge. */
export function edge(node: i32): usize {
  return edges + node * summaryBytes;
}

export function edgeProbe(node: i32): usize {
  return edge(node) + probeOffset;
}

/** The probe that stands for the node's edge and all the edges below it. */
export function group(node: i32): usize {
  return isLeaf[node] ? edgeProbe(node) : groups + node * probeBytes;
}

/** Room for what the node's edge sees, looking towards the cut, while the tree is clipped. */
export function clippedView(node: i32): usize {
  return clippedViews + node * summaryBytes;
}

export function clippedEdge(node: i32): usize {
  return clippedEdges + node * summaryBytes;
}

/** Has the next refresh make all the node's summaries anew, whatever they seem to hold. */
export function spoil(node: i32): void {
  changes[node] = BELOW_CHANGED | ABOVE_CHANGED | GROUP_CHANGED;
  rewired[node] = true;
}

function refreshBelows(notesClades: bool): void {
  for (let index = listDisturbed(visits) - 1; index >= 0; index--) {
    const node = visits[index];
    if (isLeaf[node]) continue;
    const left = leftOf(node);
    const right = rightOf(node);
    if (rehash(node, left, right) && notesClades) noteClade(node);
    if (!(u8(rewired[node]) | changes[left] | changes[right])) continue;
    if (fold(below(node), below(left), below(right), below(node))) changes[node] |= BELOW_CHANGED;
  }
}

/** Says whether the child's own subtree must be visited. */
function refreshAbove(child: i32, sibling: i32, parent: i32, forced: bool): bool {
  if (forced || changes[sibling] & BELOW_CHANGED) {
    const changed = fold(above(child), above(parent), below(sibling), above(child));
    changes[child] |= u8(changed !== 0) * ABOVE_CHANGED;
  }
  return (changes[child] | u8(disturbed[child])) !== 0;
}

/** Lists the nodes that it visits, parents first, and returns their number. */
function refreshEdges(mayOwe: bool): i32 {
  if (copySummary(above(top), rootSummary)) changes[top] |= ABOVE_CHANGED;
  let count = 1;
  visits[0] = top;
  for (let index = 0; index < count; index++) {
    const node = visits[index];
    if (mayOwe) edgeIsOwed[node] = true;
    else if (changes[node]) {
      const changed = fold(edge(node), below(node), above(node), edge(node));
      changes[node] |= u8(changed !== 0) * GROUP_CHANGED;
      finishEdge(edge(node));
    }
    if (isLeaf[node]) continue;
    const forced = (u8(rewired[node]) | (changes[node] & ABOVE_CHANGED)) !== 0;
    const left = leftOf(node);
    const right = rightOf(node);
    visits[count] = left;
    count += i32(inline.always(refreshAbove(left, right, node, forced)));
    visits[count] = right;
    count += i32(inline.always(refreshAbove(right, left, node, forced)));
  }
  return count;
}

/** Recomputes what rewiring has changed, following each change only as far as it goes. */
export function refreshSummaries(mayOwe: bool, notesClades: bool): void {
  refreshBelows(notesClades);
  if (mayOwe) anyEdgeIsOwed = true;
  for (let index = refreshEdges(mayOwe) - 1; index >= 0; index--) {
    const node = visits[index];
    if (!isLeaf[node]) {
      const left = leftOf(node);
      const right = rightOf(node);
      if (!mayOwe && u8(rewired[node]) | ((changes[node] | changes[left] | changes[right]) & GROUP_CHANGED)) {
        unite(group(node), edgeProbe(node), group(left), group(right));
        changes[node] = GROUP_CHANGED;
      }
      changes[left] = 0;
      changes[right] = 0;
    }
    rewired[node] = false;
    disturbed[node] = false;
  }
  changes[top] = 0;
}

/** `order` must be up to date. The ancestors of a node that is owed are owed too. */
export function refreshOwedEdges(): void {
  for (let index = edgeCount - 1; anyEdgeIsOwed && index >= 0; index--) {
    const node = order[index];
    if (!edgeIsOwed[node]) continue;
    edgeIsOwed[node] = false;
    fold(edge(node), below(node), above(node), edge(node));
    finishEdge(edge(node));
    if (!isLeaf[node]) unite(group(node), edgeProbe(node), group(leftOf(node)), group(rightOf(node)));
  }
  anyEdgeIsOwed = false;
}
