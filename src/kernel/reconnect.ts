// Finds the ways to join the two parts of a cut tree that cost little enough.

import { boundJoinsOf, mayJoin, ruledOutByLimit, setLimit } from "./bound";
import {
  dropListsFrom,
  formerSource,
  formerTarget,
  listed,
  listedEnd,
  listOnlyPartnersOf,
  offer,
  offerSources,
  offerTargets,
} from "./clipped";
import { criterion, EQUAL } from "./costs";
import { forbiddenGained } from "./forbidden";
import { bookTally, breaksConstraint, priceJoin, tallyJoin, tallyMove } from "./join";
import { allocate, intervalBytes, probeBytes, probeOffset } from "./layout";
import { moveNearby } from "./near-move";
import {
  estimateOf,
  listNearSources,
  listNearTargets,
  nearCount,
  nearEdges,
  probeOfNear,
  summaryOfNear,
} from "./nearby";
import { nodeOf, unite } from "./probe";
import { randomBits, scramble } from "./random";
import { refreshInPassing, tolerance } from "./score";
import { isCollecting } from "./splice/clades";
import { stepScoreAfter } from "./step-moves";
import { stepCharacters, stepFloorAfterCut, stepScore } from "./steps";
import { above, below, payAbove, payEdges } from "./summaries";
import { recordTie } from "./ties";
import { edgeCount, rearrange, sizes } from "./tree";

/** What to do with the reconnections that are within the allowance. */
export const CHOOSE_BEST = 0;
export const RECORD_ALL = 1;
/** As CHOOSE_BEST, among those that leave fewer forbidden groups. */
export const LEAVE_FORBIDDEN = 2;
const MOST_RECORDED = 2048;
const MOST_CHOICES = 128;
/** Moving both ends of a cut adds about the sum of what moving each would. That may be over by this share of the horizon. */
const BOTH_ENDS_SHARE = 0.6;

/** NNI is SPR with a reach of 1. */
let rerootsBoth = true;
let reach = 0;
/** Above 0, TBR follows a path from the cut only while its joins are within this much of being allowed. */
let horizon: f64 = 0;
/** Scored, or ruled out by a bound. Counted only where the reach is unlimited. */
export let rearrangements: f64 = 0;

let cut = 0;
let isNear = false;
let purpose = CHOOSE_BEST;
let presentCost: f64 = 0;
let dearestAllowed: f64 = 0;
let stepFloor: f64 = 0;
let acceptable = 0;
let salt: u64 = 0;
let chosenRank: u64 = 0;
let chosenSource = 0;
let chosenTarget = 0;
/** 0 while none is chosen. */
let chosenSourceSummary: usize = 0;
let chosenTargetSummary: usize = 0;

/** What the chosen reconnection adds to the score. */
export let chosenChange: f64 = 0;
let unionProbe: usize = 0;

export function allocateReconnection(): void {
  unionProbe = allocate(probeBytes);
}

export function setNeighbourhood(tbr: bool, nodesAway: i32): void {
  rerootsBoth = tbr;
  reach = nodesAway;
}

export function setHorizon(cost: f64): void {
  horizon = cost;
}

/** Swaps look only near each cut. */
export function isQuick(): bool {
  return rerootsBoth && horizon > 0;
}

function allow(cost: f64): void {
  dearestAllowed = cost;
  setLimit(cost - stepFloor);
}

/** Ties fall to a hash, so that the choice does not depend on the order in which candidates come. */
function rankOf(source: i32, target: i32): u64 {
  return scramble(salt + (u64(source) << 32) + u64(target));
}

function isOutranked(source: i32, target: i32, cost: f64): bool {
  return (
    chosenSourceSummary !== 0 &&
    cost - presentCost >= chosenChange - tolerance &&
    rankOf(source, target) > chosenRank
  );
}

function consider(source: i32, target: i32, sourceSummary: usize, targetSummary: usize): void {
  if (breaksConstraint(sourceSummary, targetSummary, below(cut), above(cut))) return;
  let cost = priceJoin(sourceSummary, targetSummary, below(cut), above(cut));
  if (cost + stepFloor > dearestAllowed) return;
  if (forbiddenGained(cut, source, target) > -i32(purpose === LEAVE_FORBIDDEN)) return;
  if (stepCharacters > 0) cost += stepScoreAfter(cut, source, target);
  if (cost > dearestAllowed) return;
  if (purpose === RECORD_ALL) recordTie(cut, source, target, cost - presentCost);
  else if (!isOutranked(source, target, cost)) {
    chosenSource = source;
    chosenTarget = target;
    chosenSourceSummary = sourceSummary;
    chosenTargetSummary = targetSummary;
    chosenRank = rankOf(source, target);
    chosenChange = cost - presentCost;
    allow(min(dearestAllowed, cost + tolerance));
  }
  // Many identical taxa can tie in millions of ways. Past a sample of those, only shorter trees are of interest.
  if (purpose !== LEAVE_FORBIDDEN && ++acceptable >= (purpose === RECORD_ALL ? MOST_RECORDED : MOST_CHOICES))
    allow(min(dearestAllowed, presentCost - tolerance));
}

function considerProbes(source: usize, target: usize): void {
  if (nodeOf(source) === formerSource(cut) && nodeOf(target) === formerTarget(cut)) return;
  consider(nodeOf(source), nodeOf(target), source - probeOffset, target - probeOffset);
}

/** A probe for a whole list, good until the next call. */
function unionOf(start: i32, end: i32): usize {
  let union = listed[start];
  for (let index = start + 1; index < end; index += 2) {
    unite(unionProbe, union, listed[index], listed[min(index + 1, end - 1)]);
    union = unionProbe;
  }
  return union;
}

