// The options of mx-disparity, and which of them go together.
import type { Context } from "../../cli/context.js";
import { type OptionSpecs, optionValue } from "../../cli/options.js";
import {
  DEFAULT_BOOTSTRAPS,
  DEFAULT_PERMUTATIONS,
  type DisparityOptions,
} from "../../disparity/dataset-disparity.js";
import { LEAST_POINTS } from "../../disparity/measure.js";
import { DISPARITY_METRICS, type DisparityMetric } from "../../disparity/metrics.js";
import { SLICE_RULES } from "../../disparity/time-subsets.js";
import { UsageError } from "../../model/errors.js";
import { parseNumber } from "../../model/table.js";
import { SEED_OPTION } from "../shared/options.js";
import { readGroups, readRanges } from "../shared/taxon-tables.js";

const MOST_STEPS = 10_000;

export const DISPARITY_OPTIONS = {
  metric: {
    kind: "repeatable",
    value: "NAME,...",
    describe: `What to measure: ${DISPARITY_METRICS.join(", ")}. Default: sum-of-variances, or mean-distance if there is no ordination.`,
  },
  groups: {
    kind: "text",
    value: "FILE",
    describe: "A table of taxa and their groups: measure each group, and compare them by PERMANOVA.",
  },
  groupColumn: {
    kind: "text",
    value: "HEADING",
    describe: "The column of that table that holds the groups, where it has several.",
  },
  bins: {
    kind: "text",
    value: "N|AGES",
    describe: "Measure N time bins of equal width, or those between these edges, as in 145,100.5,66.",
  },
  slices: {
    kind: "text",
    value: "N|AGES",
    describe:
      'Measure N evenly spaced time slices, or those at these ages, as in 70,66,60. One age needs a comma: "66,".',
  },
  sliceRule: {
    kind: "choice",
    choices: SLICE_RULES,
    default: "nearer",
    describe: "Which end of a branch stands for it in a slice.",
  },
  from: {
    kind: "number",
    above: 0,
    value: "AGE",
    describe: "Where N bins or slices start. Default: at the oldest point.",
  },
  to: { kind: "number", min: 0, value: "AGE", describe: "Where they end. Default: at the youngest point." },
  ages: {
    kind: "text",
    value: "FILE",
    describe: "A table of the taxa's ranges, as for mx-date, in place of those in the stream.",
  },
  taxaOnly: { kind: "flag", describe: "Leave the ancestors out of the whole and of bins." },
  bootstraps: {
    kind: "integer",
    min: 0,
    max: 10_000_000,
    default: DEFAULT_BOOTSTRAPS,
    describe: "The draws behind each interval; 0 for none.",
  },
  rarefy: {
    kind: "text",
    value: "N|smallest",
    describe: "Draw N points from every subset, or as many as the smallest subset of three or more has.",
  },
  permutations: {
    kind: "integer",
    min: 0,
    default: DEFAULT_PERMUTATIONS,
    describe: "For the p-values of PERMANOVA; 0 for none.",
  },
  ...SEED_OPTION,
} as const satisfies OptionSpecs;

type DisparityContext = Context<typeof DISPARITY_OPTIONS>;

function countOrAges(flag: "bins" | "slices", text: string | undefined): number | number[] | undefined {
  if (text === undefined) return undefined;
  if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= MOST_STEPS) return Number(text);
  const ages = text
    .split(/[\s,]+/)
    .filter(Boolean)
    .map((item) => parseNumber(item) ?? -1);
  const isList = /[\s,.]/.test(text) && ages.every((age) => age >= 0) && new Set(ages).size === ages.length;
  if (isList && ages.length >= (flag === "bins" ? 2 : 1)) return ages;
  throw new UsageError(
    `--${flag} takes a count from 1 to ${MOST_STEPS}, or different ages of 0 or more as in 145,100.5,66, not "${text}"`,
  );
}

function commonSize(text: string | undefined): DisparityOptions["rarefy"] {
  if (text === undefined || text === "smallest") return text;
  if (/^\d+$/.test(text) && Number(text) >= LEAST_POINTS) return Number(text);
  throw new UsageError(`--rarefy takes a whole number, at least ${LEAST_POINTS}, or smallest, not "${text}"`);
}

function refuseWhatHasNoEffect(context: DisparityContext, steps: number | number[] | undefined): void {
  const { groups, slices, from, to, bootstraps } = context.options;
  if (slices === undefined) context.refuse(["sliceRule"], "without --slices");
  else context.refuse(["bins", "taxaOnly"], "with --slices");
  if (steps === undefined) context.refuse(["ages"], "without --bins or --slices");
  if (typeof steps !== "number") context.refuse(["from", "to"], "without a number of --bins or --slices");
  if (groups === undefined) context.refuse(["groupColumn", "permutations"], "without --groups");
  else if (steps === undefined) context.refuse(["taxaOnly"], "to groups, which hold only taxa");
  if (bootstraps === 0) context.refuse(["rarefy"], "with --bootstraps 0");
  if (from !== undefined && to !== undefined && from <= to)
    throw new UsageError("--from must be older than --to; ages count back from the present");
}

/** What the flags ask of `measureDisparity`. */
export async function disparityOptionsOf(context: DisparityContext): Promise<DisparityOptions> {
  const { options } = context;
  const [bins, slices] = [countOrAges("bins", options.bins), countOrAges("slices", options.slices)];
  refuseWhatHasNoEffect(context, bins ?? slices);
  const metrics = options.metric
    .flatMap((list) => list.split(",").filter(Boolean))
    .map(
      (name) =>
        optionValue(
          "metric",
          { kind: "choice", choices: DISPARITY_METRICS, describe: "" },
          name.trim(),
        ) as DisparityMetric,
    );
  const draws = options.bootstraps > 0 || (options.groups !== undefined && options.permutations > 0);
  if (!draws) context.refuse(["seed"], "where nothing is drawn or permuted");
  return {
    ...options,
    metrics,
    bins,
    slices,
    rarefy: commonSize(options.rarefy),
    groups: await readGroups(options.groups, options.groupColumn),
    ranges: await readRanges(options.ages),
    seed: draws ? context.seed() : undefined,
  };
}
