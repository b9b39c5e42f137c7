// The lengths of a character with many states, where there are too many trees to count.
//
// Setting each state against all the commoner ones together gives two-state contrasts, whose distributions are exact.
// Their sum has the range of the character's length, and nearly its distribution even far into the tail. What is left
// is a smooth factor, exp(a + bx + cx³) in the extra steps x: the form that exact counts show. Three facts fix it: the
// share of trees with no extra step, which has a formula; the total of 1; and the mean, from random trees.
import { randomFor } from "../../../model/random.js";
import { logAdd, logRootedTrees } from "./logarithms.js";
import { MOST_STATES_SAMPLED, meanOvercount } from "./random-trees.js";
import { twoStateShares } from "./two-states.js";

const TIPS_SAMPLED = 20_000;
const FEWEST_TREES_SAMPLED = 20;
/** Where `a` is smaller than this, the contrasts are nearer the truth than a sampled mean is. */
const SLIGHT_CORRECTION = 0.1;
/** A term this far below the largest, in natural logarithms, is lost in rounding. */
const NEGLIGIBLE = 40;
const MOST_ITERATIONS = 50;
const PRECISION = 1e-10;

function convolve(a: Float64Array, b: Float64Array): Float64Array {
  return Float64Array.from({ length: a.length + b.length - 1 }, (_, total) => {
    const [first, last] = [Math.max(0, total - b.length + 1), Math.min(total, a.length - 1)];
    let largest = -Infinity;
    for (let at = first; at <= last; at++) largest = Math.max(largest, a[at] + b[total - at]);
    let sum = 0;
    for (let at = first; at <= last; at++) {
      const term = a[at] + b[total - at] - largest;
      if (term > -NEGLIGIBLE) sum += Math.exp(term);
    }
    return largest + Math.log(sum);
  });
}

function contrastShares(counts: readonly number[]): Float64Array {
  let shares: Float64Array = Float64Array.of(0);
  let commoner = counts[0];
  for (const count of counts.slice(1)) {
    shares = convolve(shares, twoStateShares(commoner, count));
    commoner += count;
  }
  return shares;
}

/** The log share of trees on which every state arises once (Carter et al. 1990). */
function shareWithoutHomoplasy(counts: readonly number[], tips: number): number {
  return counts.reduce(
    (sum, count) => sum + logRootedTrees(count),
    -logRootedTrees(tips - counts.length + 1),
  );
}

/** The log of the shares' total, and the means of x, x², x³ and x⁴. */
function moments(shares: Float64Array): { logTotal: number; means: number[] } {
  const logTotal = shares.reduce(logAdd);
  const means = [0, 0, 0, 0];
  shares.forEach((share, x) => {
    let term = Math.exp(share - logTotal);
    for (let power = 0; power < means.length; power++) {
      term *= x;
      means[power] += term;
    }
  });
  return { logTotal, means };
}

/** Chooses `b` by Newton's method, which cannot fail here: the log total is convex and rising in it. */
function withTotalOfOne(shares: Float64Array): Float64Array {
  let tilted = shares;
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    const { logTotal, means } = moments(tilted);
    if (Math.abs(logTotal) < PRECISION) break;
    tilted = tilted.map((share, x) => share - (x * logTotal) / means[0]);
  }
  return tilted;
}

/** Chooses `b` and `c` by Newton's method. Undefined if none give that mean, as chance can have it. */
function withMean(shares: Float64Array, mean: number): Float64Array | undefined {
  let bent = shares;
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    const { logTotal, means } = moments(bent);
    const [m1, m2, m3, m4] = means;
    const error = m1 - mean;
    if (Math.abs(logTotal) + Math.abs(error) / mean < PRECISION) return bent;
    const [variance, covariance] = [m2 - m1 * m1, m4 - m1 * m3];
    const determinant = m1 * covariance - m3 * variance;
    const b = (m3 * error - covariance * logTotal) / determinant;
    const c = (variance * logTotal - m1 * error) / determinant;
    bent = bent.map((share, x) => share + b * x + c * x * x * x);
  }
  return undefined;
}

/** The log share of trees with 0, 1, … extra steps, for states seen `counts` times, the commonest first. */
export function estimatedShares(counts: readonly number[]): Float64Array {
  const tips = counts.reduce((a, b) => a + b);
  const contrasts = contrastShares(counts);
  const a = shareWithoutHomoplasy(counts, tips) - contrasts[0];
  const shares = withTotalOfOne(contrasts.map((share) => share + a));
  if (a < SLIGHT_CORRECTION || counts.length > MOST_STATES_SAMPLED) return shares;

  const trees = Math.max(FEWEST_TREES_SAMPLED, Math.ceil(TIPS_SAMPLED / tips));
  const overcount = meanOvercount(counts, trees, randomFor(0, "profile", ...counts));
  return withMean(shares, moments(contrasts).means[0] - overcount) ?? shares;
}
