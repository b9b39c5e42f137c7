// Draws the character weights of a resampled replicate.
import { type Random, randomBelow, shuffle } from "../../model/random.js";

export const RESAMPLING_METHODS = ["bootstrap", "jackknife", "symmetric"] as const;
export type ResamplingMethod = (typeof RESAMPLING_METHODS)[number];

/** Near 1/e, the chance that a bootstrap leaves a character out (Farris et al. 1996). */
const JACKKNIFE_DELETION = 0.36;
/** Of being doubled, and again of being deleted (Goloboff et al. 2003). */
const SYMMETRIC_CHANGE = 0.33;

/** How many times a replicate counts each character. Only those at `positions` take part; the rest get 0. */
export function drawCounts(
  method: ResamplingMethod,
  positions: readonly number[],
  characterCount: number,
  random: Random,
  keepShare?: number,
): number[] {
  const counts = new Array<number>(characterCount).fill(0);
  if (method === "jackknife" && keepShare !== undefined) {
    // The nudge keeps 0.07 × 100 from rounding up to 8.
    const kept = Math.ceil(keepShare * positions.length - 1e-9);
    for (const position of shuffle([...positions], random).slice(0, kept)) counts[position] = 1;
    return counts;
  }
  for (const position of positions) {
    if (method === "bootstrap") counts[positions[randomBelow(random, positions.length)]]++;
    else if (method === "jackknife") counts[position] = random() < JACKKNIFE_DELETION ? 0 : 1;
    else {
      const draw = random();
      counts[position] = draw < SYMMETRIC_CHANGE ? 0 : draw < 2 * SYMMETRIC_CHANGE ? 2 : 1;
    }
  }
  return counts;
}
