// Sends each position down the fastest path that is exact for it.
import { hasFewDifferences, maskContribution } from "./bit-parallel.js";
import { type Hierarchy, hierarchyContribution } from "./hierarchy.js";
import { measuredContributions } from "./measured.js";
import type { Position } from "./readings.js";
import { type Contribution, type Measure, Tally } from "./tally.js";

function contributionsOf(positions: readonly Position[], rows: number, measure: Measure): Contribution[] {
  const discrete: Position[] = [];
  const measured: Position[] = [];
  for (const position of positions) (hasFewDifferences(position) ? discrete : measured).push(position);
  return [maskContribution(discrete, rows, measure), ...measuredContributions(measured, rows, measure)];
}

/** Gives the tally of any row against rows 0 to itself. Each call overwrites the last one's result. */
export function rowComparer(
  hierarchies: readonly Hierarchy[],
  rows: number,
  measure: Measure,
): (row: number) => Tally {
  const lone = hierarchies
    .filter(({ dependents }) => dependents.length === 0)
    .map(({ position }) => position);
  const nested = hierarchies.filter(({ dependents }) => dependents.length > 0);
  const contributions = [
    ...contributionsOf(lone, rows, measure),
    ...nested.map((hierarchy) => hierarchyContribution(hierarchy, measure)),
  ];
  const tally = new Tally(rows, measure.gather);
  return (row) => {
    tally.clear();
    for (const contribute of contributions) contribute(row, tally);
    return tally;
  };
}
