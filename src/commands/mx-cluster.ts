// mx-cluster: partitions a distance matrix.
import { defineCommand } from "../cli/command.js";
import { CLOSE_WIDTHS, clusterDistances, clusterRecords, DEFAULT_MAX_K } from "../cluster/clustering.js";
import { describeRows } from "../model/distances.js";
import { listed } from "../model/wording.js";
import { withoutRecords, withRecords } from "../stream/dataset.js";
import { distancesOf } from "../stream/distances.js";
import { INCOMPARABLE_OPTION, runDistanceStage } from "./shared/distance-stage.js";

export default defineCommand({
  name: "mx-cluster",
  summary: "partition characters, taxa or trees around medoids",
  description: [
    "Clusters the rows of each dataset's distances by partitioning around medoids (PAM), for every number of clusters k from 2 to --max-k, and assigns them with the k whose average silhouette is widest. Clusters of characters serve as the partitions of a Bayesian analysis: mx-write --to mrbayes and --to beast export them.",
    `A silhouette width runs from -1 to 1, and is high where a row lies much nearer to its own cluster than to the next. When another k comes within ${CLOSE_WIDTHS} of the best, a notice says so: look at both.`,
    "Every row must get a cluster, so an incomparable pair takes the mean of the other distances, with a warning that counts such pairs. The distance records themselves do not change.",
  ],
  sections: {
    Method: [
      "BUILD and then SWAP (Kaufman and Rousseeuw 1990), as in pam of R's cluster package, with the faster search for swaps of Schubert and Rousseeuw (2019). Nothing is random. Clusters are numbered in the order of their first members, a row alone in its cluster has width 0, and k stays below the number of rows.",
    ],
    Output: [
      'A silhouette record for each k has "k", the average "width", "objective" (the mean distance to the medoid) and "chosen". A cluster record for each row has its "name", its "cluster" from 1, its own "width" and "medoid". They replace those of an earlier run; coordinates from mx-ord stay.',
    ],
  },
  options: {
    k: {
      kind: "integer",
      short: "k",
      min: 2,
      describe: "Assign the rows to N clusters. Default: the number with the widest average silhouette.",
    },
    maxK: { kind: "integer", min: 2, default: DEFAULT_MAX_K, describe: "Try from 2 to N clusters." },
    incomparable: { ...INCOMPARABLE_OPTION, default: "mean" },
  },
  examples: [
    {
      command:
        "mx-read fish.nex | mx-dist --by character --metric gower | mx-cluster | mx-write --to mrbayes",
      describe: "Partition the characters for MrBayes.",
    },
    {
      command: "mx-read fish.nex | mx-dist | mx-cluster --k 4 | mx-write --to csv",
      describe: "Put the taxa in four groups.",
    },
  ],
  async run(context) {
    await runDistanceStage(context, (input, reporter) => {
      const distances = distancesOf(input);
      const clustering = clusterDistances(distances, context.options, reporter);
      const { k, width, clusters, medoids } = clustering.chosen;
      const rest = withoutRecords(input, ({ type }) => type === "cluster" || type === "silhouette");
      const sizes = medoids.map((_, cluster) => clusters.filter((own) => own === cluster).length);
      return {
        dataset: withRecords(rest, clusterRecords(clustering)),
        result: { k, width },
        summary: `${describeRows(distances)} in k = ${k} clusters (of ${listed(sizes, 12)}), average silhouette ${width.toFixed(3)}`,
      };
    });
  },
});
