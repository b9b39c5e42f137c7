// Branch and bound (Hendy and Penny 1982) over plain lanes. A branch is a partial tree with all that can grow from it.
import { tipCount } from "../layout";
import { shape } from "../shape";
import { root } from "../tree";
import { allocateFloor, bookTaxon, floorOfTree } from "./floor";
import { allocatePartialTree, attach, detachLatest, placed, plant, refold, writeShape } from "./partial-tree";
import { allocatePlaces, allowEveryPlace, branchTaxon, examine, inheritPlaces, listOf } from "./places";

const PAUSED = 0;
const FOUND = 1;
const FINISHED = 2;

/** For each size of tree, the taxon being added to it and the number of its places already tried. */
let adding = new StaticArray<i32>(0);
let tried = new StaticArray<i32>(0);
let branchSize = 0;

/** Call once the kernel is set up, on a matrix with no gap blocks and at most 127 tips. */
export function allocateExact(): void {
  allocatePartialTree();
  allocateFloor();
  allocatePlaces();
  adding = new StaticArray<i32>(tipCount);
  tried = new StaticArray<i32>(tipCount);
}

export function beginBranch(first: i32, second: i32): void {
  plant(first, second);
  refold();
  bookTaxon(first, 1);
  bookTaxon(second, 2);
}

export function extendBranch(taxon: i32, target: i32): void {
  attach(taxon, target);
  refold();
  bookTaxon(taxon, placed);
}

function descend(limit: f64): bool {
  if (!examine(limit)) return false;
  adding[placed] = branchTaxon;
  tried[placed] = 0;
  return true;
}

/** Call on a branch that lacks some taxon. False if it has no tree within the limit; else it is ready to be walked. */
export function openBranch(limit: f64): bool {
  branchSize = placed;
  allowEveryPlace();
  return descend(limit);
}

/** Goes on to the branch's next tree within the limit, and leaves it in `shape`. The limit may fall between calls. */
export function walkBranch(limit: f64, mostMoves: i32): i32 {
  for (let move = 0; move < mostMoves; move++) {
    const list = listOf(placed, adding[placed]);
    if (tried[placed] === i32(load<u8>(list))) {
      if (placed === branchSize) return FINISHED;
      detachLatest();
      continue;
    }
    const target: i32 = load<u8>(list + ++tried[placed]);
    extendBranch(adding[placed], target);
    if (placed < tipCount) {
      inheritPlaces(target);
      if (!descend(limit)) detachLatest();
      continue;
    }
    const isWithin = floorOfTree() <= limit;
    if (isWithin) writeShape(shape, root);
    detachLatest();
    if (isWithin) return FOUND;
  }
  return PAUSED;
}
