// AssemblyScript. The least that scoring a rearrangement in full could cost: two edges' state sets compared over
// 256 binary characters, with no tree to keep and no bound.

const SETS = 128;
const SET_BYTES = 64;
const sets = memory.data(SETS * SET_BYTES, 16);

function stepsIn(a: usize, b: usize): i64 {
  const shared = v128.or(v128.and(v128.load(a), v128.load(b)), v128.and(v128.load(a, 16), v128.load(b, 16)));
  return popcnt(~i64x2.extract_lane(shared, 0)) + popcnt(~i64x2.extract_lane(shared, 1));
}

export const comparisonsPerCall = SETS * SETS;

export function compareAll(): i64 {
  let steps: i64 = 0;
  for (let a = sets; a < sets + SETS * SET_BYTES; a += SET_BYTES) {
    for (let b = sets; b < sets + SETS * SET_BYTES; b += SET_BYTES)
      steps += stepsIn(a, b) + stepsIn(a + 32, b + 32);
  }
  return steps;
}
