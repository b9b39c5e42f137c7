// What a cell of a matrix is, and what its text means.

/**
 * A state's symbol, "?" (missing), "-" (inapplicable), symbols joined by "&" (all seen) or "/" (one of them),
 * or a number for a continuous character.
 */
export type Cell = string | number;

export const MISSING = "?";
export const GAP = "-";
export const STANDARD_SYMBOLS = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
export const MAX_STATES = STANDARD_SYMBOLS.length;

/** A discrete cell taken apart. */
export interface CellStates {
  /** Positions in the character's symbol list, ascending. Empty for "?" and "-". */
  readonly states: readonly number[];
  /** The cell is, or may be, inapplicable: "-" or "-/1". */
  readonly gap: boolean;
  readonly missing: boolean;
  /** Joined by "&". */
  readonly polymorphic: boolean;
}

function takeApart(cell: string, symbols: string): CellStates | undefined {
  if (cell === MISSING) return { states: [], gap: false, missing: true, polymorphic: false };
  const joiner = cell[1];
  if (cell.length % 2 === 0 || (joiner !== undefined && joiner !== "&" && joiner !== "/")) return undefined;
  const states = new Set<number>();
  let gap = false;
  for (let at = 0; at < cell.length; at += 2) {
    if (at > 0 && cell[at - 1] !== joiner) return undefined;
    if (cell[at] === GAP) gap = true;
    else states.add(symbols.indexOf(cell[at]));
  }
  if (states.has(-1)) return undefined;
  return { states: [...states].sort((a, b) => a - b), gap, missing: false, polymorphic: joiner === "&" };
}

// A matrix has millions of cells but few distinct ones.
const takenApart = new Map<string, Map<string, CellStates>>();

/** The states of a discrete cell, or undefined if it is not made of `symbols`. */
export function parseCell(cell: Cell, symbols: string): CellStates | undefined {
  if (typeof cell !== "string") return undefined;
  let known = takenApart.get(symbols);
  if (known === undefined) {
    known = new Map();
    takenApart.set(symbols, known);
  }
  let parsed = known.get(cell);
  if (parsed === undefined) {
    parsed = takeApart(cell, symbols);
    if (parsed !== undefined) known.set(cell, parsed);
  }
  return parsed;
}

/** The inverse of `parseCell`: the gap first, then the states in the order of the symbol list. */
export function formatCell({ states, gap, missing, polymorphic }: CellStates, symbols: string): string {
  if (missing) return MISSING;
  const parts = states.map((state) => symbols[state]);
  return (gap ? [GAP, ...parts] : parts).join(polymorphic ? "&" : "/");
}
