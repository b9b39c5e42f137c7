// Tabulates cells and characters.
import { type Cell, parseCell, STANDARD_SYMBOLS } from "../../../model/cells.js";
import { keepColumns } from "../../../model/columns.js";
import { DataError } from "../../../model/errors.js";
import { type Character, symbolsOf, type Taxon } from "../../../model/matrix.js";
import { matrixOf, recordsOf, treesOf } from "../../../stream/dataset.js";
import type { SimulatedCharacterFields } from "../../../stream/records/index.js";
import { ALL_FEATURES, warnOfCharacters, warnOfLosses } from "../losses.js";
import { dashedRange, warnOfLostMeans } from "../measurements.js";
import { positionsWhere } from "../ranges.js";
import { guardFormula } from "./delimited.js";
import { eachRow, type Field, type Table, type TableSource } from "./table.js";

/** A column is headed by its character's label, or failing that its number. */
function headings(characters: readonly Character[]): string[] {
  return characters.map(({ label, number }) => label || String(number));
}

function cellTable<Row extends Pick<Taxon, "cells" | "ranges">>(
  characters: Character[],
  leading: string[],
  rows: readonly Row[],
  lead: (row: Row) => Field[],
): Table {
  const isPlain = characters.every(({ symbols }) => !/[^0-9A-Za-z]/.test(symbols ?? ""));
  // A whole measurement needs its decimal point, or it would read back as a state.
  const field = (cell: Cell): Field => (isPlain && Number.isSafeInteger(cell) ? `${cell}.0` : cell);
  const fields = ({ cells, ranges }: Row): Field[] =>
    cells.map((cell, position) => {
      const ends = ranges?.[characters[position].number];
      if (typeof cell !== "number" || ends === undefined || ends[0] === ends[1]) return field(cell);
      // A spreadsheet would subtract one end of -2.0-1.0 from the other.
      return isPlain ? guardFormula(dashedRange(cell, ...ends)) : dashedRange(cell, ...ends);
    });
  const measured = characters.some(({ kind }) => kind === "continuous");
  return {
    columns: [...leading, ...headings(characters)],
    rows: eachRow(rows, (row) => lead(row).concat(measured ? fields(row) : row.cells)),
    plainFrom: isPlain ? leading.length : undefined,
  };
}

export function matrixTable({ dataset, reporter }: TableSource): Table {
  const matrix = matrixOf(dataset);
  warnOfLosses(
    matrix,
    "a table of cells",
    ALL_FEATURES.filter((feature) => feature !== "character labels"),
    reporter,
  );
  warnOfLostMeans(matrix, "a table of cells", reporter);
  return cellTable(matrix.characters, ["taxon"], matrix.taxa, ({ name }) => [name]);
}

export function nodeTable({ dataset }: TableSource): Table {
  return cellTable(matrixOf(dataset).characters, ["node"], recordsOf(dataset, "node"), ({ number }) => [
    number,
  ]);
}

export function probabilityTable({ dataset }: TableSource): Table {
  const { characters } = matrixOf(dataset);
  const symbols = treesOf(dataset).find(({ ancestors }) => ancestors)?.states;
  function* rows(): Generator<Field[]> {
    for (const node of recordsOf(dataset, "node")) {
      for (const [position, { number, label, stateLabels }] of characters.entries()) {
        yield* eachRow(node.probabilities?.[position] ?? [], (probability, rank) => {
          const state = symbols?.[position]?.[rank];
          return [node.number, number, label, state, state && stateLabels?.[state], probability];
        });
      }
    }
  }
  return { columns: ["node", "character", "label", "state", "state_label", "probability"], rows: rows() };
}

export function fossilTable({ dataset }: TableSource): Table {
  const leading = ["fossil", "branch", "age"];
  return cellTable(
    matrixOf(dataset).characters,
    leading,
    recordsOf(dataset, "fossil"),
    ({ name, branch, age }) => [name, branch, age],
  );
}

const SIMULATED_COLUMNS = ["partition", "category", "rate", "root", "noise"] as const;

export function characterTable({ dataset }: TableSource): Table {
  const stateLabels = ({ stateLabels }: Character): Field =>
    stateLabels &&
    Object.entries(stateLabels)
      .map(([symbol, label]) => `${symbol}: ${label}`)
      .join("; ");
  const typeOf = ({ kind, steps, ordered }: Character): string =>
    kind === "continuous" ? kind : steps ? "steps" : ordered ? "ordered" : "unordered";
  const characters: (Character & SimulatedCharacterFields)[] = matrixOf(dataset).characters;
  const simulated = SIMULATED_COLUMNS.filter((column) => characters.some((character) => column in character));
  return {
    columns: ["character", "column", "label", "type", "weight", "excluded", "states", ...simulated],
    rows: characters.map((character, position) => {
      const { number, label, weight, excluded = false } = character;
      const settings = [label, typeOf(character), weight, excluded, stateLabels(character)];
      return [number, position + 1, ...settings, ...simulated.map((column) => character[column])];
    }),
  };
}

/** The sum of 2^state. A standard symbol counts as its usual value, whatever its place in the character's list. */
function bitMask(cell: Cell, symbols: string, standard: boolean): string | null {
  const states = parseCell(cell, symbols)?.states ?? [];
  const exponent = (state: number): number => (standard ? STANDARD_SYMBOLS.indexOf(symbols[state]) : state);
  return states.length === 0
    ? null
    : String(states.reduce((sum, state) => sum + (1n << BigInt(exponent(state))), 0n));
}

function maskerFor(character: Character): (cell: Cell) => string | null {
  const symbols = symbolsOf(character);
  const standard = /^[0-9A-Za-z]*$/.test(symbols) && /\d/.test(symbols);
  const masks = new Map<Cell, string | null>();
  return (cell) => {
    if (!masks.has(cell)) masks.set(cell, bitMask(cell, symbols, standard));
    return masks.get(cell) as string | null;
  };
}

export function bitsTable({ dataset, reporter }: TableSource): Table {
  const whole = matrixOf(dataset);
  const { characters, taxa } = keepColumns(
    whole,
    positionsWhere(whole, ({ kind }) => kind === "discrete"),
  );
  if (characters.length === 0)
    throw new DataError(
      `bit masks are of discrete characters, and dataset "${dataset.header.name}" has none`,
    );
  const continuous = whole.characters.filter(({ kind }) => kind === "continuous");
  warnOfCharacters(reporter, continuous, (which) => `leaving out ${which}: measurements have no bit masks`);
  const maskers = characters.map(maskerFor);
  return {
    columns: ["taxon", ...headings(characters)],
    rows: eachRow(taxa, ({ name, cells }) => [
      name,
      ...cells.map((cell, position) => maskers[position](cell)),
    ]),
    plainFrom: 1,
  };
}
