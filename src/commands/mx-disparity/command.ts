// mx-disparity: measures disparity as a whole, by group or through time.
import { defineCommand } from "../../cli/command.js";
import { type MeasuredDisparity, measureDisparity } from "../../disparity/dataset-disparity.js";
import { counted, listed } from "../../model/wording.js";
import { recordsOf } from "../../stream/dataset.js";
import { runDistanceStage } from "../shared/distance-stage.js";
import { DISPARITY_OPTIONS, disparityOptionsOf } from "./options.js";

function describe({ dataset, settled: { metrics, bins, slices } }: MeasuredDisparity): string {
  const short = (value: number | null): string =>
    value === null ? "null" : String(Number(value.toPrecision(4)));
  const first = recordsOf(dataset, "disparity").filter(({ metric }) => metric === metrics[0]);
  const steps = bins ? counted(bins.length - 1, "time bin") : slices && counted(slices.length, "time slice");
  const measured = steps
    ? `${metrics.join(", ")} in ${steps}`
    : `${metrics[0]}: ${listed(
        first.map(({ group, value }) => `${group} ${short(value)}`),
        4,
      )}`;
  const [test] = recordsOf(dataset, "permanova");
  return test
    ? `${measured}; PERMANOVA F ${short(test.f)}, R2 ${short(test.r2)}, p ${short(test.p)}`
    : measured;
}

export default defineCommand({
  name: "mx-disparity",
  summary: "disparity as a whole, by group or through time",
  description: [
    "Measures how widely the points of an ordination, or the rows of a distance matrix, are spread: all together, by --groups, in time --bins or in time --slices. Each value has a bootstrap interval. The results go on to mx-plot or mx-write.",
    "A subset of fewer than two points is null, with a warning. Every axis of the ordination counts; mx-ord --dimensions keeps fewer.",
  ],
  sections: {
    Metrics: [
      "sum-of-variances and sum-of-ranges: the sample variance, or the range, summed over the axes.",
      "centroid-distance: the mean distance to the subset's centroid.",
      "pairwise-distance: the mean distance between two points.",
      "displacement: the mean of a point's distance from the origin over its distance from the centroid. It tells position, not spread.",
      "mean-distance and weighted-mean-distance need no ordination: the mean of the distances from mx-dist, plain or weighted by each pair's comparable characters (mx-dist --comparable), as in Claddis. Incomparable pairs are left out.",
    ],
    Intervals: [
      "A bootstrap draws as many points as the subset has, with replacement, and gives the median and the 2.5% and 97.5% quantiles. Copies of a point lie at distance 0, so these run lower than the observed value, most of all in small subsets and for sum-of-ranges. With --rarefy every draw has the same size, which makes the medians of large and small subsets comparable; the value stays that of the whole subset, and a subset smaller than the draw has no interval.",
    ],
    Groups: [
      'The table is CSV, TSV or xlsx, with a column of taxa and one of groups: that headed "group", that of --group-column, or the only other one. Taxa in no group are left out, with a warning. With --bins or --slices each group gets a series of its own, in which an ancestor belongs to the group that holds all its descendants.',
      "PERMANOVA (Anderson 2001) compares the taxa of all the groups, and then of each pair, by their distances in the ordination, or by the distances themselves if only those are measured. The pairs' p-values are not corrected for their number. Groups that differ in spread alone can also give a low p.",
    ],
    Time: [
      "Ages count back from the present, and come from mx-date or --ages. A taxon without a range has the age of its tip. It is in every bin that its range overlaps by more than an end. A single age on an edge is in the younger bin. Ancestors, if mx-dist --nodes included them, are in the bin of their age.",
      "A slice (Guillerme and Cooper 2018) holds the taxa whose ranges reach it and, for each other branch that crosses it, the ancestor, the descendant or the nearer of the two; a point counts once. It needs mx-date, mx-anc and mx-dist --nodes. N slices run at equal steps from one step after the root, or from --from, to the youngest point.",
    ],
    Replicates: [
      "The replicates of a dataset, as from mx-date --replicates, all get the bins, the slices and the rarefied size of the first, though their roots differ in age. mx-write and mx-plot then pool them. To pool separate runs, give each the same --from and --to.",
    ],
    Output: [
      'A disparity record has "group", "metric", "value" and "size", and "median", "lower" and "upper" from the bootstrap. A slice adds "age", and a bin also "from" and "to"; their "group" is a label, or with "grouped" the name of a group. A member record has a taxon\'s "name" and "group". A permanova record has "groups", "f", "r2", "p" and "permutations". They replace those of an earlier run.',
    ],
  },
  options: DISPARITY_OPTIONS,
  examples: [
    {
      command:
        "mx-read fish.nex | mx-dist | mx-trim | mx-ord | mx-disparity --groups fish-families.csv --rarefy smallest | mx-write --to csv",
      describe: "Compare the families at a common size.",
    },
    {
      command:
        "mx-read fish.nex | mx-dist --comparable | mx-disparity --metric weighted-mean-distance --ages fish-ages.csv --bins 66,23,0 | mx-write --to csv",
      describe: "Time bins, straight from the distances and with no tree.",
    },
    {
      command:
        "mx-read fish.nex | mx-search | mx-date --ages fish-ages.csv | mx-anc --method likelihood | mx-dist --nodes | mx-trim | mx-ord | mx-disparity --slices 20 | mx-plot -o disparity.svg",
      describe: "Disparity through time, along the branches of a dated tree.",
    },
  ],
  async run(context) {
    const asked = await disparityOptionsOf(context);
    const series = new Map<string, MeasuredDisparity["settled"]>();
    await runDistanceStage(context, (input, reporter) => {
      const { name, replicate } = input.header;
      const first = replicate === undefined ? undefined : series.get(name);
      const measured = measureDisparity(input, { ...asked, ...first }, reporter);
      if (replicate !== undefined) series.set(name, measured.settled);
      const { metrics, ...settled } = measured.settled;
      return {
        dataset: measured.dataset,
        options: {
          ...settled,
          metric: metrics,
          sliceRule: settled.slices && asked.sliceRule,
          permutations: asked.groups && asked.permutations,
        },
        summary: describe(measured),
      };
    });
  },
});
