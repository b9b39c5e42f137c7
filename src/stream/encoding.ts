// Cuts a stream into runs of whole lines in UTF-8, whatever a shell has made of it.
import { isUtf8 } from "node:buffer";
import { MOST_BYTES, tooManyBytes } from "../model/byte-limit.js";
import { DataError } from "../model/errors.js";

const NEWLINE = 0x0a;
const OPENING_BRACE = 0x7b;

/** Windows PowerShell's `>` saves what a command prints as UTF-16, with a byte-order mark. */
function utf16Decoder(head: Buffer): InstanceType<typeof TextDecoder> | undefined {
  if (head[0] === 0xff && head[1] === 0xfe) return new TextDecoder("utf-16le");
  return head[0] === 0xfe && head[1] === 0xff ? new TextDecoder("utf-16be") : undefined;
}

function linesOf(bytes: Buffer): Buffer[] {
  const lines: Buffer[] = [];
  let start = 0;
  for (let end = bytes.indexOf(NEWLINE); end >= 0; end = bytes.indexOf(NEWLINE, start)) {
    lines.push(bytes.subarray(start, end));
    start = end + 1;
  }
  return [...lines, bytes.subarray(start)];
}

/** A cut in the middle of a letter also leaves bad bytes, but in a line that is no record, which is caught later. */
function isRecordInAnotherEncoding(line: Buffer): boolean {
  if (line[0] !== OPENING_BRACE || isUtf8(line)) return false;
  try {
    JSON.parse(line.toString());
    return true;
  } catch {
    return false;
  }
}

function checked(bytes: Buffer, source: string): Buffer {
  const line = isUtf8(bytes) ? undefined : linesOf(bytes).find(isRecordInAnotherEncoding);
  if (line === undefined) return bytes;
  const text = line.toString();
  const at = text.indexOf("\ufffd");
  throw new DataError(
    `${source} is not in UTF-8, at: ${text.slice(Math.max(0, at - 30), at + 15)}; ` +
      "save it as UTF-8, or convert it with iconv",
  );
}

/** The input as UTF-8, in runs of whole lines. Another encoding is an error: read as UTF-8, it would change names. */
export async function* utf8Chunks(
  input: AsyncIterable<Buffer | string>,
  source: string,
): AsyncGenerator<Buffer> {
  let unfinished: Buffer[] = [];
  let lineBytes = 0;
  let decoder: ReturnType<typeof utf16Decoder>;
  let isFirst = true;
  for await (const chunk of input) {
    let bytes = typeof chunk === "string" ? Buffer.from(chunk) : chunk;
    if (isFirst) decoder = utf16Decoder(bytes);
    isFirst = false;
    if (decoder !== undefined) bytes = Buffer.from(decoder.decode(bytes, { stream: true }));
    const end = bytes.lastIndexOf(NEWLINE) + 1;
    lineBytes += end > 0 ? bytes.indexOf(NEWLINE) : bytes.length;
    if (lineBytes > MOST_BYTES)
      throw tooManyBytes(
        `${source}: a line`,
        "check that this is an mx stream, with one record on each line",
      );
    if (end > 0) {
      lineBytes = bytes.length - end;
      yield checked(Buffer.concat([...unfinished, bytes.subarray(0, end)]), source);
      unfinished = [];
    }
    unfinished.push(bytes.subarray(end));
  }
  yield checked(Buffer.concat(unfinished), source);
}
