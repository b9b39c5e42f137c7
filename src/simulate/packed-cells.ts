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

let knownDigitWords: Uint32Array | undefined;

/** The bytes of 0000 to 9999, as little-endian words. */
function digitWords(): Uint32Array {
  knownDigitWords ??= new Uint32Array(10_000).map(
    (_, n) =>
      0x30303030 + ((n / 1000) | 0) + (((n / 100) % 10) << 8) + (((n / 10) % 10) << 16) + ((n % 10) << 24),
  );
  return knownDigitWords;
}

/** Writes a size in the rounded range, and returns where it ends. */
function writeRounded(size: number, view: DataView, start: number, words: Uint32Array): number {
  const decimals = decimalsFor(size);
  const scale = POWERS_OF_TEN[decimals];
  const digits = Math.floor(size * scale + 0.5);
  let whole = (digits / scale) | 0;
  const fraction = digits - whole * scale;
  const upper = (fraction / 1e4) | 0;
  let point = start + 1;
  while (whole >= POWERS_OF_TEN[point - start]) point++;
  let end = point + 1 + decimals;
  // Twelve digits always, after a run of zeros; those that overshoot to the left are written over next.
  view.setUint32(point + 1, words[0], true);
  view.setUint32(end - 12, words[(upper / 10_000) | 0], true);
  view.setUint32(end - 8, words[upper % 10_000], true);
  view.setUint32(end - 4, words[(fraction - upper * 1e4) | 0], true);
  view.setUint8(point, POINT);
  for (let at = point - 1; at >= start; at--, whole = (whole / 10) | 0)
    view.setUint8(at, ZERO + (whole % 10));
  while (view.getUint8(end - 1) === ZERO) end--;
  return end - 1 === point ? point : end;
}

function writeMeasurements(values: Float64Array, bytes: Buffer, start: number): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  const words = digitWords();
  let at = start;
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    const size = Math.abs(value);
    if (size >= SMALLEST_ROUNDED && size < LARGEST_ROUNDED) {
      // The first digit writes over the sign of a positive value, which spares an unpredictable branch.
      bytes[at] = MINUS;
      at = writeRounded(size, view, at + +(value < 0), words);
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
