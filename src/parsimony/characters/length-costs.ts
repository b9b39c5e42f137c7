// Turns a character's length into its cost under a criterion.

import type { Criterion } from "../criterion.js";
import type { CodedCharacter } from "./coding.js";
import { leastLength } from "./length-bounds.js";
import { profileBits } from "./profile/bits.js";

export type LengthCost = (length: number) => number;

function impliedCost(character: CodedCharacter, concavity: number): LengthCost {
  const least = leastLength(character);
  return (length) => {
    if (length === Infinity) return Infinity;
    return length <= least ? 0 : (length - least) / (length - least + concavity);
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
export function lengthCost(character: CodedCharacter, { criterion, concavity }: Criterion): LengthCost {
  if (criterion === "implied") return impliedCost(character, concavity);
  return criterion === "profile" ? profileCost(character) : (length) => length;
}
