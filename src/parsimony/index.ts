export { type CodedCharacter, codeMatrix } from "./coding.js";
export { type Criterion, type CriterionName, DEFAULT_CRITERION, type GapTreatment } from "./criterion.js";
export type { CollapseRule, Swap } from "./engine/engine.js";
export type { Execution, Journal } from "./pool/execution.js";
export type { ResamplingMethod } from "./resample/draw.js";
export { type Replicate, type ResampleOptions, resampleTrees } from "./resample/resample.js";
export * from "./scoring.js";
export type { SearchOptions } from "./search/job.js";
export { withBestTrees } from "./search/outcome.js";
export type { AdditionSequence, Effort } from "./search/plan.js";
export type { FoundTree, SearchResult } from "./search/search.js";
export {
  type SearchOutcome,
  type SearchRequest,
  searchDatasets,
  searchTrees,
} from "./search/search-datasets.js";
