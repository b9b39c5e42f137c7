// What the equally short neighbours of a tree have to say about its groups.
import { hashAfter, hashGroups } from "./hashes";
import { nodeCount } from "./layout";
import { tolerance } from "./score";
import { isWithin, parents, root } from "./tree";

const MOST_TIES = 4096;

/** Moves as (cut, source, target), with the change in score of each. Those past the capacity are lost. */
export let ties = new StaticArray<i32>(0);
export let tieChanges = new StaticArray<f64>(0);
/** Filled in by `hashTies`. */
export let tieHashes = new StaticArray<f64>(0);
export let tieCount = 0;
/** For each edge, a move that does away with its group, or a cut of −1. */
export let breakers = new StaticArray<i32>(0);
export let shorterSeen = false;

export function allocateTies(): void {
  ties = new StaticArray<i32>(3 * MOST_TIES);
  tieChanges = new StaticArray<f64>(MOST_TIES);
  tieHashes = new StaticArray<f64>(MOST_TIES);
  breakers = new StaticArray<i32>(3 * nodeCount);
  breakers.fill(-1);
}

export function forgetTies(): void {
  if (tieCount > 0) breakers.fill(-1);
  tieCount = 0;
  shorterSeen = false;
}

function storeMove(moves: StaticArray<i32>, index: i32, cut: i32, source: i32, target: i32): void {
  moves[3 * index] = cut;
  moves[3 * index + 1] = source;
  moves[3 * index + 2] = target;
}

/** Marks the ancestors of `from` that lie strictly between it and the edge `to`. */
function breakUpwards(from: i32, to: i32, cut: i32, source: i32, target: i32): void {
  if (isWithin(to, from)) return;
  for (let node = parents[from]; !isWithin(to, node); node = parents[node]) {
    if (breakers[3 * node] < 0) storeMove(breakers, node, cut, source, target);
  }
}

/** A move does away with the groups on the paths from the cut to the two edges joined (Goloboff and Farris 2001). */
export function recordTie(cut: i32, source: i32, target: i32, change: f64): void {
  if (change < -tolerance) shorterSeen = true;
  if (tieCount < MOST_TIES) {
    storeMove(ties, tieCount, cut, source, target);
    tieChanges[tieCount++] = change;
  }
  breakUpwards(source, cut, cut, source, target);
  if (target === root) return;
  breakUpwards(target, cut, cut, source, target);
  breakUpwards(cut, target, cut, source, target);
}

/** The hash of the binary tree that each noted move would give. */
export function hashTies(): void {
  hashGroups();
  for (let tie = 0; tie < tieCount; tie++)
    tieHashes[tie] = hashAfter(ties[3 * tie], ties[3 * tie + 1], ties[3 * tie + 2]);
}
