// Sends each position, and each cell, down the fastest path that is exact for it.
import { bitContributions, isAveraged, type Packable, packable } from "./bit-planes.js";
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

/** The pairs at one position that a faster path left out, because either cell `isLeftOut`. */
function leftOverContributions(
  position: Position,
  isLeftOut: (reading: Reading) => boolean,
  measure: Measure,
): Contribution[] {
  const { readings, ordered } = position;
  const leftOut: number[] = [];
  for (let row = 0; row < readings.length; row++) if (isLeftOut(readings[row])) leftOut.push(row);
  if (leftOut.length === 0) return [];
  const factor = measure.factor(position);
  const size = measure.size(position);
  const contribution: Contribution = (row, tally) => {
    const own = readings[row];
    if (own === null) return;
    const everyRow = isLeftOut(own);
    for (let index = 0, end = everyRow ? row + 1 : leftOut.length; index < end; index++) {
      const other = everyRow ? index : leftOut[index];
      if (other > row) break;
      tally.add(other, difference(own, readings[other], ordered), factor, size);
    }
  };
  return [contribution];
}

function isSet(reading: Reading): boolean {
  return typeof reading === "object" && reading !== null;
}

function contributionsOf(positions: readonly Position[], rows: number, measure: Measure): Contribution[] {
  const blocks = new Map<string, Packable[]>();
  const numbers: Position[] = [];
  const leftOvers: Contribution[] = [];
  for (const position of positions) {
    const packed = packable(position);
    if (packed !== undefined) {
      const key = [measure.factor(position), measure.size(position), packed.levels].join();
      if (blocks.get(key)?.push(packed) === undefined) blocks.set(key, [packed]);
    } else if (position.ordered) numbers.push(position);
    const isLeftOut = packed !== undefined ? isAveraged : position.ordered ? isSet : () => true;
    leftOvers.push(...leftOverContributions(position, isLeftOut, measure));
  }
  return [
    ...[...blocks.values()].flatMap((members) => bitContributions(members, measure)),
    ...(numbers.length > 0 ? [numberContribution(numbers, rows, measure)] : []),
    ...leftOvers,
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
