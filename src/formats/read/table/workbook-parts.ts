// Looks inside an xlsx archive for what read-excel-file does not tell: its unpacked size, and its failed formulas.
import { type InflateRaw, inflateRawSync } from "node:zlib";
import { MOST_BYTES, tooManyBytes } from "../../../model/byte-limit.js";
import type { SourceFile } from "../contents.js";
import { asBuffer } from "../decode.js";
import { childrenNamed, parseXml, type XmlElement } from "../xml.js";

// The local file header of the ZIP format (PKWARE's APPNOTE, 4.3.7).
const SIGNATURE = Buffer.from([0x50, 0x4b, 3, 4]);
const HEADER = { method: 8, packedSize: 18, nameLength: 26, extraLength: 28, length: 30 };
const DEFLATED = 8;

/** By path, the archive's XML files. Declared sizes may be absent, so the bytes are counted as they unpack. */
export function unpackParts(file: SourceFile): Map<string, Buffer> {
  const archive = asBuffer(file.bytes);
  const parts = new Map<string, Buffer>();
  let room = MOST_BYTES;
  for (let at = 0; at >= 0 && at + HEADER.length <= archive.length; at = archive.indexOf(SIGNATURE, at)) {
    const nameEnd = at + HEADER.length + archive.readUInt16LE(at + HEADER.nameLength);
    const start = nameEnd + archive.readUInt16LE(at + HEADER.extraLength);
    const path = archive.toString("utf8", at + HEADER.length, nameEnd);
    let bytes = archive.subarray(start, start + archive.readUInt32LE(at + HEADER.packedSize));
    let packedSize = bytes.length;
    try {
      if (archive.readUInt16LE(at + HEADER.method) === DEFLATED) {
        const options = { info: true, maxOutputLength: Math.max(1, room), chunkSize: 1 << 18 };
        const inflated = inflateRawSync(archive.subarray(start), options) as unknown;
        const { buffer, engine } = inflated as { buffer: Buffer; engine: InflateRaw };
        [bytes, packedSize] = [buffer, engine.bytesWritten];
      }
    } catch (error) {
      // Any other damage is for read-excel-file to describe.
      if ((error as NodeJS.ErrnoException).code !== "ERR_BUFFER_TOO_LARGE") return parts;
      throw tooManyBytes(`the workbook ${file.name}`, "save the sheet as CSV");
    }
    room -= bytes.length;
    if (/\.(xml|rels)$/.test(path)) parts.set(path, bytes);
    at = start + packedSize;
  }
  return parts;
}

async function sheetPath(
  file: string,
  parts: Map<string, Buffer>,
  sheet: string,
): Promise<string | undefined> {
  const rootOf = async (path: string): Promise<XmlElement | undefined> =>
    parts.has(path) ? parseXml(`${file} (${path})`, String(parts.get(path))) : undefined;
  const [sheets] = childrenNamed(await rootOf("xl/workbook.xml"), "sheets");
  const id = sheets?.children.find(({ attributes }) => attributes.name === sheet)?.attributes.id;
  const relations = (await rootOf("xl/_rels/workbook.xml.rels"))?.children;
  const target = relations?.find(({ attributes }) => attributes.Id === id)?.attributes.Target;
  return target?.startsWith("/") ? target.slice(1) : `xl/${target}`;
}

const CELL = /<(?:\w+:)?c(\s[^>]*[^/])>(.*?)<\/(?:\w+:)?c>/gs;
const ERROR_TYPE = /\st=["']e["']/;
const FORMULA = /<(\w+:)?f[\s>/]/;

/** "B3 (#DIV/0!)" for each cell of the sheet whose formula failed, or was never calculated. */
export async function failedCells(
  file: string,
  parts: Map<string, Buffer>,
  sheet: string,
): Promise<string[]> {
  const hasFailures = (xml: string): boolean => ERROR_TYPE.test(xml) || FORMULA.test(xml);
  if (![...parts.values()].some((bytes) => hasFailures(bytes.toString("latin1")))) return [];
  const xml = parts.get((await sheetPath(file, parts, sheet)) ?? "")?.toString("latin1") ?? "";
  const failed: string[] = [];
  for (const [, attributes, content] of xml.matchAll(CELL)) {
    const value = /<(?:\w+:)?v>([^<]+)/.exec(content)?.[1];
    const isUncalculated =
      value === undefined && FORMULA.test(content) && !/\st=["']\w*str/i.test(attributes);
    if (isUncalculated || ERROR_TYPE.test(attributes))
      failed.push(`${/\sr=["'](\w+)/.exec(attributes)?.[1] ?? "a cell"} (${value ?? "never calculated"})`);
  }
  return failed;
}
