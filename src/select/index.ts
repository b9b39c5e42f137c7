// What the library exports of selection.
export { parseStateCounts } from "./lists.js";
export { type Selected, selectFrom } from "./select.js";
export type { Selection } from "./selection.js";
