// The floor under the score of all that can grow from a partial tree: its own steps, and one for each state that
// only the taxa still to come have. Also what one more step in each lane would add. Each size of tree has a frame.
import {
  characterOfLane,
  concavities,
  costOf,
  criterion,
  EQUAL,
  firstLanes,
  IMPLIED,
  laneCharacters,
  leastLengths,
  nextLanes,
  scales,
  weights,
} from "../costs";
import {
  allocate,
  blockCount,
  blockEnds,
  HEADER,
  halfOf,
  LANES,
  noLanes,
  PLANE,
  planeAt,
  scoredBlocks,
  sharedLanes,
  statesEnd,
  tipCount,
} from "../layout";
import { lower, placed, upper } from "./partial-tree";

const MOST_PLANES = 6;
const IMPLIED_PLANES = 5;

/** What a step in each lane adds to its character's length. */
export let laneSizes = new StaticArray<f64>(0);
/** Of a mask, which has one bit for each scored lane. */
export let maskBytes: usize = 0;
/** Steps are weighed in whole numbers of this, rounded down. */
export let unit: f64 = 1;
/** The binary digits of those weights. With one, every lane weighs 1. */
let planes = 1;
let spans = new StaticArray<f64>(0);
/** For each tip and block, the lanes whose cell rules out some state. */
let knownLanes: usize = 0;
/** For each block, the lanes in which some cell has a single state. */
let certainLanes: usize = 0;

// frame: floor | states that some taxon has for certain, and none in the tree may have | lanes known in the tree
//        | weight planes | lengths. Under equal weights the last two never change, and stay in frame 0.
let frames: usize = 0;
let frameBytes: usize = 0;
let weightsAt: usize = 0;
let lengthsAt: usize = 0;
let laneWeights: usize = 0;

export function allocateFloor(): void {
  maskBytes = scoredBlocks * PLANE;
  laneSizes = new StaticArray<f64>(scoredBlocks * LANES);
  spans = new StaticArray<f64>(laneCharacters);
  knownLanes = allocate(tipCount * blockCount * PLANE);
  certainLanes = allocate(blockCount * PLANE);
  weightsAt = statesEnd + blockCount * PLANE;
  lengthsAt = weightsAt + MOST_PLANES * maskBytes;
  frameBytes = lengthsAt + ((laneCharacters + 1) >> 1) * PLANE;
  frames = allocate((tipCount + 1) * frameBytes);
}

function frameOf(size: i32): usize {
  return frames + size * frameBytes;
}

export function floorOfTree(): f64 {
  return load<f64>(frameOf(placed));
}

/** Concave under implied weights, where it goes on below the least length along its tangent. */
function priceOf(character: i32, length: f64): f64 {
  if (criterion === EQUAL) return weights[character] * length;
  if (criterion !== IMPLIED) return weights[character] * costOf(character, i32(length));
  const extra = length - leastLengths[character];
  return (weights[character] * scales[character] * extra) / (concavities[character] + max(0, extra));
}

/** No step costs less for its size, up to one in each lane: the cost is concave, or there is only one lane. */
function slopeOf(frame: usize, character: i32): f64 {
  const length = load<f64>(frame + lengthsAt + 8 * character);
  return (priceOf(character, length + spans[character]) - priceOf(character, length)) / spans[character];
}

function unitsIn(cost: f64): i32 {
  // The nudge keeps 0.3 / 0.1 from rounding down to 2; the limit allows for it.
  return i32(min<f64>(cost / unit + 1e-12, f64((1 << planes) - 1)));
}

/** A word of the mask has its planes side by side. */
function weighCharacter(frame: usize, character: i32): void {
  const slope = slopeOf(frame, character);
  for (let lane = firstLanes[character]; lane >= 0; lane = nextLanes[lane]) {
    const units = unitsIn(slope * laneSizes[lane]);
    let address = frame + weightsAt + (lane >> 6) * 8 * MOST_PLANES;
    for (let plane = 0; plane < planes; plane++, address += 8) {
      store<u64>(address, (load<u64>(address) & ~(u64(1) << lane)) | (u64((units >> plane) & 1) << lane));
    }
  }
}

function lengthenLanes(frame: usize, block: i32, lanes: v128, steps: f64): void {
  if (!v128.any_true(lanes)) return;
  let floor = load<f64>(frame);
  for (let half = 0; half < 2; half++) {
    for (let bits = halfOf(lanes, half); bits !== 0; bits &= bits - 1) {
      const lane = block * LANES + 64 * half + i32(ctz(bits));
      const character = characterOfLane[lane];
      if (criterion === EQUAL) floor += weights[character] * laneSizes[lane] * steps;
      else {
        const address = frame + lengthsAt + 8 * character;
        floor -= priceOf(character, load<f64>(address));
        store<f64>(address, load<f64>(address) + laneSizes[lane] * steps);
        floor += priceOf(character, load<f64>(address));
        weighCharacter(frame, character);
      }
    }
  }
  store<f64>(frame, floor);
}

