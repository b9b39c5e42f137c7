// The inner loop of swaps near a cut. At a node it makes the views of both edges that lead on, and estimates what
// joining the other part of the tree to each would cost, without making the edges' own summaries.
//
// `view` is what the node sees towards the cut, and `one` and `other` are what lies beyond its two further edges.
import { laneWeights, WEIGHT_BYTES, weightPlanes } from "./costs";
import { fitchPlane, gapOf, realOf } from "./fold";
import {
  blockCount,
  blockEnds,
  blockStart,
  GAP,
  gapBlocks,
  gapBytes,
  HEADER,
  negativeShifts,
  noLanes,
  PLANE,
  planeAt,
  REAL,
  regionLanes,
  SEEN,
  SHIFT,
  shiftBytes,
  statesEnd,
  widenShifts,
} from "./layout";

/** The part of the tree that is to be joined, and the part that is walked. */
export let partner: usize = 0;
let walked: usize = 0;
let overflowed = false;

export function estimateJoinsOf(partnerSummary: usize, walkedSummary: usize): void {
  partner = partnerSummary;
  walked = walkedSummary;
}

function countBoth(one: v128, other: v128, plane: usize): i64 {
  const low = load<u64>(plane);
  const high = load<u64>(plane, 8);
  return (
    popcnt(i64x2.extract_lane(one, 0) & low) +
    popcnt(i64x2.extract_lane(one, 1) & high) +
    ((popcnt(i64x2.extract_lane(other, 0) & low) + popcnt(i64x2.extract_lane(other, 1) & high)) << 32)
  );
}

/** The weights in units of two sets of lanes, in the two halves of one number. */
function weighBoth(one: v128, other: v128, planes: usize): i64 {
  let units = inline.always(countBoth(one, other, planes));
  if (weightPlanes === 1) return units;
  units += 2 * inline.always(countBoth(one, other, planes + PLANE));
  if (weightPlanes === 2) return units;
  units += 4 * inline.always(countBoth(one, other, planes + 2 * PLANE));
  return weightPlanes === 3 ? units : units + 8 * inline.always(countBoth(one, other, planes + 3 * PLANE));
}

/** With two states, a node has one unless its children share only the other. Gives the lanes with a step. */
function stepInBinaryBlock(
  target: usize,
  shared0: v128,
  shared1: v128,
  beyond0: v128,
  beyond1: v128,
  partner0: v128,
  partner1: v128,
): v128 {
  const lacks0 = v128.andnot(shared1, shared0);
  const lacks1 = v128.andnot(shared0, shared1);
  v128.store(target, v128.not(lacks0));
  v128.store(target, v128.not(lacks1), PLANE);
  const both0 = v128.andnot(beyond0, lacks0);
  const both1 = v128.andnot(beyond1, lacks1);
  return v128.or(v128.andnot(both1, v128.or(both0, partner1)), v128.andnot(both0, v128.or(both1, partner0)));
}

/** Finishes the view `target` of a gap block, as fold.ts does. Gives the sign of its shift. */
function foldRegions(target: usize, view: usize, aside: usize, step: v128, region: v128): v128 {
  const bothGap = v128.and(planeAt(view + GAP), planeAt(aside + GAP));
  const bothReal = v128.and(planeAt(view + REAL), planeAt(aside + REAL));
  const gap = gapOf(bothGap, bothReal);
  const undecided = v128.and(gap, v128.or(planeAt(view + REAL), planeAt(aside + REAL)));
  const ownRegion = v128.andnot(region, gap);
  v128.store(target, gap, GAP);
  v128.store(target, realOf(bothGap, bothReal), REAL);
  v128.store(target, v128.or(v128.load(view, SEEN), v128.load(aside, SEEN)), SEEN);
  let carry = step;
  let carryIn = step;
  let sum = step;
  let digit: usize = 0;
  const end = shiftBytes;
  do {
    const digitA = v128.load(view + digit, SHIFT);
    const digitB = v128.load(aside + digit, SHIFT);
    const either = v128.xor(digitA, digitB);
    carryIn = carry;
    carry = v128.or(v128.and(digitA, digitB), v128.and(either, carryIn));
    sum = v128.or(v128.and(v128.xor(either, carryIn), undecided), ownRegion);
    v128.store(target + digit, sum, SHIFT);
    digit += PLANE;
  } while (digit < end);
  if (v128.any_true(v128.and(v128.xor(carry, carryIn), undecided))) overflowed = true;
  return sum;
}

