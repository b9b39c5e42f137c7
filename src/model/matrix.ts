// What a character matrix is, and when one is sound.
import { type Cell, type CellStates, GAP, MISSING, parseCell, STANDARD_SYMBOLS } from "./cells.js";
import { DataError } from "./errors.js";
import { NameIndex } from "./names.js";

/** The costs of change between a character's states. */
export interface StepMatrix {
  name?: string;
  /** The states that the rows and columns stand for. */
  symbols: string;
  /** `costs[from][to]`; null is infinite. */
  costs: (number | null)[][];
}

export interface Character {
  /** Its number in the original file, from 1. It stays when other characters are dropped. */
  number: number;
  kind: "discrete" | "continuous";
  label?: string;
  ordered: boolean;
  weight: number;
  excluded?: boolean;
  /** The symbol list, one letter a state, given only where it is not the start of 0-9A-Za-z. */
  symbols?: string;
  /** Keyed by symbol. */
  stateLabels?: Record<string, string>;
  steps?: StepMatrix;
  datatype?: "dna" | "rna" | "protein";
}

export interface Taxon {
  name: string;
  /** One for each character, in the order of the matrix. */
  cells: Cell[];
  /** By character number, the ends of each continuous cell that was given as a range. */
  ranges?: Record<string, [low: number, high: number]>;
}

export interface CharacterSet {
  name: string;
  /** Character numbers, not positions. */
  characters: number[];
}

export interface Matrix {
  characters: Character[];
  taxa: Taxon[];
  charsets: CharacterSet[];
}

export function symbolsOf(character: Character): string {
  return character.symbols ?? STANDARD_SYMBOLS;
}

export function taxonNames(matrix: Matrix): string[] {
  return matrix.taxa.map((taxon) => taxon.name);
}

/** The ends of the continuous cell at `position`, which are equal for a single value. Undefined for "?" and "-". */
export function cellInterval(
  { characters }: Pick<Matrix, "characters">,
  taxon: Taxon,
  position: number,
): [low: number, high: number] | undefined {
  const cell = taxon.cells[position];
  return typeof cell === "number" ? (taxon.ranges?.[characters[position].number] ?? [cell, cell]) : undefined;
}

function badCell(taxon: Taxon, character: Character, cell: Cell): DataError {
  const expected =
    character.kind === "continuous"
      ? 'a number, "?" or "-"'
      : `a string made of the symbols ${character.symbols ?? "0-9A-Za-z"}, such as "1", "0&1" or "0/1", or "?" or "-"`;
  return new DataError(
    `taxon "${taxon.name}", character ${character.number}: expected ${expected}, found ${JSON.stringify(cell)}`,
  );
}

/** The cells of the discrete character at `position`, one for each taxon. */
export function columnStates(matrix: Matrix, position: number): CellStates[] {
  const character = matrix.characters[position];
  const symbols = symbolsOf(character);
  return matrix.taxa.map((taxon) => {
    const states = parseCell(taxon.cells[position], symbols);
    if (states === undefined) throw badCell(taxon, character, taxon.cells[position]);
    return states;
  });
}

function checkCharacter({ number, kind, weight, steps }: Character): void {
  const complain = (problem: string): never => {
    throw new DataError(`character ${number}: ${problem}`);
  };
  if (!Number.isInteger(number) || number < 1) complain("its number must be a whole number from 1");
  if (kind !== "discrete" && kind !== "continuous") complain('its kind must be "discrete" or "continuous"');
  if (!Number.isFinite(weight) || weight < 0) complain("its weight must be a number, 0 or more");
  if (steps === undefined) return;
  const size = steps.symbols?.length;
  const isCost = (cost: unknown): boolean => cost === null || (typeof cost === "number" && cost >= 0);
  const isRow = (row: unknown): boolean => Array.isArray(row) && row.length === size && row.every(isCost);
  if (!Array.isArray(steps.costs) || steps.costs.length !== size || !steps.costs.every(isRow)) {
    complain("its step matrix needs a row and a column for each symbol, and costs of 0 or more");
  }
}

/** A range whose character or number has gone is never used, and so is no fault. */
function checkRanges({ name, cells, ranges }: Taxon, positions: ReadonlyMap<number, number>): void {
  for (const [number, ends] of Object.entries(ranges ?? {})) {
    const cell = cells[positions.get(Number(number)) ?? -1];
    const isPair = Array.isArray(ends) && ends.length === 2 && ends.every(Number.isFinite);
    const isUnused = cell === undefined || cell === MISSING || cell === GAP;
    if (isPair && (isUnused || (typeof cell === "number" && ends[0] <= cell && cell <= ends[1]))) continue;
    throw new DataError(
      `taxon "${name}", character ${number}: expected a range [low, high] around a number in "cells", ` +
        `found ${JSON.stringify(ends)} around ${JSON.stringify(cell ?? null)}; correct it, or remove it from "ranges"`,
    );
  }
}

/** Throws unless the matrix is rectangular, its names and numbers are distinct, and every cell can be read. */
export function checkMatrix({ characters, taxa }: Matrix): void {
  new NameIndex(taxa.map((taxon) => taxon.name));
  const positions = new Map<number, number>();
  for (const character of characters) {
    checkCharacter(character);
    if (positions.has(character.number))
      throw new DataError(`two characters have number ${character.number}`);
    positions.set(character.number, positions.size);
  }
  for (const taxon of taxa) {
    if (taxon.cells.length !== characters.length) {
      throw new DataError(
        `taxon "${taxon.name}" has ${taxon.cells.length} cells, but there are ${characters.length} characters; ` +
          "use mx-select to drop characters",
      );
    }
    for (let position = 0; position < characters.length; position++) {
      const cell = taxon.cells[position];
      if (cell === MISSING || cell === GAP) continue;
      const character = characters[position];
      const readable =
        character.kind === "continuous"
          ? Number.isFinite(cell)
          : parseCell(cell, symbolsOf(character)) !== undefined;
      if (!readable) throw badCell(taxon, character, cell);
    }
    checkRanges(taxon, positions);
  }
}
