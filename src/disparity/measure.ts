// Measures one subset, and resamples it for an interval.
import { quantile } from "../model/quantile.js";
import { type Random, randomBelow } from "../model/random.js";
import type { DisparityRecord } from "../stream/records/index.js";
import { type DisparityMetric, type Measure, prepareMetric, type Sample } from "./metrics.js";
import type { Space } from "./space.js";

/** Fewer points have no spread. */
export const LEAST_POINTS = 2;

export interface Subset extends Pick<DisparityRecord, "group" | "grouped" | "age" | "from" | "to"> {
  /** Places in the space, ascending. */
  points: number[];
}

export interface Resampling {
  bootstraps: number;
  /** The size of each draw, if not that of the subset. */
  rarefied?: number;
  random: Random;
  onProgress(share: number): void;
}

function resample(
  measures: readonly Measure[],
  points: number,
  { bootstraps, rarefied, random, onProgress }: Resampling,
): Float64Array[] {
  const size = rarefied ?? points;
  const counts = new Int32Array(points);
  const places = new Int32Array(points);
  const values = measures.map(() => new Float64Array(bootstraps));
  for (let round = 0; round < bootstraps; round++) {
    counts.fill(0);
    for (let draw = 0; draw < size; draw++) counts[randomBelow(random, points)]++;
    let distinct = 0;
    for (let place = 0; place < points; place++) if (counts[place] > 0) places[distinct++] = place;
    const sample = { drawn: places.subarray(0, distinct), counts, size };
    for (const [index, measure] of measures.entries()) values[index][round] = measure(sample);
    if (round % 64 === 0) onProgress(round / bootstraps);
  }
  return values;
}

/** Draws in which the metric is undefined do not count. */
function intervalOf(
  values: Float64Array = new Float64Array(),
): Pick<DisparityRecord, "median" | "lower" | "upper"> {
  const sorted = values.filter(Number.isFinite).sort();
  const at = (share: number): number | null => (sorted.length > 0 ? quantile(sorted, share) : null);
  return { median: at(0.5), lower: at(0.025), upper: at(0.975) };
}

/** One record for each metric. All the metrics are measured on the same draws. */
export function measureSubset(
  space: Space,
  { points, ...label }: Subset,
  metrics: readonly DisparityMetric[],
  resampling: Resampling,
): DisparityRecord[] {
  const { bootstraps, rarefied } = resampling;
  const size = points.length;
  const measures = size < LEAST_POINTS ? [] : metrics.map((metric) => prepareMetric(metric, space, points));
  const whole: Sample = { drawn: Int32Array.from(points.keys()), counts: new Int32Array(size).fill(1), size };
  const resampled = size >= (rarefied ?? LEAST_POINTS) ? resample(measures, size, resampling) : [];
  return metrics.map((metric, index) => {
    const value = measures[index]?.(whole);
    const isDefined = Number.isFinite(value);
    const { group, ...time } = label;
    return {
      type: "disparity",
      group,
      metric,
      value: isDefined ? value : null,
      size,
      ...time,
      ...(bootstraps > 0 && intervalOf(isDefined ? resampled[index] : undefined)),
      ...(rarefied !== undefined && { rarefied }),
    };
  });
}
