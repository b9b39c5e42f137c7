// How characters lie in memory. A lane is one bit position: an unordered character, or one threshold of an
// ordered one. 128 lanes make a block, and a block has one plane (a v128) for each state.
//
//   summary: header | state planes of every block | intervals | for each gap block: GAP, REAL, SEEN, digits of the shift
//   probe:   header | state planes of every block | intervals | for each gap block: GAP
//
// Gap blocks, which count inapplicable regions, come first; the blocks of a constraint come last.

export const PLANE: usize = 16;
export const LANES = 128;
/** Holds a probe's slack, then the node of its edge. */
export const HEADER: usize = 16;

/** The Fitch set over gap and real: the subtree's "kinds". */
export const GAP: usize = 0;
export const REAL: usize = 16;
/** The subtree holds a tip that is certainly applicable. */
export const SEEN: usize = 32;
/**
 * The subtree's cost under an applicable parent, whose region is not charged to it, less its cost under an
 * inapplicable one, with every region charged. In two's complement, one plane a binary digit.
 */
export const SHIFT: usize = 48;

export let tipCount = 0;
export let nodeCount = 0;
export let gapBlocks = 0;
export let scoredBlocks = 0;
export let blockCount = 0;
/** Where each block's state planes end within a summary. Every block has at least two. */
export let blockEnds = new StaticArray<i32>(0);
/** Where the continuous characters lie: see intervals.ts. `statesEnd` comes after them. */
export let intervalsAt: usize = 0;
export let intervalBytes: usize = 0;
export let statesEnd: usize = 0;
/** Where the state planes end: before `intervalsAt` while a sector has its lanes narrowed. */
export let usedStatesEnd: usize = 0;
export let gapBytes: usize = 0;
export let summaryBytes: usize = 0;
export let probeBytes: usize = 0;
/** From an edge's summary to its probe. Without gap blocks they are one and the same. */
export let probeOffset: usize = 0;
/** For each gap block, the lanes that charge for regions: one lane of each character. */
export let regionLanes: usize = 0;

/** The digits of the shift in use, in bytes. Room is kept for the worst case, which real data never nears. */
export let shiftBytes: usize = 3 * PLANE;
let summaries: usize = 0;
let summariesEnd: usize = 0;
let nextSummary: usize = 0;
/** A further stretch of summaries, of which often only the first few are ever touched. */
let spares: usize = 0;
let usedSparesEnd: usize = 0;

/** Zeroed, aligned to a cache line, and never freed. */
export function allocate(bytes: usize): usize {
  let address: usize = 0;
  // The allocator takes at most 1 GiB at a time, but hands out adjoining pieces.
  for (let left = bytes + 64; left > 0; left -= min<usize>(left, 1 << 28)) {
    const piece = heap.alloc(min<usize>(left, 1 << 28));
    if (address === 0) address = piece;
  }
  return (address + 63) & ~63;
}

export function declareBlocks(tips: i32, gaps: i32, scored: i32, all: i32): void {
  tipCount = tips;
  nodeCount = 2 * tips - 2;
  gapBlocks = gaps;
  scoredBlocks = scored;
  blockCount = all;
  blockEnds = new StaticArray<i32>(all);
  regionLanes = allocate(gaps * PLANE);
}

export function reserveIntervals(bytes: usize): void {
  intervalBytes = bytes;
}

/** Call once `blockEnds` is filled in. The last `edges` of the summaries are of edges, and get probes. */
export function allocateSummaries(count: i32, edges: i32): void {
  intervalsAt = blockCount > 0 ? blockEnds[blockCount - 1] : HEADER;
  statesEnd = intervalsAt + intervalBytes;
  usedStatesEnd = intervalsAt;
  gapBytes = SHIFT + max(3, 34 - clz(tipCount)) * PLANE;
  summaryBytes = statesEnd + gapBlocks * gapBytes;
  probeBytes = statesEnd + gapBlocks * PLANE;
  probeOffset = gapBlocks > 0 ? edges * summaryBytes : 0;
  summaries = allocate(count * summaryBytes + probeOffset);
  summariesEnd = summaries + count * summaryBytes;
  nextSummary = summaries;
}

