// The edges on which each taxon that is still to come could join a partial tree without passing the limit.
// A finished tree, cut down to the partial one and any one other taxon, is no longer in any lane. So once the lanes
// are shared out among those taxa, the least that each must add in its own can be summed.
import {
  allocate,
  blockCount,
  blockEnds,
  HEADER,
  nodeCount,
  PLANE,
  planeAt,
  scoredBlocks,
  sharedLanes,
  tipCount,
} from "../layout";
import { floorOfTree, maskBytes, prepaidLanes, unit, weighShared, weighWord } from "./floor";
import { edgeSet, latestJoint, lower, placed, taxa } from "./partial-tree";

/** For each size of tree and each taxon: a count, then that many edges. */
let lists: usize = 0;
/** For each taxon and each of its places, the lanes with a step, and their weight. */
let stepMasks: usize = 0;
let costs = new StaticArray<i32>(0);
let cheapest = new StaticArray<i32>(0);
/** For each taxon, the lanes that it was given, and the least that it adds in them. */
let shares: usize = 0;
let dues = new StaticArray<i32>(0);
let turns = new StaticArray<i32>(0);
let unshared: usize = 0;
let uncontested: usize = 0;
let prepaid: usize = 0;
let everyLane: usize = 0;

/** What `examine` found: the taxon to add next, the address of its list, and a floor that allows for the rest. */
export let branchTaxon = 0;
export let branchPlaces: usize = 0;
export let branchFloor: f64 = 0;

export function allocatePlaces(): void {
  lists = allocate((tipCount + 1) * tipCount * nodeCount);
  stepMasks = allocate(tipCount * nodeCount * maskBytes);
  costs = new StaticArray<i32>(tipCount * nodeCount);
  cheapest = new StaticArray<i32>(tipCount);
  shares = allocate(tipCount * maskBytes);
  dues = new StaticArray<i32>(tipCount);
  turns = new StaticArray<i32>(tipCount);
  unshared = allocate(maskBytes);
  uncontested = allocate(maskBytes);
  prepaid = allocate(blockCount * PLANE);
  everyLane = allocate(maskBytes);
  memory.fill(everyLane, 255, maskBytes);
}

export function listOf(size: i32, taxon: i32): usize {
  return lists + (size * tipCount + taxon) * nodeCount;
}

function stepsOf(taxon: i32, place: i32): usize {
  return stepMasks + (taxon * nodeCount + place) * maskBytes;
}

export function allowEveryPlace(): void {
  for (let index = placed; index < tipCount; index++) {
    const list = listOf(placed, taxa[index]);
    store<u8>(list, 2 * placed - 3);
    for (let tip = 1; tip < placed; tip++) store<u8>(list + tip, taxa[tip]);
    for (let joint = 0; joint < placed - 2; joint++) store<u8>(list + placed + joint, tipCount + joint);
  }
}

/** An edge that was ruled out stays so, and so do the two that the latest taxon made by joining `target`. */
export function inheritPlaces(target: i32): void {
  for (let index = placed; index < tipCount; index++) {
    const before = listOf(placed - 1, taxa[index]);
    const list = listOf(placed, taxa[index]);
    const count: i32 = load<u8>(before);
    let hasTarget = false;
    for (let place = 1; place <= count; place++) {
      store<u8>(list + place, load<u8>(before + place));
      hasTarget = bool(i32(hasTarget) | i32(i32(load<u8>(before + place)) === target));
    }
    store<u8>(list + count, latestJoint(), 1);
    store<u8>(list + count, taxa[placed - 1], 2);
    store<u8>(list, count + 2 * i32(hasTarget));
  }
}

/** Writes the lanes in which the join raises the floor. False if it breaks the constraint. */
function findSteps(steps: usize, cells: usize, edge: usize): bool {
  let start = HEADER;
  for (let block = 0; block < blockCount; block++) {
    const end: usize = blockEnds[block];
    const lanes = v128.not(
      v128.or(inline.always(sharedLanes(cells, edge, start, end)), planeAt(prepaid + block * PLANE)),
    );
    if (block < scoredBlocks) v128.store(steps + block * PLANE, lanes);
    else if (v128.any_true(lanes)) return false;
    start = end;
  }
  return true;
}

/** Drops the places that cost more than `room` by themselves, and says whether any is left. */
function pricePlaces(taxon: i32, room: i32): bool {
  const list = listOf(placed, taxon);
  const first = taxon * nodeCount;
  prepaidLanes(prepaid, taxon);
  let kept = 0;
  let least = i32.MAX_VALUE;
  for (let place = 0, count: i32 = load<u8>(list); place < count; place++) {
    const node: i32 = load<u8>(list + place, 1);
    const steps = stepsOf(taxon, kept);
    if (!inline.always(findSteps(steps, lower(taxon), edgeSet(node)))) continue;
    const cost = inline.always(weighShared(steps, everyLane));
    least = min(least, (cost << 8) | kept);
    store<u8>(list + kept, node, 1);
    costs[first + kept] = cost;
    kept += i32(cost <= room);
  }
  store<u8>(list, kept);
  cheapest[taxon] = least & 255;
  return kept > 0;
}

