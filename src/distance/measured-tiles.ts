// Compares many rows of measurements on the kernel. src/kernel/distance/differences.ts describes the layout.
import { kernelWithAreas } from "./kernel.js";
import { ANY_STATE, type Position } from "./readings.js";
import type { Contribution, Measure } from "./tally.js";

const WORD = 64;
const TILE_ROWS = 12;
/** The rows whose totals are made in one pass over the values. */
const BLOCK_ROWS = 4 * TILE_ROWS;
const SUMS_PER_WORD = 8 * 256;

/** The factor goes into the values, as f · |x − y| = |f · x − f · y|. Taking off the least value first saves digits. */
function scalingOf(position: Position, measure: Measure): { origin: number; scale: number } {
  const factor = measure.gather === "largest" ? 1 : measure.factor(position);
  const scale = measure.gather === "squares" ? Math.sqrt(factor) : factor;
  return { origin: scale === 1 ? 0 : position.least, scale };
}

/** `bits` has a word for each row's numbers, and after those a word for each row's comparable cells. */
function layOutPosition(
  position: Position,
  measure: Measure,
  bit: number,
  values: Float64Array,
  bits: Int32Array,
): void {
  const { readings, isComplete } = position;
  const { origin, scale } = scalingOf(position, measure);
  for (let row = 0; row < readings.length; row++) {
    const reading = readings[row];
    const lane = row % TILE_ROWS;
    const isNumber = typeof reading === "number";
    values[(row - lane) * WORD + bit * TILE_ROWS + lane] = isNumber ? scale * (reading - origin) : Number.NaN;
    if (isNumber) bits[2 * row + (bit >> 5)] |= 1 << (bit & 31);
    if (!isComplete && (isNumber || reading === ANY_STATE))
      bits[2 * (readings.length + row) + (bit >> 5)] |= 1 << (bit & 31);
  }
}

/** Each subset of a byte's positions is a smaller subset and its highest position. */
function addSubsetSums(sums: Float64Array, place: number, size: number): void {
  const [start, highest] = [256 * (place >> 3), 1 << (place & 7)];
  for (let subset = 0; subset < highest; subset++)
    sums[start + highest + subset] = sums[start + subset] + size;
}

/** For the pairs of cells that are numbers or match anything. Undefined if the kernel cannot have the memory. */
export function tiledContribution(
  positions: readonly Position[],
  rows: number,
  measure: Measure,
): Contribution | undefined {
  const words = Math.ceil(positions.length / WORD);
  const stride = TILE_ROWS * Math.ceil(rows / TILE_ROWS);
  const lengths = [
    words * WORD * stride,
    2 * words * rows,
    words * SUMS_PER_WORD,
    BLOCK_ROWS * stride,
    rows,
    rows,
  ];
  const loaded = kernelWithAreas(lengths.map((length) => 8 * length));
  if (loaded === undefined) return undefined;
  const { kernel, starts } = loaded;
  const { buffer } = kernel.memory;
  const [values, known, sums, totals, sizes] = starts.map(
    (start, area) => new Float64Array(buffer, start, lengths[area]),
  );
  const counts = new Uint32Array(buffer, starts[5], rows);
  const valuesOf = (word: number): number => values.byteOffset + 8 * word * WORD * stride;
  const knownOf = (word: number): number => known.byteOffset + 16 * word * rows;
  // Every pair shares the positions that have no gap, so those come last and need no counting.
  const whole = positions.filter(({ isComplete }) => isComplete);
  const gapped = positions.filter(({ isComplete }) => !isComplete);
  const wholeSize = whole.reduce((sum, position) => sum + measure.size(position), 0);
  [...gapped, ...whole].forEach((position, place) => {
    const word = Math.floor(place / WORD);
    layOutPosition(
      position,
      measure,
      place % WORD,
      values.subarray(word * WORD * stride),
      new Int32Array(buffer, knownOf(word), 4 * rows),
    );
    addSubsetSums(sums, place, measure.size(position));
  });

  const compare = { sum: kernel.addSums, squares: kernel.addSquares, largest: kernel.addLargest }[
    measure.gather
  ];
  let blockStart = -1;
  return (row, tally) => {
    const first = row - (row % BLOCK_ROWS);
    if (first !== blockStart) {
      blockStart = first;
      totals.fill(0);
      for (let word = 0; word < words; word++)
        compare(
          valuesOf(word),
          knownOf(word),
          first,
          Math.min(rows, first + BLOCK_ROWS),
          totals.byteOffset,
          stride,
        );
    }
    for (let other = 0; other <= row; other++) {
      counts[other] = tally.count[other] + whole.length;
      sizes[other] = tally.size[other] + wholeSize;
    }
    for (let word = 0; word < Math.ceil(gapped.length / WORD); word++) {
      const subsetSums = sums.byteOffset + 8 * word * SUMS_PER_WORD;
      kernel.addSizes(knownOf(word) + 8 * rows, subsetSums, row, counts.byteOffset, sizes.byteOffset);
    }
    tally.count.set(counts.subarray(0, row + 1));
    tally.size.set(sizes.subarray(0, row + 1));
    const { total } = tally;
    const own = totals.subarray((row - first) * stride);
    if (measure.gather === "largest")
      for (let other = 0; other <= row; other++) total[other] = Math.max(total[other], own[other]);
    else for (let other = 0; other <= row; other++) total[other] += own[other];
  };
}
