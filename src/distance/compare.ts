// Sends each position, and each cell, down the fastest path that is exact for it.
import { hasFewDifferences, maskContribution } from "./bit-parallel.js";
import { type Hierarchy, hierarchyContribution } from "./hierarchy.js";
import { difference, type Position, type Reading } from "./readings.js";
import { type Contribution, type Measure, Tally } from "./tally.js";

/** Ordered positions one at a time, for measurements and the like. Cells with several states are left out. */
function numberContribution(positions: readonly Position[], rows: number, measure: Measure): Contribution {
  const width = positions.length;
  // An incomparable cell is multiplied by 0, since a branch on it could not be predicted.
  const cells = new Float64Array(2 * rows * width);
  positions.forEach(({ readings }, place) => {
    readings.forEach((reading, row) => {
      if (typeof reading !== "number") return;
      cells[2 * (row * width + place)] = reading;
      cells[2 * (row * width + place) + 1] = 1;
    });
  });
  const factors = Float64Array.from(positions, measure.factor);
  const sizes = Float64Array.from(positions, measure.size);
  const summed = measure.gather === "sum";
  const squared = measure.gather === "squares";
  return (row, tally) => {
    for (let other = 0, theirs = 0; other <= row; other++) {
      let count = 0;
      let size = 0;
      let total = tally.total[other];
      for (let place = 0, ours = 2 * row * width; place < width; place++, ours += 2, theirs += 2) {
        const both = cells[ours + 1] * cells[theirs + 1];
        const apart = both * Math.abs(cells[ours] - cells[theirs]);
        count += both;
        size += both * sizes[place];
        if (summed) total += factors[place] * apart;
        else if (squared) total += factors[place] * apart * apart;
        else if (apart > total) total = apart;
      }
      tally.count[other] += count;
      tally.size[other] += size;
      tally.total[other] = total;
    }
  };
}

function isSet(reading: Reading): boolean {
  return typeof reading === "object" && reading !== null;
}

/** The pairs at one position that `numberContribution` left out. */
function setContribution(position: Position, measure: Measure): Contribution {
  const { readings, ordered } = position;
  const rowsWithSets = [...readings.keys()].filter((row) => isSet(readings[row]));
  const factor = measure.factor(position);
  const size = measure.size(position);
  return (row, tally) => {
    const own = readings[row];
    if (own === null) return;
    const everyRow = isSet(own);
    for (let index = 0, end = everyRow ? row + 1 : rowsWithSets.length; index < end; index++) {
      const other = everyRow ? index : rowsWithSets[index];
      if (other > row) break;
      tally.add(other, difference(own, readings[other], ordered), factor, size);
    }
  };
}

function contributionsOf(positions: readonly Position[], rows: number, measure: Measure): Contribution[] {
  const discrete: Position[] = [];
  const measured: Position[] = [];
  for (const position of positions) (hasFewDifferences(position) ? discrete : measured).push(position);
  return [
    maskContribution(discrete, rows, measure),
    ...(measured.length > 0 ? [numberContribution(measured, rows, measure)] : []),
    ...measured
      .filter(({ readings }) => readings.some(isSet))
      .map((position) => setContribution(position, measure)),
  ];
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
