// The groups that a tree may not have. They go by their hashes, so they can change from one search to the next.
import { gainOfMove, groupHash } from "./hashes";
import { edgeCount, isLeaf, order } from "./tree";

export let forbidden = new StaticArray<f64>(0);
export let forbiddenCount = 0;

export function allocateForbidden(most: i32): void {
  forbidden = new StaticArray<f64>(most);
}

/** Puts the first `count` of `forbidden` in force. */
export function forbid(count: i32): void {
  forbiddenCount = count;
}

export function isForbidden(group: u64): bool {
  for (let index = 0; index < forbiddenCount; index++) {
    if (forbidden[index] === f64(i64(group))) return true;
  }
  return false;
}

function countForbidden(group: u64): u64 {
  return u64(isForbidden(group));
}

/** A node whose group is forbidden, or −1. */
export function forbiddenNode(): i32 {
  for (let index = 0; forbiddenCount > 0 && index < edgeCount; index++) {
    const node = order[index];
    if (!isLeaf[node] && isForbidden(groupHash(node))) return node;
  }
  return -1;
}

/** How many more forbidden groups the tree would have after the move. */
export function forbiddenGained(cut: i32, source: i32, target: i32): i32 {
  return forbiddenCount === 0 ? 0 : i32(gainOfMove(cut, source, target, countForbidden));
}
