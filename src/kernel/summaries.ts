// The summaries of the present tree, kept up to date as it changes.

import { fold, foldAnew } from "./fold";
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
import {
  disturbed,
  edgeCount,
  isLeaf,
  leftOf,
  listDisturbed,
  order,
  otherChild,
  parents,
  rewired,
  rightOf,
  root,
  top,
} from "./tree";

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
/** By node: its edge and its group await `payEdges`. Only addition and far swaps need them. */
let edgeIsOwed = new StaticArray<bool>(0);
let anyEdgeIsOwed = false;
/** Swaps near the cut need `above` only on the path down to it, so they leave the rest for `payAboves`. */
let abovesAreOwed = false;
/** Meanwhile, the nodes of one path down from `top` for which it holds, and by node, its place there. */
let spine = new StaticArray<i32>(0);
let spineLength = 0;
let placeOnSpine = new StaticArray<i32>(0);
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
  spine = new StaticArray<i32>(nodeCount);
  placeOnSpine = new StaticArray<i32>(nodeCount);
  visits = new StaticArray<i32>(nodeCount + 1);
  for (let node = 0; node < nodeCount; node++) {
    labelProbe(edgeProbe(node), node);
    labelProbe(clippedView(node), node);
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

/** Lists the nodes that it visits, and returns their number. */
function refreshBelows(notesClades: bool): i32 {
  const count = listDisturbed(visits);
  for (let index = count - 1; index >= 0; index--) {
    const node = visits[index];
    if (isLeaf[node]) continue;
    const left = leftOf(node);
    const right = rightOf(node);
    if (rehash(node, left, right) && notesClades) noteClade(node);
    if (!(u8(rewired[node]) | changes[left] | changes[right])) continue;
    if (fold(below(node), below(left), below(right), below(node))) changes[node] |= BELOW_CHANGED;
  }
  return count;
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
  const count = refreshBelows(notesClades);
  if (abovesAreOwed) {
    for (let index = 0; index < count; index++) {
      const node = visits[index];
      changes[node] = 0;
      rewired[node] = false;
      disturbed[node] = false;
    }
    beginSpine();
    return;
  }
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

function isOnSpine(node: i32): bool {
  return placeOnSpine[node] < spineLength && spine[placeOnSpine[node]] === node;
}

/** Call after a change within this node's subtree, or with the root, anywhere. */
export function oweAbovesWithin(ceiling: i32): void {
  if (abovesAreOwed && ceiling !== root && isOnSpine(ceiling)) spineLength = placeOnSpine[ceiling] + 1;
  else beginSpine();
  abovesAreOwed = true;
}

function beginSpine(): void {
  copySummary(above(top), rootSummary);
  spine[0] = top;
  placeOnSpine[top] = 0;
  spineLength = 1;
}

function foldAbove(node: i32): void {
  const parent = parents[node];
  foldAnew(above(node), above(parent), below(otherChild(parent, node)));
}

/** Makes `above` hold for this node and its ancestors. */
export function payAbove(lowest: i32): void {
  if (!abovesAreOwed) return;
  let count = 0;
  let node = lowest;
  for (; !isOnSpine(node); node = parents[node]) visits[count++] = node;
  if (count > 0) spineLength = placeOnSpine[node] + 1;
  while (count > 0) {
    node = visits[--count];
    foldAbove(node);
    placeOnSpine[node] = spineLength;
    spine[spineLength++] = node;
  }
}

/** Makes it hold for all. `order` must be up to date. */
export function payAboves(): void {
  if (!abovesAreOwed) return;
  abovesAreOwed = false;
  anyEdgeIsOwed = true;
  // Nodes that are out of the tree for now must be marked too.
  edgeIsOwed.fill(true);
  for (let index = 1; index < edgeCount; index++) foldAbove(order[index]);
}

/** The same for the edges and the groups too. The ancestors of a node that is owed are owed too. */
export function payEdges(): void {
  payAboves();
  for (let index = edgeCount - 1; anyEdgeIsOwed && index >= 0; index--) {
    const node = order[index];
    if (!edgeIsOwed[node]) continue;
    edgeIsOwed[node] = false;
    foldAnew(edge(node), below(node), above(node));
    finishEdge(edge(node));
    if (!isLeaf[node]) unite(group(node), edgeProbe(node), group(leftOf(node)), group(rightOf(node)));
  }
  anyEdgeIsOwed = false;
}
