// Turns a character's length into its cost under a criterion.

import { type Criterion, DEFAULT_MAX_RATIO, DEFAULT_MISSING_SHARE, hasConcavity } from "../criterion.js";
import type { CodedCharacter } from "./coding.js";
import { leastLength } from "./length-bounds.js";
import { profileBits } from "./profile/bits.js";

export type LengthCost = (length: number) => number;

/** Under implied weights, h extra steps cost scale × h / (h + concavity). */
export interface Curve {
  concavity: number;
  scale: number;
}

/**
 * Extended implied weights (Goloboff 2014) take unscored cells to hide homoplasy, so they bend a character's curve
 * sooner. The scale keeps every first extra step at the same cost.
 */
export function curveOf({ scored }: CodedCharacter, criterion: Criterion): Curve {
  const { concavity, missingShare = DEFAULT_MISSING_SHARE, maxRatio = DEFAULT_MAX_RATIO } = criterion;
  const seen = scored?.filter(Boolean).length ?? 0;
  if (scored === undefined || seen === 0) return { concavity, scale: 1 };
  const own = concavity / Math.min(maxRatio, 1 + (missingShare * (scored.length - seen)) / seen);
  return { concavity: own, scale: (1 + own) / (1 + concavity) };
}

function impliedCost(character: CodedCharacter, { concavity, scale }: Curve): LengthCost {
  const least = leastLength(character);
  return (length) => {
    if (length === Infinity) return Infinity;
    return length <= least ? 0 : (scale * (length - least)) / (length - least + concavity);
  };
}

function profileCost({ states, symbols }: CodedCharacter): LengthCost {
  const counts = symbols.map(() => 0);
  for (const cell of states) if (cell.length === 1) counts[cell[0]]++;
  const least = Math.max(0, counts.filter((count) => count > 0).length - 1);
  const bits = profileBits(counts);
  return (length) => (length <= least ? 0 : bits[Math.min(length - least, bits.length - 1)]);
}

/**
 * What a character of a given length adds to a tree's score, before its weight. It never falls as the length grows,
 * and is finite for every finite length. `character` must have been coded for the same criterion.
 */
export function lengthCost(character: CodedCharacter, criterion: Criterion): LengthCost {
  if (hasConcavity(criterion.criterion)) return impliedCost(character, curveOf(character, criterion));
  return criterion.criterion === "profile" ? profileCost(character) : (length) => length;
}