/** Call after rewriting `blockEnds`. Summaries keep their size, and gap blocks their place. */
export function useScoredBlocks(count: i32): void {
  blockCount += count - scoredBlocks;
  scoredBlocks = count;
  usedStatesEnd = blockCount > 0 ? blockEnds[blockCount - 1] : HEADER;
}

export function blockStart(block: i32): usize {
  return block > 0 ? blockEnds[block - 1] : HEADER;
}

/** The next plane in use within a summary or a probe. */
export function planeAfter(at: usize): usize {
  return at + PLANE === usedStatesEnd ? intervalsAt : at + PLANE;
}

export function takeSummaries(count: i32): usize {
  const first = nextSummary;
  nextSummary += count * summaryBytes;
  return first;
}

export function takeSpareSummaries(count: i32): usize {
  spares = allocate(count * summaryBytes);
  usedSparesEnd = spares;
  return spares;
}

export function useSpareSummaries(count: i32): void {
  usedSparesEnd = max(usedSparesEnd, spares + count * summaryBytes);
}

/** Leaves the header be, and says whether anything was different. */
export function copySummary(target: usize, source: usize): bool {
  let changed = noLanes();
  for (let at = HEADER; at < summaryBytes; at = planeAfter(at)) {
    changed = v128.or(changed, v128.xor(planeAt(source + at), planeAt(target + at)));
    v128.store(target + at, planeAt(source + at));
  }
  return v128.any_true(changed);
}

function extendSigns(first: usize, end: usize): void {
  for (let summary = first; summary < end; summary += summaryBytes) {
    for (let gaps = summary + statesEnd; gaps < summary + summaryBytes; gaps += gapBytes) {
      const sign = gaps + SHIFT + shiftBytes - PLANE;
      v128.store(sign + PLANE, v128.load(sign));
    }
  }
}

/** Gives every stored shift one more digit. */
export function widenShifts(): void {
  extendSigns(summaries, summariesEnd);
  extendSigns(spares, usedSparesEnd);
  shiftBytes += PLANE;
}

export function planeAt(address: usize): v128 {
  return v128.load(address);
}

export function noLanes(): v128 {
  return i32x4.splat(0);
}

/** The lanes in which two summaries share a state, over the planes from `start` to `end`. */
export function sharedLanes(a: usize, b: usize, start: usize, end: usize): v128 {
  let shared = v128.or(
    v128.and(v128.load(a + start), v128.load(b + start)),
    v128.and(v128.load(a + start, PLANE), v128.load(b + start, PLANE)),
  );
  for (let at = start + 2 * PLANE; at < end; at += PLANE) {
    shared = v128.or(shared, v128.and(v128.load(a + at), v128.load(b + at)));
  }
  return shared;
}

export function laneBit(plane: usize, lane: i32): i32 {
  return (load<u8>(plane + (lane >> 3)) >> ((lane & 7) as u8)) & 1;
}

export function shiftOf(gaps: usize, lane: i32): i32 {
  let digit = gaps + SHIFT + shiftBytes - PLANE;
  let shift = -laneBit(digit, lane);
  for (digit -= PLANE; digit >= gaps + SHIFT; digit -= PLANE) shift = 2 * shift + laneBit(digit, lane);
  return shift;
}

export function negativeShifts(gaps: usize): v128 {
  return planeAt(gaps + SHIFT + shiftBytes - PLANE);
}

/** The lanes whose shift is neither 0 nor −1. They are rare, and are dealt with one by one. */
export function unusualShifts(gaps: usize): v128 {
  const sign = negativeShifts(gaps);
  // There are always at least two digits besides.
  let unusual = v128.or(
    v128.xor(sign, v128.load(gaps, SHIFT)),
    v128.xor(sign, v128.load(gaps, SHIFT + PLANE)),
  );
  for (let digit: usize = 2 * PLANE; digit < shiftBytes - PLANE; digit += PLANE) {
    unusual = v128.or(unusual, v128.xor(sign, planeAt(gaps + SHIFT + digit)));
  }
  return unusual;
}

/** One half of a mask, for a loop over its lanes. */
export function halfOf(lanes: v128, half: i32): u64 {
  return select<u64>(i64x2.extract_lane(lanes, 1), i64x2.extract_lane(lanes, 0), half);
}
