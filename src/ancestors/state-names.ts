// Puts a coded character's states, and its faults, in the user's terms.
import { GAP } from "../model/cells.js";
import { DataError } from "../model/errors.js";
import { type Matrix, symbolsOf } from "../model/matrix.js";
import type { CodedCharacter } from "../parsimony/characters/coding.js";

/** Whether any of these taxa tells anything of the character. */
export function isShownIn(matrix: Matrix, character: CodedCharacter, rows: readonly number[]): boolean {
  const { position, symbols, states, model } = character;
  return rows.some((row) => {
    const cell = matrix.taxa[row].cells[position];
    if (model === "continuous") return typeof cell === "number";
    return states[row].length < symbols.length || symbols.includes(cell as string);
  });
}

function symbolsInOrder(
  matrix: Matrix,
  { position, symbols }: CodedCharacter,
  states: readonly number[],
): string[] {
  const order = GAP + symbolsOf(matrix.characters[position]);
  return states.map((state) => symbols[state]).sort((a, b) => order.indexOf(a) - order.indexOf(b));
}

/** Ascending states as a cell would have them, "0/1" or "-" for none; or as an interval, "1.2-1.4". */
export function statesText(matrix: Matrix, character: CodedCharacter, states: readonly number[]): string {
  const { symbols, model } = character;
  const [first, last] = [states[0], states[states.length - 1]];
  if (first === last) return symbols[first] ?? GAP;
  return model === "continuous"
    ? `${symbols[first]}-${symbols[last]}`
    : symbolsInOrder(matrix, character, states).join("/");
}

/** "absent / reduced", if the matrix names any of these states. */
export function statesLabel(
  matrix: Matrix,
  character: CodedCharacter,
  states: readonly number[],
): string | undefined {
  const { stateLabels } = matrix.characters[character.position];
  if (stateLabels === undefined || character.model === "continuous") return undefined;
  const written = symbolsInOrder(matrix, character, states);
  if (!written.some((symbol) => stateLabels[symbol])) return undefined;
  return written.map((symbol) => stateLabels[symbol] || symbol).join(" / ");
}

export function forbiddenError(number: number, source: string): DataError {
  return new DataError(
    `the step matrix of character ${number} allows no reconstruction on ${source}; ` +
      `choose another tree or outgroup, or use --unordered ${number}`,
  );
}
