// The tree's shape. Tips are nodes 0 … tipCount − 1. It hangs from a leaf, `root`, whose one child is `top`, and
// an edge goes by the node below it. Inside a sector, inner nodes at its border serve as leaves and as root.
import { nodeCount, tipCount } from "./layout";

export let parents = new StaticArray<i32>(0);
/** The children of node v are at 2v and 2v + 1. */
export let children = new StaticArray<i32>(0);
export let isLeaf = new StaticArray<bool>(0);
/** Set where a node's children have changed since its summaries were made. */
export let rewired = new StaticArray<bool>(0);
/** Set for each rewired node and all its ancestors: the only subtrees that have changed. */
export let disturbed = new StaticArray<bool>(0);
export let root = 0;
export let top = 0;

/** The nodes below the root, parents first; a subtree is a stretch of it. Out of date in the midst of a swap. */
export let order = new StaticArray<i32>(0);
export let edgeCount = 0;
export let placeInOrder = new StaticArray<i32>(0);
/** The nodes in each subtree, its own included. */
export let sizes = new StaticArray<i32>(0);
let pending = new StaticArray<i32>(0);

export function allocateTree(rootTip: i32): void {
  parents = new StaticArray<i32>(nodeCount);
  children = new StaticArray<i32>(2 * nodeCount);
  isLeaf = new StaticArray<bool>(nodeCount);
  rewired = new StaticArray<bool>(nodeCount);
  disturbed = new StaticArray<bool>(nodeCount);
  order = new StaticArray<i32>(nodeCount);
  placeInOrder = new StaticArray<i32>(nodeCount);
  sizes = new StaticArray<i32>(nodeCount);
  pending = new StaticArray<i32>(nodeCount);
  for (let tip = 0; tip < tipCount; tip++) isLeaf[tip] = true;
  sizes.fill(1);
  root = rootTip;
}

export function leftOf(node: i32): i32 {
  return children[2 * node];
}

export function rightOf(node: i32): i32 {
  return children[2 * node + 1];
}

export function otherChild(parent: i32, child: i32): i32 {
  return leftOf(parent) + rightOf(parent) - child;
}

export function isWithin(node: i32, subtree: i32): bool {
  return u32(placeInOrder[node] - placeInOrder[subtree]) < u32(sizes[subtree]);
}

/** Needs only `sizes`, and so works in the midst of a swap. */
export function commonAncestor(one: i32, other: i32): i32 {
  let a = one;
  let b = other;
  while (a !== b) {
    if (sizes[a] <= sizes[b]) a = parents[a];
    else b = parents[b];
  }
  return a;
}

export function childTowards(parent: i32, descendant: i32): i32 {
  let child = descendant;
  while (parents[child] !== parent) child = parents[child];
  return child;
}

export function setChildren(node: i32, left: i32, right: i32): void {
  children[2 * node] = left;
  children[2 * node + 1] = right;
  parents[left] = node;
  parents[right] = node;
  rewired[node] = true;
}

export function replaceChild(parent: i32, child: i32, replacement: i32): void {
  children[2 * parent + i32(leftOf(parent) !== child)] = replacement;
  parents[replacement] = parent;
  rewired[parent] = true;
  if (parent === root) top = replacement;
}

export function hangFrom(newRoot: i32, newTop: i32): void {
  root = newRoot;
  top = newTop;
  parents[top] = root;
}

export function listNodes(): void {
  let count = 0;
  let waiting = 0;
  for (let node = top; ; ) {
    placeInOrder[node] = count;
    order[count++] = node;
    if (!isLeaf[node]) {
      pending[waiting++] = rightOf(node);
      node = leftOf(node);
    } else if (waiting > 0) node = pending[--waiting];
    else break;
  }
  edgeCount = count;
  while (count > 0) {
    const node = order[--count];
    disturbed[node] = rewired[node];
    sizes[node] = 1;
    if (isLeaf[node]) continue;
    disturbed[node] =
      (i32(rewired[node]) | i32(disturbed[leftOf(node)]) | i32(disturbed[rightOf(node)])) !== 0;
    sizes[node] += sizes[leftOf(node)] + sizes[rightOf(node)];
  }
}

function disturbFrom(lowest: i32): void {
  for (let node = lowest; node !== root && !disturbed[node]; node = parents[node]) disturbed[node] = true;
}

/** Lists the disturbed nodes, parents first, and brings their sizes up to date. Returns their number. */
export function listDisturbed(list: StaticArray<i32>): i32 {
  let count = 1;
  list[0] = top;
  for (let index = 0; index < count; index++) {
    const node = list[index];
    if (isLeaf[node]) continue;
    list[count] = leftOf(node);
    count += i32(disturbed[leftOf(node)]);
    list[count] = rightOf(node);
    count += i32(disturbed[rightOf(node)]);
  }
  for (let index = count - 1; index >= 0; index--) {
    const node = list[index];
    sizes[node] = isLeaf[node] ? 1 : 1 + sizes[leftOf(node)] + sizes[rightOf(node)];
  }
  edgeCount = sizes[top];
  return count;
}

function hang(subtree: i32, joint: i32, target: i32): void {
  replaceChild(parents[target], target, joint);
  setChildren(joint, target, subtree);
}

/** Puts the spare inner node `joint` on the edge `target`, with `subtree` as its other child. */
export function graft(subtree: i32, joint: i32, target: i32): void {
  hang(subtree, joint, target);
  disturbed[joint] = false;
  disturbFrom(joint);
}

/** Makes `subtree` part on the edge `source` within it, in place of between its two children. Returns the lowest node rewired. */
function reroot(subtree: i32, source: i32): i32 {
  let node = parents[source];
  if (source === subtree || node === subtree) return subtree;
  const first = node;
  let kept = otherChild(node, source);
  for (let next = parents[node]; next !== subtree; ) {
    const afterNext = parents[next];
    const keptNext = otherChild(next, node);
    setChildren(node, kept, next);
    node = next;
    kept = keptNext;
    next = afterNext;
  }
  setChildren(node, kept, otherChild(subtree, node));
  setChildren(subtree, source, first);
  return node;
}

/** As `rearrange`, but marks no node as disturbed. Returns the lowest node rewired below the cut. */
export function rewire(cut: i32, source: i32, target: i32): i32 {
  const lowest = reroot(cut, source);
  if (target !== root) {
    const joint = parents[cut];
    replaceChild(parents[joint], joint, otherChild(joint, cut));
    hang(cut, joint, target);
  }
  return lowest;
}

/** Cuts the edge `cut`, and joins edge `source` of the part below to edge `target` of the part above. */
export function rearrange(cut: i32, source: i32, target: i32): void {
  const former = target === root ? root : parents[parents[cut]];
  disturbFrom(rewire(cut, source, target));
  disturbFrom(former);
}
