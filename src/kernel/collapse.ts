// Which inner edges have evidence for them.
import { characterOfLane, weights } from "./costs";
import { groupHash } from "./hashes";
import { intervalChangeOn } from "./intervals";
import { breaksConstraint, clearTally, tallied, talliedCount, tally, tallyJoin, tallySteps } from "./join";
import {
  blockEnds,
  blockStart,
  GAP,
  gapBlocks,
  gapBytes,
  HEADER,
  halfOf,
  LANES,
  laneBit,
  nodeCount,
  noLanes,
  PLANE,
  planeAt,
  REAL,
  regionLanes,
  scoredBlocks,
  sharedLanes,
  shiftOf,
  statesEnd,
} from "./layout";
import { scramble } from "./random";
import { stepChangeOn } from "./step-moves";
import { above, below, payAboves } from "./summaries";
import { edgeCount, isLeaf, leftOf, order, otherChild, parents, rightOf, top } from "./tree";

export const KEEP_ALL = 0;
/** Keep an edge only if every reconstruction has a change on it. The third rule, max, keeps it if any has. */
export const COLLAPSE_MIN = 1;

export let collapsed = new StaticArray<bool>(0);
/** The four subtrees around the edge in hand: two below it, then two above. */
const around = new StaticArray<usize>(4);

export function allocateCollapse(): void {
  collapsed = new StaticArray<bool>(nodeCount);
}

function statesOf(summary: usize, block: i32, lane: i32): u64 {
  let states: u64 = 0;
  for (let at: usize = blockStart(block); at < usize(blockEnds[block]); at += PLANE) {
    states = 2 * states + laneBit(summary + at, lane);
  }
  return states;
}

/** The cost at a node with the first `count` subtrees of `subtrees` around it, beyond theirs under an applicable parent. */
function costAtNode(subtrees: StaticArray<usize>, count: i32, block: i32, lane: i32): i32 {
  let leaning = 0;
  let shifts = 0;
  let withStates = 0;
  let once: u64 = 0;
  let twice: u64 = 0;
  let thrice: u64 = 0;
  let always: u64 = 0;
  for (let index = 0; index < count; index++) {
    const gaps = subtrees[index] + statesEnd + block * gapBytes;
    const states = statesOf(subtrees[index], block, lane);
    leaning += laneBit(gaps + REAL, lane) - laneBit(gaps + GAP, lane);
    shifts += shiftOf(gaps, lane);
    withStates += i32(states !== 0);
    always |= thrice & states;
    thrice |= twice & states;
    twice |= once & states;
    once |= states;
  }
  if (leaning < 0) return -shifts - laneBit(regionLanes + block * PLANE, lane);
  return withStates - i32(once !== 0) - i32(twice !== 0) - i32(thrice !== 0) - i32(always !== 0);
}

const three = new StaticArray<usize>(3);

/** What making one node of the edge's two ends adds to a lane. */
function costOfContracting(node: i32, block: i32, lane: i32): i32 {
  const gaps = statesEnd + block * gapBytes;
  const a = around[0];
  const b = around[1];
  const applicable = laneBit(a + gaps + REAL, lane) | laneBit(b + gaps + REAL, lane);
  const statesA = statesOf(a, block, lane);
  const statesB = statesOf(b, block, lane);
  const lower = applicable
    ? i32(statesA !== 0 && statesB !== 0 && (statesA & statesB) === 0)
    : -shiftOf(a + gaps, lane) - shiftOf(b + gaps, lane);
  three[0] = below(node);
  three[1] = around[2];
  three[2] = around[3];
  return costAtNode(around, 4, block, lane) - lower - costAtNode(three, 3, block, lane);
}

function nearGaps(block: i32): v128 {
  let near = noLanes();
  for (let index = 0; block < gapBlocks && index < 4; index++) {
    near = v128.or(near, v128.not(planeAt(around[index] + statesEnd + block * gapBytes + REAL)));
  }
  return near;
}

function someCharacterTallied(): bool {
  let found = false;
  for (let index = 0; index < talliedCount; index++) {
    if (tally[tallied[index]] > 0 && weights[tallied[index]] > 0) found = true;
  }
  clearTally();
  return found;
}

