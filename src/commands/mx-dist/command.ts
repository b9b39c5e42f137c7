// mx-dist: measures distances between taxa, characters or trees.
import { defineCommand } from "../../cli/command.js";
import type { Context } from "../../cli/context.js";
import {
  datasetTreeDistances,
  distancesWithNodes,
  matrixToMeasure,
} from "../../distance/dataset-distances.js";
import { matrixDistances, settingsFor } from "../../distance/matrix-distances.js";
import { countIncomparablePairs, describeRows } from "../../model/distances.js";
import { randomBelow, randomFor } from "../../model/random.js";
import { counted } from "../../model/wording.js";
import { hasMatrix } from "../../stream/dataset.js";
import { distanceRows, withoutDistances } from "../../stream/distances.js";
import { withCharacterSettings } from "../../stream/stale.js";
import { runDistanceStage } from "../shared/distance-stage.js";
import { DISTANCE_OPTIONS, distanceOptionsOf, refuseMatrixOptions } from "./options.js";

function compareTrees(context: Context<typeof DISTANCE_OPTIONS>): Promise<void> {
  const { role, scaled } = context.options;
  const options = { ...refuseMatrixOptions(context), metric: "rf", scaled: scaled || undefined };
  return runDistanceStage(context, (dataset, reporter) => {
    const distances = datasetTreeDistances(dataset, role, reporter, { scaled });
    const { fromTrue = [] } = distances;
    const mean = fromTrue.reduce((sum, distance) => sum + distance, 0) / (fromTrue.length - 1);
    const meanFromTrue = fromTrue.length > 1 ? mean : undefined;
    const truth =
      meanFromTrue === undefined
        ? ""
        : `, on average ${Number(mean.toFixed(scaled ? 3 : 2))} from the true tree`;
    return {
      dataset: withoutDistances(dataset),
      rows: distanceRows(distances),
      options,
      result: meanFromTrue === undefined ? undefined : { meanFromTrue },
      summary: `${scaled ? "scaled " : ""}Robinson-Foulds distances between ${describeRows(distances)}${truth}`,
    };
  });
}

async function compareInMatrix(
  context: Context<typeof DISTANCE_OPTIONS>,
  by: "taxon" | "character",
): Promise<void> {
  const asked = await distanceOptionsOf(context, by);
  return runDistanceStage(context, (input, reporter) => {
    const dataset =
      by === "taxon" && hasMatrix(input) ? withCharacterSettings(input, context.options) : input;
    const matrix = matrixToMeasure(dataset);
    const seed = randomBelow(randomFor(asked.seed ?? 0, dataset.header.id), 2 ** 31);
    const settings = settingsFor(matrix, { ...asked, seed });
    if (asked.translate && !settings.translate) reporter.warn("--translate finds no discrete characters");
    const distances = context.options.nodes
      ? distancesWithNodes(dataset, matrix, settings, reporter)
      : matrixDistances(matrix, settings, reporter);
    const incomparable = countIncomparablePairs(distances);
    const pairs = counted((distances.names.length * (distances.names.length - 1)) / 2, "pair");
    const { metric, transform, translate, ged, alpha, dependencies } = settings;
    return {
      dataset: withoutDistances(dataset),
      rows: distanceRows(distances),
      options: {
        metric,
        transform,
        translate,
        ged: metric === "ged" ? ged : undefined,
        scaled: undefined,
        alpha: dependencies.length > 0 ? alpha : undefined,
      },
      result: { incomparable },
      summary: `${metric} distances between ${describeRows(distances)}; ${incomparable} of ${pairs} incomparable`,
    };
  });
}

