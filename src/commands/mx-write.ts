import { defineCommand } from "../cli/command.js";
import { formatTreesAsNewick, formatTreesAsNexus } from "../formats/export/index.js";
import { DataError } from "../model/errors.js";
import { latestTrees, treesOf } from "../stream/dataset.js";
import { TREE_ROLES } from "../stream/records/index.js";

export default defineCommand({
  name: "mx-write",
  summary: "write a stream's trees as a file for another program",
  description: ["Writes the trees of each dataset as Newick or NEXUS."],
  options: {
    to: { kind: "choice", choices: ["newick", "nexus"], default: "newick", describe: "The format." },
    role: {
      kind: "choice",
      choices: TREE_ROLES,
      describe: "The trees to write. Default: the latest stage's.",
    },
  },
  examples: [{ command: "mx-read fish.nex | mx-search | mx-write --to newick", describe: "The best trees." }],
  async run(context) {
    const { to, role } = context.options;
    for await (const dataset of context.datasets()) {
      const trees = role === undefined ? latestTrees(dataset) : treesOf(dataset, role);
      if (trees.length === 0) throw new DataError(`dataset "${dataset.header.name}" has no such trees`);
      context.output.write(to === "newick" ? formatTreesAsNewick(trees) : formatTreesAsNexus(trees));
    }
  },
});
