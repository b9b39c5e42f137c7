// Turns long rows of distances into text on the kernel. Those of measurements never recur, so no cache can help.
import type { Cell } from "../model/cells.js";
import { MAX_DISTANCE_ROWS } from "../model/distances.js";
import { NumberListEncoder } from "../stream/number-lists.js";
import { kernelWithAreas } from "./kernel.js";

/** A smaller matrix is written before the kernel would have loaded. */
const LEAST_KERNEL_ROW = 300;
/** The longest text and its comma, and what the kernel may write past the last. */
const TEXT_BYTES = 26;
const SPARE_BYTES = 64;

const ROWS_PER_LOOK = 64;
/** Discrete characters give ratios of small counts, which recur within a row and far more often between rows. */
const MOST_DISTINCT_SHARE = 0.8;

function recur(values: ArrayLike<number | null>): boolean {
  const known = Array.from(values).filter(Number.isFinite);
  return new Set(known).size < MOST_DISTINCT_SHARE * known.length;
}

/** Writes lists of numbers exactly as JSON.stringify does, with null for NaN. */
export class RowEncoder {
  private readonly cached = new NumberListEncoder();
  private readonly cellTexts = new Map<Cell, string>();
  private longRows = 0;
  private valuesRecur = false;
  /** null until it is first needed. */
  private loaded: ReturnType<typeof kernelWithAreas> | null = null;

  /** What stands between the brackets. The bytes are valid until the next call. */
  encode(values: ArrayLike<number | null>): Uint8Array {
    // Counts of comparable positions are few and short, which always suits the cache.
    if (
      values.length < LEAST_KERNEL_ROW ||
      values.length > MAX_DISTANCE_ROWS ||
      values instanceof Uint32Array
    )
      return this.cached.encode(values);
    if (this.longRows++ % ROWS_PER_LOOK === 0) this.valuesRecur = recur(values);
    return (!this.valuesRecur && this.onKernel(values)) || this.cached.encode(values);
  }

  /** A taxon's cells as JSON, where many are measurements. Otherwise JSON.stringify is as fast, and this is undefined. */
  cellsText(cells: readonly Cell[]): string | undefined {
    if (cells.length < LEAST_KERNEL_ROW || cells.length > MAX_DISTANCE_ROWS) return undefined;
    let measured = 0;
    for (const cell of cells) if (typeof cell === "number") measured++;
    if (measured < LEAST_KERNEL_ROW || 4 * measured < cells.length) return undefined;
    const bytes = this.onKernel(cells);
    if (bytes === undefined) return undefined;
    const between = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)
      .toString("latin1")
      .split("null");
    const others = cells.filter((cell) => typeof cell !== "number" || Number.isNaN(cell));
    let text = `[${between[0]}`;
    for (let place = 0; place < others.length; place++)
      text += this.textOf(others[place]) + between[place + 1];
    return `${text}]`;
  }

  private textOf(cell: Cell): string {
    if (!this.cellTexts.has(cell)) this.cellTexts.set(cell, JSON.stringify(cell));
    return this.cellTexts.get(cell) as string;
  }

  /** With null for all that is not a number. */
  private onKernel(values: ArrayLike<Cell | null>): Uint8Array | undefined {
    if (this.loaded === null)
      this.loaded = kernelWithAreas([8 * MAX_DISTANCE_ROWS, TEXT_BYTES * MAX_DISTANCE_ROWS + SPARE_BYTES]);
    if (this.loaded === undefined) return undefined;
    const { kernel, starts } = this.loaded;
    const numbers = new Float64Array(kernel.memory.buffer, starts[0], values.length);
    if (values instanceof Float64Array) numbers.set(values);
    else {
      for (let index = 0; index < values.length; index++) {
        const value = values[index];
        numbers[index] = typeof value === "number" ? value : Number.NaN;
      }
    }
    const end = kernel.writeDecimals(starts[0], values.length, starts[1]);
    return end === 0 ? undefined : new Uint8Array(kernel.memory.buffer, starts[1], end - 1 - starts[1]);
  }
}
