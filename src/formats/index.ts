export { INPUT_FORMATS, type InputFormat, type ReadOptions, type SourceFile } from "./contents.js";
export { decodeText } from "./decode.js";
export { formatNewick, parseNewick } from "./newick.js";
export { readDataset, readFiles } from "./read.js";
export { summarise } from "./summary.js";
export { readTableRows, type TableOptions, type TableRow } from "./table/rows.js";
