import {
  accessSync,
  closeSync,
  constants,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { isatty } from "node:tty";
import { DataError } from "../model/errors.js";
import { catchSignals } from "./signals.js";
import { explained } from "./system-error.js";
import { writeFully } from "./write-fully.js";

const STANDARD_OUTPUT = 1;
const BUFFER_LENGTH = 1 << 16;

/** The reader has gone, as `head` does. That ends the command quietly. */
export class ClosedPipe extends Error {}

const temporaryFiles = new Set<string>();
process.on("exit", () => {
  for (const path of temporaryFiles) rmSync(path, { force: true });
});

/** Standard output, or a file that appears under its name only on `commit`. */
export class Output {
  readonly path: string | undefined;
  private pending: string[] = [];
  private pendingLength = 0;
  private descriptor: number | undefined;
  private staged: { temporary: string; target: string; releaseSignals(): void } | undefined;
  private closed = false;

  /** Fails at once if the file could not be written, and not after an hour's search. */
  constructor(path?: string) {
    this.path = path === "-" ? undefined : path;
    const file = this.path;
    if (file === undefined) return;
    this.attempt(() => {
      const existing = statSync(file, { throwIfNoEntry: false });
      if (existing?.isDirectory()) throw new DataError(`cannot write ${file}: it is a folder`);
      accessSync(existing === undefined ? dirname(file) : file, constants.W_OK);
    });
  }

  get isTerminal(): boolean {
    return this.path === undefined && isatty(STANDARD_OUTPUT);
  }

  write(data: string | Uint8Array): void {
    if (typeof data !== "string") {
      this.flush();
      this.send(data);
      return;
    }
    this.pending.push(data);
    this.pendingLength += data.length;
    if (this.pendingLength >= BUFFER_LENGTH) this.flush();
  }

  /** Hands what is buffered to the next stage. */
  flush(): void {
    if (this.pendingLength === 0) return;
    const bytes = Buffer.from(this.pending.join(""));
    this.pending = [];
    this.pendingLength = 0;
    this.send(bytes);
  }

  /** Finishes writing and frees the descriptor. A staged file keeps its temporary name until `commit`. */
  close(): void {
    this.flush();
    if (this.descriptor === undefined || this.descriptor === STANDARD_OUTPUT || this.closed) return;
    const descriptor = this.descriptor;
    this.closed = true;
    this.attempt(() => {
      if (this.staged !== undefined) fsyncSync(descriptor);
      closeSync(descriptor);
    });
  }

  /** Puts the file in place. If nothing at all was written, no file is made. */
  commit(): void {
    this.close();
    if (this.staged === undefined) return;
    const { temporary, target, releaseSignals } = this.staged;
    this.attempt(() => renameSync(temporary, target));
    temporaryFiles.delete(temporary);
    this.staged = undefined;
    releaseSignals();
  }

  private send(bytes: Uint8Array): void {
    this.attempt(() => {
      this.descriptor ??= this.open();
      writeFully(this.descriptor, bytes);
    });
  }

  private open(): number {
    if (this.path === undefined || this.path === "/dev/stdout") return STANDARD_OUTPUT;
    const existing = statSync(this.path, { throwIfNoEntry: false });
    // A device or a named pipe must not be replaced by a file.
    if (existing !== undefined && !existing.isFile()) return openSync(this.path, "w");
    const target = existing === undefined ? this.path : realpathSync(this.path);
    const unique = `${process.pid}-${Math.random().toString(36).slice(2, 8)}`;
    const temporary = join(dirname(target), `.${basename(target).slice(0, 60)}.${unique}.tmp`);
    this.staged = { temporary, target, releaseSignals: catchSignals() };
    temporaryFiles.add(temporary);
    return openSync(temporary, "wx", existing?.mode);
  }

  private attempt(action: () => void): void {
    try {
      action();
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === "EPIPE" || code === "ECONNRESET") throw new ClosedPipe();
      throw explained(error, `write ${this.path ?? "the output"}`);
    }
  }
}
