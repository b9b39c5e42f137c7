// Rows of cells in typed arrays, and the two ways out of them: as cells, and straight to JSON bytes.
import { type Cell, MAX_STATES, MISSING, STANDARD_SYMBOLS } from "../model/cells.js";

/** States with `MAX_STATES` for a missing cell, or measurements with NaN. */
export type PackedCells = Uint8Array | Float64Array;

export function missingCode(cells: PackedCells): number {
  return cells instanceof Uint8Array ? MAX_STATES : Number.NaN;
}

const SYMBOLS = STANDARD_SYMBOLS + MISSING;
const code = (letter: string): number => letter.charCodeAt(0);
const [MINUS, POINT, ZERO, COMMA] = [..."-.0,"].map(code);

// Measurements are written to this many decimals, with more for those below 1 so as to keep as many digits.
const DECIMALS = 10;
// The range in which those digits fit a double's 15 and JavaScript writes no exponent.
const SMALLEST_ROUNDED = 1e-6;
const LARGEST_ROUNDED = 1e5;
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
const LONGEST_CELL = 26;

function decimalsFor(size: number): number {
  let decimals = DECIMALS;
  for (let scaled = size; scaled < 0.1; scaled *= 10) decimals++;
  return decimals;
}

function roundedMeasurement(value: number): number {
  const size = Math.abs(value);
  if (!(size >= SMALLEST_ROUNDED && size < LARGEST_ROUNDED)) return value;
  const scale = POWERS_OF_TEN[decimalsFor(size)];
  return (Math.sign(value) * Math.floor(size * scale + 0.5)) / scale;
}

export function unpackCells(cells: PackedCells): Cell[] {
  if (cells instanceof Uint8Array) return Array.from(cells, (state) => SYMBOLS[state]);
  return Array.from(cells, (value) => (Number.isNaN(value) ? MISSING : roundedMeasurement(value)));
}

/** The four bytes of `"0",` and its like, as little-endian words. */
const STATE_WORDS = Uint32Array.from(SYMBOLS, (symbol) => Buffer.from(`"${symbol}",`).readUInt32LE());

function writeStates(states: Uint8Array, bytes: Buffer, start: number): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset + start);
  for (let at = 0; at < states.length; at++) view.setUint32(4 * at, STATE_WORDS[states[at]], true);
  return start + 4 * states.length;
}

/** Writes `count` digits of a 31-bit number, the last just before `end`. */
function writeDigits(number: number, count: number, bytes: Buffer, end: number): void {
  let rest = number | 0;
  for (let at = end - 1; at >= end - count; at--) {
    const tens = (rest / 10) | 0;
    bytes[at] = ZERO + rest - 10 * tens;
    rest = tens;
  }
}

function writeMeasurements(values: Float64Array, bytes: Buffer, start: number): number {
  let at = start;
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    const size = Math.abs(value);
    if (size >= SMALLEST_ROUNDED && size < LARGEST_ROUNDED) {
      const decimals = decimalsFor(size);
      const scale = POWERS_OF_TEN[decimals];
      const digits = Math.floor(size * scale + 0.5);
      const whole = Math.floor(digits / scale) | 0;
      const fraction = digits - whole * scale;
      const upper = Math.floor(fraction / 1e5);
      bytes[at] = MINUS;
      at += Number(value < 0);
      let width = 1;
      while (whole >= POWERS_OF_TEN[width]) width++;
      at += width;
      writeDigits(whole, width, bytes, at);
      bytes[at] = POINT;
      at += 1 + decimals;
      writeDigits(fraction - upper * 1e5, 5, bytes, at);
      writeDigits(upper, decimals - 5, bytes, at - 5);
      while (bytes[at - 1] === ZERO) at--;
      if (bytes[at - 1] === POINT) at--;
    } else if (value === 0) bytes[at++] = ZERO;
    else at += bytes.write(JSON.stringify(Number.isNaN(value) ? MISSING : value), at, "latin1");
    bytes[at++] = COMMA;
  }
  return at;
}

/** The most bytes that `writeCells` can need. */
export function roomFor(cells: PackedCells): number {
  return 2 + cells.length * (cells instanceof Uint8Array ? 4 : LONGEST_CELL);
}

/** Writes `JSON.stringify(unpackCells(cells))`, for one cell or more, and returns where it ends. */
export function writeCells(cells: PackedCells, bytes: Buffer, start: number): number {
  bytes[start] = code("[");
  const end =
    cells instanceof Uint8Array
      ? writeStates(cells, bytes, start + 1)
      : writeMeasurements(cells, bytes, start + 1);
  bytes[end - 1] = code("]");
  return end;
}
