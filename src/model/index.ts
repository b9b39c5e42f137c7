// What the library exports of the model.
export {
  type Cell,
  type CellStates,
  formatCell,
  GAP,
  MAX_STATES,
  MISSING,
  parseCell,
  STANDARD_SYMBOLS,
} from "./cells.js";
export { parseCharacterList } from "./character-list.js";
export { applyCharacterSettings, type CharacterSettings } from "./character-settings.js";
export { DataError, UsageError } from "./errors.js";
export { isInformative, isVariable } from "./informative.js";
export type { Journal } from "./journal.js";
export {
  type Character,
  type CharacterSet,
  checkMatrix,
  columnStates,
  type Matrix,
  type StepMatrix,
  symbolsOf,
  type Taxon,
  taxonNames,
} from "./matrix.js";
export { NameIndex, unquotedKey as nameKey } from "./names.js";
export { formatNewick, parseNewick } from "./newick.js";
export { type Random, randomFor } from "./random.js";
export { type Progress, type Reporter, silentReporter } from "./reporter.js";
export type { Shard } from "./shard.js";
export {
  areCompatible,
  robinsonFoulds,
  type Split,
  SplitNumbering,
  splitDifference,
  splitMembers,
  splitsOf,
  splitsOfOutline,
  type TreeOutline,
  tipPositions,
  treeFromSplits,
} from "./splits.js";
export type { TableReader, TableRow } from "./table.js";
export {
  foldTree,
  isTip,
  numberNodes,
  parentsOf,
  postorder,
  preorder,
  pruneTree,
  rerootTree,
  type TreeNode,
  tipNames,
  tipsOf,
} from "./tree.js";
