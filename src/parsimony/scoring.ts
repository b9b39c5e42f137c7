export { type Ancestors, type Change, reconstructAncestors } from "./ancestors.js";
export { greatestLength, leastLength } from "./length-bounds.js";
export { type LengthCost, lengthCost } from "./length-costs.js";
export { profileBits } from "./profile/bits.js";
export { type AncestorOptions, type AncestorResult, addAncestors } from "./score/add-ancestors.js";
export type { Indices, Steps } from "./score/indices.js";
export { type ScoreOptions, scoreTrees } from "./score/score-trees.js";
export { type TreeScore, TreeScorer } from "./score/tree-scorer.js";
