import { logAdd } from "./logarithms.js";
import { twoStateShares } from "./two-states.js";

function convolve(a: Float64Array, b: Float64Array): Float64Array {
  const sums = new Float64Array(a.length + b.length - 1).fill(-Infinity);
  for (let i = 0; i < a.length; i++) {
    for (let j = 0; j < b.length; j++) sums[i + j] = logAdd(sums[i + j], a[i] + b[j]);
  }
  return sums;
}

/** The log share of trees with 0, 1, … extra steps, setting each state against all the commoner ones together. */
export function estimatedShares(counts: readonly number[]): Float64Array {
  let shares: Float64Array = Float64Array.of(0);
  let commoner = counts[0];
  for (const count of counts.slice(1)) {
    shares = convolve(shares, twoStateShares(commoner, count));
    commoner += count;
  }
  return shares;
}
