// Fits characters' symbols to those that a format allows.
import { type CellStates, MISSING, STANDARD_SYMBOLS } from "../../model/cells.js";
import {
  distinctCells,
  type Recoding,
  recodeCharacter,
  recodeMatrix,
  statesIn,
} from "../../model/columns.js";
import { type Character, type Matrix, symbolsOf } from "../../model/matrix.js";
import type { Reporter } from "../../model/reporter.js";
import { warnOfCharacters } from "./losses.js";

export function isMorphology(character: Character): boolean {
  return character.kind === "discrete" && character.datatype === undefined;
}

/** The symbols that a character's cells, step matrix and labels use, in the order of its list. */
export function symbolsInUse(character: Character, cells: readonly CellStates[]): string[] {
  const list = symbolsOf(character);
  const named = [...(character.steps?.symbols ?? ""), ...Object.keys(character.stateLabels ?? {})];
  const used = new Set([...statesIn(cells).map((state) => list[state]), ...named]);
  const rank = (symbol: string): number => (list.includes(symbol) ? list.indexOf(symbol) : list.length);
  return [...used].sort((a, b) => rank(a) - rank(b));
}

/** Whether the symbols can stand as they are. An ordered character's must also lie as far apart as before. */
function fits(character: Character, used: readonly string[], alphabet: string): boolean {
  const shift = (symbol: string): number => alphabet.indexOf(symbol) - symbolsOf(character).indexOf(symbol);
  return used.every(
    (symbol) => alphabet.includes(symbol) && (!character.ordered || shift(symbol) === shift(used[0])),
  );
}

function refitted(character: Character, used: readonly string[], alphabet: string): Recoding | undefined {
  const place = (symbol: string): number =>
    symbolsOf(character).indexOf(symbol) - symbolsOf(character).indexOf(used[0]);
  const places = used.map((symbol, rank) => (character.ordered && place(symbol) >= 0 ? place(symbol) : rank));
  if (places.some((at) => at >= alphabet.length)) return undefined;
  return recodeCharacter(character, new Map(used.map((symbol, rank) => [symbol, alphabet[places[rank]]])));
}

/** Stands in for a character that a format cannot hold, so that its neighbours keep their numbers. */
export function blanked({ number, label }: Character): Recoding {
  return {
    character: { number, label, kind: "discrete", ordered: false, weight: 1, excluded: true },
    cell: () => MISSING,
  };
}

/** The matrix with every morphological character in the first `size` standard symbols. */
export function fitToAlphabet(matrix: Matrix, size: number, format: string, reporter: Reporter): Matrix {
  const alphabet = STANDARD_SYMBOLS.slice(0, size);
  const cells = distinctCells(matrix);
  const recoded: Character[] = [];
  const tooRich: Character[] = [];
  const recodings = matrix.characters.map((character, position) => {
    if (!isMorphology(character)) return undefined;
    const used = symbolsInUse(character, cells[position]);
    if (fits(character, used, alphabet)) {
      if (character.symbols === undefined) return undefined;
      return recodeCharacter(character, new Map(used.map((symbol) => [symbol, symbol])));
    }
    const recoding = refitted(character, used, alphabet);
    (recoding === undefined ? tooRich : recoded).push(character);
    return recoding ?? blanked(character);
  });
  warnOfCharacters(
    reporter,
    recoded,
    (which) => `the states of ${which} are renamed from 0, in order, to suit ${format}`,
  );
  warnOfCharacters(
    reporter,
    tooRich,
    (which) => `${format} holds at most ${size} states: writing as missing and excluded ${which}`,
  );
  return recodeMatrix(matrix, recodings);
}

/** How many standard symbols a matrix that `fitToAlphabet` gave needs; at least two. */
export function alphabetSize(matrix: Matrix): number {
  const cells = distinctCells(matrix);
  return matrix.characters.reduce((most, character, position) => {
    const last = isMorphology(character) ? symbolsInUse(character, cells[position]).at(-1) : undefined;
    return Math.max(most, STANDARD_SYMBOLS.indexOf(last ?? "0") + 1);
  }, 2);
}

/** The matrix with one symbol list for all of its morphology: the characters' own if they agree, else the standard one. */
export function withCommonSymbols(matrix: Matrix, reporter: Reporter): { matrix: Matrix; symbols: string } {
  const morphology = matrix.characters.filter(isMorphology);
  const own = morphology[0]?.symbols;
  const isShared = (character: Character): boolean =>
    character.symbols === own &&
    [...(character.steps?.symbols ?? "")].every((symbol) => own?.includes(symbol));
  if (own !== undefined && morphology.every(isShared)) return { matrix, symbols: own };
  const fitted = fitToAlphabet(matrix, STANDARD_SYMBOLS.length, "one list of symbols", reporter);
  return { matrix: fitted, symbols: STANDARD_SYMBOLS.slice(0, alphabetSize(fitted)) };
}
