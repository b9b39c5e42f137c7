// Estimates a matrix's ancestral states by likelihood.
import { type Cell, MISSING } from "../../model/cells.js";
import { columnStates, type Matrix, symbolsOf, taxonNames } from "../../model/matrix.js";
import { NameIndex } from "../../model/names.js";
import { type Reporter, silentReporter } from "../../model/reporter.js";
import { isTip, type TreeNode } from "../../model/tree.js";
import { counted, listed } from "../../model/wording.js";
import { flattenTree } from "../../parsimony/score/flat-tree.js";
import { brownianEstimates } from "./brownian.js";
import { fitRate, type RateFit } from "./fit-rate.js";
import { joiningNodes, joiningTree, type MeasuredTree, measureTree } from "./measured-tree.js";
import { type ModelledCharacter, Pruning } from "./pruning.js";

export interface EstimateOptions {
  /** Estimate also the nodes that do not join taxa scored for the character. */
  allNodes?: boolean;
  /** What messages call the tree. */
  source?: string;
  reporter?: Reporter;
}

export interface NodeEstimate {
  cells: Cell[];
  /** In the order of the character's `symbols`; null where there is no estimate, or the character is continuous. */
  probabilities: (number[] | null)[];
}

export interface CharacterFit extends RateFit {
  symbols: string;
}

export interface Estimates {
  /** For each inner node, in preorder. */
  nodes: Map<TreeNode, NodeEstimate>;
  /** In matrix order; null for a character that is excluded, continuous or scored in none of the tree's taxa. */
  fits: (CharacterFit | null)[];
}

/** As in Claddis, a cell holds every state that is this close to the likeliest. */
const NEARLY_AS_LIKELY = 0.01;
const PROBABILITY_SCALE = 1e10;

/** Its states are those that the tree's taxa show, and if it is ordered those between. Gaps count as missing. */
function modelled(
  matrix: Matrix,
  position: number,
  rows: readonly number[],
): ModelledCharacter & { symbols: string } {
  const character = matrix.characters[position];
  const cells = columnStates(matrix, position);
  const distinct = [...new Set(rows.map((row) => cells[row]))];
  const seen = new Set(distinct.flatMap(({ states }) => states));
  const [first, last] = [Math.min(...seen), Math.max(...seen)];
  const symbols = [...symbolsOf(character)];
  const used = [...symbols.keys()].filter((state) =>
    character.ordered ? state >= first && state <= last : seen.has(state),
  );
  const coded = new Map(distinct.map((cell) => [cell, cell.states.map((state) => used.indexOf(state))]));
  return {
    symbols: used.map((state) => symbols[state]).join(""),
    stateCount: used.length,
    ordered: character.ordered,
    states: cells.map((cell) => coded.get(cell) ?? []),
  };
}

function likeliest(probabilities: readonly number[], symbols: string): Cell {
  const least = Math.max(...probabilities) - NEARLY_AS_LIKELY;
  let cell = "";
  probabilities.forEach((probability, state) => {
    if (probability >= least) cell += cell === "" ? symbols[state] : `/${symbols[state]}`;
  });
  return cell;
}

/** The tree, and the estimates to fill in at its inner nodes. */
interface Canvas {
  tree: MeasuredTree;
  /** The rows of the tree's taxa. */
  taxa: number[];
  inner: (NodeEstimate & { node: number })[];
  allNodes: boolean;
}

function estimateDiscrete(
  matrix: Matrix,
  position: number,
  { tree, taxa, inner, allNodes }: Canvas,
): CharacterFit | null {
  const character = modelled(matrix, position, taxa);
  const { stateCount, symbols } = character;
  if (stateCount === 0) return null;
  const joining = joiningNodes(tree, (row) => character.states[row].length > 0);
  const fit = fitRate(character, joiningTree(tree, joining));
  const marginals = new Pruning(character, tree).marginals(fit.rate);
  for (const { node, cells, probabilities } of inner) {
    if (!allNodes && !joining[node]) continue;
    const own = new Array<number>(stateCount);
    for (let state = 0; state < stateCount; state++) {
      own[state] = Math.round(marginals[node * stateCount + state] * PROBABILITY_SCALE) / PROBABILITY_SCALE;
    }
    probabilities[position] = own;
    cells[position] = likeliest(own, symbols);
  }
  return { ...fit, symbols };
}

function estimateContinuous(matrix: Matrix, position: number, { tree, inner, allNodes }: Canvas): null {
  const values = matrix.taxa
    .map(({ cells }) => cells[position])
    .map((cell) => (typeof cell === "number" ? cell : undefined));
  const joining = joiningNodes(tree, (row) => values[row] !== undefined);
  if (!joining.includes(1)) return null;
  const estimates = brownianEstimates(values, tree);
  for (const { node, cells } of inner) {
    if (allNodes || joining[node]) cells[position] = Number(estimates[node].toPrecision(12));
  }
  return null;
}

function reportDoubts(matrix: Matrix, fits: Estimates["fits"], reporter: Reporter): void {
  const warn = (applies: (position: number) => unknown, message: (characters: string) => string): void => {
    const numbers = matrix.characters.filter((_, position) => applies(position)).map(({ number }) => number);
    if (numbers.length > 0)
      reporter.warn(message(`${counted(numbers.length, "character")} (${listed(numbers)})`));
  };
  warn(
    (position) => fits[position] && matrix.characters[position].steps,
    (characters) =>
      `likelihood has one rate for each character, so takes no notice of the step matrices of ${characters}`,
  );
  warn(
    (position) => fits[position]?.atBound,
    (characters) =>
      `the rate runs to its upper bound for ${characters}: on this tree the states look dealt out at random, ` +
      "so ancestors get all of them as about equally likely",
  );
}

/** Marginal estimates on the tree as it is drawn, each character with a rate of its own. */
export function estimateAncestors(matrix: Matrix, root: TreeNode, options: EstimateOptions = {}): Estimates {
  const { allNodes = false, source = "the tree", reporter = silentReporter } = options;
  const flat = flattenTree(root, new NameIndex(taxonNames(matrix)), source);
  const tree = measureTree(flat, source, reporter);
  const total = matrix.characters.length;
  const blank = (node: number) => ({
    node,
    cells: new Array<Cell>(total).fill(MISSING),
    probabilities: new Array<number[] | null>(total).fill(null),
  });
  const inner = flat.nodes.flatMap((node, at) => (isTip(node) ? [] : [blank(at)]));
  const canvas = { tree, taxa: flat.taxa, inner, allNodes };
  const fits = matrix.characters.map(({ kind, excluded }, position) => {
    reporter.progress({ fraction: position / total, text: `character ${position + 1} of ${total}` });
    if (excluded) return null;
    return (kind === "continuous" ? estimateContinuous : estimateDiscrete)(matrix, position, canvas);
  });
  reportDoubts(matrix, fits, reporter);
  return { nodes: new Map(inner.map(({ node, ...estimate }) => [flat.nodes[node], estimate])), fits };
}
