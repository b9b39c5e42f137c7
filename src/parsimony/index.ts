// What the library exports of parsimony.
export { type BremerOptions, type BremerResult, bremerSupport } from "./bremer/bremer.js";
export { type CodedCharacter, codeMatrix } from "./characters/coding.js";
export { greatestLength, leastLength } from "./characters/length-bounds.js";
export { type LengthCost, lengthCost } from "./characters/length-costs.js";
export { profileBits } from "./characters/profile/bits.js";
export {
  type ContinuousTreatment,
  type Criterion,
  type CriterionName,
  DEFAULT_CRITERION,
  type GapTreatment,
} from "./criterion.js";
export type { CollapseRule, Swap } from "./engine/engine.js";
export { type ExactOptions, searchTreesExactly } from "./exact/exact-search.js";
export type { Execution } from "./pool/execution.js";
export type { ResamplingMethod } from "./resample/draw.js";
export { type Replicate, type ResampleOptions, resampleTrees } from "./resample/resample.js";
export type { Indices, Steps } from "./score/indices.js";
export { type ScoreOptions, scoreTrees } from "./score/score-trees.js";
export { type TreeScore, TreeScorer } from "./score/tree-scorer.js";
export type { FoundTree } from "./search/describe.js";
export type { SearchOptions, SearchResult } from "./search/job.js";
export { withBestTrees } from "./search/outcome.js";
export type { AdditionSequence, Effort } from "./search/plan.js";
export {
  type SearchOutcome,
  type SearchRequest,
  searchDatasets,
  searchTrees,
} from "./search/search-datasets.js";