/** Whether contracting the edge would lengthen some character. */
function changesAlways(node: i32): bool {
  const lower = below(node);
  const upper = above(node);
  let start = HEADER;
  for (let block = 0; block < scoredBlocks; block++) {
    const end: usize = blockEnds[block];
    // The change can move off the edge if either end is in dispute, or can take the other's state from a child.
    let movable = v128.not(
      v128.and(sharedLanes(around[0], around[1], start, end), sharedLanes(around[2], around[3], start, end)),
    );
    for (let index = 0; index < 4; index++) {
      movable = v128.or(movable, sharedLanes(around[index], index < 2 ? upper : lower, start, end));
    }
    const fixed = v128.not(v128.or(movable, nearGaps(block)));
    for (let half = 0; half < 2; half++) {
      for (let bits = halfOf(fixed, half); bits !== 0; bits &= bits - 1) {
        if (weights[characterOfLane[block * LANES + 64 * half + i32(ctz(bits))]] > 0) return true;
      }
    }
    start = end;
  }
  for (let block = 0; block < gapBlocks; block++) {
    const near = v128.andnot(nearGaps(block), agreedByThree(block));
    for (let half = 0; half < 2; half++) {
      for (let bits = halfOf(near, half); bits !== 0; bits &= bits - 1) {
        const lane = 64 * half + i32(ctz(bits));
        tallySteps(block * LANES + lane, costOfContracting(node, block, lane));
      }
    }
  }
  return someCharacterTallied();
}

function inThreeOfFour(a: v128, b: v128, c: v128, d: v128): v128 {
  return v128.or(v128.and(v128.and(a, b), v128.or(c, d)), v128.and(v128.and(c, d), v128.or(a, b)));
}

function realWithState(index: i32, gaps: usize, at: usize): v128 {
  return v128.andnot(planeAt(around[index] + at), planeAt(around[index] + gaps + GAP));
}

/**
 * The lanes in which three of the four subtrees are real and share a state, or three have no states, or none may be
 * real. Both ends of the edge are then alike, whatever the fourth is.
 */
function agreedByThree(block: i32): v128 {
  const gaps = statesEnd + block * gapBytes;
  let agreed = noLanes();
  let statesA = noLanes();
  let statesB = noLanes();
  let statesC = noLanes();
  let statesD = noLanes();
  for (let at = blockStart(block); at < usize(blockEnds[block]); at += PLANE) {
    const sharing = inThreeOfFour(
      realWithState(0, gaps, at),
      realWithState(1, gaps, at),
      realWithState(2, gaps, at),
      realWithState(3, gaps, at),
    );
    agreed = v128.or(agreed, sharing);
    statesA = v128.or(statesA, planeAt(around[0] + at));
    statesB = v128.or(statesB, planeAt(around[1] + at));
    statesC = v128.or(statesC, planeAt(around[2] + at));
    statesD = v128.or(statesD, planeAt(around[3] + at));
  }
  let someReal = noLanes();
  for (let index = 0; index < 4; index++) someReal = v128.or(someReal, planeAt(around[index] + gaps + REAL));
  const stateless = inThreeOfFour(v128.not(statesA), v128.not(statesB), v128.not(statesC), v128.not(statesD));
  return v128.or(v128.or(agreed, stateless), v128.not(someReal));
}

/** A constraint's group stays, with or without evidence. */
function isRequired(node: i32): bool {
  return breaksConstraint(below(node), above(node), below(node), below(node));
}

function hasEvidence(node: i32, rule: i32): bool {
  const parent = parents[node];
  around[0] = below(leftOf(node));
  around[1] = below(rightOf(node));
  around[2] = above(parent);
  around[3] = below(otherChild(parent, node));
  if (isRequired(node) || changesAlways(node) || stepChangeOn(node, rule === COLLAPSE_MIN)) return true;
  if (intervalChangeOn(around[0], around[1], around[2], around[3], rule === COLLAPSE_MIN)) return true;
  if (rule === COLLAPSE_MIN) return false;
  tallyJoin(below(node), above(node), below(node), above(node));
  return someCharacterTallied();
}

/** Fills in `collapsed`, and returns a hash of the groups kept. */
export function collapse(rule: i32): f64 {
  payAboves();
  let hash: u64 = 0;
  for (let index = 0; index < edgeCount; index++) {
    const node = order[index];
    if (isLeaf[node]) continue;
    collapsed[node] = node !== top && rule !== KEEP_ALL && !hasEvidence(node, rule);
    if (!collapsed[node]) hash += scramble(groupHash(node));
  }
  return f64(hash >> 11);
}
