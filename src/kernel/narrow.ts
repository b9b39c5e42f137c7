// Narrows the matrix to the lanes that can tell the trees of a sector apart. In a large tree they are few.
// A plain lane in which all leaves but one share a state has the same length however they are joined.

import {
  characterOfLane,
  criterion,
  EQUAL,
  laneWeights,
  MOST_WEIGHT_PLANES,
  placeOfLane,
  WEIGHT_BYTES,
} from "./costs";
import {
  allocate,
  blockCount,
  blockEnds,
  blockStart,
  gapBlocks,
  halfOf,
  intervalsAt,
  LANES,
  noLanes,
  PLANE,
  planeAt,
  scoredBlocks,
  tipCount,
  useScoredBlocks,
} from "./layout";
import { reweighLanes } from "./score";
import { beginSqueezing, squeeze } from "./squeeze";

const MOST_LEAVES = 256;

let isNarrowed = false;
// What narrowing overwrites.
let wideSummaries: usize = 0;
let wideWeights: usize = 0;
let wideEnds = new StaticArray<i32>(0);
let wideCharacters = new StaticArray<i32>(0);
let wideScoredBlocks = 0;
/** For each wide block, the lanes that stay, and how many planes they need. */
let keptLanes: usize = 0;
let keptPlanes = new StaticArray<i32>(0);

export function allocateNarrowing(): void {
  wideSummaries = allocate(min(tipCount, MOST_LEAVES) * intervalsAt);
  wideWeights = allocate(scoredBlocks * WEIGHT_BYTES);
  wideEnds = StaticArray.slice(blockEnds);
  wideCharacters = StaticArray.slice(characterOfLane);
  wideScoredBlocks = scoredBlocks;
  keptLanes = allocate(scoredBlocks * PLANE);
  keptPlanes = new StaticArray<i32>(scoredBlocks);
}

function countLanes(lanes: v128): i32 {
  return i32(popcnt(halfOf(lanes, 0)) + popcnt(halfOf(lanes, 1)));
}

/** Fills in the block's `keptLanes` and `keptPlanes`, and returns how many lanes stay. */
function chooseLanes(block: i32, leaves: StaticArray<usize>, count: i32): i32 {
  const start = blockStart(block);
  let kept = v128.not(noLanes());
  for (let at = start; at < usize(blockEnds[block]); at += PLANE) {
    let lackedOnce = noLanes();
    let lackedTwice = noLanes();
    for (let leaf = 0; leaf < count; leaf++) {
      const lacked = v128.not(planeAt(leaves[leaf] + at));
      lackedTwice = v128.or(lackedTwice, v128.and(lackedOnce, lacked));
      lackedOnce = v128.or(lackedOnce, lacked);
    }
    kept = v128.and(kept, lackedTwice);
  }
  let end: usize = blockEnds[block];
  for (; end > start + 2 * PLANE; end -= PLANE) {
    let held = noLanes();
    for (let leaf = 0; leaf < count; leaf++) held = v128.or(held, planeAt(leaves[leaf] + end - PLANE));
    if (v128.any_true(v128.and(held, kept))) break;
  }
  v128.store(keptLanes + block * PLANE, kept);
  keptPlanes[block] = i32((end - start) / PLANE);
  return countLanes(kept);
}

/** Rewrites `blockEnds` and the places of the lanes. A new block is as wide as the widest lane that it takes. */
function layOutBlocks(): void {
  let place = gapBlocks * LANES;
  placeOfLane.fill(-1, place);
  characterOfLane.fill(-1, place);
  blockEnds.fill(0, gapBlocks);
  for (let block = gapBlocks; block < wideScoredBlocks; block++) {
    for (let half = 0; half < 2; half++) {
      for (
        let bits = load<u64>(keptLanes + block * PLANE + 8 * half);
        bits !== 0;
        bits &= bits - 1, place++
      ) {
        const lane = block * LANES + 64 * half + i32(ctz(bits));
        placeOfLane[lane] = place;
        characterOfLane[place] = wideCharacters[lane];
        blockEnds[place >> 7] = max(blockEnds[place >> 7], keptPlanes[block]);
      }
    }
  }
  const scored = max(gapBlocks + 1, (place + LANES - 1) >> 7);
  for (let block = gapBlocks; block < blockCount - wideScoredBlocks + scored; block++) {
    blockEnds[block] = i32(blockStart(block) + max(2, blockEnds[block]) * PLANE);
  }
  useScoredBlocks(scored);
}

