// Gives the cost in bits of each length of a character.
import { estimatedShares } from "./estimate.js";
import { exactShares, isCheapToCount } from "./exact.js";
import { logAdd } from "./logarithms.js";
import { twoStateShares } from "./two-states.js";

const tables = new Map<string, Float64Array>();

function logShares(counts: readonly number[]): Float64Array {
  if (counts.length < 2) return Float64Array.of(0);
  if (counts.length === 2) return twoStateShares(counts[0], counts[1]);
  return isCheapToCount(counts) ? exactShares(counts) : estimatedShares(counts);
}

/** log2(P(≤ s) / P(least)) from the log share of trees at each length s. */
export function bitsFromShares(shares: Float64Array): Float64Array {
  let atMost = -Infinity;
  return shares.map((share) => {
    atMost = logAdd(atMost, share);
    return (atMost - shares[0]) / Math.LN2;
  });
}

/**
 * The bits lost by 0, 1, … extra steps, up to the most that any tree needs, in a character whose states are seen
 * `counts` times (Faith and Trueman 2001). The table is shared: do not change it.
 */
export function profileBits(counts: readonly number[]): Float64Array {
  // A state seen once adds the same step to every tree.
  const informative = counts.filter((count) => count > 1).sort((a, b) => b - a);
  const key = informative.join();
  let bits = tables.get(key);
  if (bits === undefined) {
    bits = bitsFromShares(logShares(informative));
    tables.set(key, bits);
  }
  return bits;
}
