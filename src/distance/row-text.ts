// Turns long rows of distances into text on the kernel. Those of measurements never recur, so no cache can help.
import { MAX_DISTANCE_ROWS } from "../model/distances.js";
import { NumberListEncoder } from "../stream/number-lists.js";
import { kernelWithAreas } from "./kernel.js";

/** A smaller matrix is written before the kernel would have loaded. */
const LEAST_KERNEL_ROW = 300;
/** The longest text and its comma, and what the kernel may write past the last. */
const TEXT_BYTES = 25;
const SPARE_BYTES = 64;

/** Writes lists of numbers exactly as JSON.stringify does, with null for NaN. */
export class RowEncoder {
  private readonly plain = new NumberListEncoder();
  /** null until it is first needed. */
  private loaded: ReturnType<typeof kernelWithAreas> | null = null;

  /** What stands between the brackets. The bytes are valid until the next call. */
  encode(values: ArrayLike<number | null>): Uint8Array {
    const isLong = values.length >= LEAST_KERNEL_ROW && values.length <= MAX_DISTANCE_ROWS;
    // Counts of comparable positions are few and short, which suits the cache.
    return (isLong && !(values instanceof Uint32Array) && this.onKernel(values)) || this.plain.encode(values);
  }

  private onKernel(values: ArrayLike<number | null>): Uint8Array | undefined {
    if (this.loaded === null)
      this.loaded = kernelWithAreas([8 * MAX_DISTANCE_ROWS, TEXT_BYTES * MAX_DISTANCE_ROWS + SPARE_BYTES]);
    if (this.loaded === undefined) return undefined;
    const { kernel, starts } = this.loaded;
    const numbers = new Float64Array(kernel.memory.buffer, starts[0], values.length);
    if (values instanceof Float64Array) numbers.set(values);
    else for (let index = 0; index < values.length; index++) numbers[index] = values[index] ?? Number.NaN;
    const end = kernel.writeDecimals(starts[0], values.length, starts[1]);
    return end === 0 ? undefined : new Uint8Array(kernel.memory.buffer, starts[1], end - 1 - starts[1]);
  }
}