/** The table of joins in docs/contributing/kernel.md, as if every shift were 0 or −1. */
function stepsWithRegions(
  view: usize,
  beyond: usize,
  viewIsNegative: v128,
  stepAtEdge: v128,
  stepIfApplicable: v128,
  gaps: usize,
  region: v128,
): v128 {
  const bothGap = v128.and(v128.load(view, GAP), v128.load(beyond, GAP));
  const bothReal = v128.and(v128.load(view, REAL), v128.load(beyond, REAL));
  const applicable = v128.or(v128.load(view, REAL), v128.load(beyond, REAL));
  const step = v128.and(stepIfApplicable, applicable);
  const negative = v128.and(applicable, fitchPlane(viewIsNegative, negativeShifts(beyond), stepAtEdge));
  const ownSeen = v128.load(walked + gaps, SEEN);
  const its = partner + gaps;
  const itsSeen = v128.load(its, SEEN);
  const itsNegative = negativeShifts(its);
  const ifGapMeetsReal = v128.or(step, v128.andnot(v128.and(region, ownSeen), negative));
  const ifRealMeetsGap = v128.or(step, v128.andnot(v128.and(region, itsSeen), itsNegative));
  const real = realOf(bothGap, bothReal);
  const ifItIsReal = v128.bitselect(
    step,
    v128.bitselect(v128.and(itsNegative, ownSeen), ifGapMeetsReal, v128.load(its, GAP)),
    real,
  );
  const ifItIsGap = v128.bitselect(
    v128.bitselect(v128.and(negative, itsSeen), ifRealMeetsGap, gapOf(bothGap, bothReal)),
    v128.and(region, v128.and(ownSeen, itsSeen)),
    real,
  );
  return v128.bitselect(ifItIsReal, ifItIsGap, v128.load(its, REAL));
}

/** `hasGaps` is a constant wherever this is inlined. Gives the estimates as `weighBoth` does. */
function branchInWideBlock(
  hasGaps: bool,
  block: i32,
  start: usize,
  end: usize,
  view: usize,
  one: usize,
  other: usize,
  oneView: usize,
  otherView: usize,
): i64 {
  const gaps = statesEnd + block * gapBytes;
  const its = partner;
  // Here and below, each name ends in the edge whose view or join it serves.
  let sharedOne = noLanes();
  let sharedOther = noLanes();
  let viewStates = noLanes();
  let oneStates = noLanes();
  let otherStates = noLanes();
  let at = start;
  do {
    const seen = planeAt(view + at);
    sharedOne = v128.or(sharedOne, v128.and(seen, planeAt(other + at)));
    sharedOther = v128.or(sharedOther, v128.and(seen, planeAt(one + at)));
    if (hasGaps) {
      viewStates = v128.or(viewStates, seen);
      oneStates = v128.or(oneStates, planeAt(one + at));
      otherStates = v128.or(otherStates, planeAt(other + at));
    }
    at += PLANE;
  } while (at < end);

  const viewIsReal = hasGaps ? v128.load(view + gaps, REAL) : noLanes();
  const applicableOne = hasGaps ? v128.or(viewIsReal, v128.load(other + gaps, REAL)) : noLanes();
  const applicableOther = hasGaps ? v128.or(viewIsReal, v128.load(one + gaps, REAL)) : noLanes();
  // Whether an edge's two sides share a state, whether the partner shares one with both, and with either.
  let agreedOne = noLanes();
  let agreedOther = noLanes();
  let meetsBothOne = noLanes();
  let meetsBothOther = noLanes();
  let meetsEitherOne = noLanes();
  let meetsEitherOther = noLanes();
  let itsStates = noLanes();
  do {
    at -= PLANE;
    const seen = planeAt(view + at);
    const planeOne = planeAt(one + at);
    const planeOther = planeAt(other + at);
    const itsPlane = planeAt(its + at);
    let seenOne = fitchPlane(seen, planeOther, sharedOne);
    let seenOther = fitchPlane(seen, planeOne, sharedOther);
    if (hasGaps) {
      seenOne = v128.and(seenOne, applicableOne);
      seenOther = v128.and(seenOther, applicableOther);
      itsStates = v128.or(itsStates, itsPlane);
    }
    v128.store(oneView + at, seenOne);
    v128.store(otherView + at, seenOther);
    const bothOne = v128.and(seenOne, planeOne);
    agreedOne = v128.or(agreedOne, bothOne);
    meetsBothOne = v128.or(meetsBothOne, v128.and(bothOne, itsPlane));
    meetsEitherOne = v128.or(meetsEitherOne, v128.and(v128.or(seenOne, planeOne), itsPlane));
    const bothOther = v128.and(seenOther, planeOther);
    agreedOther = v128.or(agreedOther, bothOther);
    meetsBothOther = v128.or(meetsBothOther, v128.and(bothOther, itsPlane));
    meetsEitherOther = v128.or(meetsEitherOther, v128.and(v128.or(seenOther, planeOther), itsPlane));
  } while (at > start);
  const meetsOne = v128.or(meetsBothOne, v128.andnot(meetsEitherOne, agreedOne));
  const meetsOther = v128.or(meetsBothOther, v128.andnot(meetsEitherOther, agreedOther));
  const weights = laneWeights + block * WEIGHT_BYTES;
  if (!hasGaps) return inline.always(weighBoth(v128.not(meetsOne), v128.not(meetsOther), weights));

  const region = planeAt(regionLanes + block * PLANE);
  const hasStatesOne = v128.and(v128.or(viewStates, otherStates), applicableOne);
  const stepsOne = inline.always(
    stepsWithRegions(
      oneView + gaps,
      one + gaps,
      inline.always(
        foldRegions(
          oneView + gaps,
          view + gaps,
          other + gaps,
          v128.andnot(v128.and(viewStates, otherStates), sharedOne),
          region,
        ),
      ),
      v128.andnot(v128.and(hasStatesOne, oneStates), agreedOne),
      v128.andnot(v128.and(v128.or(hasStatesOne, oneStates), itsStates), meetsOne),
      gaps,
      region,
    ),
  );
  const hasStatesOther = v128.and(v128.or(viewStates, oneStates), applicableOther);
  const stepsOther = inline.always(
    stepsWithRegions(
      otherView + gaps,
      other + gaps,
      inline.always(
        foldRegions(
          otherView + gaps,
          view + gaps,
          one + gaps,
          v128.andnot(v128.and(viewStates, oneStates), sharedOther),
          region,
        ),
      ),
      v128.andnot(v128.and(hasStatesOther, otherStates), agreedOther),
      v128.andnot(v128.and(v128.or(hasStatesOther, otherStates), itsStates), meetsOther),
      gaps,
      region,
    ),
  );
  return inline.always(weighBoth(stepsOne, stepsOther, weights));
}

