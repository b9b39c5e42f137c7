import { defineCommand } from "../cli/command.js";
import { readDataset } from "../formats/read.js";

export default defineCommand({
  name: "mx-read",
  summary: "read matrices and trees into a stream",
  operands: "[FILE...]",
  description: ["Reads a NEXUS matrix and NEXUS or Newick trees, and writes them as one dataset."],
  options: {},
  examples: [{ command: "mx-read fish.nex fish.tre", describe: "Join a matrix and its trees." }],
  async run(context) {
    context.emit(await readDataset(await context.files(), {}, context.reporter));
  },
});