/** Adds up to 64 lanes to a plane, from lane `place` on. `isWeights` chooses between the two layouts of planes. */
function deposit(target: usize, isWeights: bool, plane: i32, place: i32, bits: u64): void {
  const low = bits << (place & 63);
  const high = (bits >> 1) >> (63 - (place & 63));
  for (let part = 0; part < 2; part++) {
    const added = part ? high : low;
    if (added === 0) continue;
    const word = (place >> 6) + part;
    const block = isWeights ? (word >> 1) * WEIGHT_BYTES : blockStart(word >> 1);
    const address = target + block + plane * PLANE + 8 * (word & 1);
    store<u64>(address, load<u64>(address) | added);
  }
}

function depositPlane(target: usize, isWeights: bool, plane: i32, place: i32, kept: v128, lanes: v128): void {
  const squeezed = squeeze(v128.and(lanes, kept));
  deposit(target, isWeights, plane, place, halfOf(squeezed, 0));
  deposit(target, isWeights, plane, place + i32(popcnt(halfOf(kept, 0))), halfOf(squeezed, 1));
}

function moveLanes(leaves: StaticArray<usize>, count: i32, plainStart: usize): void {
  let place = gapBlocks * LANES;
  let start = plainStart;
  for (let block = gapBlocks; block < wideScoredBlocks; start = wideEnds[block++]) {
    const kept = planeAt(keptLanes + block * PLANE);
    beginSqueezing(kept);
    for (let leaf = 0; leaf < count; leaf++) {
      for (let plane = 0; plane < keptPlanes[block]; plane++) {
        const states = planeAt(wideSummaries + leaf * intervalsAt + start + plane * PLANE);
        depositPlane(leaves[leaf], false, plane, place, kept, states);
      }
    }
    // Lanes only move down, so weights can be moved where they lie.
    for (let plane = 0; plane < MOST_WEIGHT_PLANES; plane++) {
      const address = laneWeights + block * WEIGHT_BYTES + plane * PLANE;
      const digits = planeAt(address);
      v128.store(address, noLanes());
      depositPlane(laneWeights, true, plane, place, kept, digits);
    }
    place += countLanes(kept);
  }
  for (let leaf = 0; leaf < count; leaf++) {
    // Spare lanes are constant, so they never cost a step.
    for (let spare = place; spare < scoredBlocks * LANES; spare = (spare | 63) + 1) {
      deposit(leaves[leaf], false, 0, spare, u64(-1) >> (spare & 63));
    }
    memory.copy(
      leaves[leaf] + blockStart(scoredBlocks),
      wideSummaries + leaf * intervalsAt + start,
      intervalsAt - start,
    );
  }
}

/** Narrows the summaries at these addresses, if that saves a block. All other summaries are then of no use. */
export function narrow(leaves: StaticArray<usize>, count: i32): bool {
  if (scoredBlocks - gapBlocks < 2 || count > MOST_LEAVES) return false;
  let kept = 0;
  for (let block = gapBlocks; block < scoredBlocks; block++) kept += chooseLanes(block, leaves, count);
  if (kept > (scoredBlocks - gapBlocks - 1) * LANES) return false;
  const plainStart = blockStart(gapBlocks);
  for (let leaf = 0; leaf < count; leaf++) {
    memory.copy(wideSummaries + leaf * intervalsAt, leaves[leaf], intervalsAt);
    memory.fill(leaves[leaf] + plainStart, 0, intervalsAt - plainStart);
  }
  memory.copy(wideWeights, laneWeights, scoredBlocks * WEIGHT_BYTES);
  layOutBlocks();
  moveLanes(leaves, count, plainStart);
  isNarrowed = true;
  return true;
}

/** Undoes `narrow`, and says whether there was anything to undo. The weights must be as they were. */
export function widen(leaves: StaticArray<usize>, count: i32): bool {
  if (!isNarrowed) return false;
  isNarrowed = false;
  for (let leaf = 0; leaf < count; leaf++)
    memory.copy(leaves[leaf], wideSummaries + leaf * intervalsAt, intervalsAt);
  for (let block = 0; block < wideEnds.length; block++) blockEnds[block] = wideEnds[block];
  useScoredBlocks(wideScoredBlocks);
  for (let lane = gapBlocks * LANES; lane < wideScoredBlocks * LANES; lane++) {
    placeOfLane[lane] = lane;
    characterOfLane[lane] = wideCharacters[lane];
  }
  if (criterion === EQUAL) memory.copy(laneWeights, wideWeights, scoredBlocks * WEIGHT_BYTES);
  else reweighLanes();
  return true;
}
