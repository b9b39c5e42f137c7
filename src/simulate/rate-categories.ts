// The rates of equally likely categories, with mean 1.
import { UsageError } from "../model/errors.js";

/** Rates then differ by a few percent. Near shape 1,000, gammainc goes wrong in the fourth decimal. */
export const MOST_GAMMA_SHAPE = 500;

function withMeanOne(rates: readonly number[]): number[] {
  const mean = rates.reduce((sum, rate) => sum + rate, 0) / rates.length;
  return rates.map((rate) => rate / mean);
}

/** The mean of each slice of a gamma distribution (Yang 1994). */
export async function gammaRates(shape: number, categories: number): Promise<number[]> {
  if (shape > MOST_GAMMA_SHAPE) throw new UsageError(`the gamma shape must be at most ${MOST_GAMMA_SHAPE}`);
  const { default: gammainc } = await import("@stdlib/math-base-special-gammainc");
  const { default: gammaincinv } = await import("@stdlib/math-base-special-gammaincinv");
  const meanBelow = (slice: number): number =>
    slice === 0 || slice === categories
      ? slice / categories
      : gammainc(gammaincinv(slice / categories, shape), shape + 1);
  // Where both means underflow, their difference can fall just below 0.
  return Array.from(
    { length: categories },
    (_, slice) => Math.max(0, meanBelow(slice + 1) - meanBelow(slice)) * categories,
  );
}

/** The median of each slice of a lognormal distribution. The mean of the logarithm cancels in the scaling. */
export async function lognormalRates(sdlog: number, categories: number): Promise<number[]> {
  const { default: quantile } = await import("@stdlib/stats-base-dists-normal-quantile");
  const logs = Array.from(
    { length: categories },
    (_, slice) => sdlog * quantile((slice + 0.5) / categories, 0, 1),
  );
  return withMeanOne(logs.map((log) => Math.exp(log - logs[categories - 1])));
}
