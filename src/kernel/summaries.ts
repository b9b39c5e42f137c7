// The summaries of the present tree, kept up to date as it changes.
import { fold } from "./fold";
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
import { edgeCount, isLeaf, leftOf, order, rewired, rightOf, top } from "./tree";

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
let changes = new StaticArray<u8>(0);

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

function refreshAbove(child: i32, sibling: i32, parent: i32, forced: bool): void {
  if (!forced && !(changes[sibling] & BELOW_CHANGED)) return;
  if (fold(above(child), above(parent), below(sibling), above(child))) changes[child] |= ABOVE_CHANGED;
}

/** Recomputes what rewiring has changed, following each change only as far as it goes. */
export function refreshSummaries(): void {
  for (let index = edgeCount - 1; index >= 0; index--) {
    const node = order[index];
    changes[node] = 0;
    if (isLeaf[node] || !(rewired[node] || changes[leftOf(node)] | changes[rightOf(node)])) continue;
    if (fold(below(node), below(leftOf(node)), below(rightOf(node)), below(node)))
      changes[node] = BELOW_CHANGED;
  }

  if (copySummary(above(top), rootSummary)) changes[top] |= ABOVE_CHANGED;
  for (let index = 0; index < edgeCount; index++) {
    const node = order[index];
    if (changes[node]) {
      fold(edge(node), below(node), above(node), edge(node));
      finishEdge(edge(node));
    }
    if (isLeaf[node]) continue;
    const forced = rewired[node] || (changes[node] & ABOVE_CHANGED) !== 0;
    refreshAbove(leftOf(node), rightOf(node), node, forced);
    refreshAbove(rightOf(node), leftOf(node), node, forced);
  }

  for (let index = edgeCount - 1; index >= 0; index--) {
    const node = order[index];
    if (isLeaf[node]) continue;
    changes[node] |= u8(rewired[node]) | changes[leftOf(node)] | changes[rightOf(node)];
    rewired[node] = false;
    if (changes[node]) unite(group(node), edgeProbe(node), group(leftOf(node)), group(rightOf(node)));
  }
}
