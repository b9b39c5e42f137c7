// What the library exports of the model.
export * from "./cells.js";
export * from "./character-list.js";
export * from "./character-settings.js";
export * from "./errors.js";
export { isInformative, isVariable } from "./informative.js";
export type { Journal } from "./journal.js";
export * from "./matrix.js";
export { NameIndex, unquotedKey as nameKey } from "./names.js";
export { formatNewick, parseNewick } from "./newick.js";
export { type Random, randomFor } from "./random.js";
export * from "./reporter.js";
export type { Shard } from "./shard.js";
export * from "./splits.js";
export type { TableReader, TableRow } from "./table.js";
export * from "./tree.js";
