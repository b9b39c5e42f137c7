// Pools the disparity records of replicate datasets, for one table or one figure.
import { quantile } from "../model/quantile.js";
import { type Reporter, silentReporter } from "../model/reporter.js";
import type { DisparityRecord } from "./records/index.js";

export interface PooledDisparity extends DisparityRecord {
  /** Those in which the subset could be measured. */
  replicates: number;
}

interface Interval {
  lower: number;
  median: number;
  upper: number;
}

/** The logistic curve reaches 97.5% this many scales above its middle. */
const LOGIT_OF_END = Math.log(39);
const BISECTIONS = 60;

function ascending(values: readonly number[]): Float64Array {
  return Float64Array.from(values).sort();
}

/** A record keeps three points of its bootstrap distribution, so a logistic curve on each side stands for the rest. */
function shareBelow({ lower, median, upper }: Interval, value: number): number {
  const reach = value < median ? median - lower : upper - median;
  if (reach <= 0) return value < median ? 0 : 1;
  return 1 / (1 + Math.exp((LOGIT_OF_END * (median - value)) / reach));
}

/** Of all the replicates' distributions together. It lies among the replicates' own values of `end`. */
function mixtureQuantile(intervals: readonly Interval[], end: keyof Interval, share: number): number {
  const ends = ascending(intervals.map((interval) => interval[end]));
  let [low, high] = [ends[0], ends[ends.length - 1]];
  for (let step = 0; step < BISECTIONS && low < high; step++) {
    const middle = (low + high) / 2;
    const below = intervals.reduce((sum, interval) => sum + shareBelow(interval, middle), 0);
    if (below < share * intervals.length) low = middle;
    else high = middle;
  }
  return high;
}

function pooledInterval(measured: readonly DisparityRecord[], values: Float64Array): Interval | undefined {
  const intervals = measured.filter((record): record is DisparityRecord & Interval =>
    [record.lower, record.median, record.upper].every((end) => typeof end === "number"),
  );
  if (intervals.length > 0) {
    return {
      median: mixtureQuantile(intervals, "median", 0.5),
      lower: mixtureQuantile(intervals, "lower", 0.025),
      upper: mixtureQuantile(intervals, "upper", 0.975),
    };
  }
  // The spread of whole subsets is no stand-in for rarefied values.
  if (values.length < 2 || measured.some(({ rarefied }) => rarefied !== undefined)) return undefined;
  return { median: quantile(values, 0.5), lower: quantile(values, 0.025), upper: quantile(values, 0.975) };
}

function pooled(records: readonly DisparityRecord[]): PooledDisparity {
  const measured = records.filter(({ value }) => value !== null);
  if (measured.length === 0) return { ...records[0], replicates: 0 };
  const values = ascending(measured.map(({ value }) => value as number));
  const middleOf = (counts: number[]): number => Math.round(quantile(ascending(counts), 0.5));
  const rarefied = measured.flatMap((record) => record.rarefied ?? []);
  return {
    ...measured[0],
    value: quantile(values, 0.5),
    size: middleOf(measured.map(({ size }) => size)),
    ...pooledInterval(measured, values),
    ...(rarefied.length > 0 && { rarefied: middleOf(rarefied) }),
    replicates: measured.length,
  };
}

/**
 * One record for each subset and metric, given each replicate's records. `value` and `size` are medians over the
 * replicates. The interval holds both doubts: that within each replicate, and that between them. Only bins and slices
 * of the very same ages are pooled; mx-disparity gives all the replicates of a stream the same ones.
 */
export function poolDisparity(
  replicates: readonly (readonly DisparityRecord[])[],
  reporter: Reporter = silentReporter,
): PooledDisparity[] {
  const subsets = new Map<string, DisparityRecord[]>();
  for (const record of replicates.flat()) {
    const key = JSON.stringify([record.group, record.metric, record.age, record.from, record.to]);
    if (!subsets.get(key)?.push(record)) subsets.set(key, [record]);
  }
  const lists = [...subsets.values()];
  if (lists.some((records) => records[0].age !== undefined && records.length < replicates.length)) {
    reporter.warn(
      "the replicates have different time bins or slices, which cannot be pooled; " +
        "send them all through one mx-disparity, or give each the same --from and --to",
    );
  }
  return lists.map(pooled);
}
