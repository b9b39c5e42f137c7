import { defineCommand } from "../cli/command.js";
import { ORDERING_OPTIONS, WEIGHT_OPTION } from "../cli/shared-options.js";
import { applyCharacterSettings } from "../model/character-settings.js";
import { matrixOf, withMatrix } from "../stream/dataset.js";

export default defineCommand({
  name: "mx-select",
  summary: "order and weight characters",
  description: ["Changes how the characters of each dataset are treated."],
  options: { ...ORDERING_OPTIONS, ...WEIGHT_OPTION },
  examples: [{ command: "mx-read fish.nex | mx-select --ordered 1,7", describe: "Order two characters." }],
  async run(context) {
    for await (const dataset of context.datasets()) {
      context.emit(withMatrix(dataset, applyCharacterSettings(matrixOf(dataset), context.options)));
    }
  },
});
