// Keeps the summaries, the lengths and the score in step with the tree.
import { criterion, EQUAL, laneCharacters, laneScore, lengths, weighAllLanes } from "./costs";
import { bookTally, tallyJoin } from "./join";
import { copySummary, nodeCount, tipCount } from "./layout";
import { refreshMessages, rescoreSteps, rising, setRootMessage, stepScore } from "./steps";
import { above, below, refreshSummaries, rootSummary } from "./summaries";
import {
  children,
  edgeCount,
  isLeaf,
  leftOf,
  listNodes,
  order,
  pending,
  replaceChild,
  rightOf,
  root,
  setChildren,
  top,
} from "./tree";

export let score: f64 = 0;
/** Scores closer than this are equal, whatever order their terms were added in. */
export let tolerance: f64 = 0;
/** The most that one more step costs a character of weight 1. */
let steepest: f64 = 1;
/** Trees cross to and from the caller here: `top`, then the two children of each inner node. */
export let shape = new StaticArray<i32>(0);

export function prepareScoring(steepestStep: f64, scoreTolerance: f64): void {
  steepest = steepestStep;
  tolerance = scoreTolerance;
  shape = new StaticArray<i32>(1 + 2 * (nodeCount - tipCount));
  summariseRootTip();
}

export function summariseRootTip(): void {
  copySummary(rootSummary, below(root));
  setRootMessage(rising(root));
}

/** Call after changing the tree's shape and booking the steps that this added or saved. */
export function refresh(): void {
  listNodes();
  refreshSummaries();
  refreshMessages();
  score = laneScore() + stepScore;
}

/** Call after writing to `weights`. */
export function reweigh(): void {
  weighAllLanes(steepest);
  rescoreSteps();
  score = laneScore() + stepScore;
}

function bookJoin(a: usize, b: usize, sign: i32): void {
  tallyJoin(a, b, a, b);
  bookTally(sign, false);
}

function bookTree(sign: i32): void {
  for (let index = 0; index < edgeCount; index++) {
    const node = order[index];
    if (!isLeaf[node]) bookJoin(below(leftOf(node)), below(rightOf(node)), sign);
  }
  bookJoin(below(top), above(top), sign);
}

/** Takes the tree's steps off the lengths, ahead of giving it another shape. Those outside a sector stay. */
export function forgetTree(): void {
  if (root >= tipCount || edgeCount < nodeCount - 1) bookTree(-1);
  else memory.fill(changetype<usize>(lengths), 0, 4 * laneCharacters);
}

export function adoptTree(): void {
  listNodes();
  refreshSummaries();
  refreshMessages();
  bookTree(1);
  if (criterion !== EQUAL) weighAllLanes(steepest);
  score = laneScore() + stepScore;
}

export function saveShape(): void {
  shape[0] = top;
  memory.copy(
    changetype<usize>(shape) + 4,
    changetype<usize>(children) + 8 * tipCount,
    8 * (nodeCount - tipCount),
  );
}

/** Gives the tree, or the sector, the shape in `shape`, which need not hold every tip. */
export function loadShape(): void {
  // A node that was outside the tree may have missed changes below it.
  const wasWhole = edgeCount === nodeCount - 1;
  forgetTree();
  replaceChild(root, top, shape[0]);
  pending[0] = top;
  for (let waiting = 1; waiting > 0; ) {
    const node = pending[--waiting];
    if (isLeaf[node]) continue;
    const left = shape[1 + 2 * (node - tipCount)];
    const right = shape[2 + 2 * (node - tipCount)];
    if (!wasWhole || left !== leftOf(node) || right !== rightOf(node)) setChildren(node, left, right);
    pending[waiting++] = left;
    pending[waiting++] = right;
  }
  adoptTree();
}
