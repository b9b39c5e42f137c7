// Opens a command's input: files or standard input, gzipped or not.
import { createReadStream, readFileSync, statSync } from "node:fs";
import { Readable } from "node:stream";
import { setImmediate as nextTurn } from "node:timers/promises";
import { MOST_BYTES, tooManyBytes } from "../model/byte-limit.js";
import { type Dataset, unnamedStump } from "../stream/dataset.js";
import { type ReadStreamOptions, readDatasets } from "../stream/read.js";
import { lingeringOnSignal, setBestSoFar, signalExitCode } from "./signals.js";
import { explained } from "./system-error.js";
import { isTerminal } from "./terminal.js";

const STANDARD_INPUT = "-";

/** There are no files and nothing is piped in: the command shows its usage and does not wait. */
export class NoInput extends Error {}

/** A whole input, with any gzip undone. */
export interface InputFile {
  /** The path as typed, or "standard input". */
  name: string;
  bytes: Buffer;
}

function pathsOrStandardInput(operands: readonly string[]): readonly string[] {
  if (operands.length > 0) return operands;
  if (isTerminal(0)) throw new NoInput();
  return [STANDARD_INPUT];
}

function nameOf(path: string): string {
  return path === STANDARD_INPUT ? "standard input" : path;
}

function isGzip(bytes: Buffer): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

async function* plainChunks(path: string): AsyncGenerator<Buffer> {
  const source = path === STANDARD_INPUT ? process.stdin : createReadStream(path, { highWaterMark: 1 << 20 });
  const chunks: AsyncIterableIterator<Buffer> = source[Symbol.asyncIterator]();
  let head: Buffer = Buffer.alloc(0);
  while (head.length < 2) {
    const next = await chunks.next();
    if (next.done) break;
    head = Buffer.concat([head, next.value]);
  }
  async function* whole(): AsyncGenerator<Buffer> {
    yield head;
    yield* chunks;
  }
  try {
    if (!isGzip(head)) return yield* whole();
    const { createGunzip } = await import("node:zlib");
    const gunzip = createGunzip({ chunkSize: 1 << 18 });
    yield* Readable.from(whole())
      .on("error", (error) => gunzip.destroy(error))
      .pipe(gunzip);
  } finally {
    // After a refusal, a pipe that is still open would keep the command alive.
    source.destroy();
  }
}

/** A file on disk, which is quicker read at once. Undefined for a pipe, a device or gzip, whose size is not known. */
function plainFile(path: string): Buffer | undefined {
  const stats = path === STANDARD_INPUT ? undefined : statSync(path);
  if (!stats?.isFile() || stats.size > MOST_BYTES) return undefined;
  const bytes = readFileSync(path);
  return isGzip(bytes) ? undefined : bytes;
}

async function gathered(path: string): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of plainChunks(path)) {
    size += chunk.length;
    if (size > MOST_BYTES) throw tooManyBytes(nameOf(path));
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** A file that an option names, or "-" for standard input. */
export async function readInputFile(path: string): Promise<InputFile> {
  const name = nameOf(path);
  try {
    return { name, bytes: plainFile(path) ?? (await gathered(path)) };
  } catch (error) {
    throw explained(error, `read ${name}`);
  }
}

export async function readInputFiles(operands: readonly string[]): Promise<InputFile[]> {
  const files: InputFile[] = [];
  for (const path of pathsOrStandardInput(operands)) files.push(await readInputFile(path));
  return files;
}

/** The datasets of the named streams, or of standard input. After a signal, no further dataset is begun. */
export async function* inputDatasets(
  operands: readonly string[],
  options: ReadStreamOptions = {},
): AsyncGenerator<Dataset> {
  for (const path of pathsOrStandardInput(operands)) {
    const source = nameOf(path);
    const datasets = readDatasets(Readable.from(plainChunks(path)), { ...options, source });
    try {
      for (;;) {
        const next = await (path === STANDARD_INPUT ? lingeringOnSignal(datasets.next()) : datasets.next());
        if (next.done) break;
        setBestSoFar(next.value.records.some((record) => record.type === "tree" && record.incomplete));
        yield next.value;
        await nextTurn();
        if (signalExitCode() !== undefined) return;
      }
    } catch (error) {
      const isCutGzip = (error as NodeJS.ErrnoException).code === "Z_BUF_ERROR";
      if (!(isCutGzip && options.keepCutOff)) throw explained(error, `read ${source}`);
      yield unnamedStump(`${source}: the gzip data is cut short`);
    }
  }
}
