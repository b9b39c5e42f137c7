// Branch swapping. Calls are kept short by a number of cuts, so that the caller can answer signals.

import { typicalStep } from "./costs";
import { forbiddenNode } from "./forbidden";
import { nodeCount } from "./layout";
import { randomBelow, randomShare, shuffle } from "./random";
import {
  applyChosen,
  CHOOSE_BEST,
  chosenChange,
  isQuick,
  LEAVE_FORBIDDEN,
  RECORD_ALL,
  reconnect,
} from "./reconnect";
import { catchUp, refresh, tolerance } from "./score";
import { isCollecting, noteClades } from "./splice/clades";
import { shorterSeen, tieCount } from "./ties";
import { edgeCount, leftOf, order, otherChild, parents, rightOf } from "./tree";

/** The edges in the order in which they are cut, round and round. */
let cuts = new StaticArray<i32>(0);
let nextCut = 0;

export let cutsSinceGain = 0;
/** Moves to equally short trees since the last gain. */
export let tiesSinceGain = 0;

export function allocateSwap(): void {
  cuts = new StaticArray<i32>(nodeCount);
}

export function beginSwap(): void {
  for (let index = 0; index < edgeCount; index++) cuts[index] = order[index];
  // Each quick cut is then next to the last, and needs just one new summary.
  if (!isQuick()) shuffle(cuts, edgeCount);
  if (isCollecting) noteClades();
  nextCut = randomBelow(edgeCount);
  cutsSinceGain = 0;
  tiesSinceGain = 0;
}

function takeCut(): i32 {
  if (nextCut === edgeCount) nextCut = 0;
  return cuts[nextCut++];
}

/**
 * Takes each cut's best reconnection if it is shorter, or as short while fewer than `mostTies` such moves have
 * followed the last gain. Stops after `patience` cuts without gain, or `mostCuts` in all; returns the cuts made.
 */
export function climb(mostCuts: i32, patience: i32, mostTies: i32): i32 {
  let made = 0;
  for (; made < mostCuts && cutsSinceGain < patience; made++) {
    cutsSinceGain++;
    if (!reconnect(takeCut(), tiesSinceGain < mostTies ? tolerance : -tolerance, CHOOSE_BEST)) continue;
    if (chosenChange < -tolerance) {
      cutsSinceGain = 0;
      tiesSinceGain = 0;
    } else tiesSinceGain++;
    applyChosen();
  }
  catchUp();
  return made;
}

/** Tree drifting (Goloboff 1999): a reconnection that adds c typical steps is open with chance exp(−c / temperature). */
export function drift(cutCount: i32, temperature: f64): void {
  for (let made = 0; made < cutCount; made++) {
    const allowance = tolerance - temperature * typicalStep * Math.log(randomShare());
    if (reconnect(takeCut(), allowance, CHOOSE_BEST)) applyChosen();
  }
  catchUp();
}

/**
 * Records the ties of up to `mostCuts` edges, from this place in `order` on. Stops early at a shorter tree, or once
 * over `mostTies` are held. Returns the next place.
 */
export function recordTiesFrom(first: i32, mostCuts: i32, allowance: f64, mostTies: f64): i32 {
  const end = min(edgeCount, first + mostCuts);
  let place = first;
  while (place < end && !shorterSeen && tieCount <= mostTies)
    reconnect(order[place++], allowance, RECORD_ALL);
  return place;
}

function cutAround(node: i32, which: i32): i32 {
  if (which < 2) return which === 0 ? leftOf(node) : rightOf(node);
  return which === 2 ? otherChild(parents[node], node) : parents[node];
}

/** Moves one of the four subtrees around the node's edge, or failing those any other. */
function breakGroup(node: i32): bool {
  const first = randomBelow(4);
  for (let tried = 0; tried < 4 + edgeCount; tried++) {
    const cut = tried < 4 ? cutAround(node, (first + tried) & 3) : order[tried - 4];
    if (!reconnect(cut, f64.POSITIVE_INFINITY, LEAVE_FORBIDDEN)) continue;
    applyChosen();
    refresh();
    return true;
  }
  return false;
}

/** Rids the tree of its forbidden groups, each by a cheap move. False if some group allows no such move. */
export function leaveForbidden(): bool {
  for (let node = forbiddenNode(); node >= 0; node = forbiddenNode()) {
    if (!breakGroup(node)) return false;
  }
  return true;
}
