// A checkpoint is an NDJSON file that only grows: a header, then one line for each piece of finished work.
// A kill can tear only its last line, which is dropped.
import { closeSync, fsyncSync, openSync, readSync, truncateSync } from "node:fs";
import { DataError } from "../model/errors.js";
import type { Journal } from "../model/journal.js";
import { VERSION } from "../stream/records/index.js";
import { recordLine } from "../stream/write.js";
import { flagName } from "./options.js";
import { explained } from "./system-error.js";
import { writeFully } from "./write-fully.js";

/** Format 2 adds entries for single tasks. Those of format 1 mean what they did. */
const CHECKPOINT_FORMAT = 2;
const HEADER_START = '{"type":"checkpoint"';
const CHUNK_BYTES = 1 << 16;
const SYNC_INTERVAL_MS = 5000;

interface Header {
  type: "checkpoint";
  format: number;
  tool: string;
  version: string;
  seed: number;
  /** Of the first dataset. Each line's key names its own. */
  dataset: string;
  options: Record<string, unknown>;
}

export type Analysis = Pick<Header, "tool" | "seed" | "dataset" | "options">;

function differenceBetween(stored: Header, wanted: Analysis): string | undefined {
  if (stored.tool !== wanted.tool) return `it was made by ${stored.tool}`;
  const [was, is] = [stored, wanted].map(
    ({ options, seed }): Record<string, unknown> => ({ ...options, seed }),
  );
  // An option that the header does not know was added to mx since, or was not given. A flag's default is no change.
  const changed = Object.keys({ ...was, ...is }).find((key) =>
    key in was
      ? JSON.stringify(was[key]) !== JSON.stringify(is[key] ?? null)
      : is[key] !== undefined && typeof is[key] !== "boolean",
  );
  if (changed === undefined)
    return stored.dataset === wanted.dataset ? undefined : "it was made from other data";
  const flag = `--${flagName(changed)}`;
  return `it was made ${(was[changed] ?? null) === null ? `without ${flag}` : `with ${flag} ${JSON.stringify(was[changed])}`}`;
}

export class Checkpoint implements Journal {
  private readonly descriptor: number;
  private readonly header: Header | undefined;
  private unread: Buffer = Buffer.alloc(0);
  /** The bytes in the whole lines read so far. */
  private soundBytes = 0;
  private next: { key: string; entry: unknown } | undefined;
  private appending = false;
  private syncedAt = Date.now();

  constructor(private readonly path: string) {
    this.descriptor = this.attempt("open", () => openSync(path, "a+"));
    const line = this.readLine();
    const start = line ?? this.unread.toString();
    if (!(start.startsWith(HEADER_START) || (line === undefined && HEADER_START.startsWith(start)))) {
      throw this.refusal("it is not a checkpoint");
    }
    this.header = line === undefined ? undefined : this.parse<Header>(line);
    if (this.header !== undefined && this.header.format > CHECKPOINT_FORMAT) {
      throw this.refusal(
        `it has format ${this.header.format}, and mx ${VERSION} reads up to format ${CHECKPOINT_FORMAT}`,
      );
    }
  }

  /** That of the run that began it, for a user who gave none. */
  get seed(): number | undefined {
    return this.header?.seed;
  }

  /** Call first. Begins the file, or checks that it is of this analysis. */
  claim(analysis: Analysis): void {
    if (this.header === undefined) {
      const options = Object.fromEntries(
        Object.entries(analysis.options).map(([key, value]) => [key, value ?? null]),
      );
      this.append({ type: "checkpoint", format: CHECKPOINT_FORMAT, version: VERSION, ...analysis, options });
      return;
    }
    const difference = differenceBetween(this.header, analysis);
    if (difference !== undefined) throw this.refusal(difference);
    this.advance();
  }

  recall(key: string): unknown {
    if (this.next?.key !== key) return undefined;
    const { entry } = this.next;
    this.advance();
    return entry;
  }

  expectNoMore(): void {
    if (this.next !== undefined) throw this.refusal("it was made from other data or other starting trees");
  }

  record(key: string, entry: unknown): void {
    this.append({ type: "done", key, entry });
  }

  close(): void {
    if (this.appending) this.attempt("write", () => fsyncSync(this.descriptor));
    closeSync(this.descriptor);
  }

  private advance(): void {
    const line = this.readLine();
    this.next = line === undefined ? undefined : this.parse(line);
  }

  private readLine(): string | undefined {
    while (!this.unread.includes("\n")) {
      const chunk = Buffer.alloc(Math.max(CHUNK_BYTES, this.unread.length));
      const from = this.soundBytes + this.unread.length;
      const count = this.attempt("read", () => readSync(this.descriptor, chunk, 0, chunk.length, from));
      if (count === 0) return undefined;
      this.unread = Buffer.concat([this.unread, chunk.subarray(0, count)]);
    }
    const length = this.unread.indexOf("\n") + 1;
    const line = this.unread.toString("utf8", 0, length);
    this.unread = this.unread.subarray(length);
    this.soundBytes += length;
    return line;
  }

  private parse<Line>(line: string): Line {
    try {
      return JSON.parse(line);
    } catch {
      throw this.refusal("it is damaged");
    }
  }

  private append(record: object): void {
    this.attempt("write", () => {
      // By its path, since Windows refuses to truncate a file that is open for appending.
      if (!this.appending) truncateSync(this.path, this.soundBytes);
      this.appending = true;
      writeFully(this.descriptor, Buffer.from(recordLine(record)));
      if (Date.now() - this.syncedAt < SYNC_INTERVAL_MS) return;
      fsyncSync(this.descriptor);
      this.syncedAt = Date.now();
    });
  }

  private refusal(reason: string): DataError {
    return new DataError(
      `cannot resume from ${this.path}: ${reason}. It is left as it is; remove it, or give --checkpoint another file`,
    );
  }

  private attempt<Result>(verb: string, action: () => Result): Result {
    try {
      return action();
    } catch (error) {
      throw explained(error, `${verb} the checkpoint ${this.path}`);
    }
  }
}
