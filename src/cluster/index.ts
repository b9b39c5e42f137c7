// What the library exports of clustering.
export {
  type Clustering,
  type ClusterOptions,
  clusterDistances,
  clusterRecords,
  type ScoredPartition,
} from "./clustering.js";
export { buildMedoids, type Partition, swapMedoids } from "./pam.js";
export { silhouetteWidths } from "./silhouette.js";
