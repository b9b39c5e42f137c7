// Stepwise addition (Farris 1970), of tips to a tree or of its border to a sector.

import { boundJoinsOf, mayJoin, setLimit } from "./bound";
import { probeOfWhole } from "./clipped";
import { criterion, EQUAL } from "./costs";
import { bookTally, breaksConstraint, priceJoin, tallyJoin } from "./join";
import { nodeCount } from "./layout";
import { randomBits, scramble } from "./random";
import { adoptTree, forgetTree, refresh, refreshInPassing, tolerance } from "./score";
import { stepFloorAfterCut, stepScoreWithLeaf } from "./steps";
import { below, edge, edgeProbe, group, payEdges, spoil } from "./summaries";
import { graft, isLeaf, leftOf, replaceChild, rightOf, root, top } from "./tree";

/** The subtrees yet to be tried. */
let pending = new StaticArray<i32>(0);

export function allocateAddition(): void {
  pending = new StaticArray<i32>(nodeCount);
}

/** Starts again from the root and one other leaf. */
export function beginAddition(leaf: i32): void {
  forgetTree();
  replaceChild(root, top, leaf);
  adoptTree();
}

function laneCost(leaf: i32, target: i32): f64 {
  if (breaksConstraint(below(leaf), edge(target), below(leaf), group(top))) return f64.POSITIVE_INFINITY;
  return priceJoin(below(leaf), edge(target), below(leaf), edge(target));
}

/** Comparable between the edges of one tree; infinite where the constraint forbids it. */
export function insertionCost(leaf: i32, target: i32): f64 {
  payEdges();
  return laneCost(leaf, target) + stepScoreWithLeaf(leaf, target);
}

function insertInPassing(leaf: i32, joint: i32, target: i32): void {
  tallyJoin(below(leaf), edge(target), below(leaf), edge(target));
  bookTally(1, criterion !== EQUAL);
  graft(leaf, joint, target);
  // Their edges may have been owed while they were out of the tree.
  spoil(leaf);
  spoil(joint);
  refreshInPassing(false);
}

export function insert(leaf: i32, joint: i32, target: i32): void {
  payEdges();
  insertInPassing(leaf, joint, target);
  refresh();
}

/**
 * Adds a leaf where it costs least, by way of the spare inner node `joint`. Ties fall at random, or else to the
 * first edge. False if the constraint leaves it no place. Forbidden groups are not avoided,
 * and `catchUp` is due after the last.
 */
export function addLeaf(leaf: i32, joint: i32, tiesAtRandom: bool): bool {
  payEdges();
  const probe = probeOfWhole(leaf, below(leaf));
  const salt = randomBits();
  const stepFloor = stepFloorAfterCut(top);
  let best = -1;
  let bestCost = f64.POSITIVE_INFINITY;
  let bestRank: u64 = 0;
  boundJoinsOf(below(leaf), edge(top));
  setLimit(bestCost);
  pending[0] = top;
  for (let index = 0, waiting = 1; waiting > 0; index++) {
    const target = pending[--waiting];
    if (!isLeaf[target]) {
      if (!mayJoin(probe, group(target))) continue;
      pending[waiting++] = rightOf(target);
      pending[waiting++] = leftOf(target);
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
  if (best >= 0) insertInPassing(leaf, joint, best);
  return best >= 0;
}
