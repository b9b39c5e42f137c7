// A probe stands for an edge, or a group of edges, in lower bounds. Two edges cost at least one step in each
// lane where their probes share no state, less the slack of each: the steps that merging or splitting
// inapplicable regions might save.
import { uniteIntervals } from "./intervals";
import {
  blockEnds,
  GAP,
  gapBlocks,
  gapBytes,
  HEADER,
  halfOf,
  intervalBytes,
  intervalsAt,
  laneBit,
  negativeShifts,
  PLANE,
  planeAfter,
  planeAt,
  probeBytes,
  probeOffset,
  REAL,
  regionLanes,
  SEEN,
  shiftOf,
  statesEnd,
  unusualShifts,
  usedStatesEnd,
} from "./layout";

export function slackOf(probe: usize): i32 {
  return load<i32>(probe);
}

/** The node below the edge. */
export function nodeOf(probe: usize): i32 {
  return load<i32>(probe, 4);
}

export function labelProbe(probe: usize, node: i32): void {
  store<i32>(probe, node, 4);
}

function slackIn(lanes: v128, gaps: usize, block: i32): i32 {
  let slack = 0;
  for (let half = 0; half < 2; half++) {
    for (let bits = halfOf(lanes, half); bits !== 0; bits &= bits - 1) {
      const lane = 64 * half + i32(ctz(bits));
      const excess =
        shiftOf(gaps, lane) + (laneBit(regionLanes + block * PLANE, lane) & laneBit(gaps + SEEN, lane));
      slack += max(0, laneBit(gaps + REAL, lane) ? excess : -excess);
    }
  }
  return slack;
}

function deriveProbe(edge: usize): void {
  const probe = edge + probeOffset;
  let slack = 0;
  let at = HEADER;
  for (let block = 0; block < gapBlocks; block++) {
    const gaps = edge + statesEnd + block * gapBytes;
    const gap = planeAt(gaps + GAP);
    const real = planeAt(gaps + REAL);
    const region = planeAt(regionLanes + block * PLANE);
    const negative = negativeShifts(gaps);
    // An inapplicable edge offers its states only if a region lies within its reach.
    const offered = v128.or(real, negative);
    const free = v128.not(v128.or(real, region));
    for (const end: usize = blockEnds[block]; at < end; at += PLANE) {
      v128.store(probe + at, v128.or(v128.and(planeAt(edge + at), offered), free));
    }
    v128.store(probe + statesEnd + block * PLANE, gap);

    // An inapplicable edge may merge several regions; an undecided one may lose steps by turning inapplicable.
    const unusual = unusualShifts(gaps);
    const merging = v128.and(unusual, negative);
    const losing = v128.andnot(v128.or(unusual, v128.and(region, planeAt(gaps + SEEN))), negative);
    const suspect = v128.and(gap, v128.bitselect(losing, merging, real));
    if (v128.any_true(suspect)) slack += slackIn(suspect, gaps, block);
  }
  for (at = at === usedStatesEnd ? intervalsAt : at; at < statesEnd; at = planeAfter(at))
    v128.store(probe + at, planeAt(edge + at));
  store<i32>(probe, slack);
}

/** The probe of the edge whose summary has just been written. */
export function finishEdge(edge: usize): usize {
  if (gapBlocks > 0) deriveProbe(edge);
  return edge + probeOffset;
}

function unitePlanes(target: usize, a: usize, b: usize, c: usize, start: usize, end: usize): void {
  for (let at = start; at < end; at += PLANE) {
    v128.store(target + at, v128.or(planeAt(a + at), v128.or(planeAt(b + at), planeAt(c + at))));
  }
}

/** Makes `target` stand for all the edges that `a`, `b` and `c` stand for. */
export function unite(target: usize, a: usize, b: usize, c: usize): void {
  store<i32>(target, max(slackOf(a), max(slackOf(b), slackOf(c))));
  inline.always(unitePlanes(target, a, b, c, HEADER, usedStatesEnd));
  inline.always(unitePlanes(target, a, b, c, statesEnd, probeBytes));
  if (intervalBytes > 0) uniteIntervals(target, a, b, c);
}
