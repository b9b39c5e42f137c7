// Moves the chosen bits of each half of a plane down to its low end, which WebAssembly has no instruction for.
// Round r moves a bit down 2^r places if binary digit r of its number of unchosen lower bits is set.
import { allocate, PLANE, planeAt } from "./layout";

const ROUNDS = 6;
/** For each round, the bits that move. */
let movers: usize = 0;

export function allocateSqueezing(): void {
  movers = allocate(ROUNDS * PLANE);
}

function moved(bits: v128, moving: v128, round: i32): v128 {
  return v128.or(v128.andnot(bits, moving), i64x2.shr_u(v128.and(bits, moving), 1 << round));
}

export function beginSqueezing(chosen: v128): void {
  let places = chosen;
  let holes = i64x2.shl(v128.not(chosen), 1);
  for (let round = 0; round < ROUNDS; round++) {
    let oddHolesBelow = holes;
    for (let span = 1; span < 64; span *= 2)
      oddHolesBelow = v128.xor(oddHolesBelow, i64x2.shl(oddHolesBelow, span));
    const moving = v128.and(oddHolesBelow, places);
    v128.store(movers + round * PLANE, moving);
    places = moved(places, moving, round);
    holes = v128.andnot(holes, oddHolesBelow);
  }
}

/** `bits` must be 0 where they are not chosen. */
export function squeeze(bits: v128): v128 {
  let squeezed = bits;
  for (let round = 0; round < ROUNDS; round++)
    squeezed = moved(squeezed, planeAt(movers + round * PLANE), round);
  return squeezed;
}