/** Moves lanes of `steps` that are also `offered` into `share`, and returns how much is still `wanted`. */
function claim(share: usize, steps: usize, offered: usize, wanted: i32): i32 {
  for (let at: usize = 0; at < maskBytes && wanted > 0; at += 8) {
    const open = load<u64>(steps + at) & load<u64>(offered + at) & load<u64>(unshared + at);
    let left = open;
    for (; left !== 0 && wanted > 0; left &= left - 1) wanted -= inline.always(weighWord(left & -left, at));
    store<u64>(share + at, load<u64>(share + at) | (open ^ left));
    store<u64>(unshared + at, load<u64>(unshared + at) & ~(open ^ left));
  }
  return wanted;
}

/** Gives the taxon just enough of the unshared lanes to charge every place as much as they all charge its cheapest. */
function takeShare(taxon: i32): i32 {
  const count: i32 = load<u8>(listOf(placed, taxon));
  const share = shares + taxon * maskBytes;
  let least = i32.MAX_VALUE;
  for (let place = 0; place < count; place++) {
    least = min(least, (inline.always(weighShared(stepsOf(taxon, place), unshared)) << 8) | place);
  }
  const due = least >> 8;
  const best = stepsOf(taxon, least & 255);
  for (let at: usize = 0; at < maskBytes; at += PLANE) {
    v128.store(share + at, v128.and(planeAt(best + at), planeAt(unshared + at)));
    v128.store(unshared + at, v128.andnot(planeAt(unshared + at), planeAt(best + at)));
  }
  for (let place = 0; place < count && due > 0; place++) {
    const steps = stepsOf(taxon, place);
    const wanted = due - inline.always(weighShared(steps, share));
    if (wanted > 0) claim(share, steps, everyLane, claim(share, steps, uncontested, wanted));
  }
  dues[taxon] = due;
  return due;
}

function leastCost(taxon: i32): i32 {
  return costs[taxon * nodeCount + cheapest[taxon]];
}

/** What the taxa must add between them; it stops counting past `room`. */
function shareLanes(room: i32): i32 {
  memory.fill(unshared, 255, maskBytes);
  memory.fill(uncontested, 255, maskBytes);
  const waiting = tipCount - placed;
  for (let index = 0; index < waiting; index++) {
    const taxon = taxa[placed + index];
    const best = stepsOf(taxon, cheapest[taxon]);
    for (let at: usize = 0; at < maskBytes; at += PLANE) {
      v128.store(uncontested + at, v128.andnot(planeAt(uncontested + at), planeAt(best + at)));
    }
    let turn = index;
    for (; turn > 0 && goesBefore(taxon, turns[turn - 1]); turn--) turns[turn] = turns[turn - 1];
    turns[turn] = taxon;
  }
  let total = 0;
  for (let turn = 0; turn < waiting && total <= room; turn++) total += takeShare(turns[turn]);
  return total;
}

function goesBefore(a: i32, b: i32): bool {
  return leastCost(a) > leastCost(b) || (leastCost(a) === leastCost(b) && a < b);
}

/** A guess at the size of a branch from the share of the room that it leaves. Powers from 4 to 8 do about as well. */
function workAfter(share: f64): f64 {
  const cube = share * share * share;
  return cube * cube;
}

/** Drops the places that cost more than `spare` beyond the taxon's due, and measures the work that the rest promise. */
function siftPlaces(taxon: i32, spare: i32, room: i32): f64 {
  const list = listOf(placed, taxon);
  const share = shares + taxon * maskBytes;
  for (let at: usize = 0; at < maskBytes; at += PLANE)
    v128.store(share + at, v128.or(planeAt(share + at), planeAt(unshared + at)));
  const most = dues[taxon] + spare;
  let kept = 0;
  let work: f64 = 0;
  for (let place = 0, count: i32 = load<u8>(list); place < count; place++) {
    const cost = costs[taxon * nodeCount + place];
    if (cost > most && inline.always(weighShared(stepsOf(taxon, place), share)) > most) continue;
    store<u8>(list + kept++, load<u8>(list + place, 1), 1);
    work += workAfter(1 - f64(cost) / (f64(room) + 1));
  }
  store<u8>(list, kept);
  return work;
}

/** False if no tree that grows from this one is within the limit. Otherwise it chooses the next taxon. */
export function examine(limit: f64): bool {
  if (floorOfTree() > limit) return false;
  const room = i32(floor(min<f64>((limit - floorOfTree()) / unit, 1e9)));
  for (let index = placed; index < tipCount; index++) if (!pricePlaces(taxa[index], room)) return false;
  const due = shareLanes(room);
  if (due > room) return false;
  let leastWork = f64.POSITIVE_INFINITY;
  for (let turn = 0; turn < tipCount - placed; turn++) {
    const work = siftPlaces(turns[turn], room - due, room);
    if (load<u8>(listOf(placed, turns[turn])) === 0) return false;
    if (work >= leastWork) continue;
    leastWork = work;
    branchTaxon = turns[turn];
  }
  branchPlaces = listOf(placed, branchTaxon);
  branchFloor = floorOfTree() + due * unit;
  return true;
}
