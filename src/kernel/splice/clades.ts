// Collects the clades of the trees that a search passes through. A clade goes by its hash, and has a number.
import { isForbidden } from "../forbidden";
import { groupHash } from "../hashes";
import { tipCount } from "../layout";
import { edgeCount, isLeaf, leftOf, order, rightOf } from "../tree";

export const NO_CLADE = -1;

export let mostClades = 0;
/** The first `tipCount` are the tips. Any other comes after the two parts in which it was first seen. */
export let cladeCount = 0;
export let cladeHashes = new StaticArray<u64>(0);
export let firstParts = new StaticArray<i32>(0);
export let isCollecting = false;
/** Open addressing. Each entry is a clade's number plus one. */
let table = new StaticArray<i32>(0);
let tableMask = 0;

export function allocateClades(most: i32): void {
  mostClades = most;
  cladeHashes = new StaticArray<u64>(most);
  firstParts = new StaticArray<i32>(2 * most);
  tableMask = (2 << (32 - clz(most))) - 1;
  table = new StaticArray<i32>(tableMask + 1);
}

function placeOf(hash: u64): i32 {
  let place = i32(hash) & tableMask;
  while (table[place] !== 0 && cladeHashes[table[place] - 1] !== hash) place = (place + 1) & tableMask;
  return place;
}

export function cladeWithHash(hash: u64): i32 {
  return table[placeOf(hash)] - 1;
}

function addClade(hash: u64): void {
  cladeHashes[cladeCount++] = hash;
  table[placeOf(hash)] = cladeCount;
}

/** Its children must have been noted. Once there is no room, nothing more is. */
export function noteClade(node: i32): void {
  if (cladeWithHash(groupHash(node)) !== NO_CLADE || cladeCount === mostClades) return;
  const left = cladeWithHash(groupHash(leftOf(node)));
  const right = cladeWithHash(groupHash(rightOf(node)));
  if (left === NO_CLADE || right === NO_CLADE || isForbidden(groupHash(node))) return;
  firstParts[2 * cladeCount] = left;
  firstParts[2 * cladeCount + 1] = right;
  addClade(groupHash(node));
}

/** Those of the whole tree, or of the sector while in one. */
export function noteClades(): void {
  for (let index = edgeCount - 1; index >= 0; index--) {
    if (!isLeaf[order[index]]) noteClade(order[index]);
  }
}

export function beginNoting(): void {
  table.fill(0);
  cladeCount = 0;
  isCollecting = true;
  for (let tip = 0; tip < min(tipCount, mostClades); tip++) addClade(groupHash(tip));
}

export function endCollecting(): void {
  isCollecting = false;
}
