// What the library exports of dating.
export type { TaxonRange } from "../model/ages.js";
export { type DatedDataset, type DatingOptions, dateDataset, datedReplicates } from "./date-dataset.js";
