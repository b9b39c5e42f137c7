// The length of each character on the tree, and what a step costs. Characters made of lanes come first,
// then those with step matrices, then continuous ones.
import { intervalCharacters, intervalScore, typicalIntervalSteps, weighIntervals } from "./intervals";
import { allocate, blockCount, LANES, PLANE, scoredBlocks } from "./layout";

// Any other criterion is tabulated.
export const EQUAL = 0;
export const IMPLIED = 1;

export let criterion = EQUAL;
export let laneCharacters = 0;
export let characterCount = 0;
export let weights = new StaticArray<f64>(0);
export let lengths = new StaticArray<i32>(0);
/** Under implied weights, the length at which a character costs nothing. */
export let leastLengths = new StaticArray<f64>(0);
/** Under implied weights, h extra steps cost scale × h / (h + concavity). */
export let concavities = new StaticArray<f64>(0);
export let scales = new StaticArray<f64>(0);
/** Under a tabulated criterion, the address of each character's costs by length. */
export let costTables = new StaticArray<i32>(0);
/** −1 for a lane of padding. */
export let characterOfLane = new StaticArray<i32>(0);
/** A character's lanes form a chain, ended by −1. */
export let firstLanes = new StaticArray<i32>(0);
export let nextLanes = new StaticArray<i32>(0);
/** Where each lane of those chains now lies, or −1 while a sector does without it. */
export let placeOfLane = new StaticArray<i32>(0);

export const MOST_WEIGHT_PLANES = 4;
export const WEIGHT_BYTES: usize = MOST_WEIGHT_PLANES * PLANE;
/** For each block, the cost of a step in each lane, rounded down to whole units: one plane a binary digit. */
export let laneWeights: usize = 0;
export let weightPlanes = 1;
export let weightUnit: f64 = 1;
/** Rounding has lost nothing, so lanes can be priced by counting them. */
export let weightsAreExact = false;
/** The mean cost of one more step: the scale on which drifting measures its moves. */
export let typicalStep: f64 = 1;
/** The most that any step can cost, rounded up to whole units. */
export let dearestStep = 1;

export function declareCharacters(withLanes: i32, all: i32, kind: i32): void {
  laneCharacters = withLanes;
  characterCount = all;
  criterion = kind;
  concavities = new StaticArray<f64>(all);
  scales = new StaticArray<f64>(all);
  weights = new StaticArray<f64>(all);
  leastLengths = new StaticArray<f64>(all);
  lengths = new StaticArray<i32>(withLanes);
  costTables = new StaticArray<i32>(withLanes);
  firstLanes = new StaticArray<i32>(withLanes);
  characterOfLane = new StaticArray<i32>(scoredBlocks * LANES);
  nextLanes = new StaticArray<i32>(scoredBlocks * LANES);
  placeOfLane = new StaticArray<i32>(scoredBlocks * LANES);
  for (let lane = 0; lane < placeOfLane.length; lane++) placeOfLane[lane] = lane;
  laneWeights = allocate(blockCount * WEIGHT_BYTES);
}

export function useCriterion(kind: i32): void {
  criterion = kind;
}

/** Goloboff (1993). Below the least length, where only part of a tree can be, it goes on in a straight line. */
export function impliedCost(character: i32, length: f64): f64 {
  const extra = length - leastLengths[character];
  return (scales[character] * extra) / (concavities[character] + (extra > 0 ? extra : 1));
}

/** Unweighted. */
export function costOf(character: i32, length: i32): f64 {
  if (criterion === EQUAL) return length;
  if (criterion === IMPLIED) return impliedCost(character, length);
  return load<f64>(costTables[character] + 8 * length);
}

/** Of all but the step matrices. */
export function laneScore(): f64 {
  let score = intervalScore();
  for (let character = 0; character < laneCharacters; character++) {
    score += weights[character] * costOf(character, lengths[character]);
  }
  return score;
}

/** The steps on the tree, as if the weights had a mean of 1. */
export function laneSteps(): f64 {
  let steps: f64 = 0;
  let weight: f64 = 0;
  let counted = 0;
  for (let character = 0; character < laneCharacters; character++) {
    steps += weights[character] * lengths[character];
    weight += weights[character];
    counted += i32(weights[character] > 0);
  }
  return counted > 0 ? (steps * counted) / weight : 0;
}

