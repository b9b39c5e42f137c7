// Finds the ways to join the two parts of a cut tree that cost little enough.

import { boundJoinsOf, mayJoin, ruledOutByLimit, setLimit } from "./bound";
import {
  dropListsFrom,
  formerSource,
  formerTarget,
  list,
  listed,
  listedEnd,
  listOnlyPartnersOf,
  offer,
  offerSources,
  offerTargets,
  probeOfWhole,
} from "./clipped";
import { criterion, EQUAL } from "./costs";
import { forbiddenGained } from "./forbidden";
import { bookTally, breaksConstraint, priceJoin, tallyJoin } from "./join";
import { allocate, probeBytes, probeOffset } from "./layout";
import { listNearSources, listNearTargets } from "./nearby";
import { nodeOf, unite } from "./probe";
import { randomBits, scramble } from "./random";
import { refreshInPassing, tolerance } from "./score";
import { isCollecting } from "./splice/clades";
import { stepScoreAfter } from "./step-moves";
import { stepCharacters, stepFloorAfterCut, stepScore } from "./steps";
import { above, below } from "./summaries";
import { recordTie } from "./ties";
import { edgeCount, rearrange, sizes } from "./tree";

/** What to do with the reconnections that are within the allowance. */
export const CHOOSE_BEST = 0;
export const RECORD_ALL = 1;
/** As CHOOSE_BEST, among those that leave fewer forbidden groups. */
export const LEAVE_FORBIDDEN = 2;
const MOST_RECORDED = 2048;
const MOST_CHOICES = 128;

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
let chosenSource: usize = 0;
let chosenTarget: usize = 0;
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

function allow(cost: f64): void {
  dearestAllowed = cost;
  setLimit(cost - stepFloor);
}

/** Ties fall to a hash, so that the choice does not depend on the order in which candidates come. */
function choose(source: usize, target: usize, cost: f64): void {
  const rank = scramble(salt + (u64(nodeOf(source)) << 32) + u64(nodeOf(target)));
  const better = cost - presentCost < chosenChange - tolerance;
  if (chosenSource !== 0 && !better && rank > chosenRank) return;
  chosenSource = source;
  chosenTarget = target;
  chosenRank = rank;
  chosenChange = cost - presentCost;
  allow(min(dearestAllowed, cost + tolerance));
}

function consider(source: usize, target: usize): void {
  if (nodeOf(source) === formerSource(cut) && nodeOf(target) === formerTarget(cut)) return;
  if (breaksConstraint(source, target, below(cut), above(cut))) return;
  let cost = priceJoin(source - probeOffset, target - probeOffset, below(cut), above(cut));
  if (cost + stepFloor > dearestAllowed) return;
  if (forbiddenGained(cut, nodeOf(source), nodeOf(target)) > -i32(purpose === LEAVE_FORBIDDEN)) return;
  if (stepCharacters > 0) cost += stepScoreAfter(cut, nodeOf(source), nodeOf(target));
  if (cost > dearestAllowed) return;
  if (purpose === RECORD_ALL) recordTie(cut, nodeOf(source), nodeOf(target), cost - presentCost);
  else choose(source, target, cost);
  // Many identical taxa can tie in millions of ways. Past a sample of those, only shorter trees are of interest.
  if (purpose !== LEAVE_FORBIDDEN && ++acceptable >= (purpose === RECORD_ALL ? MOST_RECORDED : MOST_CHOICES))
    allow(min(dearestAllowed, presentCost - tolerance));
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
        consider(listed[fewAreSources ? one : other], listed[fewAreSources ? other : one]);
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

function pairNearby(): void {
  if (ruledOutByLimit()) return;
  const source = probeOfWhole(formerSource(cut), below(cut));
  const target = probeOfWhole(formerTarget(cut), above(cut));
  setLimit(dearestAllowed + horizon - stepFloor);
  list(source);
  listNearSources(cut, target);
  const targets = listedEnd;
  list(target);
  listNearTargets(cut, source);
  allow(dearestAllowed);
  pair(0, targets, targets, listedEnd, true);
  dropListsFrom(0);
}

function bookCut(sign: i32): void {
  tallyJoin(below(cut), above(cut), below(cut), above(cut));
  bookTally(sign, criterion !== EQUAL);
}

/** Looks for reconnections that add at most `allowance` to the score, and says whether it chose one. */
export function reconnect(edge: i32, allowance: f64, aim: i32): bool {
  cut = edge;
  purpose = aim;
  chosenSource = 0;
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
  isNear = rerootsBoth && horizon > 0 && aim !== LEAVE_FORBIDDEN;
  if (isNear) pairNearby();
  else if (rerootsBoth) pairParts(sources <= targets, reach);
  else {
    if (targets > 1) pairParts(true, 0);
    if (sources > 1) pairParts(false, 0);
  }
  if (reach >= edgeCount && !isNear)
    rearrangements += rerootsBoth ? f64(sources) * targets - 1 : sources + targets - 2;
  if (criterion !== EQUAL) bookCut(1);
  return chosenSource !== 0;
}

/** Call `refresh` after the last of a run of these. */
export function applyChosen(): void {
  bookCut(-1);
  tallyJoin(chosenSource - probeOffset, chosenTarget - probeOffset, below(cut), above(cut));
  bookTally(1, criterion !== EQUAL);
  rearrange(cut, nodeOf(chosenSource), nodeOf(chosenTarget));
  refreshInPassing(isNear, isCollecting);
}