export default defineCommand({
  name: "mx-dist",
  summary: "distances between taxa, characters or trees",
  description: [
    "Writes a distance record for each taxon, character or tree of each dataset, and says how many pairs were incomparable. The distances go on to mx-trim, mx-ord, mx-cluster or mx-write.",
    'Two taxa are compared at each character, and two characters at each taxon. Such a position is comparable when neither cell is "?" or "-". Its difference d is 0 or 1 if it is unordered, and |x - y| if it is ordered or continuous. Its weight is w, and r is its observed range, at most 1 if unordered. A pair with nothing comparable has the distance null. Excluded characters take no part, and step matrices are not used.',
    "Between characters, the file's ordering and weights do not apply: --ordered all or --ordered-taxa orders the positions. Continuous characters are compared with discrete ones only under --metric gower --numeric, and are otherwise left out of a mixed matrix, with a warning.",
  ],
  sections: {
    Metrics: [
      "Sums run over the n comparable positions. The first four metrics are those of Claddis, and only they use weights. gower is that of EvoPhylo, and the rest are those of dispRity's char.diff.",
      "mord: sum(w d) / sum(w r), the maximum observable rescaled distance. It is null if no comparable position varies.",
      "gc: sum(w d) / sum(w), Gower's coefficient. Both this and mord then take --transform. Before the arcsine, if any root exceeds 1, all are divided by the largest.",
      "red: sqrt(sum((w d)^2)), the raw Euclidean distance.",
      "ged: sqrt(sum(w (w d)^2) + W s^2), the generalised Euclidean distance. W is the weight of the incomparable positions, and s is the untransformed MORD that --ged chooses.",
      "gower: the mean of d. With --numeric, the mean of d / r. EvoPhylo counts missing data, gaps and cells such as 0/1 as states of their own: --missing state --gap state --polymorphism state --uncertainty state does the same.",
      "hamming: sum(d) / n, or sum(d) / (n - 1) after translation, which is null if n is 1.",
      "mean: sum(d) / n, which dispRity calls mord.",
      "manhattan: sum(d).",
      "euclidean: sqrt(sum(d^2) N / n), where N counts all positions.",
      "maximum: the largest d.",
      "comparable: n itself. It is no distance, and cannot be clustered or ordinated.",
    ],
    "Special cells": [
      'Where a cell under the rule min meets one under mean, min holds. Under random, each cell is drawn once for the whole matrix. In a cell such as -/1, a gap that is skipped leaves the state 1. Ranges and translation follow the cells as the rules leave them, but "?", "-" and numbers above 9 from --token are never translated.',
      'Under the rule state, a cell with several states equals only a cell with the same states that is under that rule too, whether & or / joins them. Such a cell, or "?" or "-" as a state of its own, has no place in an order, so ordered and continuous positions still skip it, with a warning. To give a symbol a place, use --token, as in --token -=0.',
      "A continuous cell that was given as a range, such as 1.2-1.4, counts as its one value: the mean if the file had one, and otherwise the middle.",
    ],
    Dependencies: [
      'The table is CSV, TSV or xlsx, with a character number in each of the columns "dependent" and "controlling"; without headings, they are in that order. From the most deeply nested level up, a controlling character with comparable dependents takes as its d their weighted mean d times --alpha, and the dependents drop out (Hopkins and St John 2018). A character has at most one controlling character, and a cycle is an error.',
    ],
    Trees: [
      "--by tree gives the Robinson-Foulds distance: the number of splits that are in one unrooted tree and not in the other. --scaled divides it by the number of splits that the two trees have, which for binary trees of t taxa is 2(t - 3). It compares the trees of the latest stage, or those of --role, and the true tree of a simulation, which is the last row. A tree with taxa that another lacks is pruned, with a warning. Rows have the trees' names, or else their places from 1.",
    ],
    Output: [
      'A distance record has a "name", "by", and "values" in the order of the rows. --comparable adds "comparable". An ancestor is named by its number, which is also in "node". Where there is a true tree, each tree has "fromTrue". The records replace any earlier distances, and the clusters and coordinates made from those.',
    ],
    Limits: [
      "A matrix has at most 20,000 rows. For n rows it takes 8 n^2 bytes of memory here, about four times that in a later stage, and about 20 n^2 bytes in the stream. Past about 10,000 rows, later stages may need a larger heap, as in NODE_OPTIONS=--max-old-space-size=16000.",
    ],
  },
  options: DISTANCE_OPTIONS,
  examples: [
    { command: "mx-read fish.nex | mx-dist | mx-write --to csv", describe: "MORD between taxa, as a table." },
    {
      command: "mx-read fish.nex | mx-dist --by character --metric gower | mx-cluster",
      describe: "Partition the characters.",
    },
    {
      command: "mx-read fish.nex | mx-dist --metric gc --dependencies nested.csv --alpha 0.5",
      describe: "Let inapplicable characters count through those that they depend on.",
    },
    {
      command: "mx-sim --tips 20 --characters 100 --replicates 10 | mx-search | mx-dist --by tree",
      describe: "How far the best trees lie from the true one.",
    },
  ],
  run(context) {
    const { by } = context.options;
    return by === "tree" ? compareTrees(context) : compareInMatrix(context, by);
  },
});