/** Fills in `knownLanes` and `certainLanes`, and books a step for each certain state after a lane's first. */
function surveyBlock(block: i32, start: usize, end: usize): void {
  const possible = frameOf(1);
  for (let tip = 0; tip < tipCount; tip++) {
    let once = noLanes();
    let twice = noLanes();
    for (let at = start; at < end; at += PLANE) {
      twice = v128.or(twice, v128.and(once, planeAt(lower(tip) + at)));
      once = v128.or(once, planeAt(lower(tip) + at));
    }
    for (let at = start; at < end; at += PLANE) {
      v128.store(frames + at, v128.or(planeAt(frames + at), v128.andnot(planeAt(lower(tip) + at), twice)));
      v128.store(possible + at, v128.or(planeAt(possible + at), planeAt(lower(tip) + at)));
    }
  }
  for (let tip = 0; tip < tipCount; tip++) {
    let known = noLanes();
    for (let at = start; at < end; at += PLANE) {
      known = v128.or(known, v128.andnot(planeAt(possible + at), planeAt(lower(tip) + at)));
    }
    v128.store(knownLanes + (tip * blockCount + block) * PLANE, known);
  }
  let certain = noLanes();
  for (let at = start; at < end; at += PLANE) {
    if (block < scoredBlocks) lengthenLanes(frames, block, v128.and(certain, planeAt(frames + at)), 1);
    certain = v128.or(certain, planeAt(frames + at));
  }
  v128.store(certainLanes + block * PLANE, certain);
}

function sumOverLanes(measure: (cost: f64) => f64): f64 {
  let sum: f64 = 0;
  for (let character = 0; character < laneCharacters; character++) {
    const slope = slopeOf(frames, character);
    for (let lane = firstLanes[character]; lane >= 0; lane = nextLanes[lane])
      sum += measure(slope * laneSizes[lane]);
  }
  return sum;
}

/** The fewest planes that lose little in rounding. */
function chooseUnit(): void {
  const total = sumOverLanes((cost: f64): f64 => cost);
  unit = f64.POSITIVE_INFINITY;
  sumOverLanes((cost: f64): f64 => (unit = cost > 0 ? min(unit, cost) : unit));
  for (planes = 1; criterion === EQUAL && total > 0 && planes <= MOST_PLANES; planes++) {
    if (unit * sumOverLanes((cost: f64): f64 => unitsIn(cost)) >= 0.98 * total) return;
  }
  planes = criterion === IMPLIED ? IMPLIED_PLANES : MOST_PLANES;
  const mean = total > 0 ? total / sumOverLanes((_: f64): f64 => 1) : 1;
  unit = mean / (criterion === IMPLIED ? 22 : 12);
}

/** Call once the weights and `laneSizes` are filled in. Frame 0 is that of the empty tree. */
export function prepareFloor(): void {
  for (let character = 0; character < laneCharacters; character++) {
    for (let lane = firstLanes[character]; lane >= 0; lane = nextLanes[lane])
      spans[character] += laneSizes[lane];
    store<f64>(frames, load<f64>(frames) + priceOf(character, 0));
  }
  for (let block = 0; block < blockCount; block++) {
    surveyBlock(block, block > 0 ? blockEnds[block - 1] : HEADER, blockEnds[block]);
  }
  chooseUnit();
  for (let character = 0; character < laneCharacters; character++) weighCharacter(frames, character);
}

/** Makes the frame of the tree of `size` taxa, whose latest is `taxon`, from that of the one before. */
export function bookTaxon(taxon: i32, size: i32): void {
  const frame = frameOf(size);
  memory.copy(frame, frame - frameBytes, criterion === EQUAL ? weightsAt : frameBytes);
  laneWeights = (criterion === EQUAL ? frames : frame) + weightsAt;
  let at = HEADER;
  for (let block = 0; block < blockCount; block++) {
    const end: usize = blockEnds[block];
    const known = planeAt(knownLanes + (taxon * blockCount + block) * PLANE);
    const begun = frame + statesEnd + block * PLANE;
    // The first known cell of a lane takes no step, and has the state that was never charged.
    let steps = v128.and(v128.andnot(known, planeAt(begun)), planeAt(certainLanes + block * PLANE));
    if (size > 1) steps = v128.or(steps, v128.not(sharedLanes(lower(taxon), upper(taxon), at, end)));
    v128.store(begun, v128.or(planeAt(begun), known));
    for (; at < end; at += PLANE) {
      const paid = v128.and(v128.and(planeAt(frame + at), planeAt(lower(taxon) + at)), known);
      v128.store(frame + at, v128.andnot(planeAt(frame + at), paid));
      if (block < scoredBlocks) lengthenLanes(frame, block, v128.andnot(paid, steps), -1);
      steps = v128.andnot(steps, paid);
    }
    if (block < scoredBlocks) lengthenLanes(frame, block, steps, 1);
  }
}

/** Writes, for every block, the lanes in which a step of this taxon's may be one that the floor already holds. */
export function prepaidLanes(target: usize, taxon: i32): void {
  let at = HEADER;
  for (let block = 0; block < blockCount; block++) {
    const end: usize = blockEnds[block];
    v128.store(target + block * PLANE, sharedLanes(lower(taxon), frameOf(placed), at, end));
    at = end;
  }
}

/** The weight of some lanes of the word that lies `at` bytes into a mask. */
export function weighWord(bits: u64, at: usize): i32 {
  if (planes === 1) return i32(popcnt(bits));
  let units = 0;
  const first = laneWeights + at * MOST_PLANES;
  for (let plane = 0; plane < planes; plane++)
    units += i32(popcnt(bits & load<u64>(first + 8 * plane))) << plane;
  return units;
}

/** The weight of the lanes that two masks share. */
export function weighShared(a: usize, b: usize): i32 {
  let units = 0;
  if (planes === 1) {
    for (let at: usize = 0; at < maskBytes; at += PLANE) {
      units += i32(
        popcnt(load<u64>(a + at) & load<u64>(b + at)) + popcnt(load<u64>(a + at, 8) & load<u64>(b + at, 8)),
      );
    }
  } else {
    for (let at: usize = 0; at < maskBytes; at += 8)
      units += inline.always(weighWord(load<u64>(a + at) & load<u64>(b + at), at));
  }
  return units;
}
