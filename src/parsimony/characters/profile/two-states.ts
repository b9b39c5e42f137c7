// Counts the trees of each length for a two-state character.
import { logFactorial, logRootedTrees } from "./logarithms.js";

/** Of the number of forests of `trees` rooted binary trees on `tips` tips. */
function logForests(tips: number, trees: number): number {
  const joins = tips - trees;
  return logFactorial(tips + joins - 1) - logFactorial(joins) - logFactorial(trees - 1) - joins * Math.LN2;
}

/** The log share of trees with 0, 1, … extra steps, for states seen `a` and `b` times (Carter et al. 1990). */
export function twoStateShares(a: number, b: number): Float64Array {
  const n = a + b;
  return Float64Array.from({ length: Math.min(a, b) }, (_, extra) => {
    const m = extra + 1;
    const pairings = logFactorial(m - 1) + logForests(a, m) + logForests(b, m);
    return pairings + Math.log(2 * n - 3 * m) - logRootedTrees(n - m + 1);
  });
}
