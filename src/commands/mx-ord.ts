// mx-ord: ordinates a distance matrix.
import { defineCommand } from "../cli/command.js";
import { describeRows } from "../model/distances.js";
import { UsageError } from "../model/errors.js";
import { counted } from "../model/wording.js";
import { ordinate } from "../ordination/ordinate.js";
import { CORRECTIONS } from "../ordination/pcoa.js";
import { DEFAULT_ITERATIONS, DEFAULT_PERPLEXITY } from "../ordination/tsne.js";
import { withoutRecords, withRecords } from "../stream/dataset.js";
import { distancesOf } from "../stream/distances.js";
import type { OrdinationRecord } from "../stream/records/index.js";
import { INCOMPARABLE_OPTION, runDistanceStage } from "./shared/distance-stage.js";
import { SEED_OPTION } from "./shared/options.js";

function describeResult({ shares, divergence }: OrdinationRecord): string {
  if (shares === undefined) return `by t-SNE, divergence ${divergence?.toFixed(3)}`;
  const leading = shares.slice(0, 3).map((share) => `${(100 * share).toFixed(1)}%`);
  return `on ${counted(shares.length, "axis", "axes")}, the first with ${leading.join(", ")} of the variance`;
}

export default defineCommand({
  name: "mx-ord",
  summary: "ordinate distances by principal coordinates or t-SNE",
  description: [
    "Gives each row of a dataset's distances a place in space. Principal coordinates (PCoA) keep the distances as well as straight axes can, and make a morphospace in which to measure disparity. t-SNE keeps near neighbours together, and is for looking at clusters: the gaps between its groups mean little.",
    "The distances must be complete. Pipe them through mx-trim first, or fill in the incomparable pairs with --incomparable.",
  ],
  sections: {
    "Principal coordinates": [
      "There is one axis for each positive eigenvalue (Gower 1966), turned so that its largest coordinate is positive. Its share of the variance is its eigenvalue over the sum of the positive ones.",
      "Distances with missing data are seldom Euclidean, and then some eigenvalues are negative. --correction cailliez adds to every distance the least constant that removes them (Cailliez 1983); lingoes adds twice its constant to every squared distance (Lingoes 1971). Neither changes distances that are Euclidean already. Time grows with the cube of the number of rows.",
    ],
    "t-SNE": [
      "The method of van der Maaten and Hinton (2008), from a random start, with attraction exaggerated 12 times in the first quarter of the iterations. It is exact unless --theta is above 0. The Barnes-Hut approximation (van der Maaten 2014) pays from about a thousand rows; 0.5 is the usual value. A perplexity above a third of the other rows is lowered, with a notice.",
    ],
    Output: [
      'An ordination record has the "method". For PCoA it has all the "eigenvalues", the axes\' "shares", the "correction" and its "constant"; for t-SNE, the "perplexity" used and the Kullback-Leibler "divergence" reached. A coordinates record for each row has its "name" and "values". They replace those of an earlier run. Cluster records stay, so that mx-plot can colour by them.',
    ],
  },
  options: {
    method: { kind: "choice", choices: ["pcoa", "tsne"], default: "pcoa", describe: "How to ordinate." },
    correction: {
      kind: "choice",
      choices: CORRECTIONS,
      default: "none",
      describe: "How PCoA removes negative eigenvalues.",
    },
    dimensions: {
      kind: "integer",
      min: 1,
      describe:
        "The number of axes: for t-SNE 2 (the default) or 3; for PCoA the most to keep (by default, all).",
    },
    perplexity: {
      kind: "number",
      min: 1,
      default: DEFAULT_PERPLEXITY,
      describe: "Roughly how many neighbours t-SNE keeps each row near.",
    },
    theta: {
      kind: "number",
      min: 0,
      max: 1,
      default: 0,
      value: "X",
      describe: "Above 0, t-SNE uses the Barnes-Hut approximation: higher is faster and rougher.",
    },
    iterations: {
      kind: "integer",
      min: 1,
      default: DEFAULT_ITERATIONS,
      describe: "The steps that t-SNE takes.",
    },
    ...SEED_OPTION,
    incomparable: { ...INCOMPARABLE_OPTION, default: "error" },
  },
  examples: [
    {
      command: "mx-read fish.nex | mx-dist | mx-trim | mx-ord --correction cailliez | mx-write --to csv",
      describe: "A morphospace, as a table of coordinates.",
    },
    {
      command:
        "mx-read fish.nex | mx-dist --by character --metric gower | mx-cluster | mx-ord --method tsne --incomparable mean --seed 1 | mx-plot -o clusters.svg",
      describe: "See whether the clusters of characters stand apart.",
    },
  ],
  async run(context) {
    const { options } = context;
    const isTsne = options.method === "tsne";
    if (isTsne) context.refuse(["correction"], "to t-SNE");
    else context.refuse(["perplexity", "theta", "iterations", "seed"], "to PCoA; add --method tsne");
    const dimensions = options.dimensions ?? (isTsne ? 2 : undefined);
    if (isTsne && dimensions !== 2 && dimensions !== 3)
      throw new UsageError("t-SNE takes --dimensions 2 or 3");
    const seed = isTsne ? context.seed() : undefined;

    await runDistanceStage(context, (input, reporter) => {
      const distances = distancesOf(input);
      const { summary, coordinates } = ordinate(distances, { ...options, seed }, reporter);
      const rest = withoutRecords(input, ({ type }) => type === "ordination" || type === "coordinates");
      const { correction, perplexity } = summary;
      const unused = isTsne ? {} : { theta: undefined, iterations: undefined };
      return {
        dataset: withRecords(rest, [summary, ...coordinates]),
        options: { correction, dimensions, perplexity, ...unused },
        summary: `${describeRows(distances)} ${describeResult(summary)}`,
      };
    });
  },
});
