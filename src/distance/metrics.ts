// Defines each metric by what it sums and how it ends.
import { rowComparer } from "./compare.js";
import type { Hierarchy } from "./hierarchy.js";
import type { DistanceSettings, Metric } from "./options.js";
import type { Position } from "./readings.js";
import type { Measure, Tally } from "./tally.js";

/** Writes the distances from `row` to rows 0 to `row` into `out`, and returns their counts of comparable positions. */
export type RowMetric = (row: number, out: Float64Array) => Uint32Array;

/** The distance of a pair that has something to compare. */
type Formula = (total: number, size: number, count: number) => number;

const one = (): number => 1;
const weight = (position: Position): number => position.weight;

const MORD: Measure = { gather: "sum", factor: weight, size: ({ weight, range }) => weight * range };
const PLAIN: Measure = { gather: "sum", factor: one, size: one };
const RANGE_SCALED: Measure = { ...PLAIN, factor: ({ range }) => (range > 0 ? 1 / range : 1) };
const GED: Measure = { gather: "squares", factor: ({ weight }) => weight ** 3, size: weight };

/** The arcsine turns a rounding error of 1e-16 beside 1 into one of 1e-8. */
export function snappedToOne(value: number): number {
  return Math.abs(value - 1) < 1e-13 ? 1 : value;
}

const ratio: Formula = (total, size) => (size > 0 ? snappedToOne(total / size) : Number.NaN);

function definitionOf(
  metric: Exclude<Metric, "ged">,
  { numeric, translate }: DistanceSettings,
  positions: number,
): [Measure, Formula] {
  switch (metric) {
    case "mord":
      return [MORD, ratio];
    case "gc":
      return [{ ...MORD, size: weight }, ratio];
    case "red":
      return [{ gather: "squares", factor: ({ weight }) => weight ** 2, size: one }, Math.sqrt];
    case "gower":
      return [numeric ? RANGE_SCALED : PLAIN, ratio];
    case "mean":
      return [PLAIN, ratio];
    case "hamming":
      return [PLAIN, (total, _, count) => ratio(total, translate ? count - 1 : count, count)];
    case "manhattan":
      return [PLAIN, (total) => total];
    case "comparable":
      return [PLAIN, (_total, _size, count) => count];
    case "euclidean":
      return [{ ...PLAIN, gather: "squares" }, (total, _, count) => Math.sqrt((total * positions) / count)];
    case "maximum":
      return [{ ...PLAIN, gather: "largest" }, (total) => total];
  }
}

/** Σwd / Σwr over all pairs. */
function pooledMord(compare: (row: number) => Tally, rows: number): number {
  let total = 0;
  let size = 0;
  for (let row = 1; row < rows; row++) {
    const tally = compare(row);
    for (let other = 0; other < row; other++) {
      total += tally.total[other];
      size += tally.size[other];
    }
  }
  return total / size;
}

function generalisedEuclidean(
  hierarchies: readonly Hierarchy[],
  rows: number,
  kind: DistanceSettings["ged"],
): RowMetric {
  const compareMord = rowComparer(hierarchies, rows, MORD);
  const compareSquares = rowComparer(hierarchies, rows, GED);
  const pooled = kind === "wills" ? Number.NaN : pooledMord(compareMord, rows);
  const wholeWeight = hierarchies.reduce((sum, { position }) => sum + position.weight, 0);
  return (row, out) => {
    const mord = compareMord(row);
    const { total, size, count } = compareSquares(row);
    for (let other = 0; other <= row; other++) {
      const standIn =
        kind !== "legacy" && mord.size[other] > 0 ? mord.total[other] / mord.size[other] : pooled;
      const lacking = wholeWeight - size[other];
      const complete = count[other] > 0 && lacking <= 1e-12 * wholeWeight;
      out[other] = Math.sqrt(total[other] + (complete ? 0 : lacking * standIn * standIn));
    }
    return count;
  };
}

export function rowMetric(
  hierarchies: readonly Hierarchy[],
  rows: number,
  settings: DistanceSettings,
): RowMetric {
  if (settings.metric === "ged") return generalisedEuclidean(hierarchies, rows, settings.ged);
  const [measure, formula] = definitionOf(settings.metric, settings, hierarchies.length);
  const compare = rowComparer(hierarchies, rows, measure);
  return (row, out) => {
    const { total, size, count } = compare(row);
    for (let other = 0; other <= row; other++) {
      out[other] = count[other] === 0 ? Number.NaN : formula(total[other], size[other], count[other]);
    }
    return count;
  };
}
