// Makes the characters of a matrix that was read as text.
import { STANDARD_SYMBOLS } from "../../../model/cells.js";
import { type Character, columnStates, type Matrix, symbolsOf, type Taxon } from "../../../model/matrix.js";
import { settleRanges } from "../ranges.js";
import { Alphabet } from "./alphabet.js";
import type { Measurements } from "./measurements.js";

export type Coding = Alphabet | Measurements;

/** Unordered characters of weight 1, one for each column that has been read. */
function charactersFor(codings: readonly Coding[]): Character[] {
  const fields = new Map(
    [...new Set(codings)].map((coding) => [
      coding,
      coding instanceof Alphabet ? coding.characterFields() : undefined,
    ]),
  );
  return codings.map((coding, position) => ({
    number: position + 1,
    kind: coding instanceof Alphabet ? "discrete" : "continuous",
    ordered: false,
    weight: 1,
    ...fields.get(coding),
  }));
}

export function matrixOfRows(codings: readonly Coding[], rows: readonly Taxon[]): Matrix {
  const characters = charactersFor(codings);
  const taxa = rows.map(({ name, cells }) => ({ name, cells }));
  return { characters, taxa: settleRanges(taxa, characters), charsets: [] };
}

/** `labels` are in the order of the symbols; an empty one leaves its state unlabelled. */
export function labelStates(character: Character, labels: readonly string[]): void {
  const own = symbolsOf(character);
  const symbols =
    labels.length > own.length
      ? own + [...STANDARD_SYMBOLS].filter((symbol) => !own.includes(symbol)).join("")
      : own;
  const entries = labels.flatMap((label, state) =>
    label && state < symbols.length ? [[symbols[state], label]] : [],
  );
  if (entries.length > 0) character.stateLabels = Object.fromEntries(entries);
}

/** A discrete character's symbols up to the last that any taxon has, and at least two. */
export function symbolsInUse(matrix: Matrix, position: number): string {
  const last = columnStates(matrix, position).reduce(
    (most, cell) => Math.max(most, cell.states.at(-1) ?? 0),
    1,
  );
  return symbolsOf(matrix.characters[position]).slice(0, last + 1);
}
