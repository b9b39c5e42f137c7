// Codes a matrix's characters as parsimony sees them.
import { type CellStates, GAP, MISSING } from "../../model/cells.js";
import { DataError } from "../../model/errors.js";
import { type Character, columnStates, type Matrix, type StepMatrix, symbolsOf } from "../../model/matrix.js";
import { type Reporter, silentReporter } from "../../model/reporter.js";
import { counted, listed } from "../../model/wording.js";
import { type Criterion, hasConcavity, scoringTerms } from "../criterion.js";
import { codeContinuous, type Ruler } from "./continuous.js";

/** A character as parsimony sees it, once the gap treatment and the criterion have had their say. */
export interface CodedCharacter {
  /** Its place in the matrix. */
  position: number;
  weight: number;
  model: "unordered" | "ordered" | "steps" | "continuous";
  /**
   * The symbol of each state, in order; "-" is last where the gap is a state. There is at least one.
   * A continuous character's are its distinct values, written out in the matrix's units.
   */
  symbols: string[];
  /**
   * For each taxon, the states that it may take, ascending: all of them if missing, none if inapplicable.
   * An ordered or continuous character's are a whole range. Equal cells share one array.
   */
  states: (readonly number[])[];
  /** Only where inapplicable regions are counted: for each taxon, whether it is, or may be, inapplicable. */
  mayBeGap?: boolean[];
  /** A step matrix's `costs[from][to]`, with Infinity for a forbidden change. */
  costs?: number[][];
  /** Only for a continuous character. */
  ruler?: Ruler;
  /** Only under extended implied weights: for each taxon, whether its cell is known to hold a state. */
  scored?: boolean[];
}

export function isSymmetric(costs: readonly (readonly number[])[]): boolean {
  return costs.every((row, from) => row.every((cost, to) => cost === costs[to][from]));
}

function range(from: number, to: number): number[] {
  return Array.from({ length: to - from + 1 }, (_, offset) => from + offset);
}

/** The positions in the symbol list that the step matrix's rows stand for; -1 for a state that no cell could name. */
function stepStates(character: Character, steps: StepMatrix, observed: readonly number[]): number[] {
  const symbols = symbolsOf(character);
  const uncovered = observed.find((state) => !steps.symbols.includes(symbols[state]));
  if (uncovered !== undefined) {
    throw new DataError(
      `character ${character.number} has state ${symbols[uncovered]}, but its step matrix covers only ` +
        `${steps.symbols}; extend the step matrix, or use --unordered ${character.number}`,
    );
  }
  return [...steps.symbols].map((symbol) => symbols.indexOf(symbol));
}

function codeCharacter(matrix: Matrix, position: number, { gap, criterion }: Criterion): CodedCharacter {
  const character = matrix.characters[position];
  const cells = columnStates(matrix, position);
  const distinct = [...new Set(cells)];
  const profile = criterion === "profile";
  const steps = profile ? undefined : character.steps;
  const model = steps ? "steps" : character.ordered && !profile ? "ordered" : "unordered";
  const gapIsState =
    gap === "state" && model === "unordered" && !profile && distinct.some((cell) => cell.gap);
  const countsRegions =
    gap === "inapplicable" && model !== "steps" && !profile && distinct.some((cell) => cell.gap);
  const gapIsMissing = !gapIsState && (gap !== "inapplicable" || model === "steps" || profile);
  const isUnknown = (cell: CellStates): boolean =>
    cell.missing || (cell.gap && gapIsMissing) || (profile && cell.states.length > 1);

  const observed = [...new Set(distinct.flatMap((cell) => (isUnknown(cell) ? [] : cell.states)))];
  observed.sort((a, b) => a - b);
  if (observed.length === 0 && !steps) observed.push(0);
  let used = observed;
  if (steps) used = stepStates(character, steps, observed);
  else if (model === "ordered") used = range(observed[0], observed[observed.length - 1]);
  const symbols = steps ? [...steps.symbols] : used.map((state) => symbolsOf(character)[state]);
  if (gapIsState) symbols.push(GAP);

  const statesOf = (cell: CellStates): number[] => {
    if (isUnknown(cell)) return range(0, symbols.length - 1);
    const states = cell.states.map((state) => used.indexOf(state)).sort((a, b) => a - b);
    if (cell.gap && gapIsState) states.push(symbols.length - 1);
    return model === "ordered" && states.length > 1 ? range(states[0], states[states.length - 1]) : states;
  };
  const coded = new Map(distinct.map((cell) => [cell, statesOf(cell)]));
  return {
    position,
    weight: character.weight,
    model,
    symbols,
    states: cells.map((cell) => coded.get(cell) as number[]),
    mayBeGap: countsRegions ? cells.map((cell) => cell.gap || cell.missing) : undefined,
    costs: steps?.costs.map((row) => row.map((cost) => cost ?? Number.POSITIVE_INFINITY)),
  };
}

