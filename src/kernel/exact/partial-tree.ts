// The tree that an exact search grows and takes back, a taxon at a time, with the Fitch set of each edge.
// It hangs from its first taxon, and an edge goes by the node below it.
import {
  allocate,
  blockCount,
  blockEnds,
  HEADER,
  nodeCount,
  PLANE,
  planeAt,
  sharedLanes,
  statesEnd,
  tipCount,
} from "../layout";
import { below } from "../summaries";

/** The number of taxa in the tree. */
export let placed = 0;
/** Those in the tree, in the order of their addition, then the rest. */
export let taxa = new StaticArray<i32>(0);
let places = new StaticArray<i32>(0);
/** Node v's parent is at 3v, and its children follow. The first taxon's one child stands as its parent. */
let neighbours = new StaticArray<i32>(0);
let queue = new StaticArray<i32>(0);
let cameFrom = new StaticArray<i32>(0);
let lowers: usize = 0;
let uppers: usize = 0;
let edges: usize = 0;
let edgeKnown = new StaticArray<bool>(0);

export function allocatePartialTree(): void {
  taxa = new StaticArray<i32>(tipCount);
  places = new StaticArray<i32>(tipCount);
  neighbours = new StaticArray<i32>(3 * nodeCount);
  queue = new StaticArray<i32>(nodeCount);
  cameFrom = new StaticArray<i32>(nodeCount);
  edgeKnown = new StaticArray<bool>(nodeCount);
  lowers = allocate(nodeCount * statesEnd);
  uppers = allocate(nodeCount * statesEnd);
  edges = allocate(nodeCount * statesEnd);
  for (let tip = 0; tip < tipCount; tip++) memory.copy(lower(tip), below(tip), statesEnd);
}

/** The node's subtree; for a tip, its cells. */
export function lower(node: i32): usize {
  return lowers + node * statesEnd;
}

/** All but the node's subtree. */
export function upper(node: i32): usize {
  return uppers + node * statesEnd;
}

/** The inner node that came with the latest taxon. */
export function latestJoint(): i32 {
  return tipCount + placed - 3;
}

function take(taxon: i32): void {
  const displaced = taxa[placed];
  taxa[places[taxon]] = displaced;
  places[displaced] = places[taxon];
  taxa[placed] = taxon;
  places[taxon] = placed++;
}

export function plant(first: i32, second: i32): void {
  for (let tip = 0; tip < tipCount; tip++) taxa[tip] = places[tip] = tip;
  placed = 0;
  take(first);
  take(second);
  neighbours[3 * first] = second;
  neighbours[3 * second] = first;
}

function relink(parent: i32, child: i32, replacement: i32): void {
  neighbours[3 * parent + (parent < tipCount ? 0 : 1 + i32(neighbours[3 * parent + 1] !== child))] =
    replacement;
  neighbours[3 * replacement] = parent;
}

export function attach(taxon: i32, target: i32): void {
  take(taxon);
  const joint = latestJoint();
  relink(neighbours[3 * target], target, joint);
  neighbours[3 * joint + 1] = target;
  neighbours[3 * joint + 2] = taxon;
  neighbours[3 * target] = joint;
  neighbours[3 * taxon] = joint;
}

export function detachLatest(): void {
  const joint = latestJoint();
  relink(neighbours[3 * joint], joint, neighbours[3 * joint + 1]);
  placed--;
}

function fitchPlane(a: v128, b: v128, shared: v128): v128 {
  return v128.or(v128.and(a, b), v128.andnot(v128.or(a, b), shared));
}

/** The search's `fold` also follows changes, which would only slow this one. */
function fitch(target: usize, a: usize, b: usize): void {
  let at = HEADER;
  for (let block = 0; block < blockCount; block++) {
    const end: usize = blockEnds[block];
    const shared = inline.always(sharedLanes(a, b, at, end));
    for (; at < end; at += PLANE)
      v128.store(target + at, fitchPlane(planeAt(a + at), planeAt(b + at), shared));
  }
}

/** Call after changing the tree, before asking for any set. */
export function refold(): void {
  const top = neighbours[3 * taxa[0]];
  queue[0] = top;
  edgeKnown[top] = false;
  let count = i32(top >= tipCount);
  for (let index = 0; index < count; index++) {
    for (let side = 1; side < 3; side++) {
      const child = neighbours[3 * queue[index] + side];
      edgeKnown[child] = false;
      queue[count] = child;
      count += i32(child >= tipCount);
    }
  }
  for (let index = count - 1; index >= 0; index--) {
    const node = queue[index];
    fitch(lower(node), lower(neighbours[3 * node + 1]), lower(neighbours[3 * node + 2]));
  }
  memory.copy(upper(top), lower(taxa[0]), statesEnd);
  for (let index = 0; index < count; index++) {
    const node = queue[index];
    const left = neighbours[3 * node + 1];
    const right = neighbours[3 * node + 2];
    fitch(upper(left), upper(node), lower(right));
    fitch(upper(right), upper(node), lower(left));
  }
}

/** The whole tree, rooted on the node's edge. */
export function edgeSet(node: i32): usize {
  const set = edges + node * statesEnd;
  if (!edgeKnown[node]) fitch(set, lower(node), upper(node));
  edgeKnown[node] = true;
  return set;
}

/** Writes the finished tree as shape.ts has it, hanging from the tip `root`. */
export function writeShape(shape: StaticArray<i32>, root: i32): void {
  shape[0] = queue[0] = neighbours[3 * root];
  cameFrom[0] = root;
  for (let index = 0, count = 1; index < count; index++) {
    const node = queue[index];
    for (let side = 0, at = 1 + 2 * (node - tipCount); side < 3; side++) {
      const next = neighbours[3 * node + side];
      if (next === cameFrom[index]) continue;
      shape[at++] = queue[count] = next;
      cameFrom[count] = node;
      count += i32(next >= tipCount);
    }
  }
}
