// Tells which characters can bear on a tree.
import type { Cell, CellStates } from "./cells.js";
import { columnStates, type Matrix } from "./matrix.js";

/** No question asked here depends on how far past four a count goes. */
const ENOUGH_COPIES = 4;

/** The character's cells, with few copies of each. */
function sampledCells(matrix: Matrix, position: number): CellStates[] {
  const copies = new Map<Cell, number>();
  const taxa = matrix.taxa.filter(({ cells }) => {
    const count = copies.get(cells[position]) ?? 0;
    if (count < ENOUGH_COPIES) copies.set(cells[position], count + 1);
    return count < ENOUGH_COPIES;
  });
  return columnStates({ ...matrix, taxa }, position);
}

function measurements(matrix: Matrix, position: number): number[] {
  return matrix.taxa.map((taxon) => taxon.cells[position]).filter((cell) => typeof cell === "number");
}

/** Whether two taxa have different cells, "?" and "-" aside, or one has several states at once. */
export function isVariable(matrix: Matrix, position: number): boolean {
  if (matrix.characters[position].kind === "continuous")
    return new Set(measurements(matrix, position)).size > 1;
  const cells = sampledCells(matrix, position).filter((cell) => cell.states.length > 0);
  if (cells.some((cell) => cell.polymorphic && cell.states.length > 1)) return true;
  // Uncertain cells vary only if no one state fits them all.
  return (
    cells.length > 0 && !cells[0].states.some((state) => cells.every((cell) => cell.states.includes(state)))
  );
}

/** On a line, each gap between states is a two-state character, which needs two taxa wholly on each side. */
function rangesAreInformative(lows: number[], highs: number[]): boolean {
  return lows.length >= 4 && highs.sort((a, b) => a - b)[1] < lows.sort((a, b) => b - a)[1];
}

/**
 * Giving every inner node one common state costs a step for each cell that lacks it. No tree does better if those
 * cells, and one that has the state, share no state with each other.
 */
function setsAreInformative(sets: readonly (readonly number[])[]): boolean {
  if (sets.length < 4) return false;
  return ![...new Set(sets.flat())].some((common) => {
    const others = sets.filter((set) => !set.includes(common)).flat();
    const rare = new Set(others);
    return rare.size === others.length && sets.some((set) => !set.some((state) => rare.has(state)));
  });
}

const GAP_STATE = -1;

function withGapsMissing(cells: readonly CellStates[], ordered: boolean): boolean {
  const sets = cells.filter((cell) => !cell.missing && !cell.gap).map((cell) => cell.states);
  if (!ordered) return setsAreInformative(sets);
  return rangesAreInformative(
    sets.map((set) => set[0]),
    sets.map((set) => set[set.length - 1]),
  );
}

/** Gaps can split the applicable taxa into regions, or be a state; and "-/1" is then no longer missing. */
function withGapsCounted(cells: readonly CellStates[], ordered: boolean): boolean {
  const known = cells.filter((cell) => !cell.missing);
  const gaps = known.filter((cell) => cell.gap).length;
  if (gaps === 0 || known.length < 4) return false;
  const real = known.filter((cell) => cell.states.length > 0);
  if (real.length < 2) return false;
  if (gaps >= 2) return true;
  if (
    ordered &&
    withGapsMissing(
      real.map((cell) => ({ ...cell, gap: false })),
      true,
    )
  )
    return true;
  return (
    !ordered &&
    setsAreInformative(known.map((cell) => (cell.gap ? [GAP_STATE, ...cell.states] : cell.states)))
  );
}

/**
 * False only if the character has the same length on every binary tree, under any treatment of gaps, or with
 * `gap: "missing"` under that one. Where that is hard to decide (step matrices, overlapping multi-state cells),
 * the character counts as informative.
 */
export function isInformative(matrix: Matrix, position: number, gap: "any" | "missing" = "any"): boolean {
  const character = matrix.characters[position];
  if (character.kind === "continuous") {
    const values = measurements(matrix, position);
    return rangesAreInformative(values, [...values]);
  }
  const cells = sampledCells(matrix, position);
  if (character.steps === undefined) {
    return (
      withGapsMissing(cells, character.ordered) ||
      (gap === "any" && withGapsCounted(cells, character.ordered))
    );
  }
  // Under a step matrix even one odd taxon can cost more in one place than in another.
  const sets = cells.filter((cell) => !cell.missing && !cell.gap).map((cell) => cell.states);
  const staysFree = character.steps.costs.every((row, state) => row[state] === 0);
  return (
    !staysFree || (sets.length > 1 && !sets[0].some((state) => sets.every((set) => set.includes(state))))
  );
}
