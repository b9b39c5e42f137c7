// Samples a character's length on random trees.
import { type Random, randomBelow } from "../../../model/random.js";

/** One bit of a 32-bit word for each state. */
export const MOST_STATES_SAMPLED = 31;

function bitCount(word: number): number {
  let count = 0;
  for (let rest = word; rest !== 0; rest &= rest - 1) count++;
  return count;
}

/**
 * On one uniformly random tree, how far the summed lengths of the contrasts exceed the character's own length.
 * Contrast i sets state i against the states before it, with later ones missing; it is bit i of `rarer` and `commoner`.
 */
function overcount(tips: Uint8Array, random: Random, stacks: Int32Array[]): number {
  const [sets, rarer, commoner] = stacks;
  let excess = 0;
  let height = 0;
  for (let left = tips.length; left > 0 || height > 1; ) {
    // The ballot numbers give the share of the ways to finish a postorder walk that take a tip next.
    const tipShare = (left * (height + 1)) / (height * (2 * left + height - 1));
    if (height < 2 || random() < tipShare) {
      const drawn = randomBelow(random, left--);
      const state = tips[drawn];
      tips[drawn] = tips[left];
      tips[left] = state;
      const bit = 1 << state;
      sets[height] = bit;
      rarer[height] = bit | (bit - 1);
      commoner[height++] = ~bit;
      continue;
    }
    const top = --height;
    const below = top - 1;
    const shared = sets[below] & sets[top];
    sets[below] = shared || sets[below] | sets[top];
    const bothRarer = rarer[below] & rarer[top];
    const bothCommoner = commoner[below] & commoner[top];
    const steps = ~(bothRarer | bothCommoner);
    rarer[below] = bothRarer | steps;
    commoner[below] = bothCommoner | steps;
    excess += bitCount(steps) - (shared ? 0 : 1);
  }
  return excess;
}

/** The mean of `overcount` for states seen `counts` times. It varies far less among trees than the length does. */
export function meanOvercount(counts: readonly number[], trees: number, random: Random): number {
  const tips = Uint8Array.from(counts.flatMap((count, state) => new Array<number>(count).fill(state)));
  const stacks = [0, 1, 2].map(() => new Int32Array(tips.length));
  let sum = 0;
  for (let tree = 0; tree < trees; tree++) sum += overcount(tips, random, stacks);
  return sum / trees;
}
