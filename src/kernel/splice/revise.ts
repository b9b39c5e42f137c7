// Betters each clade's tree with pieces of the others'. A fork offers a side the drafts of its other two prongs,
// joined, and the summaries price the whole tree that this would make, with no pass over it.
import { typicalStep } from "../costs";
import { foldAnew } from "../fold";
import { tipCount } from "../layout";
import { randomShare } from "../random";
import { tolerance } from "../score";
import { scoreAt, stepCharacters } from "../steps";
import { clippedView } from "../summaries";
import {
  cladeCosts,
  draftLengths,
  draftNewClades,
  hasRoomFor,
  leastCost,
  lengthOfJoined,
  messageOf,
  priceOfJoining,
  redraft,
  setCost,
  summaryOf,
} from "./drafts";
import {
  findForks,
  firstProngs,
  forkCount,
  forkedClades,
  mostForks,
  NO_PRONG,
  nextProngs,
  prongSides,
  smallestFirst,
} from "./forks";

/** For each fork, the cost of the tree last tried through it. */
let forkCosts = new StaticArray<f64>(0);
let dearestTried: f64 = 0;

export function allocateRevision(): void {
  forkCosts = new StaticArray<f64>(mostForks);
}

/** The sides to which the fork's other two prongs lead. The first is an outside, if either is. */
function firstOther(prong: i32): i32 {
  return prongSides[prong % 3 === 2 ? prong - 2 : prong - (prong % 3) + 2];
}

function secondOther(prong: i32): i32 {
  return prongSides[prong % 3 === 0 ? prong + 1 : prong - 1];
}

function hasDraft(side: i32): bool {
  return (side & 1) === 0 || cladeCosts[side >> 1] < f64.POSITIVE_INFINITY;
}

function costThrough(prong: i32): f64 {
  const own = prongSides[prong];
  const one = firstOther(prong);
  const other = secondOther(prong);
  if (!hasDraft(one)) return f64.POSITIVE_INFINITY;
  // No tree is clipped now, so that room is free.
  const joined = clippedView(0);
  foldAnew(joined, summaryOf(one), summaryOf(other));
  const cost = lengthOfJoined(one, other) + draftLengths[own] + priceOfJoining(joined, summaryOf(own));
  return stepCharacters === 0 ? cost : cost + scoreAt(messageOf(own), messageOf(one), messageOf(other));
}

/** Ties fall at random, so that further rounds try other drafts. */
function revise(side: i32): void {
  if (!hasDraft(side ^ 1) || !hasRoomFor(1)) return;
  let least = cladeCosts[side >> 1];
  let chosen = NO_PRONG;
  let ties = 1;
  for (let prong = firstProngs[side]; prong !== NO_PRONG; prong = nextProngs[prong]) {
    if (forkCosts[prong / 3] > dearestTried) continue;
    const cost = costThrough(prong);
    if (cost === f64.POSITIVE_INFINITY) continue;
    forkCosts[prong / 3] = cost;
    if (cost < least - tolerance) ties = 0;
    if (cost > least + tolerance || randomShare() * ++ties > 1) continue;
    least = cost;
    chosen = prong;
  }
  if (chosen === NO_PRONG) return;
  redraft(side, firstOther(chosen), secondOther(chosen));
  setCost(side >> 1, least);
}

/** The kernel must hold a whole tree. */
export function beginRevising(): void {
  draftNewClades();
  findForks();
  forkCosts.fill(0, 0, forkCount);
}

/** Revises every outside, then every inside. It skips forks that were over `margin` typical steps dearer than the best. */
export function reviseAll(margin: f64): void {
  dearestTried = leastCost + margin * typicalStep;
  for (let index = forkedClades - 1; index >= tipCount; index--) revise(2 * smallestFirst[index] + 1);
  for (let index = tipCount; index < forkedClades; index++) revise(2 * smallestFirst[index]);
}
