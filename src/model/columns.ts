// Selects and recodes a matrix's columns.
import { type Cell, type CellStates, formatCell, parseCell } from "./cells.js";
import { type Character, type Matrix, symbolsOf, type Taxon } from "./matrix.js";

/** The taxon with its ranges under new character numbers. Where `renumber` gives none, the range goes. */
export function renumberRanges(taxon: Taxon, renumber: (number: number) => number | undefined): Taxon {
  const { ranges, ...rest } = taxon;
  const kept = Object.entries(ranges ?? {}).flatMap(([old, ends]) => {
    const number = renumber(Number(old));
    return number === undefined ? [] : [[number, ends] as const];
  });
  return kept.length === 0 ? rest : { ...rest, ranges: Object.fromEntries(kept) };
}

/** The matrix with only the characters at `positions`. They keep their numbers, and emptied sets go. */
export function keepColumns(matrix: Matrix, positions: readonly number[]): Matrix {
  if (positions.length === matrix.characters.length) return matrix;
  const characters = positions.map((position) => matrix.characters[position]);
  const kept = new Set(characters.map(({ number }) => number));
  return {
    characters,
    taxa: matrix.taxa.map((taxon) => ({
      ...renumberRanges(taxon, (number) => (kept.has(number) ? number : undefined)),
      cells: positions.map((position) => taxon.cells[position]),
    })),
    charsets: matrix.charsets
      .map((set) => ({ ...set, characters: set.characters.filter((number) => kept.has(number)) }))
      .filter((set) => set.characters.length > 0),
  };
}

/** For each character of a checked matrix, its distinct discrete cells in order of first appearance. */
export function distinctCells({ characters, taxa }: Matrix): CellStates[][] {
  const seen = characters.map((): string[] => []);
  for (const { cells } of taxa) {
    for (let position = 0; position < cells.length; position++) {
      const cell = cells[position];
      if (typeof cell === "string" && !seen[position].includes(cell)) seen[position].push(cell);
    }
  }
  return seen.map((cells, position) =>
    cells.map((cell) => parseCell(cell, symbolsOf(characters[position])) as CellStates),
  );
}

/** The states that occur in the cells, in order of first appearance. */
export function statesIn(cells: readonly CellStates[]): number[] {
  return [...new Set(cells.flatMap((cell) => cell.states))];
}

/** A character under new symbols, and the way to turn its old cells into new ones. */
export interface Recoding {
  character: Character;
  cell(cell: Cell): Cell;
}

/**
 * Gives states new symbols, in cells, labels and the step matrix. `renamed` maps old symbols to new and covers
 * all that occur; `symbols` is the new list, undefined for the standard one.
 */
export function recodeCharacter(
  old: Character,
  renamed: ReadonlyMap<string, string>,
  symbols?: string,
): Recoding {
  const rename = (symbol: string): string => renamed.get(symbol) as string;
  const labels = Object.entries(old.stateLabels ?? {}).filter(([symbol]) => renamed.has(symbol));
  const character: Character = {
    ...old,
    symbols,
    datatype: undefined,
    stateLabels:
      labels.length === 0
        ? undefined
        : Object.fromEntries(labels.map(([symbol, label]) => [rename(symbol), label])),
    steps: old.steps && { ...old.steps, symbols: [...old.steps.symbols].map(rename).join("") },
  };
  const [before, after] = [symbolsOf(old), symbolsOf(character)];
  const known = new Map<Cell, Cell>();
  function translate(cell: Cell): Cell {
    const parsed = parseCell(cell, before);
    if (parsed === undefined) return cell;
    const states = parsed.states.map((state) => after.indexOf(rename(before[state]))).sort((a, b) => a - b);
    const result = formatCell({ ...parsed, states }, after);
    known.set(cell, result);
    return result;
  }
  return { character, cell: (cell) => known.get(cell) ?? translate(cell) };
}

/** `recodings` has an entry at the position of each character that changes. */
export function recodeMatrix(matrix: Matrix, recodings: readonly (Recoding | undefined)[]): Matrix {
  if (!recodings.some(Boolean)) return matrix;
  return {
    ...matrix,
    characters: matrix.characters.map((character, position) => recodings[position]?.character ?? character),
    taxa: matrix.taxa.map((taxon) => ({ ...taxon, cells: recodeCells(taxon.cells, recodings) })),
  };
}

export function recodeCells(cells: readonly Cell[], recodings: readonly (Recoding | undefined)[]): Cell[] {
  return cells.map((cell, position) => recodings[position]?.cell(cell) ?? cell);
}
