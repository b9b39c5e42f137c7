// What step matrices make of a rearrangement, or of contracting an edge.
import { laneCharacters, weights } from "./costs";
import {
  add,
  backwardCosts,
  falling,
  forwardCosts,
  messageBytes,
  messageStarts,
  pass,
  path,
  rising,
  rootMessage,
  scoreAt,
  scratch,
  stepCharacters,
} from "./steps";
import { childTowards, commonAncestor, leftOf, otherChild, parents, rightOf, root } from "./tree";

/** Carries a message from the edge `from` down to the edge `to`, taking in the subtrees on the way. */
function carryDown(buffer: usize, message: usize, from: i32, to: i32, costs: StaticArray<i32>): usize {
  let count = 0;
  for (let node = to; node !== from; node = parents[node]) path[count++] = otherChild(parents[node], node);
  let carried = message;
  while (count > 0) carried = pass(buffer, carried, rising(path[--count]), costs, stepCharacters);
  return carried;
}

/** The score that `rearrange` would give. Only the paths from the cut to the two edges are walked. */
export function stepScoreAfter(cut: i32, source: i32, target: i32): f64 {
  let clipped = rising(cut);
  if (source !== cut) {
    const child = childTowards(cut, source);
    const rest = carryDown(
      scratch + messageBytes,
      rising(otherChild(cut, child)),
      child,
      source,
      backwardCosts,
    );
    if (target === root) return scoreAt(rootMessage, rest, rising(source));
    clipped = pass(scratch + messageBytes, rest, rising(source), backwardCosts, stepCharacters);
  }

  let branch = otherChild(parents[cut], cut);
  let fromAbove = falling(parents[cut]);
  let fromBelow = rising(branch);
  const meeting = commonAncestor(cut, target);
  for (let node = parents[cut]; node !== meeting; node = parents[node]) {
    const parent = parents[node];
    branch = otherChild(parent, node);
    if (parent === meeting && parent !== target) {
      fromAbove = pass(scratch + 2 * messageBytes, falling(parent), fromBelow, forwardCosts, stepCharacters);
    } else {
      fromBelow = pass(scratch + 3 * messageBytes, fromBelow, rising(branch), backwardCosts, stepCharacters);
      if (parent === target) return scoreAt(falling(target), fromBelow, clipped);
    }
  }
  return scoreAt(
    carryDown(scratch + 2 * messageBytes, fromAbove, branch, target, forwardCosts),
    rising(target),
    clipped,
  );
}

/**
 * Whether some character changes on an inner edge: in every most parsimonious reconstruction if `always`,
 * else in any of them.
 */
export function stepChangeOn(node: i32, always: bool): bool {
  const parent = parents[node];
  const upper = add(
    scratch + messageBytes,
    falling(parent),
    rising(otherChild(parent, node)),
    stepCharacters,
  );
  const lower = add(scratch + 2 * messageBytes, rising(leftOf(node)), rising(rightOf(node)), stepCharacters);
  for (let step = 0; step < stepCharacters; step++) {
    if (weights[laneCharacters + step] === 0) continue;
    const start: usize = messageStarts[step];
    const end: usize = messageStarts[step + 1];
    let withChange = f64.POSITIVE_INFINITY;
    let without = f64.POSITIVE_INFINITY;
    let costs: usize = forwardCosts[step];
    for (let from = start; from < end; from += 8) {
      for (let to = start; to < end; to += 8, costs += 8) {
        const length = load<f64>(upper + from) + load<f64>(costs) + load<f64>(lower + to);
        if (load<f64>(costs) > 0) withChange = min(withChange, length);
        else without = min(without, length);
      }
    }
    if (withChange < without + (always ? -1e-9 : 1e-9)) return true;
  }
  return false;
}
