// What the library exports of reading files.
export { INPUT_FORMATS, type InputFormat, type ReadOptions, type SourceFile } from "./contents.js";
export { readDataset, readFiles } from "./datasets.js";
export { decodeText } from "./decode.js";
export { summarise } from "./summary.js";
export { groupsOf } from "./table/groups.js";
export { rangesOf } from "./table/ranges.js";
export { readTableRows, type TableOptions } from "./table/rows.js";
export { tableOf } from "./table/side-table.js";
