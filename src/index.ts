// The library's entry point.
export * from "./ancestors/index.js";
export * from "./cluster/index.js";
export * from "./consensus/index.js";
export * from "./dating/index.js";
export * from "./disparity/index.js";
export * from "./distance/index.js";
export * from "./formats/read/index.js";
export * from "./formats/write/index.js";
export * from "./model/index.js";
export * from "./morphy/index.js";
export * from "./ordination/index.js";
export * from "./parsimony/index.js";
export * from "./plot/index.js";
export * from "./rogue/index.js";
export * from "./select/index.js";
export * from "./simulate/index.js";
export * from "./stream/index.js";
