// Keeps the summaries, the lengths and the score in step with the tree.
import { criterion, EQUAL, laneScore, weighAllLanes } from "./costs";
import { bookTally, constraintStepsOf, tallyJoin } from "./join";
import { blockCount, copySummary, nodeCount, scoredBlocks } from "./layout";
import { refreshMessages, rescoreSteps, rising, setRootMessage, stepCharacters, stepScore } from "./steps";
import { above, below, refreshSummaries, rootSummary } from "./summaries";
import { edgeCount, isLeaf, leftOf, listNodes, order, rightOf, root, top } from "./tree";

export let score: f64 = 0;
/** Scores closer than this are equal, whatever order their terms were added in. */
export let tolerance: f64 = 0;
/** The most that one more step costs a character of weight 1. */
let steepest: f64 = 1;
/** Between `forgetTree` and `adoptTree`, the nodes whose subtrees stay as they are. Their steps stay booked. */
export let untouched = new StaticArray<bool>(0);

export function prepareScoring(steepestStep: f64, scoreTolerance: f64): void {
  steepest = steepestStep;
  tolerance = scoreTolerance;
  untouched = new StaticArray<bool>(nodeCount);
  summariseRootTip();
}

export function summariseRootTip(): void {
  copySummary(rootSummary, below(root));
  setRootMessage(rising(root));
}

/** Call after a run of `refreshInPassing`. */
export function catchUp(): void {
  listNodes();
  score = laneScore() + stepScore;
}

/** Call after changing the tree's shape and booking the steps that this added or saved. */
export function refresh(): void {
  listNodes();
  refreshMessages();
  refreshSummaries(true, false);
  score = laneScore() + stepScore;
}

/** The same after one `graft` or `rearrange`, but leaves `order` and `score` for `catchUp`. */
export function refreshInPassing(notesClades: bool): void {
  if (stepCharacters > 0) {
    listNodes();
    refreshMessages();
  }
  refreshSummaries(false, notesClades);
}

/** Call after writing to `weights`. */
export function reweigh(): void {
  weighAllLanes(steepest);
  rescoreSteps();
  score = laneScore() + stepScore;
}

/** Call after the lanes have changed places. */
export function reweighLanes(): void {
  weighAllLanes(steepest);
}

function bookJoin(a: usize, b: usize, sign: i32): void {
  tallyJoin(a, b, a, b);
  bookTally(sign, false);
}

function bookTree(sign: i32): void {
  for (let index = 0; index < edgeCount; index++) {
    const node = order[index];
    if (!isLeaf[node] && !untouched[node]) bookJoin(below(leftOf(node)), below(rightOf(node)), sign);
  }
  bookJoin(below(top), above(top), sign);
}

/** Takes the tree's steps off the lengths, ahead of giving it another shape. Those outside a sector stay. */
export function forgetTree(): void {
  if (edgeCount > 0) bookTree(-1);
}

export function adoptTree(): void {
  refresh();
  bookTree(1);
  untouched.fill(false);
  if (criterion !== EQUAL) weighAllLanes(steepest);
  score = laneScore() + stepScore;
}

/** The same for every tree, or every shape of a sector, that keeps to the constraint, and more for any other. */
export function constraintSteps(): i32 {
  if (blockCount === scoredBlocks) return 0;
  let steps = constraintStepsOf(below(top), above(top));
  for (let index = 0; index < edgeCount; index++) {
    const node = order[index];
    if (!isLeaf[node]) steps += constraintStepsOf(below(leftOf(node)), below(rightOf(node)));
  }
  return steps;
}
