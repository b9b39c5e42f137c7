// What the library exports of ancestral states.

export { type AncestorOptions, type AncestorResult, addAncestors } from "./add-ancestors.js";
export { type Ancestors, type Change, reconstructAncestors } from "./parsimony.js";
