// Computes the consistency and retention indices.
import { roundScore } from "../criterion.js";

/** Consistency (Kluge and Farris 1969), retention and rescaled consistency (Farris 1989); null where undefined. */
export interface Indices {
  ci: number | null;
  ri: number | null;
  rc: number | null;
}

/** A character's length on a tree, between the least and the greatest that it has on any. */
export interface Steps {
  least: number;
  length: number;
  greatest: number;
  weight: number;
}

function ratio(part: number, whole: number): number | null {
  return whole > 0 && Number.isFinite(whole) && Number.isFinite(part) ? part / whole : null;
}

/** Lengths are weighted and summed before they are divided. A character with no greatest length has no say in `ri`. */
export function indicesOf(characters: readonly Steps[]): Indices {
  let [leastSum, lengthSum, retained, retainable] = [0, 0, 0, 0];
  for (const { least, length, greatest, weight } of characters) {
    if (weight === 0) continue;
    leastSum += weight * least;
    lengthSum += weight * length;
    if (greatest === Infinity) continue;
    retained += weight * (greatest - length);
    retainable += weight * (greatest - least);
  }
  const ci = ratio(leastSum, lengthSum);
  const ri = ratio(retained, retainable);
  return {
    ci: ci && roundScore(ci),
    ri: ri && roundScore(ri),
    rc: ci === null || ri === null ? null : roundScore(ci * ri),
  };
}
