// Works out each character's states on every node of a tree, packed small for the page's script.
import { type Cell, GAP, MISSING } from "../../model/cells.js";
import { type Character, type Matrix, symbolsOf } from "../../model/matrix.js";
import type { TreeNode } from "../../model/tree.js";
import type { GapTreatment } from "../../parsimony/criterion.js";
import { categoryColour, GREY, rampColour } from "../../plot/canvas/palette.js";
import { significant } from "../wording.js";
import { nodeStates } from "./node-states.js";

/** What the key says of one cell: its symbol, colour and meaning. */
type KeyEntry = [symbol: string, colour: string, meaning: string];

export interface Painting {
  key: KeyEntry[];
  /** A letter for each node in turn, whose code less `FIRST_CODE` is a place in `key`. */
  nodes: string;
}

/** The letters from here on need no escape in JSON, but for the backslash. */
export const FIRST_CODE = "?".charCodeAt(0);
const CLASSES = 8;

function discreteEntry(character: Character, cell: string): KeyEntry {
  if (cell === MISSING) return [cell, "#d0d0d0", "missing"];
  if (cell === GAP) return [cell, GREY, "inapplicable"];
  const labelOf = (symbol: string): string =>
    symbol === GAP ? "inapplicable" : (character.stateLabels?.[symbol] ?? symbol);
  if (cell.length === 1)
    return [cell, categoryColour(symbolsOf(character).indexOf(cell)), character.stateLabels?.[cell] ?? ""];
  const isPolymorphic = cell.includes("&");
  const states = cell
    .split(/[/&]/)
    .map(labelOf)
    .join(isPolymorphic ? " and " : " or ");
  return [cell, "#444", character.stateLabels ? states : isPolymorphic ? "polymorphic" : "ambiguous"];
}

function paintingOf(character: Character, cells: readonly Cell[]): Painting {
  const values = character.kind === "continuous" ? cells.filter((cell) => typeof cell === "number") : [];
  const least = values.reduce((a, b) => Math.min(a, b), Infinity);
  const step = (values.reduce((a, b) => Math.max(a, b), -Infinity) - least) / CLASSES;
  // Measurements go into classes, or their key would be as long as the tree.
  const classed = cells.map((cell) =>
    typeof cell === "number" ? Math.min(CLASSES - 1, Math.floor((cell - least) / step) || 0) : cell,
  );
  const rank = (cell: Cell): string =>
    typeof cell === "number" || /^\w$/.test(cell) ? `0${cell}` : `${cell.length > 1 ? 1 : 2}${cell}`;
  const distinct = [...new Set(classed)].sort((a, b) => (rank(a) < rank(b) ? -1 : 1));
  const letters = new Map(distinct.map((cell, place) => [cell, String.fromCharCode(FIRST_CODE + place)]));
  const key = distinct.map((cell): KeyEntry => {
    if (typeof cell !== "number") return discreteEntry(character, cell);
    const [from, to] = [cell, cell + 1].map((end) => significant(least + end * step));
    // The palest end of the ramp is lost on white.
    return ["abcdefgh"[cell], rampColour(cell, [0, CLASSES + 1]), `${from} to ${to}`];
  });
  return { key, nodes: classed.map((cell) => letters.get(cell)).join("") };
}

/** By parsimony on the tree as drawn, as mx-plot --character has them. One for each character of the matrix. */
export function paintings(matrix: Matrix, root: TreeNode, gap: GapTreatment): Painting[] {
  return nodeStates(matrix, root, gap).map((cells, position) =>
    paintingOf(matrix.characters[position], cells),
  );
}
