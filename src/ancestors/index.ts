// What the library exports of ancestral states.

export { type AncestorOptions, type AncestorResult, addAncestors } from "./add-ancestors.js";
export {
  addSynapomorphies,
  type SynapomorphyOptions,
  type SynapomorphyResult,
} from "./common/add-synapomorphies.js";
export {
  addLikelihoodAncestors,
  type LikelihoodOptions,
  type LikelihoodResult,
} from "./likelihood/add-estimates.js";
export { type Ancestors, type Change, reconstructAncestors } from "./parsimony.js";
