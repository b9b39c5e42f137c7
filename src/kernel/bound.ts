// The inner loop: a lower bound on the cost of a join, from two probes and whole-number weights.
import { dearestStep, laneWeights, WEIGHT_BYTES, weightPlanes, weightUnit } from "./costs";
import { changedStates, regionsChanged } from "./fold";
import { intervalBound } from "./intervals";
import {
  allocate,
  blockEnds,
  gapBlocks,
  gapBytes,
  HEADER,
  intervalBytes,
  noLanes,
  PLANE,
  planeAt,
  SEEN,
  scoredBlocks,
  sharedLanes,
  statesEnd,
} from "./layout";
import { slackOf } from "./probe";

/** `laneWeights`, less the lanes in which one of the two trees has no applicable tip to compare. */
let joinWeights: usize = 0;
let limit: i64 = 0;
/** The part of a unit that `limit` drops, which continuous characters can use. */
let limitFraction: f64 = 0;

export function allocateBound(): void {
  joinWeights = gapBlocks > 0 ? allocate(scoredBlocks * WEIGHT_BYTES) : laneWeights;
}

/** Prepares for joins between the two trees that these summaries stand for. */
export function boundJoinsOf(a: usize, b: usize): void {
  if (gapBlocks === 0) return;
  for (let block = 0; block < scoredBlocks; block++) {
    const seen = statesEnd + block * gapBytes + SEEN;
    const comparable =
      block < gapBlocks ? v128.and(planeAt(a + seen), planeAt(b + seen)) : v128.not(noLanes());
    for (let plane = 0; plane < weightPlanes; plane++) {
      const at = block * WEIGHT_BYTES + plane * PLANE;
      v128.store(joinWeights + at, v128.and(planeAt(laneWeights + at), comparable));
    }
  }
}

/** Joins that cost more than this are of no interest. */
export function setLimit(cost: f64): void {
  const units = min<f64>(cost / weightUnit + 1e-9, 1e15);
  limit = i64(floor(units));
  limitFraction = units - floor(units);
}

/** Without inapplicable regions, no join saves anything. */
export function ruledOutByLimit(): bool {
  return limit < 0 && gapBlocks === 0;
}

function countIn(low: u64, high: u64, plane: usize): i64 {
  return popcnt(low & load<u64>(plane)) + popcnt(high & load<u64>(plane, 8));
}

/** The weight, in units, of the lanes that are not `shared`. */
export function weighSteps(shared: v128, planes: usize): i64 {
  const low = ~i64x2.extract_lane(shared, 0);
  const high = ~i64x2.extract_lane(shared, 1);
  let units = countIn(low, high, planes);
  if (weightPlanes === 1) return units;
  units += 2 * countIn(low, high, planes + PLANE);
  if (weightPlanes === 2) return units;
  units += 4 * countIn(low, high, planes + 2 * PLANE);
  return weightPlanes === 3 ? units : units + 8 * countIn(low, high, planes + 3 * PLANE);
}

function roomFor(a: usize, b: usize): i64 {
  return limit + i64(slackOf(a) + slackOf(b)) * dearestStep;
}

function intervalsFit(a: usize, b: usize, room: i64, stale: bool): bool {
  return !(intervalBound(a, b, stale) > (f64(room) + limitFraction) * weightUnit);
}

/** False only if every join between the edges of probe `a` and those of probe `b` is past the limit. */
export function mayJoin(a: usize, b: usize): bool {
  let room = roomFor(a, b);
  let start = HEADER;
  let planes = joinWeights;
  for (let block = 0; block < scoredBlocks; block++, planes += WEIGHT_BYTES) {
    const end: usize = blockEnds[block];
    room -= inline.always(weighSteps(inline.always(sharedLanes(a, b, start, end)), planes));
    if (room < 0) return false;
    start = end;
  }
  return room >= 0 && (intervalBytes === 0 || intervalsFit(a, b, room, false));
}

/**
 * The same for a probe from before the cut, just after the fold that gave its edges their new view of the rest of
 * the tree. Lanes that this left alone are still right, and the others are given the benefit of the doubt.
 */
export function mayJoinStale(a: usize, stale: usize): bool {
  // The probe's slack holds only while its inapplicable regions are undisturbed.
  if (regionsChanged) return true;
  for (let block = 0; block < gapBlocks; block++) {
    const nearGaps = planeAt(stale + statesEnd + block * PLANE);
    if (v128.any_true(v128.and(nearGaps, planeAt(changedStates + block * PLANE)))) return true;
  }
  let room = roomFor(a, stale);
  let start = HEADER;
  let planes = joinWeights;
  for (let block = 0; block < scoredBlocks; block++, planes += WEIGHT_BYTES) {
    const end: usize = blockEnds[block];
    const free = v128.or(
      planeAt(changedStates + block * PLANE),
      inline.always(sharedLanes(a, stale, start, end)),
    );
    room -= inline.always(weighSteps(free, planes));
    if (room < 0) return false;
    start = end;
  }
  return room >= 0 && (intervalBytes === 0 || intervalsFit(a, stale, room, true));
}
