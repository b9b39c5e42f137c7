// Characters with step matrices (Sankoff 1975). A message gives, for each state of the node that receives it,
// the least cost of all that lies behind the edge that it crosses. One message holds every such character.
import { criterion, EQUAL, impliedCost, laneCharacters, weights } from "./costs";
import { allocate, nodeCount } from "./layout";
import {
  childTowards,
  edgeCount,
  isLeaf,
  isWithin,
  leftOf,
  order,
  otherChild,
  parents,
  rightOf,
  root,
  top,
} from "./tree";

export let stepCharacters = 0;
/**
 * The characters' matrices, then relaxed ones: symmetric, obeying the triangle inequality and nowhere dearer.
 * Under those, joining two trees never saves anything, which gives a bound.
 */
let matrixCount = 0;
/** The relaxed matrix of each character, which may be its own. */
export let relaxedMatrices = new StaticArray<i32>(0);
/** Where each matrix's states start within a message, in bytes, and where the last ends. Each has an even number. */
export let messageStarts = new StaticArray<i32>(0);
/** The addresses of each matrix's costs[from][to] and of their transpose. */
export let forwardCosts = new StaticArray<i32>(0);
export let backwardCosts = new StaticArray<i32>(0);
/** What stands for an infinite cost, so that a search can find its way out of trees that need one. */
let forbidden: f64 = 0;

let messageBytes: usize = 0;
export let risingMessages: usize = 0;
let fallingMessages: usize = 0;
export let rootMessage: usize = 0;
let scratch: usize = 0;
export let stepScore: f64 = 0;

export function declareSteps(characters: i32, matrices: i32, bytes: usize, forbiddenCost: f64): void {
  stepCharacters = characters;
  matrixCount = matrices;
  messageBytes = bytes;
  forbidden = forbiddenCost;
  relaxedMatrices = new StaticArray<i32>(characters);
  messageStarts = new StaticArray<i32>(matrices + 1);
  forwardCosts = new StaticArray<i32>(matrices);
  backwardCosts = new StaticArray<i32>(matrices);
  risingMessages = allocate(nodeCount * bytes);
  fallingMessages = allocate(nodeCount * bytes);
  rootMessage = allocate(bytes);
  scratch = allocate(5 * bytes);
}

/** From a node to its parent. */
export function rising(node: i32): usize {
  return risingMessages + node * messageBytes;
}

/** From a node's parent to the node. */
export function falling(node: i32): usize {
  return fallingMessages + node * messageBytes;
}

export function setRootMessage(message: usize): void {
  memory.copy(rootMessage, message, messageBytes);
}

function add(target: usize, a: usize, b: usize, matrices: i32): usize {
  for (let at: usize = 0, end: usize = messageStarts[matrices]; at < end; at += 16) {
    v128.store(target + at, f64x2.add(v128.load(a + at), v128.load(b + at)));
  }
  return target;
}

/** The message that a node sends on, having received `a` and `b`. */
function pass(target: usize, a: usize, b: usize, costs: StaticArray<i32>, matrices: i32): usize {
  const received = add(scratch, a, b, matrices);
  for (let matrix = 0; matrix < matrices; matrix++) {
    const start: usize = messageStarts[matrix];
    const end: usize = messageStarts[matrix + 1];
    for (let to = start; to < end; to += 16) {
      let least = f64x2.splat(f64.POSITIVE_INFINITY);
      let row: usize = costs[matrix] + to - start;
      for (let from = start; from < end; from += 8, row += end - start) {
        least = f64x2.pmin(least, f64x2.add(v128.load_splat<f64>(received + from), v128.load(row)));
      }
      v128.store(target + to, least);
    }
  }
  return target;
}

function leastOf(message: usize, matrix: i32): f64 {
  let least = f64x2.splat(f64.POSITIVE_INFINITY);
  for (let at: usize = messageStarts[matrix]; at < usize(messageStarts[matrix + 1]); at += 16) {
    least = f64x2.pmin(least, v128.load(message + at));
  }
  return min(f64x2.extract_lane(least, 0), f64x2.extract_lane(least, 1));
}

function priceOf(step: i32, length: f64): f64 {
  const character = laneCharacters + step;
  const cost = criterion === EQUAL || length >= forbidden ? length : impliedCost(character, length);
  return weights[character] * cost;
}

/** The score at a node that receives these three messages. */
function scoreAt(a: usize, b: usize, c: usize): f64 {
  const total = add(scratch, add(scratch, a, b, stepCharacters), c, stepCharacters);
  let score: f64 = 0;
  for (let step = 0; step < stepCharacters; step++) score += priceOf(step, leastOf(total, step));
  return score;
}

export function stepLength(step: i32): f64 {
  return leastOf(
    add(
      scratch,
      add(scratch, rising(leftOf(top)), rising(rightOf(top)), stepCharacters),
      falling(top),
      stepCharacters,
    ),
    step,
  );
}

export function rescoreSteps(): void {
  if (stepCharacters === 0 || isLeaf[top]) return;
  stepScore = scoreAt(falling(top), rising(leftOf(top)), rising(rightOf(top)));
}

export function refreshMessages(): void {
  if (stepCharacters === 0) return;
  for (let index = edgeCount - 1; index >= 0; index--) {
    const node = order[index];
    if (!isLeaf[node])
      pass(rising(node), rising(leftOf(node)), rising(rightOf(node)), backwardCosts, matrixCount);
  }
  memory.copy(falling(top), rootMessage, messageBytes);
  for (let index = 1; index < edgeCount; index++) {
    const node = order[index];
    const parent = parents[node];
    pass(falling(node), falling(parent), rising(otherChild(parent, node)), forwardCosts, matrixCount);
  }
  rescoreSteps();
}

/** No tree made by cutting this edge and joining the parts again scores less. */
export function stepFloorAfterCut(cut: i32): f64 {
  let floor: f64 = 0;
  for (let step = 0; step < stepCharacters; step++) {
    const matrix = relaxedMatrices[step];
    floor += priceOf(step, leastOf(rising(cut), matrix) + leastOf(falling(cut), matrix));
  }
  return floor;
}

export function stepScoreWithLeaf(leaf: i32, target: i32): f64 {
  return stepCharacters === 0 ? 0 : scoreAt(falling(target), rising(target), rising(leaf));
}

/** Carries a message from the edge `from` down to the edge `to`, taking in the subtrees on the way. */
function carryDown(buffer: usize, message: usize, from: i32, to: i32, costs: StaticArray<i32>): usize {
  let carried = message;
  for (let node = from; node !== to; ) {
    const child = childTowards(node, to);
    carried = pass(buffer, carried, rising(otherChild(node, child)), costs, stepCharacters);
    node = child;
  }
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
  for (let node = parents[cut]; !isWithin(target, branch); node = parents[node]) {
    const parent = parents[node];
    branch = otherChild(parent, node);
    if (isWithin(target, branch)) {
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
