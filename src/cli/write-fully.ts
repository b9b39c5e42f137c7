// Writes to a file descriptor, waiting for a slow reader.
import { writeSync } from "node:fs";

const sleeper = new Int32Array(new SharedArrayBuffer(4));

/** Writes every byte before returning. A slow reader therefore slows us, and memory stays flat. */
export function writeFully(descriptor: number, bytes: Uint8Array, position?: number): void {
  for (let written = 0; written < bytes.length; ) {
    try {
      written += writeSync(
        descriptor,
        bytes,
        written,
        bytes.length - written,
        position === undefined ? null : position + written,
      );
    } catch (error) {
      // Another process that shares the pipe may have made it non-blocking.
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
      Atomics.wait(sleeper, 0, 0, 1);
    }
  }
}
