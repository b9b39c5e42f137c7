// Hashes by which groups and trees are told apart. They have 53 bits, so that JavaScript can hold them.
import { nodeCount, tipCount } from "./layout";
import { scramble } from "./random";
import { commonAncestor, edgeCount, isLeaf, order, parents, root } from "./tree";

/** Of the taxa below each node: the exclusive or of their own. */
export let groupHashes = new StaticArray<f64>(0);
/** The same as whole numbers. */
let bits = new StaticArray<u64>(0);
let treeHash: u64 = 0;

export function allocateHashes(): void {
  groupHashes = new StaticArray<f64>(nodeCount);
  bits = new StaticArray<u64>(nodeCount);
  for (let tip = 0; tip < tipCount; tip++) setHash(tip, scramble(tip + 1) >> 11);
}

function setHash(node: i32, hash: u64): void {
  bits[node] = hash;
  groupHashes[node] = f64(i64(hash));
}

export function groupHash(node: i32): u64 {
  return bits[node];
}

/** Says whether the node's group has changed. */
export function rehash(node: i32, left: i32, right: i32): bool {
  const former = bits[node];
  setHash(node, bits[left] ^ bits[right]);
  return bits[node] !== former;
}

/** The hash of the binary tree. */
export function hashGroups(): f64 {
  treeHash = 0;
  for (let index = 0; index < edgeCount; index++) {
    if (!isLeaf[order[index]]) treeHash += scramble(groupHash(order[index]));
  }
  return f64(treeHash >> 11);
}

/** What a move adds to the sum of `worth` over the tree's groups, which it is given by their hashes. */
export function gainOfMove(cut: i32, source: i32, target: i32, worth: (group: u64) => u64): u64 {
  const moved = groupHash(cut);
  let gain: u64 = 0;
  for (let node = source; node !== cut && parents[node] !== cut; node = parents[node]) {
    gain += worth(groupHash(node) ^ moved) - worth(groupHash(parents[node]));
  }
  if (target === root) return gain;

  const joint = parents[cut];
  const meeting = commonAncestor(cut, target);
  gain += worth(meeting === target ? groupHash(target) : groupHash(target) ^ moved) - worth(groupHash(joint));
  // The moved taxa enter the groups above the target, and leave those above the joint, up to where the two meet.
  const end = meeting === target ? parents[target] : meeting;
  for (let node = parents[target]; node !== end; node = parents[node]) {
    gain += worth(groupHash(node) ^ moved) - worth(groupHash(node));
  }
  for (let node = parents[joint]; joint !== end && node !== end; node = parents[node]) {
    gain += worth(groupHash(node) ^ moved) - worth(groupHash(node));
  }
  return gain;
}

/** What `hashGroups`, which must have been called on this tree, would return after the move. */
export function hashAfter(cut: i32, source: i32, target: i32): f64 {
  return f64((treeHash + gainOfMove(cut, source, target, scramble)) >> 11);
}
