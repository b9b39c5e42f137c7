// Trees as they cross to and from the caller.
import { nodeCount, tipCount } from "./layout";
import { adoptTree, forgetTree, untouched } from "./score";
import {
  children,
  edgeCount,
  isLeaf,
  leftOf,
  order,
  parents,
  rearrange,
  replaceChild,
  rightOf,
  root,
  setChildren,
  top,
} from "./tree";

/** `top`, then the two children of each inner node. */
export let shape = new StaticArray<i32>(0);
/** The inner nodes of the shape being loaded, parents first. */
let incoming = new StaticArray<i32>(0);

export function allocateShape(): void {
  shape = new StaticArray<i32>(1 + 2 * (nodeCount - tipCount));
  incoming = new StaticArray<i32>(nodeCount);
}

export function saveShape(): void {
  shape[0] = top;
  memory.copy(
    changetype<usize>(shape) + 4,
    changetype<usize>(children) + 8 * tipCount,
    8 * (nodeCount - tipCount),
  );
}

function childrenAt(node: i32): i32 {
  return 1 + 2 * (node - tipCount);
}

function childInShape(node: i32, side: i32): i32 {
  return shape[childrenAt(node) + side];
}

export function setChildrenInShape(node: i32, left: i32, right: i32): void {
  shape[childrenAt(node)] = left;
  shape[childrenAt(node) + 1] = right;
}

function keepsChildren(node: i32): bool {
  return childInShape(node, 0) === leftOf(node) && childInShape(node, 1) === rightOf(node);
}

function listIncoming(): i32 {
  let count = i32(!isLeaf[shape[0]]);
  incoming[0] = shape[0];
  for (let index = 0; index < count; index++) {
    for (let side = 0; side < 2; side++) {
      incoming[count] = childInShape(incoming[index], side);
      count += i32(!isLeaf[incoming[count]]);
    }
  }
  return count;
}

/** Gives the tree, or the sector, the shape in `shape`, which need not hold every tip. */
export function loadShape(): void {
  const count = listIncoming();
  // Otherwise nodes come and go, and one that was outside the tree may have missed changes below it.
  const bothWhole = edgeCount === nodeCount - 1 && count === nodeCount - tipCount;
  for (let index = edgeCount - 1; bothWhole && index >= 0; index--) {
    const node = order[index];
    untouched[node] =
      isLeaf[node] || (keepsChildren(node) && untouched[leftOf(node)] && untouched[rightOf(node)]);
  }
  forgetTree();
  replaceChild(root, top, shape[0]);
  for (let index = 0; index < count; index++) {
    const node = incoming[index];
    if (!bothWhole || !keepsChildren(node)) setChildren(node, childInShape(node, 0), childInShape(node, 1));
  }
  adoptTree();
}

/** Makes a move that was noted earlier. */
export function applyMove(cut: i32, source: i32, target: i32): void {
  untouched.fill(true);
  for (let node = source; node !== root; node = parents[node]) untouched[node] = false;
  for (let node = target; node !== root; node = parents[node]) untouched[node] = false;
  forgetTree();
  rearrange(cut, source, target);
  adoptTree();
}
