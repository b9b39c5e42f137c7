// What the library exports of distances.
export { datasetTreeDistances, distancesWithNodes } from "./dataset-distances.js";
export { type Trimmed, trimDataset } from "./dataset-trim.js";
export { matrixDistances } from "./matrix-distances.js";
export {
  type CustomRule,
  type Dependency,
  type DistanceOptions,
  METRICS,
  type Metric,
  type SetRule,
  type State,
  type SymbolRule,
} from "./options.js";
export { type NamedTree, treeDistances } from "./tree-distances.js";
export { rowsToTrim } from "./trim.js";