/** The least that one of the character's next steps costs, taking as many steps as it has lanes. */
function cheapestStep(character: i32): f64 {
  if (criterion === EQUAL) return weights[character];
  let cheapest = f64.POSITIVE_INFINITY;
  let length = lengths[character];
  for (let lane = firstLanes[character]; lane >= 0; lane = nextLanes[lane], length++) {
    const step = costOf(character, length + 1) - costOf(character, length);
    if (step < cheapest) cheapest = step;
  }
  return weights[character] * cheapest;
}

function unitsIn(cost: f64, unit: f64, planes: i32): i32 {
  // The nudge keeps 0.3 / 0.1 from rounding down to 2; bounds allow for it.
  return i32(min<f64>(cost / unit + 1e-12, f64((1 << planes) - 1)));
}

/** Brings a character's lane weights up to date with its length. */
export function weighLanes(character: i32): void {
  const units = unitsIn(cheapestStep(character), weightUnit, weightPlanes);
  for (let lane = firstLanes[character]; lane >= 0; lane = nextLanes[lane]) {
    const place = placeOfLane[lane];
    if (place < 0) continue;
    const word = laneWeights + (place >> 7) * WEIGHT_BYTES + ((place & 127) >> 5) * 4;
    for (let plane = 0; plane < weightPlanes; plane++) {
      const address = word + plane * PLANE;
      store<i32>(address, (load<i32>(address) & ~(1 << place)) | (((units >> plane) & 1) << place));
    }
  }
}

function keptByRounding(unit: f64, planes: i32): f64 {
  let units = 0;
  for (let character = 0; character < laneCharacters; character++) {
    units += unitsIn(cheapestStep(character), unit, planes);
  }
  return units * unit;
}

function weightsAreWholeUnits(): bool {
  for (let character = 0; character < laneCharacters; character++) {
    const weight = weights[character];
    if (abs(unitsIn(weight, weightUnit, MOST_WEIGHT_PLANES) * weightUnit - weight) > 1e-14 * weight)
      return false;
  }
  return true;
}

/** Chooses the fewest weight planes that keep bounds tight. Call when weights or lengths have changed at large. */
export function weighAllLanes(steepest: f64): void {
  let total: f64 = 0;
  let lightest = f64.POSITIVE_INFINITY;
  let heaviest: f64 = 0;
  let counted = 0;
  for (let character = 0; character < laneCharacters; character++) {
    const step = cheapestStep(character);
    if (weights[character] > heaviest) heaviest = weights[character];
    if (step <= 0) continue;
    total += step;
    counted++;
    if (step < lightest) lightest = step;
  }
  typicalStep = counted > 0 ? total / counted : steepest;
  weightUnit = counted > 0 ? lightest : 1;
  weightPlanes = criterion === EQUAL ? 1 : MOST_WEIGHT_PLANES + 1;
  // Exact weights spare every tie its tally, which is worth a further plane.
  const mayBeExact = criterion === EQUAL && intervalCharacters === 0;
  weightsAreExact = mayBeExact && weightsAreWholeUnits();
  while (
    weightPlanes <= MOST_WEIGHT_PLANES &&
    keptByRounding(weightUnit, weightPlanes) < (weightsAreExact ? total - weightUnit / 2 : 0.95 * total)
  ) {
    weightPlanes++;
  }
  if (weightPlanes > MOST_WEIGHT_PLANES) {
    weightPlanes = MOST_WEIGHT_PLANES;
    weightUnit = typicalStep / 8;
  }
  if (intervalCharacters > 0) {
    weighIntervals();
    total += typicalIntervalSteps();
    if (total > 0) typicalStep = total / (counted + intervalCharacters);
  }
  dearestStep = i32(min<f64>(ceil((heaviest * steepest) / weightUnit), 1e8));
  memory.fill(laneWeights, 0, scoredBlocks * WEIGHT_BYTES);
  for (let character = 0; character < laneCharacters; character++) weighLanes(character);
}
