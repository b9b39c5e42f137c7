// What the library exports of rogue taxa.
export { addRogues, type DatasetRogues, type RogueOptions } from "./add-rogues.js";
