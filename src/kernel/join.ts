// The exact steps that joining two trees adds, from the summaries of the two edges joined.
import { weighSteps } from "./bound";
import {
  characterOfLane,
  costOf,
  criterion,
  EQUAL,
  laneCharacters,
  laneWeights,
  lengths,
  WEIGHT_BYTES,
  weighLanes,
  weights,
  weightsAreExact,
  weightUnit,
} from "./costs";
import { bookIntervals, priceIntervals, tallyIntervals } from "./intervals";
import {
  blockCount,
  blockEnds,
  GAP,
  gapBlocks,
  gapBytes,
  HEADER,
  halfOf,
  intervalBytes,
  LANES,
  laneBit,
  negativeShifts,
  noLanes,
  PLANE,
  planeAt,
  REAL,
  regionLanes,
  SEEN,
  scoredBlocks,
  sharedLanes,
  shiftOf,
  statesEnd,
  unusualShifts,
} from "./layout";

/** Steps by character, gathered by `tallyJoin` and used up by whoever reads them. */
export let tally = new StaticArray<i32>(0);
/** The characters in the tally. One may stand here more than once. */
export let tallied = new StaticArray<i32>(0);
export let talliedCount = 0;
let unusualSign = 1;

export function allocateTally(): void {
  tally = new StaticArray<i32>(laneCharacters);
  tallied = new StaticArray<i32>(4 * scoredBlocks * LANES);
}

export function tallySteps(lane: i32, steps: i32): void {
  const character = characterOfLane[lane];
  tally[character] += steps;
  tallied[talliedCount++] = character;
}

export function clearTally(): void {
  for (let index = 0; index < talliedCount; index++) tally[tallied[index]] = 0;
  talliedCount = 0;
}

function tallyLanes(block: i32, lanes: v128): void {
  for (let half = 0; half < 2; half++) {
    for (let bits = halfOf(lanes, half); bits !== 0; bits &= bits - 1) {
      tallySteps(block * LANES + 64 * half + i32(ctz(bits)), 1);
    }
  }
}

/** An inapplicable edge joined to one that is, or may be, applicable: the only joins in which shifts count. */
function tallyUnusual(
  block: i32,
  lanes: v128,
  step: v128,
  gapped: usize,
  other: usize,
  gappedSeen: v128,
  otherSeen: v128,
): void {
  for (let half = 0; half < 2; half++) {
    for (let bits = halfOf(lanes, half); bits !== 0; bits &= bits - 1) {
      const bit = ctz(bits);
      const lane = 64 * half + i32(bit);
      const region = laneBit(regionLanes + block * PLANE, lane);
      const seen = i32(halfOf(gappedSeen, half) >> bit) & 1;
      const steps = laneBit(other + GAP, lane)
        ? -shiftOf(other, lane) - (region & ~seen & i32(halfOf(otherSeen, half) >> bit))
        : shiftOf(gapped, lane) + (region & seen) + (i32(halfOf(step, half) >> bit) & 1);
      tallySteps(block * LANES + lane, unusualSign * steps);
    }
  }
}

/** The one-step lanes among those where `gapped` is inapplicable and `other` need not be. The rest are tallied. */
function mixedSteps(
  block: i32,
  step: v128,
  gapped: usize,
  other: usize,
  gappedSeen: v128,
  otherSeen: v128,
  gappedIsUnusual: v128,
  otherIsUnusual: v128,
): v128 {
  const mixed = v128.andnot(planeAt(other + REAL), planeAt(gapped + REAL));
  const region = planeAt(regionLanes + block * PLANE);
  const undecided = v128.and(mixed, planeAt(other + GAP));
  const applicable = v128.andnot(mixed, undecided);
  const newRegion = v128.andnot(v128.and(region, gappedSeen), negativeShifts(gapped));
  const otherInReach = negativeShifts(other);
  const lostRegion = v128.andnot(v128.and(region, otherSeen), v128.or(gappedSeen, otherInReach));
  const unusual = v128.or(
    v128.and(applicable, v128.or(gappedIsUnusual, v128.and(newRegion, step))),
    v128.and(undecided, v128.or(otherIsUnusual, lostRegion)),
  );
  if (v128.any_true(unusual)) tallyUnusual(block, unusual, step, gapped, other, gappedSeen, otherSeen);
  const steps = v128.or(
    v128.and(applicable, v128.or(newRegion, step)),
    v128.and(undecided, v128.and(otherInReach, gappedSeen)),
  );
  return v128.andnot(steps, unusual);
}

