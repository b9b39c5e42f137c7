// Works out how a character paints a tree's branches.
import { type Cell, MISSING } from "../../model/cells.js";
import { DataError } from "../../model/errors.js";
import { type Character, type Matrix, taxonNames } from "../../model/matrix.js";
import { NameIndex } from "../../model/names.js";
import { isTip, numberNodes, parentsOf, postorder, type TreeNode, tipsOf } from "../../model/tree.js";
import type { ChangeRecord, FossilRecord, NodeRecord } from "../../stream/records/index.js";

/** Something on a branch, at a share of its length from the rootward end. */
export interface BranchEvent {
  position: number;
  /** After a change, or of a fossil. */
  state: Cell;
  /** Its name, if it is a fossil and not a change. */
  fossil?: string;
}

/** One character laid on a tree. */
export interface CharacterMap {
  character: Character;
  /** The cell of each tip, and the states of the inner nodes that have any. */
  states: Map<TreeNode, Cell>;
  /** By likelihood: the probability of each state, by its symbol, at the nodes that have an estimate. */
  probabilities?: Map<TreeNode, Map<string, number>>;
  /** Of a simulated history: what happens on the branch that leads to each node, in order. */
  events?: Map<TreeNode, BranchEvent[]>;
}

function tipStates(root: TreeNode, matrix: Matrix, position: number): Map<TreeNode, Cell> {
  const tips = tipsOf(root);
  const rows = new NameIndex(taxonNames(matrix)).findAll(
    tips.map((tip) => tip.name ?? ""),
    "the tree",
  );
  return new Map(tips.map((tip, index) => [tip, matrix.taxa[rows[index]].cells[position]]));
}

function nodeFinder(root: TreeNode): (number: number, record: string) => TreeNode {
  const nodes = [...numberNodes(root).keys()];
  return (number, record) => {
    if (nodes[number - 1] !== undefined) return nodes[number - 1];
    throw new DataError(
      `a ${record} record speaks of node ${number}, but the tree has ${nodes.length} nodes`,
    );
  };
}

function cellOf({ type, cells }: NodeRecord | FossilRecord, matrix: Matrix, position: number): Cell {
  if (cells.length === matrix.characters.length) return cells[position];
  throw new DataError(
    `a ${type} record has ${cells.length} cells, but there are ${matrix.characters.length} characters; ` +
      "use mx-select to drop characters",
  );
}

/** The character at `position`, from the matrix and the `node` records of this tree. */
export function mapCharacter(
  root: TreeNode,
  matrix: Matrix,
  position: number,
  ancestors: readonly NodeRecord[],
): CharacterMap {
  const states = tipStates(root, matrix, position);
  const nodeNumbered = nodeFinder(root);
  for (const record of ancestors)
    states.set(nodeNumbered(record.number, "node"), cellOf(record, matrix, position));
  return { character: matrix.characters[position], states };
}

/** `symbols` are the states that the records' probabilities speak of. */
export function mapProbabilities(
  root: TreeNode,
  position: number,
  symbols: string,
  ancestors: readonly NodeRecord[],
): Map<TreeNode, Map<string, number>> {
  const nodeNumbered = nodeFinder(root);
  const pies = new Map<TreeNode, Map<string, number>>();
  for (const { number, probabilities } of ancestors) {
    const shares = probabilities?.[position];
    if (!shares) continue;
    if (shares.length !== symbols.length) {
      throw new DataError(
        `node ${number} has ${shares.length} probabilities for the ${symbols.length} states of a character; run mx-anc again`,
      );
    }
    pies.set(nodeNumbered(number, "node"), new Map(shares.map((share, state) => [symbols[state], share])));
  }
  return pies;
}

export interface SimulatedHistory {
  ancestors: readonly NodeRecord[];
  changes: readonly ChangeRecord[];
  fossils: readonly FossilRecord[];
}

/** The character at `position`, with each of its changes and each fossil in place. */
export function mapHistory(
  root: TreeNode,
  matrix: Matrix,
  position: number,
  history: SimulatedHistory,
): CharacterMap {
  const { character, states } = mapCharacter(root, matrix, position, history.ancestors);
  const nodeNumbered = nodeFinder(root);
  const events = new Map(postorder(root).map((node): [TreeNode, BranchEvent[]] => [node, []]));
  const before = new Map<TreeNode, Cell>();
  const changes = history.changes.filter((change) => change.character === character.number);
  for (const change of changes.toSorted((a, b) => (a.position ?? 0) - (b.position ?? 0))) {
    const node = nodeNumbered(change.branch, "change");
    events.get(node)?.push({ position: change.position ?? 0, state: change.to });
    if (!before.has(node)) before.set(node, change.from);
  }
  for (const fossil of history.fossils) {
    const onBranch = events.get(nodeNumbered(fossil.branch, "fossil")) as BranchEvent[];
    onBranch.push({
      position: fossil.position,
      state: cellOf(fossil, matrix, position),
      fossil: fossil.name,
    });
    onBranch.sort((a, b) => a.position - b.position);
  }
  // Without node records, a node's state is the one with which any branch leaves it.
  for (const node of postorder(root)) {
    if (isTip(node) || states.has(node)) continue;
    const leaving = node.children.map((child) => before.get(child) ?? states.get(child));
    states.set(node, leaving.find((state) => state !== MISSING) ?? MISSING);
  }
  const map = { character, states, events };
  if (character.kind === "discrete") replay(root, map);
  return map;
}

/** Fills in the inner nodes whose tips are all missing, and refuses changes that do not lead to the states. */
function replay(
  root: TreeNode,
  { character, states, events }: Required<Omit<CharacterMap, "probabilities">>,
): void {
  for (const [node, parent] of parentsOf(root)) {
    const reached =
      events.get(node)?.findLast((event) => event.fossil === undefined)?.state ??
      (states.get(parent) as Cell);
    if (states.get(node) === MISSING) {
      if (!isTip(node)) states.set(node, reached);
    } else if (states.get(node) !== reached) {
      throw new DataError(
        `the recorded changes of character ${character.number} no longer lead to its states; ` +
          "draw the history straight after mx-sim, or use --what tree",
      );
    }
  }
}

export function characterTitle({ number, label }: Character): string {
  return label ? `Character ${number}: ${label}` : `Character ${number}`;
}

/** The states found among a folded clade's tips, as one cell. */
export function statesWithin(node: TreeNode, { character, states }: CharacterMap): Cell | undefined {
  if (character.kind === "continuous") return undefined;
  const symbols = new Set(tipsOf(node).flatMap((tip) => String(states.get(tip)).split(/[/&]/)));
  symbols.delete(MISSING);
  return [...symbols].sort().join("/") || MISSING;
}
