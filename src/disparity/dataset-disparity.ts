// Measures the disparity of a dataset's ordination or distances, and makes records of it.
import { UsageError } from "../model/errors.js";
import { type Random, randomFor } from "../model/random.js";
import { type Reporter, silentReporter } from "../model/reporter.js";
import { listed } from "../model/wording.js";
import { type Dataset, recordsOf, withoutRecords, withRecords } from "../stream/dataset.js";
import type { DisparityRecord, MemberRecord, PermanovaRecord } from "../stream/records/index.js";
import { LEAST_POINTS, measureSubset, type Subset } from "./measure.js";
import { type DisparityMetric, needsOf } from "./metrics.js";
import { permanova } from "./permanova.js";
import { type Space, spaceOf } from "./space.js";
import { divideSpace, type SubsetOptions } from "./subsets.js";

export const DEFAULT_BOOTSTRAPS = 1000;
export const DEFAULT_PERMUTATIONS = 999;
/** A draw from two points is too often one point twice to serve as the common size. */
const LEAST_COMMON_SIZE = 3;

export interface DisparityOptions extends SubsetOptions {
  /** Default: the sum of variances, or the mean distance where there is no ordination. */
  metrics?: readonly DisparityMetric[];
  bootstraps?: number;
  /** The size of every bootstrap draw. */
  rarefy?: number | "smallest";
  /** For PERMANOVA's p-values. */
  permutations?: number;
  seed?: number;
}

export interface MeasuredDisparity {
  dataset: Dataset;
  /** What the data decided. Given as options for another replicate, these make its results comparable. */
  settled: { metrics: DisparityMetric[]; bins?: number[]; slices?: number[]; rarefy?: number };
}

function defaultMetric(dataset: Dataset, reporter: Reporter): DisparityMetric {
  if (recordsOf(dataset, "coordinates").length > 0 || recordsOf(dataset, "distance").length === 0)
    return "sum-of-variances";
  reporter.notice("there is no ordination, so the metric is mean-distance; mx-ord makes the others possible");
  return "mean-distance";
}

function smallestSize(subsets: readonly Subset[]): number {
  const sizes = subsets.map(({ points }) => points.length).filter((size) => size >= LEAST_COMMON_SIZE);
  return sizes.length > 0 ? sizes.reduce((least, size) => Math.min(least, size)) : LEAST_POINTS;
}

function reportGaps(records: readonly DisparityRecord[], reporter: Reporter): void {
  const warn = (problem: string, test: (record: DisparityRecord) => boolean): void => {
    const labels = records
      .filter(test)
      .map(({ group, grouped, age = 0 }) => (grouped ? `${group} at ${Number(age.toPrecision(5))}` : group));
    if (labels.length > 0) reporter.warn(`${problem}: ${listed([...new Set(labels)])}`);
  };
  warn(
    `too small to measure, with fewer than ${LEAST_POINTS} points, and so null`,
    ({ size }) => size < LEAST_POINTS,
  );
  warn(
    "too small to rarefy, and so without an interval",
    ({ size, rarefied = 0 }) => size >= LEAST_POINTS && size < rarefied,
  );
  const isUndefined = ({ size, value }: DisparityRecord): boolean => size >= LEAST_POINTS && value === null;
  warn(
    "displacement is null where a point lies on the centroid",
    (record) => isUndefined(record) && record.metric === "displacement",
  );
  warn(
    "null, since no pair is comparable",
    (record) => isUndefined(record) && record.metric !== "displacement",
  );
}

/** All the groups, and then each pair of those that have a spread of their own. */
function groupTests(
  space: Space,
  groups: readonly Subset[],
  permutations: number,
  random: Random,
  reporter: Reporter,
): PermanovaRecord[] {
  if (groups.length < 2) return [];
  const sizeable = groups.length > 2 ? groups.filter(({ points }) => points.length >= LEAST_POINTS) : [];
  const pairs = sizeable.flatMap((one, place) => sizeable.slice(place + 1).map((other) => [one, other]));
  const tests = [groups, ...pairs].map((compared, done) => {
    reporter.progress({ text: `PERMANOVA ${done + 1} of ${pairs.length + 1}` });
    return permanova(space, compared, permutations, random);
  });
  if (tests[0].f === null)
    reporter.warn(
      "PERMANOVA has no F: it needs some spread within groups, and distances with no incomparable pair (mx-trim)",
    );
  return tests;
}

/** The dataset with `disparity` records, and with groups also `member` and `permanova` ones, in place of earlier ones. */
export function measureDisparity(
  dataset: Dataset,
  options: DisparityOptions = {},
  reporter: Reporter = silentReporter,
): MeasuredDisparity {
  if (options.bins !== undefined && options.slices !== undefined)
    throw new UsageError("give bins or slices, not both");
  const { bootstraps = DEFAULT_BOOTSTRAPS, permutations = DEFAULT_PERMUTATIONS, seed = 0 } = options;
  const metrics = options.metrics?.length
    ? [...new Set(options.metrics)]
    : [defaultMetric(dataset, reporter)];
  const space = spaceOf(dataset, needsOf(metrics), reporter);
  const { subsets, groups, bins, slices } = divideSpace(dataset, space, options, reporter);
  const rarefied = options.rarefy === "smallest" ? smallestSize(subsets) : options.rarefy;
  const generator = (...path: (string | number)[]): Random =>
    randomFor(seed, dataset.header.id, dataset.header.replicate ?? 0, "disparity", ...path);

  const measured = subsets.flatMap((subset, done) =>
    measureSubset(space, subset, metrics, {
      bootstraps,
      rarefied,
      random: generator(subset.group, subset.age ?? ""),
      onProgress: (share) =>
        reporter.progress({
          fraction: (done + share) / subsets.length,
          text: `subset ${done + 1} of ${subsets.length}`,
        }),
    }),
  );
  reportGaps(measured, reporter);
  const members = groups.flatMap(({ group, points }) =>
    points.map((point): MemberRecord => ({ type: "member", name: space.names[point], group })),
  );
  const tests = groupTests(space, groups, permutations, generator("permanova"), reporter);
  const rest = withoutRecords(
    dataset,
    ({ type }) => type === "disparity" || type === "permanova" || (type === "member" && members.length > 0),
  );
  return {
    dataset: withRecords(rest, [...members, ...measured, ...tests]),
    settled: { metrics, bins, slices, rarefy: rarefied },
  };
}
