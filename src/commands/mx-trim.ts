// mx-trim: makes a distance matrix complete.
import { defineCommand } from "../cli/command.js";
import { trimDataset } from "../distance/dataset-trim.js";
import { counted, listed } from "../model/wording.js";
import { recordsOf } from "../stream/dataset.js";
import { runDistanceStage } from "./shared/distance-stage.js";

const MOST_ROWS_NAMED = 100;

export default defineCommand({
  name: "mx-trim",
  summary: "remove rows until a distance matrix is complete",
  description: [
    "Removes taxa, or characters, from the distances of each dataset until no pair is incomparable, so that they can be ordinated. Each time it removes the row with the most incomparable pairs, the first on a tie. A complete matrix passes unchanged.",
    "The character matrix stays whole. Clusters and coordinates made from the untrimmed distances are dropped.",
  ],
  sections: {
    Trees: [
      "Removed taxa are pruned from every tree. Branch lengths add up across a node that this dissolves, so the remaining nodes keep their ages, and ancestors, changes and fossils are renumbered to match the pruned tree. Scores and support values describe the unpruned tree, and are dropped.",
      "Where the rows include ancestors (mx-dist --nodes), a removed node must leave the tree too. Unless the loss of tips has already dissolved it, its smaller child clade is pruned: the first of two equal ones, and at a polytomy all but the largest. The rows left are then the tips and nodes of the pruned tree, each with its original distances.",
    ],
    Output: [
      'A record such as {"type":"trim","removed":["t10","t9"]} lists the rows in the order of their removal, ancestors by their old numbers. Rows that went only because the tree was pruned come last, and are listed again in "withTree".',
    ],
  },
  options: {},
  examples: [
    {
      command: "mx-read fish.nex | mx-dist | mx-trim | mx-ord",
      describe: "Ordinate the taxa that can all be compared with each other.",
    },
    {
      command: "mx-read fish.nex fish.tre | mx-anc | mx-dist --nodes | mx-trim | mx-write --to newick",
      describe: "Trim taxa and ancestors together, and write the pruned tree.",
    },
  ],
  async run(context) {
    await runDistanceStage(context, (input, reporter) => {
      const { dataset, trim } = trimDataset(input, reporter);
      const rows = counted(recordsOf(input, "distance").length, "row");
      const names = listed(trim.removed, context.options.verbose ? trim.removed.length : MOST_ROWS_NAMED);
      const summary =
        trim.removed.length === 0
          ? `the ${rows} are complete; nothing removed`
          : `removed ${trim.removed.length} of ${rows}: ${names}`;
      return { dataset, summary };
    });
  },
});
