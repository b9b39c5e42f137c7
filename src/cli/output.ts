// Sends a command's output to a pipe or a file.
import { accessSync, closeSync, constants, openSync, realpathSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { DataError } from "../model/errors.js";
import { StagedFile } from "./staged-file.js";
import { explained } from "./system-error.js";
import { isTerminal } from "./terminal.js";
import { writeFully } from "./write-fully.js";

const STANDARD_OUTPUT = 1;
const TAIL_LENGTH = 32;
const BUFFER_LENGTH = 1 << 16;

/** The reader has gone, as `head` does. That ends the command quietly. */
export class ClosedPipe extends Error {}

interface Sink {
  write(bytes: Uint8Array): void;
  close?(): void;
  commit?(): void;
}

/** The file that `path` leads to, or undefined for a device or a named pipe, which must not be replaced by one. */
function fileToReplace(path: string): string | undefined {
  if (path === "/dev/stdout") return undefined;
  const existing = statSync(path, { throwIfNoEntry: false });
  if (existing?.isDirectory() || path.endsWith("/"))
    throw new DataError(`cannot write ${path}: it is a folder`);
  if (existing !== undefined) accessSync(path, constants.W_OK);
  if (existing !== undefined && !existing.isFile()) return undefined;
  const target = existing === undefined ? path : realpathSync(path);
  accessSync(dirname(target), constants.W_OK);
  return target;
}

/** Standard output, or a file that appears under its name only on `commit`. */
export class Output {
  readonly path: string | undefined;
  private pending: string[] = [];
  private pendingLength = 0;
  private target: string | undefined;
  private sink: Sink | undefined;
  private closed = false;
  private tail = "";

  /** Fails at once if the file could not be written, and not after an hour's search. */
  constructor(path?: string) {
    this.path = path === "-" ? undefined : path;
    this.attempt(() => {
      this.target = this.path === undefined ? undefined : fileToReplace(this.path);
    });
  }

  get isTerminal(): boolean {
    return this.path === undefined && isTerminal(STANDARD_OUTPUT);
  }

  /** Whether what is written stays out of sight until `commit`. */
  get isStaged(): boolean {
    return this.target !== undefined;
  }

  /** Whether what has gone out so far ends in this short ASCII text. */
  lastSent(text: string): boolean {
    return this.tail.endsWith(text);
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
    if (this.sink === undefined || this.closed) return;
    this.closed = true;
    this.attempt(() => this.sink?.close?.());
  }

  /** Puts the file in place. If nothing at all was written, no file is made. */
  commit(): void {
    this.close();
    this.attempt(() => this.sink?.commit?.());
    this.sink = undefined;
    this.closed = false;
  }

  private send(bytes: Uint8Array): void {
    this.tail = (this.tail + String.fromCharCode(...bytes.subarray(-TAIL_LENGTH))).slice(-TAIL_LENGTH);
    this.attempt(() => {
      this.sink ??= this.open();
      // Gzip members one after another are one gzip file.
      this.sink.write(
        this.path?.endsWith(".gz") ? process.getBuiltinModule("node:zlib").gzipSync(bytes) : bytes,
      );
    });
  }

  private open(): Sink {
    if (this.target !== undefined) return new StagedFile(this.target);
    if (this.path === undefined || this.path === "/dev/stdout") {
      return { write: (bytes) => writeFully(STANDARD_OUTPUT, bytes) };
    }
    const descriptor = openSync(this.path, "w");
    return { write: (bytes) => writeFully(descriptor, bytes), close: () => closeSync(descriptor) };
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
