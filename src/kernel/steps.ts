// Characters with step matrices (Sankoff 1975). A message gives, for each state of the node that receives it,
// the least cost of all that lies behind the edge that it crosses. One message holds every such character.
import { criterion, EQUAL, impliedCost, laneCharacters, weights } from "./costs";
import { allocate, nodeCount } from "./layout";
import { disturbed, edgeCount, isLeaf, leftOf, order, otherChild, parents, rightOf, root, top } from "./tree";

export let stepCharacters = 0;
/**
 * The characters' matrices, then relaxed ones, which obey the triangle inequality and are nowhere dearer.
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

export let messageBytes: usize = 0;
export let risingMessages: usize = 0;
let fallingMessages: usize = 0;
/** Kept only where some matrix is asymmetric: rising messages as they would be with the best root behind the edge. */
let rerootedMessages: usize = 0;
export let rootMessage: usize = 0;
/** Room for a few messages. `pass`, `falling` and `scoreAt` use the first. */
export let scratch: usize = 0;
let fallingKnown = new StaticArray<bool>(0);
/** Room for the nodes of one path. `falling` uses it. */
export let path = new StaticArray<i32>(0);
export let stepScore: f64 = 0;

export function declareSteps(
  characters: i32,
  matrices: i32,
  bytes: usize,
  forbiddenCost: f64,
  asymmetric: bool,
): void {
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
  if (asymmetric) rerootedMessages = allocate(nodeCount * bytes);
  fallingKnown = new StaticArray<bool>(nodeCount);
  path = new StaticArray<i32>(nodeCount);
  rootMessage = allocate(bytes);
  scratch = allocate(5 * bytes);
}

/** From a node to its parent. */
export function rising(node: i32): usize {
  return risingMessages + node * messageBytes;
}

function storedFalling(node: i32): usize {
  return fallingMessages + node * messageBytes;
}

/** From a node's parent to the node. Any move changes them all, so each is made only when asked for. */
export function falling(node: i32): usize {
  let count = 0;
  for (let stale = node; stepCharacters > 0 && !fallingKnown[stale]; stale = parents[stale])
    path[count++] = stale;
  while (count > 0) {
    const next = path[--count];
    const parent = parents[next];
    pass(
      storedFalling(next),
      storedFalling(parent),
      rising(otherChild(parent, next)),
      forwardCosts,
      matrixCount,
    );
    fallingKnown[next] = true;
  }
  return storedFalling(node);
}

export function setRootMessage(message: usize): void {
  memory.copy(rootMessage, message, messageBytes);
}

export function add(target: usize, a: usize, b: usize, matrices: i32): usize {
  for (let at: usize = 0, end: usize = messageStarts[matrices]; at < end; at += 16) {
    v128.store(target + at, f64x2.add(v128.load(a + at), v128.load(b + at)));
  }
  return target;
}

/** What a node's costs come to across an edge. */
function cross(target: usize, received: usize, costs: StaticArray<i32>, matrices: i32): usize {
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

/** The message that a node sends on, having received `a` and `b`. */
export function pass(target: usize, a: usize, b: usize, costs: StaticArray<i32>, matrices: i32): usize {
  return cross(target, add(scratch, a, b, matrices), costs, matrices);
}

/** As `pass`, for the characters' own matrices alone: enough for a score, but not for a bound. */
export function passOn(target: usize, a: usize, b: usize, rootwards: bool): void {
  if (stepCharacters > 0) pass(target, a, b, rootwards ? backwardCosts : forwardCosts, stepCharacters);
}

function keepLesser(target: usize, other: usize): usize {
  for (let at: usize = 0; at < messageBytes; at += 16) {
    v128.store(target + at, f64x2.pmin(v128.load(target + at), v128.load(other + at)));
  }
  return target;
}

function rerooted(node: i32): usize {
  return rerootedMessages + node * messageBytes;
}

/** For each state of an inner node, the least cost of its subtree with the root on any edge in it. */
function rootedWithin(node: i32): usize {
  const inLeft = add(scratch, rerooted(leftOf(node)), rising(rightOf(node)), matrixCount);
  return keepLesser(
    inLeft,
    add(scratch + messageBytes, rising(leftOf(node)), rerooted(rightOf(node)), matrixCount),
  );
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
export function scoreAt(a: usize, b: usize, c: usize): f64 {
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

function refreshRerooted(node: i32): void {
  const received = isLeaf[node] ? rising(node) : keepLesser(rootedWithin(node), rising(node));
  cross(rerooted(node), received, forwardCosts, matrixCount);
}

export function refreshRising(node: i32): void {
  const left = leftOf(node);
  const right = rightOf(node);
  pass(rising(node), rising(left), rising(right), backwardCosts, matrixCount);
  if (rerootedMessages === 0) return;
  if (isLeaf[left]) refreshRerooted(left);
  if (isLeaf[right]) refreshRerooted(right);
  refreshRerooted(node);
}

function forgetFalling(): void {
  fallingKnown.fill(false);
  fallingKnown[top] = true;
  memory.copy(storedFalling(top), rootMessage, messageBytes);
}

/** Call before `refreshSummaries`, which clears the marks of rewiring. */
export function refreshMessages(): void {
  if (stepCharacters === 0) return;
  for (let index = edgeCount - 1; index >= 0; index--) {
    const node = order[index];
    if (disturbed[node] && !isLeaf[node]) refreshRising(node);
  }
  forgetFalling();
  rescoreSteps();
}

/** After a move below `lowest`, whose falling message was known, and whose children's rising ones are new. */
export function refreshMessagesFrom(lowest: i32): void {
  forgetFalling();
  for (let node = lowest; node !== root; node = parents[node]) {
    refreshRising(node);
    fallingKnown[node] = true;
  }
  rescoreSteps();
}

/** No tree made by cutting this edge and joining the parts again scores less. */
export function stepFloorAfterCut(cut: i32): f64 {
  if (stepCharacters === 0) return 0;
  const upper = falling(cut);
  const lower = rerootedMessages === 0 || isLeaf[cut] ? rising(cut) : rootedWithin(cut);
  let floor: f64 = 0;
  for (let step = 0; step < stepCharacters; step++) {
    const matrix = relaxedMatrices[step];
    floor += priceOf(step, leastOf(lower, matrix) + leastOf(upper, matrix));
  }
  return floor;
}

export function stepScoreWithLeaf(leaf: i32, target: i32): f64 {
  return stepCharacters === 0 ? 0 : scoreAt(falling(target), rising(target), rising(leaf));
}
