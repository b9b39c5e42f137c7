// Turns characters and groups into the kernel's lanes.
import type { CodedCharacter } from "../../characters/coding.js";

/** One of the distinct cells of a lane. */
export interface LaneCell {
  states: readonly number[];
  mayBeGap: boolean;
}

/** One bit position in the kernel: an unordered character, or one threshold of an ordered one. */
export interface Lane {
  stateCount: number;
  cells: LaneCell[];
  /** For each taxon, its place in `cells`. */
  cellOfTaxon: Uint16Array;
  /** Needs a gap block. */
  hasRegions: boolean;
  /** The one lane of its character that charges for extra regions. */
  chargesRegions: boolean;
  /** How many steps it could have beyond its least. */
  spread: number;
}

/** A character's length is that of its lanes, plus `constant`. */
export interface LaneCharacter {
  lanes: Lane[];
  constant: number;
}

interface Column {
  cells: LaneCell[];
  counts: number[];
  cellOfTaxon: Uint16Array;
}

function columnOf({ states, mayBeGap }: CodedCharacter): Column {
  const column: Column = { cells: [], counts: [], cellOfTaxon: new Uint16Array(states.length) };
  const places = new Map<readonly number[], number>();
  for (let taxon = 0; taxon < states.length; taxon++) {
    let place = places.get(states[taxon]);
    if (place === undefined) {
      place = column.cells.push({ states: states[taxon], mayBeGap: mayBeGap?.[taxon] ?? false }) - 1;
      column.counts.push(0);
      places.set(states[taxon], place);
    }
    column.counts[place]++;
    column.cellOfTaxon[taxon] = place;
  }
  return column;
}

function countWhere({ cells, counts }: Column, holds: (cell: LaneCell) => boolean): number {
  return cells.reduce((sum, cell, place) => sum + (holds(cell) ? counts[place] : 0), 0);
}

/** It takes three gaps to part two regions, so with fewer they act as missing, unless a cell such as -/1 is near. */
function needsRegions(column: Column, stateCount: number): boolean {
  const gaps = countWhere(column, (cell) => cell.states.length === 0);
  const isPartial = ({ states, mayBeGap }: LaneCell): boolean => mayBeGap && states.length % stateCount !== 0;
  return gaps > 2 || (gaps > 0 && column.cells.some(isPartial));
}

/** Additive binary coding: whether a cell lies below the threshold (0), at or above it (1), or may do either. */
function atThreshold(column: Column, threshold: number): Column {
  const cells = column.cells.map(({ states, mayBeGap }) => ({
    states: [...new Set(states.map((state) => Number(state >= threshold)))],
    mayBeGap,
  }));
  return { ...column, cells };
}

function plainLane(column: Column, stateCount: number, keepSingletons: boolean): LaneCharacter {
  const isUnknown = ({ states }: LaneCell): boolean => states.length % stateCount === 0;
  const possible = new Array<number>(stateCount).fill(0);
  const certain = new Array<number>(stateCount).fill(0);
  let known = 0;
  column.cells.forEach((cell, place) => {
    if (isUnknown(cell)) return;
    known += column.counts[place];
    for (const state of cell.states) possible[state] += column.counts[place];
    if (cell.states.length === 1) certain[cell.states[0]] += column.counts[place];
  });
  const least = Math.max(0, certain.filter((count) => count > 0).length - 1);
  const most = known - Math.max(...possible);
  if (most === 0 || (most === least && !keepSingletons)) return { lanes: [], constant: most };

  // A state that one taxon alone can have costs one step on every tree, and then needs no plane.
  const isSingleton = (state: number): boolean =>
    !keepSingletons && certain[state] === 1 && possible[state] === 1;
  const kept = possible.flatMap((count, state) => (count > 0 && !isSingleton(state) ? [state] : []));
  const cells = column.cells.map((cell) => ({
    states: (isUnknown(cell) || isSingleton(cell.states[0]) ? kept : cell.states).map((state) =>
      kept.indexOf(state),
    ),
    mayBeGap: false,
  }));
  const { cellOfTaxon } = column;
  return {
    lanes: [
      {
        stateCount: kept.length,
        cells,
        cellOfTaxon,
        hasRegions: false,
        chargesRegions: false,
        spread: most - least,
      },
    ],
    constant: possible.filter((_, state) => isSingleton(state)).length,
  };
}

/** `keepSingletons` keeps what costs the same on every tree, for those who ask where its steps may lie. */
export function lanesOf(character: CodedCharacter, keepSingletons: boolean): LaneCharacter {
  const column = columnOf(character);
  const states = character.symbols.length;
  const byThreshold = character.model === "ordered" && states > 2;
  const columns = byThreshold
    ? character.symbols.slice(1).map((_, below) => atThreshold(column, below + 1))
    : [column];
  const stateCount = byThreshold ? 2 : states;
  if (!needsRegions(column, states)) {
    const parts = columns.map((part) => plainLane(part, stateCount, keepSingletons));
    return {
      lanes: parts.flatMap(({ lanes }) => lanes),
      constant: parts.reduce((sum, part) => sum + part.constant, 0),
    };
  }
  const applicable = countWhere(column, (cell) => !cell.mayBeGap);
  if (applicable === 0) return { lanes: [], constant: 0 };
  const lanes = columns.map(({ cells, cellOfTaxon }, index) => ({
    stateCount,
    cells,
    cellOfTaxon,
    hasRegions: true,
    chargesRegions: index === 0,
    spread: applicable >> 1,
  }));
  return { lanes, constant: 0 };
}

/** A group that trees must have: `inside` and `outside` are taxa, and the rest may go anywhere. */
export interface RequiredGroup {
  inside: readonly number[];
  outside: readonly number[];
}

export function constraintLane({ inside, outside }: RequiredGroup, taxonCount: number): Lane {
  const cellOfTaxon = new Uint16Array(taxonCount).fill(2);
  for (const taxon of inside) cellOfTaxon[taxon] = 0;
  for (const taxon of outside) cellOfTaxon[taxon] = 1;
  const cells = [[0], [1], [0, 1]].map((states) => ({ states, mayBeGap: false }));
  return { stateCount: 2, cells, cellOfTaxon, hasRegions: false, chargesRegions: false, spread: 0 };
}