export function branchInGapBlocks(
  view: usize,
  one: usize,
  other: usize,
  oneView: usize,
  otherView: usize,
): i64 {
  let units: i64 = 0;
  for (let block = 0, start = HEADER; block < gapBlocks; start = blockEnds[block++]) {
    units += inline.always(
      branchInWideBlock(true, block, start, blockEnds[block], view, one, other, oneView, otherView),
    );
  }
  if (!overflowed) return units;
  overflowed = false;
  widenShifts();
  return branchInGapBlocks(view, one, other, oneView, otherView);
}

export function branchInPlainBlocks(
  view: usize,
  one: usize,
  other: usize,
  oneView: usize,
  otherView: usize,
): i64 {
  let units: i64 = 0;
  let start = blockStart(gapBlocks);
  for (let block = gapBlocks; block < blockCount; block++) {
    const end: usize = blockEnds[block];
    if (end > start + 2 * PLANE) {
      units += inline.always(
        branchInWideBlock(false, block, start, end, view, one, other, oneView, otherView),
      );
    } else {
      const seen0 = planeAt(view + start);
      const seen1 = v128.load(view + start, PLANE);
      const one0 = planeAt(one + start);
      const one1 = v128.load(one + start, PLANE);
      const other0 = planeAt(other + start);
      const other1 = v128.load(other + start, PLANE);
      const its0 = planeAt(partner + start);
      const its1 = v128.load(partner + start, PLANE);
      const stepsOne = inline.always(
        stepInBinaryBlock(
          oneView + start,
          v128.and(seen0, other0),
          v128.and(seen1, other1),
          one0,
          one1,
          its0,
          its1,
        ),
      );
      const stepsOther = inline.always(
        stepInBinaryBlock(
          otherView + start,
          v128.and(seen0, one0),
          v128.and(seen1, one1),
          other0,
          other1,
          its0,
          its1,
        ),
      );
      units += inline.always(weighBoth(stepsOne, stepsOther, laneWeights + block * WEIGHT_BYTES));
    }
    start = end;
  }
  return units;
}
