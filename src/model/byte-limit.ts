// The most bytes that a file, an unpacked workbook or a stream's line may have.
import { DataError } from "./errors.js";

/** Each is read as one string, and V8's longest string is just under 512 MiB. */
export const MOST_BYTES = 500 * 1024 * 1024;

/** `what` is "x.nex" or "x.ndjson: a line". */
export function tooManyBytes(
  what: string,
  remedy = "check that it is the right file, or split it",
): DataError {
  return new DataError(`${what} is too large: the limit is 500 MiB, uncompressed; ${remedy}`);
}
