// The summary of a subtree from those of its two children: Fitch (1971), and for inapplicable data
// Brazeau, Guillerme and Smith (2019) folded into one pass. docs/contributing/kernel.md derives the rules.
import { foldIntervals } from "./intervals";
import {
  allocate,
  blockCount,
  blockEnds,
  GAP,
  gapBlocks,
  gapBytes,
  HEADER,
  intervalBytes,
  noLanes,
  PLANE,
  planeAt,
  REAL,
  regionLanes,
  SEEN,
  SHIFT,
  sharedLanes,
  shiftBytes,
  statesEnd,
  widenShifts,
} from "./layout";

export const CHANGED = 1;
/** SEEN is the same all over a clipped part of the tree, so a change in it alone need not be followed. */
export const SEEN_CHANGED = 2;
const OVERFLOWED = 4;

/** After a fold, one plane for each block: the lanes whose states changed. */
export let changedStates: usize = 0;
/** After a fold: some lane's kinds or shift changed. */
export let regionsChanged = false;

export function allocateFold(): void {
  changedStates = allocate(blockCount * PLANE);
}

/** A node's kinds, from the lanes in which both its children may be gaps, and may be real. */
export function gapOf(bothGap: v128, bothReal: v128): v128 {
  return v128.or(bothGap, v128.not(bothReal));
}

export function realOf(bothGap: v128, bothReal: v128): v128 {
  return v128.or(bothReal, v128.not(bothGap));
}

export function fitchPlane(a: v128, b: v128, shared: v128): v128 {
  return v128.or(v128.and(a, b), v128.andnot(v128.or(a, b), shared));
}

/** Stores a plane, and adds its difference from the old one to `changed`. */
function storePlane(compares: bool, target: usize, old: usize, plane: v128, changed: v128): v128 {
  const difference = compares ? v128.xor(plane, planeAt(old)) : changed;
  v128.store(target, plane);
  return compares ? v128.or(changed, difference) : changed;
}

function foldGapBlocks(compares: bool, target: usize, a: usize, b: usize, old: usize): i32 {
  let changed = noLanes();
  let anyStates = noLanes();
  let seenChanged = noLanes();
  let overflow = noLanes();
  let start = HEADER;
  let gaps = statesEnd;
  const digitsEnd = SHIFT + shiftBytes;
  for (let block = 0; block < gapBlocks; block++, gaps += gapBytes) {
    const end: usize = blockEnds[block];
    const realA = planeAt(a + gaps + REAL);
    const realB = planeAt(b + gaps + REAL);
    const bothGap = v128.and(planeAt(a + gaps + GAP), planeAt(b + gaps + GAP));
    const bothReal = v128.and(realA, realB);
    const gap = gapOf(bothGap, bothReal);
    const applicable = v128.or(realA, realB);
    changed = storePlane(compares, target + gaps + GAP, old + gaps + GAP, gap, changed);
    changed = storePlane(
      compares,
      target + gaps + REAL,
      old + gaps + REAL,
      realOf(bothGap, bothReal),
      changed,
    );
    const seen = v128.or(planeAt(a + gaps + SEEN), planeAt(b + gaps + SEEN));
    seenChanged = storePlane(compares, target + gaps + SEEN, old + gaps + SEEN, seen, seenChanged);

    const shared = sharedLanes(a, b, start, end);
    let statesA = noLanes();
    let statesB = noLanes();
    let states = noLanes();
    for (; start < end; start += PLANE) {
      const planeA = planeAt(a + start);
      const planeB = planeAt(b + start);
      statesA = v128.or(statesA, planeA);
      statesB = v128.or(statesB, planeB);
      const plane = v128.and(fitchPlane(planeA, planeB, shared), applicable);
      states = storePlane(compares, target + start, old + start, plane, states);
    }
    if (compares) v128.store(changedStates + block * PLANE, states);
    anyStates = v128.or(anyStates, states);

    // Where the node goes as its parent does, the shifts add, with the Fitch step as the first carry.
    const undecided = v128.and(gap, applicable);
    const ownRegion = v128.andnot(planeAt(regionLanes + block * PLANE), gap);
    let carry = v128.andnot(v128.and(statesA, statesB), shared);
    let carryIn = carry;
    for (let digit = gaps + SHIFT; digit < gaps + digitsEnd; digit += PLANE) {
      const digitA = planeAt(a + digit);
      const digitB = planeAt(b + digit);
      const either = v128.xor(digitA, digitB);
      carryIn = carry;
      carry = v128.or(v128.and(digitA, digitB), v128.and(either, carryIn));
      const sum = v128.or(v128.and(v128.xor(either, carryIn), undecided), ownRegion);
      changed = storePlane(compares, target + digit, old + digit, sum, changed);
    }
    overflow = v128.or(overflow, v128.and(v128.xor(carry, carryIn), undecided));
  }
  if (v128.any_true(overflow)) {
    widenShifts();
    return OVERFLOWED;
  }
  if (!compares) return 0;
  regionsChanged = v128.any_true(changed);
  return (
    i32(v128.any_true(v128.or(changed, anyStates))) * CHANGED + i32(v128.any_true(seenChanged)) * SEEN_CHANGED
  );
}

