// The records of trees and what is known of their nodes.
import type { Cell } from "../../model/cells.js";

export const TREE_ROLES = ["input", "true", "best", "replicate", "consensus", "dated"] as const;
export type TreeRole = (typeof TREE_ROLES)[number];

export interface TreeRecord {
  type: "tree";
  role: TreeRole;
  name?: string;
  /** Of an input tree, where several files gave trees: which of them, from 1. */
  file?: number;
  /** The inner labels of a consensus tree are its support values. */
  newick: string;
  /** Where `newick` has collapsed branches, a binary tree of the same score. Scoring uses it. */
  resolved?: string;
  /** Where mx-anc has put the resolved form in `newick`, the collapsed one. A consensus uses it. */
  collapsed?: string;
  /** A simulated tree with lengths in time; `newick` has them in expected changes. */
  timeNewick?: string;
  /** Of each branch of a simulated tree, at its lower node's number − 1; null at the root. */
  branchRates?: (number | null)[];
  /** Under the criterion of the run that gave it. A tree that a step matrix forbids has none. */
  score?: number;
  /** The unweighted length of each character, in matrix order; null where it is not scored. */
  lengths?: (number | null)[];
  /** Consistency, retention and rescaled consistency indices. */
  ci?: number | null;
  ri?: number | null;
  rc?: number | null;
  /** The same indices for each character, in matrix order; null where undefined or not scored. */
  characterIndices?: Record<"ci" | "ri" | "rc", (number | null)[]>;
  /** Of a dated tree, whose branch lengths are in time. */
  rootAge?: number;
  replicate?: number;
  /** A replicate's `newick` as it is with the rogue taxa pruned from each of its shortest trees. */
  reduced?: string;
  /** How often a replicate drew each character, in matrix order. */
  weights?: number[];
  /** The search was interrupted, so shorter trees may have been within reach. */
  incomplete?: boolean;
  /**
   * With ancestors by likelihood: for each character, the symbols that `probabilities` speak of.
   * The branch lengths of such a tree, as of a dated one, are its own and do not count steps.
   */
  states?: (string | null)[];
  /** With `states`: each discrete character's fitted rate from one state to another, and its log likelihood. */
  rates?: (number | null)[];
  logLikelihoods?: (number | null)[];
  /** The dataset's `node`, `change` and `fossil` records speak of this tree's `newick`. At most one tree has it. */
  ancestors?: boolean;
}

/** The states of an inner node of the tree that is marked `ancestors`. */
export interface NodeRecord {
  type: "node";
  /** As ape numbers the tree's `newick`. */
  number: number;
  cells: Cell[];
  /** By parsimony, as a taxon's: the ends of each continuous interval, whose middle is in `cells`. */
  ranges?: Record<string, [low: number, high: number]>;
  /** By likelihood: for each character, those of its states in the order of `states`; null where there is no estimate. */
  probabilities?: (number[] | null)[];
}

/** A change of state on the branch that leads to node `branch`. */
export interface ChangeRecord {
  type: "change";
  character: number;
  branch: number;
  from: string;
  to: string;
  /** In a reconstruction, its cost before the character's weight. From "-", it may be that of a further region. */
  steps?: number;
  /** Some equally short reconstruction has no step on this branch. */
  ambiguous?: boolean;
  /** In a simulated history, the share of the branch, from its rootward end, that lies before the change. */
  position?: number;
}

/** A group of taxa and the support that the replicates give it. */
export interface GroupRecord {
  type: "group";
  taxa: string[];
  /** The percentage shown on the tree: `frequency` or `gc`, as asked. */
  support: number;
  frequency: number;
  gc?: number;
}

export type TreeResultRecord = TreeRecord | NodeRecord | ChangeRecord | GroupRecord;
