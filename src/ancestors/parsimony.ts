// Reconstructs a matrix's ancestral states by parsimony.
import { type Cell, GAP, MISSING } from "../model/cells.js";
import { DataError } from "../model/errors.js";
import { type Matrix, symbolsOf, taxonNames } from "../model/matrix.js";
import { NameIndex } from "../model/names.js";
import { isTip, type TreeNode } from "../model/tree.js";
import { type CodedCharacter, codeMatrix } from "../parsimony/characters/coding.js";
import { type Criterion, roundScore } from "../parsimony/criterion.js";
import { type FlatTree, flattenTree } from "../parsimony/score/flat-tree.js";
import { characterHistory, INAPPLICABLE } from "./history.js";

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
  /** Of one most parsimonious reconstruction, by branch in preorder and then by character. */
  changes: Change[];
  /** For each node but the root, the weighted steps of the changes above it. They sum to the tree's length. */
  branchLengths: Map<TreeNode, number>;
}

/** Writes a set of states as a cell of the matrix would be written. */
function cellWriter(matrix: Matrix, character: CodedCharacter, tree: FlatTree): (states: number[]) => Cell {
  const { position, symbols, states: cells } = character;
  const allowsAnything = (row: number): boolean =>
    cells[row].length === symbols.length && !symbols.includes(matrix.taxa[row].cells[position] as string);
  if (tree.taxa.every(allowsAnything)) return () => MISSING;
  const order = GAP + symbolsOf(matrix.characters[position]);
  return (states) => {
    if (states.length <= 1) return symbols[states[0]] ?? GAP;
    const written = states.map((state) => symbols[state]);
    return written.sort((a, b) => order.indexOf(a) - order.indexOf(b)).join("/");
  };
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
): Ancestors {
  const tree = flattenTree(root, new NameIndex(taxonNames(matrix)), source);
  const { nodes } = tree;
  const inner = nodes.flatMap((node, at) => (isTip(node) ? [] : [at]));
  const cells = inner.map(() => new Array<Cell>(matrix.characters.length).fill(MISSING));
  const changesAbove: Change[][] = nodes.map(() => []);
  const lengths = new Float64Array(nodes.length);

  for (const character of codeMatrix(matrix, criterion)) {
    const { position, weight, symbols } = character;
    const { number } = matrix.characters[position];
    const history = characterHistory(character, tree);
    if (history === undefined && weight === 0) continue;
    if (history === undefined) {
      throw new DataError(
        `the step matrix of character ${number} allows no reconstruction on ${source}; ` +
          `choose another tree or outgroup, or use --unordered ${number}`,
      );
    }
    const cellOf = cellWriter(matrix, character, tree);
    inner.forEach((node, at) => {
      cells[at][position] = cellOf(history.possible[node]);
    });
    for (const { node, from, to, steps, ambiguous } of history.changes) {
      const ends = { from: from === INAPPLICABLE ? GAP : symbols[from], to: symbols[to] };
      changesAbove[node].push({ node: nodes[node], character: number, ...ends, steps, ambiguous });
      lengths[node] += weight * steps;
    }
  }
  return {
    cells: new Map(inner.map((node, at) => [nodes[node], cells[at]])),
    changes: changesAbove.flat(),
    branchLengths: new Map(nodes.slice(1).map((node, at) => [node, roundScore(lengths[at + 1])])),
  };
}
