// Reconstructs a matrix's ancestral states by parsimony.
import { type Cell, GAP, MISSING } from "../model/cells.js";
import { type Matrix, taxonNames } from "../model/matrix.js";
import { NameIndex } from "../model/names.js";
import { isTip, type TreeNode } from "../model/tree.js";
import { codeMatrix } from "../parsimony/characters/coding.js";
import { type Criterion, roundScore } from "../parsimony/criterion.js";
import { flattenTree } from "../parsimony/score/flat-tree.js";
import { characterHistory, INAPPLICABLE, type Optimisation } from "./history.js";
import { intervalHistory } from "./intervals.js";
import { forbiddenError, isShownIn, statesText } from "./state-names.js";

/** A change on the branch that leads to `node`. */
export interface Change {
  node: TreeNode;
  /** The character's number. */
  character: number;
  /** "-" for the step that a further applicable region costs. */
  from: string;
  to: string;
  /** Before the character's weight. */
  steps: number;
  /** Some equally short reconstruction has no step on this branch. */
  ambiguous: boolean;
}

export interface Ancestors {
  /** For each inner node, in preorder, all its most parsimonious states: one cell a character, "?" if not scored. */
  cells: Map<TreeNode, Cell[]>;
  /** By character number, the ends of each continuous interval. Its middle is in `cells`. */
  ranges: Map<TreeNode, Record<string, [low: number, high: number]>>;
  /** Of one most parsimonious reconstruction, by branch in preorder and then by character. */
  changes: Change[];
  /** For each node but the root, the weighted steps of the changes above it. They sum to the tree's length. */
  branchLengths: Map<TreeNode, number>;
}

/**
 * Ancestral states on the tree as it is drawn, its root and polytomies included; the results are keyed by its nodes.
 * Under an asymmetric step matrix, they match the tree's score only if it is rooted on the outgroup.
 */
export function reconstructAncestors(
  matrix: Matrix,
  root: TreeNode,
  criterion: Criterion,
  source = "the tree",
  optimise: Optimisation = "deltran",
): Ancestors {
  const tree = flattenTree(root, new NameIndex(taxonNames(matrix)), source);
  const { nodes } = tree;
  const inner = nodes.flatMap((node, at) => (isTip(node) ? [] : [at]));
  const cells = inner.map(() => new Array<Cell>(matrix.characters.length).fill(MISSING));
  const ranges: Ancestors["ranges"] = new Map();
  const changesAbove: Change[][] = nodes.map(() => []);
  const lengths = new Float64Array(nodes.length);

  for (const character of codeMatrix(matrix, criterion)) {
    const { position, weight, symbols } = character;
    const { number } = matrix.characters[position];
    const isContinuous = character.model === "continuous";
    const history = (isContinuous ? intervalHistory : characterHistory)(character, tree, optimise);
    if (history === undefined && weight === 0) continue;
    if (history === undefined) throw forbiddenError(number, source);
    const stated = isShownIn(matrix, character, tree.taxa) ? inner : [];
    stated.forEach((node, at) => {
      const states = history.possible[node];
      if (!isContinuous) {
        cells[at][position] = statesText(matrix, character, states);
        return;
      }
      const [low, high] = states.map((state) => Number(symbols[state]));
      cells[at][position] = Math.min(Math.max(roundScore((low + high) / 2), low), high);
      if (low === high) return;
      const own = ranges.get(nodes[node]) ?? {};
      own[number] = [low, high];
      ranges.set(nodes[node], own);
    });
    for (const { node, from, to, steps, ambiguous } of history.changes) {
      const ends = { from: from === INAPPLICABLE ? GAP : symbols[from], to: symbols[to] };
      changesAbove[node].push({ node: nodes[node], character: number, ...ends, steps, ambiguous });
      lengths[node] += weight * steps;
    }
  }
  return {
    cells: new Map(inner.map((node, at) => [nodes[node], cells[at]])),
    ranges,
    changes: changesAbove.flat(),
    branchLengths: new Map(nodes.slice(1).map((node, at) => [node, roundScore(lengths[at + 1])])),
  };
}
