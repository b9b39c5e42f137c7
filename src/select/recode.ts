// Rewrites cells as a selection asks.
import { type Cell, type CellStates, MISSING, STANDARD_SYMBOLS } from "../model/cells.js";
import { distinctCells, type Recoding, recodeCharacter, statesIn } from "../model/columns.js";
import { DataError } from "../model/errors.js";
import { type Character, type Matrix, symbolsOf } from "../model/matrix.js";
import type { Selection } from "./selection.js";

const TRANSLATED_SYMBOLS = `${STANDARD_SYMBOLS.slice(1)}0`;

/** The matrix with "?" for the cells of several states that the selection gives up. The same matrix if it has none. */
export function blankSets(matrix: Matrix, { polymorphism, uncertainty }: Selection): Matrix {
  const joiners = (polymorphism === "missing" ? "&" : "") + (uncertainty === "missing" ? "/" : "");
  const isGivenUp = (cell: Cell): boolean =>
    typeof cell === "string" && cell.length > 1 && joiners.includes(cell[1]);
  if (joiners === "" || !matrix.taxa.some(({ cells }) => cells.some(isGivenUp))) return matrix;
  const taxa = matrix.taxa.map((taxon) => ({
    ...taxon,
    cells: taxon.cells.map((cell) => (isGivenUp(cell) ? MISSING : cell)),
  }));
  return { ...matrix, taxa };
}

function translation(character: Character, cells: readonly CellStates[]): Recoding {
  const list = [...symbolsOf(character)];
  const seen = statesIn(cells);
  // States that no taxon shows may still stand in an ancestor, a label or a step matrix, and take the later numbers.
  const symbols = [
    ...new Set([...seen.map((state) => list[state]), ...list, ...(character.steps?.symbols ?? "")]),
  ];
  if (symbols.length > TRANSLATED_SYMBOLS.length) {
    throw new DataError(
      `character ${character.number} has more than ${TRANSLATED_SYMBOLS.length} symbols, too many to translate`,
    );
  }
  const renamed = new Map(symbols.map((symbol, rank) => [symbol, TRANSLATED_SYMBOLS[rank]]));
  // An ordered character keeps its order by listing the new symbols in the old sequence.
  const keepsOrder = seen.every((state, rank) => state - seen[0] === rank);
  const sequence =
    character.ordered && !keepsOrder ? list.map((symbol) => renamed.get(symbol)).join("") : undefined;
  return recodeCharacter(character, renamed, sequence);
}

/** For each discrete character, its states renamed 1, 2, 3 … in order of first appearance down the taxa. */
export function translations(matrix: Matrix): (Recoding | undefined)[] {
  const cells = distinctCells(matrix);
  return matrix.characters.map((character, position) =>
    character.kind === "discrete" ? translation(character, cells[position]) : undefined,
  );
}