/** Halves the `many`, and keeps for each half only those of the `few` that could join it. */
function pair(few: i32, fewEnd: i32, many: i32, manyEnd: i32, fewAreSources: bool): void {
  if (fewEnd - few > manyEnd - many) {
    pair(many, manyEnd, few, fewEnd, !fewAreSources);
  } else if (fewEnd - few <= 3) {
    for (let one = few; one < fewEnd; one++) {
      for (let other = many; other < manyEnd; other++) {
        if (!mayJoin(listed[one], listed[other])) continue;
        considerProbes(listed[fewAreSources ? one : other], listed[fewAreSources ? other : one]);
      }
    }
  } else {
    const middle = (many + manyEnd) >> 1;
    for (let half = 0; half < 2; half++) {
      const start = half ? middle : many;
      const end = half ? manyEnd : middle;
      const kept = listedEnd;
      listOnlyPartnersOf(unionOf(start, end));
      for (let index = few; index < fewEnd; index++) offer(listed[index]);
      pair(kept, listedEnd, start, end, fewAreSources);
      dropListsFrom(kept);
    }
  }
}

/** Lists one part's edges, then those of the other part that could join any of them. */
function pairParts(sourcesFirst: bool, firstReach: i32): void {
  if (ruledOutByLimit()) return;
  listOnlyPartnersOf(0);
  if (sourcesFirst) offerSources(cut, firstReach);
  else offerTargets(cut, firstReach);
  const second = listedEnd;
  listOnlyPartnersOf(unionOf(0, second));
  if (sourcesFirst) offerTargets(cut, reach);
  else offerSources(cut, reach);
  pair(0, second, second, listedEnd, sourcesFirst);
  dropListsFrom(0);
}

/** Prices the joins whose estimates are low enough: first those that move one end of the cut, then those that move both. */
function pairNearby(): void {
  listNearSources(cut, dearestAllowed + horizon - stepFloor);
  const sources = nearCount;
  listNearTargets(cut);
  const edges = nearEdges;
  const count = nearCount;
  for (let index = 0; index < count; index++) {
    const edge = edges[index];
    const cost = estimateOf(edge) + stepFloor;
    if (cost > dearestAllowed) continue;
    const source = index < sources ? nodeOf(edge) : formerSource(cut);
    const target = index < sources ? formerTarget(cut) : nodeOf(edge);
    if (isOutranked(source, target, cost)) continue;
    if (index < sources) consider(source, target, summaryOfNear(edge), above(cut));
    else consider(source, target, below(cut), summaryOfNear(edge));
  }
  // Where both ends have many equally good places, their pairs are too many to be worth pricing for one more tie.
  if (chosenSourceSummary !== 0) allow(presentCost + chosenChange - tolerance);
  const leeway = BOTH_ENDS_SHARE * horizon + presentCost - stepScore - stepFloor;
  for (let one = 0; one < sources; one++) {
    const source = edges[one];
    const room = leeway - estimateOf(source);
    for (let other = sources; other < count; other++) {
      const target = edges[other];
      if (estimateOf(target) > dearestAllowed + room) continue;
      const sourceProbe = probeOfNear(source);
      const targetProbe = probeOfNear(target);
      if (mayJoin(sourceProbe, targetProbe)) considerProbes(sourceProbe, targetProbe);
    }
  }
}

function bookCut(sign: i32): void {
  tallyJoin(below(cut), above(cut), below(cut), above(cut));
  bookTally(sign, criterion !== EQUAL);
}

/** Looks for reconnections that add at most `allowance` to the score, and says whether it chose one. */
export function reconnect(edge: i32, allowance: f64, aim: i32): bool {
  cut = edge;
  purpose = aim;
  chosenSourceSummary = 0;
  isNear = isQuick() && aim !== LEAVE_FORBIDDEN;
  if (isNear) payAbove(cut);
  else payEdges();
  acceptable = 0;
  salt = randomBits();
  // Unless all steps cost the same, they must be priced against the lengths of the tree once cut.
  if (criterion !== EQUAL) bookCut(-1);
  presentCost = priceJoin(below(cut), above(cut), below(cut), above(cut)) + stepScore;
  stepFloor = stepFloorAfterCut(cut);
  boundJoinsOf(below(cut), above(cut));
  allow(presentCost + allowance);

  const sources = max(1, sizes[cut] - 2);
  const targets = max(1, edgeCount - sizes[cut] - 1);
  if (isNear) pairNearby();
  else if (rerootsBoth) pairParts(sources <= targets, reach);
  else {
    if (targets > 1) pairParts(true, 0);
    if (sources > 1) pairParts(false, 0);
  }
  if (reach >= edgeCount && !isNear)
    rearrangements += rerootsBoth ? f64(sources) * targets - 1 : sources + targets - 2;
  if (criterion !== EQUAL) bookCut(1);
  return chosenSourceSummary !== 0;
}

/** Call `catchUp` after the last of a run of these. */
export function applyChosen(): void {
  if (intervalBytes > 0) {
    bookCut(-1);
    tallyJoin(chosenSourceSummary, chosenTargetSummary, below(cut), above(cut));
  } else tallyMove(chosenSourceSummary, chosenTargetSummary, below(cut), above(cut));
  bookTally(1, criterion !== EQUAL);
  if (isNear) moveNearby(cut, chosenSource, chosenTarget);
  else {
    rearrange(cut, chosenSource, chosenTarget);
    refreshInPassing(isCollecting);
  }
}
