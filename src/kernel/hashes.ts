// Hashes by which groups and trees are told apart. They have 53 bits, so that JavaScript can hold them.
import { nodeCount, tipCount } from "./layout";
import { scramble } from "./random";
import { edgeCount, isLeaf, isWithin, leftOf, order, parents, rightOf, root } from "./tree";

/** Of the taxa below each node: the exclusive or of their own. */
export let groupHashes = new StaticArray<f64>(0);
let treeHash: u64 = 0;

export function allocateHashes(): void {
  groupHashes = new StaticArray<f64>(nodeCount);
  for (let tip = 0; tip < tipCount; tip++) groupHashes[tip] = f64(scramble(tip + 1) >> 11);
}

export function groupHash(node: i32): u64 {
  return i64(groupHashes[node]);
}

/** Fills in `groupHashes`, and returns the hash of the binary tree. */
export function hashGroups(): f64 {
  treeHash = 0;
  for (let index = edgeCount - 1; index >= 0; index--) {
    const node = order[index];
    if (isLeaf[node]) continue;
    groupHashes[node] = f64(i64(groupHash(leftOf(node)) ^ groupHash(rightOf(node))));
    treeHash += scramble(groupHash(node));
  }
  return f64(treeHash >> 11);
}

/** What the tree's hash gains when the taxa of `moved` enter or leave a node's group. */
function toggled(node: i32, moved: u64): u64 {
  return scramble(groupHash(node) ^ moved) - scramble(groupHash(node));
}

/** What `hashGroups`, which must be up to date, would return after the move. */
export function hashAfter(cut: i32, source: i32, target: i32): f64 {
  const moved = groupHash(cut);
  let hash = treeHash;
  for (let node = source; node !== cut && parents[node] !== cut; node = parents[node]) {
    hash += scramble(groupHash(node) ^ moved) - scramble(groupHash(parents[node]));
  }
  if (target === root) return f64(hash >> 11);

  const joint = parents[cut];
  hash +=
    scramble(isWithin(cut, target) ? groupHash(target) : groupHash(target) ^ moved) -
    scramble(groupHash(joint));
  for (let node = parents[target]; node !== root && !isWithin(cut, node); node = parents[node])
    hash += toggled(node, moved);
  for (
    let node = parents[joint];
    node !== root && (node === target || !isWithin(target, node));
    node = parents[node]
  ) {
    hash += toggled(node, moved);
  }
  return f64(hash >> 11);
}
