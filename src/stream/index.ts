export * from "./dataset.js";
export * from "./read.js";
export * from "./records/index.js";
export { writeDatasets } from "./write.js";
