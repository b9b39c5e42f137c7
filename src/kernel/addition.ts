// Stepwise addition (Farris 1970), of tips to a tree or of its border to a sector.
import { boundJoinsOf, mayJoin, setLimit } from "./bound";
import { dropListsFrom, listed, listOnlyPartnersOf, offerWhole } from "./clipped";
import { criterion, EQUAL } from "./costs";
import { bookTally, breaksConstraint, priceTally, tallyJoin } from "./join";
import { randomBits, scramble } from "./random";
import { adoptTree, forgetTree, refresh, tolerance } from "./score";
import { stepFloorAfterCut, stepScoreWithLeaf } from "./steps";
import { below, edge, edgeProbe, group } from "./summaries";
import { edgeCount, graft, isLeaf, order, replaceChild, root, sizes, top } from "./tree";

/** Starts again from the root and one other leaf. */
export function beginAddition(leaf: i32): void {
  forgetTree();
  replaceChild(root, top, leaf);
  adoptTree();
}

function laneCost(leaf: i32, target: i32): f64 {
  if (breaksConstraint(below(leaf), edge(target), below(leaf), group(top))) return f64.POSITIVE_INFINITY;
  tallyJoin(below(leaf), edge(target), below(leaf), edge(target));
  return priceTally();
}

/** Comparable between the edges of one tree; infinite where the constraint forbids it. */
export function insertionCost(leaf: i32, target: i32): f64 {
  return laneCost(leaf, target) + stepScoreWithLeaf(leaf, target);
}

export function insert(leaf: i32, joint: i32, target: i32): void {
  tallyJoin(below(leaf), edge(target), below(leaf), edge(target));
  bookTally(1, criterion !== EQUAL);
  graft(leaf, joint, target);
  refresh();
}

function probeOfLeaf(leaf: i32): usize {
  listOnlyPartnersOf(0);
  offerWhole(leaf, below(leaf));
  dropListsFrom(0);
  return listed[0];
}

/**
 * Adds a leaf where it costs least, by way of the spare inner node `joint`. Ties fall at random, or else to the
 * first edge. False if the constraint leaves it no place, which can happen only in a sector.
 */
export function addLeaf(leaf: i32, joint: i32, tiesAtRandom: bool): bool {
  const probe = probeOfLeaf(leaf);
  const salt = randomBits();
  const stepFloor = stepFloorAfterCut(top);
  let best = -1;
  let bestCost = f64.POSITIVE_INFINITY;
  let bestRank: u64 = 0;
  boundJoinsOf(below(leaf), edge(top));
  setLimit(bestCost);
  for (let index = 0; index < edgeCount; index++) {
    const target = order[index];
    if (!isLeaf[target] && !mayJoin(probe, group(target))) {
      index += sizes[target] - 1;
      continue;
    }
    if (!mayJoin(probe, edgeProbe(target))) continue;
    const cost = insertionCost(leaf, target);
    const rank = tiesAtRandom ? scramble(salt + target) : u64(index);
    if (!(cost < bestCost - tolerance || (best >= 0 && cost <= bestCost + tolerance && rank < bestRank)))
      continue;
    best = target;
    bestCost = cost;
    bestRank = rank;
    setLimit(cost + tolerance - stepFloor);
  }
  if (best >= 0) insert(leaf, joint, best);
  return best >= 0;
}
