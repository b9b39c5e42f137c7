// Draws from the distributions that simulations need.
import type { Random } from "../model/random.js";

// The generator gives multiples of 2⁻³², and so may give 0.
const GRAIN = 2 ** -32;

/** Uniform on (0, 1) with 52 bits, for values that must not tie. */
export function fineUniform(random: Random): number {
  return random() + (Math.floor(random() * 2 ** 20) + 0.5) * 2 ** -52;
}

/** Exponential with mean 1; never 0 or infinite. */
export function exponential(random: Random): number {
  return -Math.log(random() + GRAIN / 2);
}

/** Fills `values` with standard normal deviates, by Marsaglia's polar method. */
export function fillNormal(values: Float64Array, random: Random): Float64Array {
  for (let at = 0; at < values.length; ) {
    const x = 2 * random() - 1 + GRAIN;
    const y = 2 * random() - 1 + GRAIN;
    const square = x * x + y * y;
    if (square >= 1) continue;
    const scale = Math.sqrt((-2 * Math.log(square)) / square);
    values[at++] = x * scale;
    if (at < values.length) values[at++] = y * scale;
  }
  return values;
}
