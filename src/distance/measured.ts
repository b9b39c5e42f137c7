// Ordered positions with too many differences for masks, such as continuous characters, by plain arithmetic.
import { tiledContribution } from "./measured-tiles.js";
import { ANY_STATE, difference, type Position, type Reading } from "./readings.js";
import type { Contribution, Measure, Tally } from "./tally.js";

/** Fewer comparisons of cells are done before the kernel would have loaded. */
const LEAST_KERNEL_WORK = 2e6;

/** Row after row. An incomparable cell is multiplied by 0, since a branch on it could not be predicted. */
interface Numbers {
  width: number;
  values: Float64Array;
  known: Uint8Array;
  factors: Float64Array;
  sizes: Float64Array;
}

function numbersOf(positions: readonly Position[], rows: number, measure: Measure): Numbers {
  const width = positions.length;
  const values = new Float64Array(rows * width);
  const known = new Uint8Array(rows * width);
  positions.forEach(({ readings }, place) => {
    readings.forEach((reading, row) => {
      if (typeof reading !== "number") return;
      values[row * width + place] = reading;
      known[row * width + place] = 1;
    });
  });
  const factors = Float64Array.from(positions, measure.factor);
  return { width, values, known, factors, sizes: Float64Array.from(positions, measure.size) };
}

function addPair(
  { width, values, known, factors, sizes }: Numbers,
  row: number,
  other: number,
  tally: Tally,
): void {
  const summed = tally.gather === "sum";
  const squared = tally.gather === "squares";
  let count = 0;
  let size = tally.size[other];
  let total = tally.total[other];
  for (let place = 0, ours = row * width, theirs = other * width; place < width; place++, ours++, theirs++) {
    const both = known[ours] & known[theirs];
    const apart = both * Math.abs(values[ours] - values[theirs]);
    count += both;
    size += both * sizes[place];
    if (summed) total += factors[place] * apart;
    else if (squared) total += factors[place] * apart * apart;
    else if (apart > total) total = apart;
  }
  tally.count[other] += count;
  tally.size[other] = size;
  tally.total[other] = total;
}

function pairContribution(positions: readonly Position[], rows: number, measure: Measure): Contribution {
  const numbers = numbersOf(positions, rows, measure);
  return (row, tally) => {
    for (let other = 0; other <= row; other++) addPair(numbers, row, other, tally);
  };
}

function isSet(reading: Reading): boolean {
  return typeof reading === "object" && reading !== null;
}

function isSetOfSome(reading: Reading): boolean {
  return isSet(reading) && reading !== ANY_STATE;
}

/** The pairs at one position that have a cell of several states, which the arithmetic has left out. */
function setContribution(position: Position, measure: Measure, isLeftOut: typeof isSet): Contribution {
  const { readings, ordered } = position;
  const rowsWithSets = [...readings.keys()].filter((row) => isLeftOut(readings[row]));
  const factor = measure.factor(position);
  const size = measure.size(position);
  return (row, tally) => {
    const own = readings[row];
    if (own === null) return;
    const everyRow = isLeftOut(own);
    for (let index = 0, end = everyRow ? row + 1 : rowsWithSets.length; index < end; index++) {
      const other = everyRow ? index : rowsWithSets[index];
      if (other > row) break;
      tally.add(other, difference(own, readings[other], ordered), factor, size);
    }
  };
}

export function measuredContributions(
  positions: readonly Position[],
  rows: number,
  measure: Measure,
): Contribution[] {
  if (positions.length === 0) return [];
  const isLarge = (rows * rows * positions.length) / 2 >= LEAST_KERNEL_WORK;
  const tiled = isLarge ? tiledContribution(positions, rows, measure) : undefined;
  const isLeftOut = tiled ? isSetOfSome : isSet;
  const withSets = positions.filter(({ hasSets, readings }) => hasSets && readings.some(isLeftOut));
  return [
    tiled ?? pairContribution(positions, rows, measure),
    ...withSets.map((position) => setContribution(position, measure, isLeftOut)),
  ];
}
