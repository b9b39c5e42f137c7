// Recodes characters so that BEAST reads their cells and BEAUti counts their states rightly.
import { type CellStates, GAP, MISSING, STANDARD_SYMBOLS } from "../../model/cells.js";
import {
  distinctCells,
  type Recoding,
  recodeCharacter,
  recodeMatrix,
  statesIn,
} from "../../model/columns.js";
import { type Character, type Matrix, symbolsOf } from "../../model/matrix.js";
import type { Reporter } from "../../model/reporter.js";
import { safeSpelling } from "../spellings.js";
import { blanked, symbolsInUse } from "./alphabet.js";
import { warnOfCharacters } from "./losses.js";

/** BEAST takes each state for a digit. */
export const MOST_STATES = 10;

/** The states seen, and those that are only named if there is room for them too. */
function statesToKeep(character: Character, cells: readonly CellStates[]): string[] {
  const all = symbolsInUse({ ...character, steps: undefined }, cells);
  return all.length <= MOST_STATES
    ? all
    : symbolsInUse({ ...character, steps: undefined, stateLabels: undefined }, cells);
}

/**
 * BEAUti gives a character as many states as it has labels, and then expects the digits from 0 up. So the states
 * are numbered without a hole, and each has a label, in plain words since a comma or a slash would miscount them.
 */
function numberedAndLabelled(old: Character, states: readonly string[]): Recoding {
  const renamed = new Map(states.map((symbol, rank) => [symbol, STANDARD_SYMBOLS[rank]]));
  const { character, cell } = recodeCharacter({ ...old, steps: undefined }, renamed);
  const labels = Array.from({ length: Math.max(states.length, 2) }, (_, rank) => {
    const symbol = states[rank];
    const label = symbol === undefined ? "unseen" : (old.stateLabels?.[symbol] ?? `state_${symbol}`);
    return [STANDARD_SYMBOLS[rank], safeSpelling(label)];
  });
  const label = safeSpelling(old.label || `character_${old.number}`);
  return { character: { ...character, label, stateLabels: Object.fromEntries(labels) }, cell };
}

/** Sequences take no labels, and no brackets: bases have their ambiguity codes, and amino acids go unknown. */
function asSequence(character: Character): Recoding {
  const isProtein = character.datatype === "protein";
  return {
    character: { ...character, label: undefined, stateLabels: undefined },
    cell: (cell) => {
      const text = String(cell);
      if (text.length === 1) return cell;
      return isProtein || text.includes(GAP) ? MISSING : text.replaceAll("&", "/");
    },
  };
}

/** The matrix with its active discrete characters recoded, and those that have too many states excluded. */
export function beastCharacters(matrix: Matrix, reporter: Reporter): Matrix {
  const cells = distinctCells(matrix);
  const [renumbered, invariant, blurred]: Character[][] = [[], [], []];
  const recodings = matrix.characters.map((character, position) => {
    if (character.kind === "continuous" || character.excluded) return undefined;
    if (character.datatype === "protein" && cells[position].some(({ states }) => states.length > 1))
      blurred.push(character);
    if (character.datatype !== undefined) return asSequence(character);
    const states = statesToKeep(character, cells[position]);
    if (states.length > MOST_STATES) return blanked(character);
    const seen = statesIn(cells[position]).map((state) => symbolsOf(character)[state]);
    if (seen.some((symbol) => symbol !== STANDARD_SYMBOLS[states.indexOf(symbol)]))
      renumbered.push(character);
    if (seen.length < 2) invariant.push(character);
    return numberedAndLabelled(character, states);
  });
  warnOfCharacters(
    reporter,
    renumbered,
    (which) =>
      `the states of ${which} are renamed from 0, in order, to suit BEAUti; their labels tell which was which`,
  );
  warnOfCharacters(
    reporter,
    invariant,
    (which) =>
      `fewer than two states are seen in ${which}: BEAUti is told of at least two, which suits Mk but not Mkv; ` +
      "mx-select --variable drops such characters",
  );
  warnOfCharacters(
    reporter,
    blurred,
    (which) => `BEAST has no sets of amino acids: writing "?" for those in ${which}`,
  );
  return recodeMatrix(matrix, recodings);
}
