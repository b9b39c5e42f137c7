// Writes a file whole or not at all.
import {
  closeSync,
  fchmodSync,
  fsyncSync,
  ftruncateSync,
  openSync,
  readSync,
  renameSync,
  rmSync,
  statSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { catchSignals } from "./signals.js";
import { writeFully } from "./write-fully.js";

const BLOCK_LENGTH = 1 << 22;

const temporaryFiles = new Set<string>();
process.on("exit", () => {
  for (const path of temporaryFiles) rmSync(path, { force: true });
});

/**
 * A file that appears under its name whole or not at all. While it grows it has no name, so that a process killed
 * in any way leaves nothing behind, and no signal handler, which a long calculation would hold up, is needed.
 */
export class StagedFile {
  private readonly temporary: string;
  private readonly nameless: number;
  private length = 0;
  private releaseSignals: (() => void) | undefined;

  constructor(private readonly target: string) {
    const unique = `${process.pid}-${Math.random().toString(36).slice(2, 8)}`;
    this.temporary = join(dirname(target), `.${basename(target).slice(0, 50)}.${unique}.tmp`);
    this.nameless = openSync(this.temporary, "wx+", 0o600);
    rmSync(this.temporary);
  }

  write(bytes: Uint8Array): void {
    writeFully(this.nameless, bytes);
    this.length += bytes.length;
  }

  /** Gets the whole file on to the disk, under a temporary name. */
  close(): void {
    this.releaseSignals = catchSignals();
    temporaryFiles.add(this.temporary);
    const replaced = statSync(this.target, { throwIfNoEntry: false });
    const named = openSync(this.temporary, "wx", replaced?.mode);
    if (replaced !== undefined) keepMode(named, replaced.mode);
    this.moveInto(named);
    fsyncSync(named);
    closeSync(named);
    closeSync(this.nameless);
  }

  commit(): void {
    renameSync(this.temporary, this.target);
    temporaryFiles.delete(this.temporary);
    this.releaseSignals?.();
  }

  /** From the end backwards, giving up each block once it is copied, so that the disk never holds two copies. */
  private moveInto(named: number): void {
    const block = Buffer.allocUnsafe(Math.min(BLOCK_LENGTH, this.length));
    for (let end = this.length; end > 0; end -= BLOCK_LENGTH) {
      const start = Math.max(0, end - BLOCK_LENGTH);
      const bytes = block.subarray(0, end - start);
      if (readSync(this.nameless, bytes, 0, bytes.length, start) < bytes.length) {
        throw new Error(`${this.temporary} could not be read back`);
      }
      ftruncateSync(this.nameless, start);
      writeFully(named, bytes, start);
    }
  }
}

function keepMode(descriptor: number, mode: number): void {
  try {
    fchmodSync(descriptor, mode);
  } catch {
    // Some file systems have no modes.
  }
}