function scoredCells(matrix: Matrix, { position, symbols }: CodedCharacter): boolean[] {
  const gapIsState = symbols.includes(GAP);
  return matrix.taxa.map(({ cells }) => {
    const cell = cells[position];
    return typeof cell === "number" || (cell !== MISSING && (gapIsState || !cell.includes(GAP)));
  });
}

function describe(characters: readonly Character[]): string {
  return `${counted(characters.length, "character")} (${listed(characters.map(({ number }) => number))})`;
}

function reportContinuous(matrix: Matrix, criterion: Criterion, reporter: Reporter): void {
  const isActive = ({ kind, excluded }: Character): boolean => kind === "continuous" && !excluded;
  const characters = matrix.characters.filter(isActive);
  if (characters.length === 0) return;
  const { continuous } = scoringTerms(criterion);
  if (continuous === undefined) {
    const advice =
      criterion.criterion === "profile"
        ? "profile parsimony counts whole steps"
        : "to use them, give --continuous raw, or --continuous rescale to divide each by its range";
    reporter.warn(`left out of parsimony as continuous: ${describe(characters)}; ${advice}`);
    return;
  }
  if (continuous === "raw" && hasConcavity(criterion.criterion)) {
    reporter.notice(
      "the implied weight of a raw continuous character depends on its units; see --continuous rescale",
    );
  }
  const gapped = matrix.characters.filter(
    (character, position) => isActive(character) && matrix.taxa.some(({ cells }) => cells[position] === GAP),
  );
  if (gapped.length > 0 && criterion.gap !== "missing") {
    reporter.notice(
      `gaps count as missing in ${describe(gapped)}: continuous characters cannot use --gap ${criterion.gap}`,
    );
  }
}

function reportDepartures(
  matrix: Matrix,
  coded: CodedCharacter[],
  criterion: Criterion,
  reporter: Reporter,
): void {
  const active = matrix.characters.filter((character) => !character.excluded);
  const profile = criterion.criterion === "profile";
  const typed = active.filter(
    (character) => character.kind === "discrete" && (character.ordered || character.steps),
  );
  if (profile && typed.length > 0) {
    reporter.warn(
      `profile parsimony knows no ordering or step matrices, so treats as unordered ${describe(typed)}`,
    );
  }
  if (criterion.gap === "missing") return;
  const gapsAsMissing = coded
    .filter(({ model }) => profile || model === "steps" || (model === "ordered" && criterion.gap === "state"))
    .filter(({ position }) => columnStates(matrix, position).some((cell) => cell.gap))
    .map(({ position }) => matrix.characters[position]);
  if (gapsAsMissing.length === 0) return;
  const kinds = criterion.gap === "state" ? "ordered characters and step matrices" : "step matrices";
  reporter.notice(
    `gaps count as missing in ${describe(gapsAsMissing)}: ` +
      `${profile ? "profile parsimony" : kinds} cannot use --gap ${criterion.gap}`,
  );
}

/** The characters that parsimony scores: those not excluded, and the continuous ones only if the criterion says so. */
export function codeMatrix(
  matrix: Matrix,
  criterion: Criterion,
  reporter = silentReporter,
): CodedCharacter[] {
  const { continuous } = scoringTerms(criterion);
  const coded = matrix.characters.flatMap(({ kind, excluded, weight }, position): CodedCharacter | [] => {
    if (excluded) return [];
    if (kind === "discrete") return codeCharacter(matrix, position, criterion);
    if (continuous === undefined) return [];
    return {
      position,
      weight,
      model: "continuous",
      ...codeContinuous(matrix, position, continuous === "rescale"),
    };
  });
  if (criterion.criterion === "extended") {
    for (const character of coded) character.scored = scoredCells(matrix, character);
  }
  reportContinuous(matrix, criterion, reporter);
  reportDepartures(matrix, coded, criterion, reporter);
  return coded;
}
