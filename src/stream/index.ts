// What the library exports of streams.
export * from "./dataset.js";
export { distanceRecords, distancesOf } from "./distances.js";
export * from "./read.js";
export * from "./records/index.js";
export { writeDatasets } from "./write.js";
