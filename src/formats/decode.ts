import { isAscii, isUtf8 } from "node:buffer";

// Bytes 0x80 to 0x9F. Some versions of Node's TextDecoder give Latin-1's control codes for them.
const WINDOWS_1252 = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ";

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

function decodeCharacters(bytes: Buffer): string {
  const order = utf16Order(bytes);
  if (order !== undefined) {
    const units = Buffer.from(bytes.subarray(0, bytes.length - (bytes.length % 2)));
    return (order === "be" ? units.swap16() : units).toString("utf16le");
  }
  if (isAscii(bytes)) return bytes.toString("latin1");
  if (isUtf8(bytes)) return bytes.toString("utf8");
  return bytes
    .toString("latin1")
    .replace(/^\xef\xbb\xbf/, "")
    .replace(/[\x80-\x9f]/g, (letter) => WINDOWS_1252[letter.charCodeAt(0) - 0x80]);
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

/** The text of a UTF-8, UTF-16 or Windows-1252 file, with no byte-order mark and with LF line ends. */
export function decodeText(bytes: Uint8Array): string {
  return decodeKeepingLineEnds(bytes).replace(/\r\r\n|\r\n?/g, "\n");
}
