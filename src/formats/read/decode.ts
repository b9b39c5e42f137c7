// Turns a file's bytes into text, whatever its encoding.
import { isAscii, isUtf8 } from "node:buffer";
import { type CodePage, decodeCodePage, guessCodePage } from "./code-pages.js";

const UTF8_SEQUENCE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g;

export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** Without a byte-order mark, UTF-16 shows in the zero that stands beside each ASCII letter. */
function utf16Order(bytes: Buffer): "le" | "be" | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "be";
  const sampled = Math.min(bytes.length, 400);
  const zeros = [0, 0];
  for (let at = 0; at < sampled; at++) if (bytes[at] === 0) zeros[at % 2]++;
  if (Math.max(...zeros) * 4 <= sampled) return undefined;
  return zeros[1] > zeros[0] ? "le" : "be";
}

function examine(bytes: Buffer): { raw: string; page: CodePage; isMixed: boolean } {
  const raw = bytes.toString("latin1").replace(/^\xef\xbb\xbf/, "");
  // Text pasted from one file into another leaves both encodings. By chance, a code page seldom makes two sequences.
  const isMixed = (raw.match(UTF8_SEQUENCE)?.length ?? 0) >= 2;
  return { raw, isMixed, page: guessCodePage(isMixed ? raw.replace(UTF8_SEQUENCE, "e") : raw) };
}

function decodeCharacters(bytes: Buffer): string {
  const order = utf16Order(bytes);
  if (order !== undefined) {
    const units = Buffer.from(bytes.subarray(0, bytes.length - (bytes.length % 2)));
    return (order === "be" ? units.swap16() : units).toString("utf16le");
  }
  if (isAscii(bytes)) return bytes.toString("latin1");
  if (isUtf8(bytes)) return bytes.toString("utf8");
  const { raw, page, isMixed } = examine(bytes);
  if (!isMixed) return decodeCodePage(raw, page);
  return raw.replace(new RegExp(`${UTF8_SEQUENCE.source}|[\\x80-\\xff]`, "g"), (found) =>
    found.length > 1 ? Buffer.from(found, "latin1").toString("utf8") : decodeCodePage(found, page),
  );
}

/** The code page that the text seems to be in, unless it is in Unicode. */
export function codePageOf(bytes: Uint8Array): CodePage | undefined {
  return isUtf8(bytes) || utf16Order(asBuffer(bytes)) ? undefined : examine(asBuffer(bytes)).page;
}

/** As `decodeText`, with the line ends as they stand. */
export function decodeKeepingLineEnds(bytes: Uint8Array): string {
  const text = decodeCharacters(asBuffer(bytes));
  let start = 0;
  let end = text.length;
  while (text[start] === "\ufeff") start++;
  // DOS editors end a file with Ctrl-Z.
  while (text[end - 1] === "\x1a" || text[end - 1] === "\0") end--;
  return text.slice(start, end);
}

/** The text of a UTF-8, UTF-16, Windows-1252 or Mac Roman file, with no byte-order mark and with LF line ends. */
export function decodeText(bytes: Uint8Array): string {
  return decodeKeepingLineEnds(bytes).replace(/\r\r\n|\r\n?/g, "\n");
}
