// What the library exports of consensus trees.
export {
  CONSENSUS_RULES,
  type Consensus,
  type ConsensusOptions,
  type ConsensusRule,
  consensusOf,
  SUPPORT_MEASURES,
  type SupportedGroup,
  type SupportMeasure,
} from "./consensus.js";
export type { TreeOrNewick } from "./count-splits.js";
export { addConsensus, type DatasetConsensus, type DatasetConsensusOptions } from "./dataset-consensus.js";
export { type MergedDataset, type MergeOptions, mergeShards } from "./merge-shards.js";
