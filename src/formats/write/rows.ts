// Writes a matrix's rows as text.

import type { Character, Matrix } from "../../model/matrix.js";
import { nucleotideCode } from "../nucleotides.js";
import { type MeasurementStyle, measuredCells, measurementText } from "./measurements.js";
import { nameColumn } from "./names.js";

/** The text of a cell with several states. `states` are its symbols with nothing between them. */
export type SetStyle = (states: string, polymorphic: boolean) => string;

export const nexusSet: SetStyle = (states, polymorphic) => (polymorphic ? `(${states})` : `{${states}}`);

function setText(cell: string, { datatype }: Character, style: SetStyle): string {
  const polymorphic = cell[1] === "&";
  const states = cell.split(cell[1]);
  const isNucleotide = (datatype === "dna" || datatype === "rna") && !polymorphic;
  const code = isNucleotide ? nucleotideCode(states) : undefined;
  return code ?? style(states.join(""), polymorphic);
}

// MrBayes reads no word longer than 100,000 letters.
const LONGEST_WORD = 20_000;

function rowText(
  cells: readonly string[],
  characters: readonly Character[],
  style: SetStyle,
  spaced: boolean,
): string {
  const texts = cells.map((cell, position) => {
    const character = characters[position];
    return cell.length === 1 || character.kind === "continuous" ? cell : setText(cell, character, style);
  });
  if (spaced) return texts.join(" ");
  for (let position = LONGEST_WORD; position < texts.length; position += LONGEST_WORD)
    texts[position - 1] += " ";
  return texts.join("");
}

/** A line for each taxon: its name, as `names` has it, then its cells. */
export function* matrixRows(
  { characters, taxa }: Matrix,
  names: readonly string[],
  style: SetStyle,
  { indent = "", measure = measurementText }: { indent?: string; measure?: MeasurementStyle } = {},
): Generator<string> {
  const spaced = characters.some((character) => character.kind === "continuous");
  const column = nameColumn(names);
  for (const [row, taxon] of taxa.entries()) {
    const cells = spaced ? measuredCells(characters, taxon, measure) : (taxon.cells as string[]);
    yield `${indent}${column[row]}${rowText(cells, characters, style, spaced)}\n`;
  }
}

/** The characters that have a cell of several states which `test` accepts. */
export function charactersWithSets(
  { characters, taxa }: Matrix,
  test: (cell: string, character: Character) => boolean,
): Character[] {
  const found = new Uint8Array(characters.length);
  for (const { cells } of taxa) {
    for (let position = 0; position < cells.length; position++) {
      const cell = cells[position];
      if (typeof cell === "string" && cell.length > 1 && test(cell, characters[position]))
        found[position] = 1;
    }
  }
  return characters.filter((_, position) => found[position]);
}
