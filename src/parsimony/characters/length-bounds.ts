// Bounds a character's length over all trees.

import { roundScore } from "../criterion.js";
import type { CodedCharacter } from "./coding.js";
import { intervalsOf, joinIntervals, leastTicks } from "./continuous.js";
import { fewestStates } from "./hitting-set.js";
import { leastSteps } from "./least-steps.js";

type Cell = readonly number[];

/** The character as it is on some of the taxa, given by their rows. */
export function onTaxa(character: CodedCharacter, rows: readonly number[]): CodedCharacter {
  const { states, mayBeGap, scored } = character;
  return {
    ...character,
    states: rows.map((row) => states[row]),
    mayBeGap: mayBeGap && rows.map((row) => mayBeGap[row]),
    scored: scored && rows.map((row) => scored[row]),
  };
}

/** Gaps keep regions apart only where they outnumber them, since a tie counts as applicable. */
function mostRegions({ states, mayBeGap }: CodedCharacter): number {
  if (mayBeGap === undefined) return 1;
  const gaps = states.filter((cell) => cell.length === 0).length;
  return Math.max(1, Math.min(gaps - 1, mayBeGap.filter((may) => !may).length));
}

/** Walks up the states, meeting every cell. A new region costs one step, however many states it leaps. */
function leastOrdered(cells: readonly Cell[], stateCount: number, regions: number): number {
  // The highest state at which a walk may resume after leaving `state`, without missing a cell.
  const resumeBy = (state: number): number =>
    cells.reduce((by, cell) => (cell[0] > state ? Math.min(by, cell[cell.length - 1]) : by), Infinity);
  const start = resumeBy(-1);
  const finish = cells.reduce((highest, cell) => Math.max(highest, cell[0]), 0);
  if (regions === 1 || finish <= start) return Math.max(0, finish - start);

  const limits = Array.from({ length: stateCount }, (_, state) => Math.min(resumeBy(state), stateCount - 1));
  let costs = limits.map((_, state) => Math.max(0, state - start));
  for (let region = 2; region <= Math.min(regions, stateCount); region++) {
    const next = [...costs];
    costs.forEach((cost, from) => {
      for (let to = from + 1; to < stateCount; to++) {
        next[to] = Math.min(next[to], cost + 1 + Math.max(0, to - limits[from]));
      }
    });
    costs = next;
  }
  return Math.min(...costs.slice(finish));
}

/** The length of the character on the tree that suits it best. Cells that may be a gap need not be met. */
export function leastLength(character: CodedCharacter): number {
  const { states, mayBeGap, symbols, costs, ruler } = character;
  if (ruler) return roundScore(leastTicks(intervalsOf(character, ruler)) / ruler.ticksPerStep);
  const cells = [...new Set(mayBeGap ? states.filter((_, row) => !mayBeGap[row]) : states)];
  if (cells.length === 0) return 0;
  if (costs !== undefined) return roundScore(leastSteps(cells, costs));
  if (character.model === "ordered") return leastOrdered(cells, symbols.length, mostRegions(character));
  return fewestStates(cells) - 1;
}

function costToCell({ model, costs }: CodedCharacter, state: number, cell: Cell): number {
  if (costs !== undefined) return Math.min(...cell.map((to) => costs[state][to]));
  if (model === "ordered") return Math.max(0, cell[0] - state, state - cell[cell.length - 1]);
  return cell.includes(state) ? 0 : 1;
}

/**
 * A length that no tree exceeds: that of a bush, plus a step for each further region that gaps could cut off
 * without saving one. Infinity if a step matrix forbids the bush.
 */
export function greatestLength(character: CodedCharacter): number {
  const { states, mayBeGap, symbols, model, ruler } = character;
  if (ruler) return roundScore(joinIntervals(intervalsOf(character, ruler)).ticks / ruler.ticksPerStep);
  const tally = new Map<Cell, number>();
  states.forEach((cell, row) => {
    const saysNothing = cell.length === 0 || (mayBeGap?.[row] && cell.length === symbols.length);
    if (!saysNothing) tally.set(cell, (tally.get(cell) ?? 0) + 1);
  });
  const regions = mostRegions(character);
  const withCentre = (centre: number): number => {
    let [bush, at, below, above] = [0, 0, 0, 0];
    for (const [cell, count] of tally) {
      const cost = costToCell(character, centre, cell);
      bush += count * cost;
      if (cost === 0) at += count;
      else if (cell[0] < centre) below += count;
      else above += count;
    }
    const regionsAtCentre = at + (model === "ordered" ? Math.min(below, above) : 0);
    return bush + Math.max(0, Math.min(regions, regionsAtCentre) - 1);
  };
  return roundScore(Math.min(...symbols.map((_, centre) => withCentre(centre))));
}