/** The lanes of a gap block in which the join has one step. Those with some other number are tallied. */
function gapSteps(block: i32, start: usize, a: usize, b: usize, wholeA: usize, wholeB: usize): v128 {
  let shared = noLanes();
  let statesA = noLanes();
  let statesB = noLanes();
  for (let at = start, end: usize = blockEnds[block]; at < end; at += PLANE) {
    const planeA = planeAt(a + at);
    const planeB = planeAt(b + at);
    shared = v128.or(shared, v128.and(planeA, planeB));
    statesA = v128.or(statesA, planeA);
    statesB = v128.or(statesB, planeB);
  }
  const gaps = statesEnd + block * gapBytes;
  const seenA = planeAt(wholeA + gaps + SEEN);
  const seenB = planeAt(wholeB + gaps + SEEN);
  const realA = planeAt(a + gaps + REAL);
  const realB = planeAt(b + gaps + REAL);
  const step = v128.andnot(v128.and(statesA, statesB), shared);
  const unusualA = unusualShifts(a + gaps);
  const unusualB = unusualShifts(b + gaps);
  const twoRegions = v128.and(planeAt(regionLanes + block * PLANE), v128.and(seenA, seenB));
  return v128.or(
    v128.or(v128.and(step, v128.and(realA, realB)), v128.andnot(twoRegions, v128.or(realA, realB))),
    v128.or(
      inline.always(mixedSteps(block, step, a + gaps, b + gaps, seenA, seenB, unusualA, unusualB)),
      inline.always(mixedSteps(block, step, b + gaps, a + gaps, seenB, seenA, unusualB, unusualA)),
    ),
  );
}

function stepsInBlock(block: i32, start: usize, a: usize, b: usize, wholeA: usize, wholeB: usize): v128 {
  if (block < gapBlocks) return gapSteps(block, start, a, b, wholeA, wholeB);
  return v128.not(inline.always(sharedLanes(a, b, start, blockEnds[block])));
}

/** `wholeA` and `wholeB` are any up-to-date summaries of the two trees: SEEN is read from them. */
export function tallyJoin(a: usize, b: usize, wholeA: usize, wholeB: usize): void {
  if (intervalBytes > 0) tallyIntervals(a, b);
  for (let block = 0, start = HEADER; block < scoredBlocks; start = blockEnds[block++])
    tallyLanes(block, stepsInBlock(block, start, a, b, wholeA, wholeB));
}

/** Tallies the steps of joining `a` to `b`, less those of joining the same two trees by `formerA` and `formerB`. */
export function tallyMove(a: usize, b: usize, formerA: usize, formerB: usize): void {
  for (let block = 0, start = HEADER; block < scoredBlocks; start = blockEnds[block++]) {
    unusualSign = -1;
    const former = inline.always(stepsInBlock(block, start, formerA, formerB, formerA, formerB));
    unusualSign = 1;
    const steps = inline.always(stepsInBlock(block, start, a, b, formerA, formerB));
    for (let half = 0; half < 2; half++) {
      const gained = halfOf(steps, half);
      for (let bits = gained ^ halfOf(former, half); bits !== 0; bits &= bits - 1) {
        tallySteps(block * LANES + 64 * half + i32(ctz(bits)), 2 * (i32(gained >> ctz(bits)) & 1) - 1);
      }
    }
  }
}

/** What the tallied steps would add to the score. */
function priceTally(): f64 {
  let price = intervalBytes > 0 ? priceIntervals() : 0;
  for (let index = 0; index < talliedCount; index++) {
    const character = tallied[index];
    const steps = tally[character];
    tally[character] = 0;
    const length = lengths[character];
    price +=
      weights[character] *
      (criterion === EQUAL ? steps : costOf(character, length + steps) - costOf(character, length));
  }
  talliedCount = 0;
  return price;
}

/** What the join would add to the score. */
export function priceJoin(a: usize, b: usize, wholeA: usize, wholeB: usize): f64 {
  if (!weightsAreExact) {
    tallyJoin(a, b, wholeA, wholeB);
    return priceTally();
  }
  let units: i64 = 0;
  for (let block = 0, start = HEADER; block < scoredBlocks; start = blockEnds[block++]) {
    const steps = inline.always(stepsInBlock(block, start, a, b, wholeA, wholeB));
    units += inline.always(weighSteps(v128.not(steps), laneWeights + block * WEIGHT_BYTES));
  }
  return f64(units) * weightUnit + (talliedCount > 0 ? priceTally() : 0);
}

/** Adds the tallied steps to the lengths, or with `sign` −1 takes them off. */
export function bookTally(sign: i32, reweigh: bool): void {
  if (intervalBytes > 0) bookIntervals(sign, reweigh);
  for (let index = 0; index < talliedCount; index++) {
    const character = tallied[index];
    lengths[character] += sign * tally[character];
    tally[character] = 0;
    if (reweigh) weighLanes(character);
  }
  talliedCount = 0;
}

/**
 * A constraint is one lane for each of its groups, which holds while the lane has a single step. So a join may
 * have a step only where `looseA` and `looseB`, which stand for the two trees as a whole, cannot avoid one.
 */
export function breaksConstraint(a: usize, b: usize, looseA: usize, looseB: usize): bool {
  for (let block = scoredBlocks; block < blockCount; block++) {
    const end: usize = blockEnds[block];
    const start = end - 2 * PLANE;
    if (v128.any_true(v128.andnot(sharedLanes(looseA, looseB, start, end), sharedLanes(a, b, start, end)))) {
      return true;
    }
  }
  return false;
}

/** The steps that a join adds to the lanes of the constraint. */
export function constraintStepsOf(a: usize, b: usize): i32 {
  let steps: u64 = 0;
  for (let block = scoredBlocks; block < blockCount; block++) {
    const end: usize = blockEnds[block];
    const lanes = v128.not(sharedLanes(a, b, end - 2 * PLANE, end));
    steps += popcnt(halfOf(lanes, 0)) + popcnt(halfOf(lanes, 1));
  }
  return i32(steps);
}
