import { defineCommand } from "../cli/command.js";
import { SEED_OPTION } from "../cli/shared-options.js";
import { simulateBinary } from "../simulate/index.js";

export default defineCommand({
  name: "mx-sim",
  summary: "simulate characters on a tree",
  operands: "",
  description: ["Draws a pure-birth tree for each replicate and evolves binary characters on it."],
  options: {
    tips: { kind: "integer", min: 2, default: 20, describe: "The number of tips." },
    characters: { kind: "integer", min: 1, default: 100, describe: "The number of characters." },
    replicates: {
      kind: "integer",
      min: 1,
      default: 1,
      unrecorded: true,
      describe: "The number of datasets.",
    },
    ...SEED_OPTION,
  },
  examples: [{ command: "mx-sim --tips 40 --characters 200 --seed 1", describe: "Simulate one dataset." }],
  async run(context) {
    const { tips, characters, replicates } = context.options;
    for (let replicate = 1; replicate <= replicates; replicate++) {
      context.emit(simulateBinary(tips, characters, context.seed(), replicate));
    }
  },
});