function foldPlainBlocks(compares: bool, target: usize, a: usize, b: usize, old: usize): i32 {
  const ends = blockEnds;
  const last = blockCount;
  const record = changedStates;
  let anyChanged = noLanes();
  let start: usize = gapBlocks > 0 ? ends[gapBlocks - 1] : HEADER;
  for (let block = gapBlocks; block < last; block++) {
    const end: usize = ends[block];
    // Most blocks have only two planes, which stay in registers.
    const a0 = planeAt(a + start);
    const b0 = planeAt(b + start);
    const a1 = v128.load(a + start, PLANE);
    const b1 = v128.load(b + start, PLANE);
    let changed = noLanes();
    let shared = v128.or(v128.and(a0, b0), v128.and(a1, b1));
    if (start + 2 * PLANE < end) {
      let at = start + 2 * PLANE;
      do {
        shared = v128.or(shared, v128.and(planeAt(a + at), planeAt(b + at)));
        at += PLANE;
      } while (at < end);
      do {
        at -= PLANE;
        changed = storePlane(
          compares,
          target + at,
          old + at,
          fitchPlane(planeAt(a + at), planeAt(b + at), shared),
          changed,
        );
      } while (at > start + 2 * PLANE);
    }
    changed = storePlane(compares, target + start, old + start, fitchPlane(a0, b0, shared), changed);
    changed = storePlane(
      compares,
      target + start + PLANE,
      old + start + PLANE,
      fitchPlane(a1, b1, shared),
      changed,
    );
    if (compares) v128.store(record + block * PLANE, changed);
    anyChanged = v128.or(anyChanged, changed);
    start = end;
  }
  return i32(v128.any_true(anyChanged)) * CHANGED;
}

function foldBlocks(compares: bool, target: usize, a: usize, b: usize, old: usize): i32 {
  let changes = 0;
  for (let isFirstTry = true; gapBlocks > 0; isFirstTry = false) {
    changes = inline.always(foldGapBlocks(compares, target, a, b, old));
    if (changes === OVERFLOWED) continue;
    if (isFirstTry) break;
    // The first try may have overwritten `old`.
    regionsChanged = true;
    changes = CHANGED;
    break;
  }
  changes |= inline.always(foldPlainBlocks(compares, target, a, b, old));
  return intervalBytes === 0 ? changes : changes | (i32(foldIntervals(target, a, b, old)) * CHANGED);
}

/** Writes the summary of `a` joined to `b`, and says how it differs from `old`, which may be `target` itself. */
export function fold(target: usize, a: usize, b: usize, old: usize): i32 {
  return inline.always(foldBlocks(true, target, a, b, old));
}

/** The same without the comparison. */
export function foldAnew(target: usize, a: usize, b: usize): void {
  inline.always(foldBlocks(false, target, a, b, target));
}
