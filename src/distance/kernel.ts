// Loads the compiled kernel of distances, and gives its exports their types.
import { readFileSync } from "node:fs";

// This file lies as deep as dist/bundle, so the path holds from the source and from a bundle alike.
const KERNEL_FILE = new URL("../../dist/distance.wasm", import.meta.url);
const PAGE_BYTES = 1 << 16;
/** Addresses beyond this would come back negative. */
const MOST_BYTES = 2 ** 31 - PAGE_BYTES;

type Comparison = (
  values: number,
  known: number,
  first: number,
  end: number,
  totals: number,
  stride: number,
) => void;

/** What src/kernel/distance/index.ts exports; each is explained where it is defined. */
export interface DistanceKernel {
  memory: { buffer: ArrayBuffer; grow(pages: number): void };
  firstFree(): number;
  addSums: Comparison;
  addSquares: Comparison;
  addLargest: Comparison;
  addSizes(known: number, sums: number, row: number, counts: number, sizes: number): void;
  writeDecimals(numbers: number, count: number, out: number): number;
}

// Node has WebAssembly, but TypeScript declares it only among the browser's types.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: DistanceKernel };
};

let compiled: object | undefined;

/** A kernel with an area of memory for each size, and where each starts. Undefined if it cannot have the memory, as under ulimit -v. */
export function kernelWithAreas(
  sizes: readonly number[],
): { kernel: DistanceKernel; starts: number[] } | undefined {
  compiled ??= new WebAssembly.Module(readFileSync(KERNEL_FILE));
  try {
    const kernel = new WebAssembly.Instance(compiled).exports;
    let end = kernel.firstFree();
    const starts = sizes.map((bytes) => {
      const start = 64 * Math.ceil(end / 64);
      end = start + bytes;
      return start;
    });
    if (end > MOST_BYTES) return undefined;
    kernel.memory.grow(Math.ceil(end / PAGE_BYTES));
    return { kernel, starts };
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}
