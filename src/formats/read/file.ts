// Hands one file to the reader of its format.
import { MOST_BYTES, tooManyBytes } from "../../model/byte-limit.js";
import { DataError, UsageError } from "../../model/errors.js";
import type { Reporter } from "../../model/reporter.js";
import { tipNames } from "../../model/tree.js";
import { decodeAs } from "./code-pages.js";
import type { FileContents, InputFormat, ReadOptions, SourceFile } from "./contents.js";
import { asBuffer, codePageOf, decodeText } from "./decode.js";
import { type DetectedFormat, detectFormat, isWorkbook } from "./detect.js";
import {
  distancesFromTable,
  isDistanceGrid,
  namesItsColumnsAsRows,
  readPhylipDistances,
} from "./distances.js";
import { readFasta } from "./fasta.js";
import { readNexus } from "./nexus/read.js";
import { readPhylip } from "./phylip.js";
import { gridOf, withoutTitles } from "./table/grid.js";
import { matrixFromGrid } from "./table/matrix.js";
import { readTableRows } from "./table/rows.js";
import { Scanner } from "./text/scanner.js";
import { readTnt } from "./tnt/read.js";
import { warnOfLostTrees } from "./trees/records.js";
import { readNewickFile } from "./trees/syntax.js";

/** A file whose format is settled. */
export interface OpenedFile extends SourceFile {
  format: DetectedFormat;
  /** The --from that applies to it. */
  from?: InputFormat;
}

const KNOWN_FORMATS = "NEXUS, TNT, PHYLIP, FASTA, NeXML, Newick, CSV, TSV or xlsx";
/** Enough to recognise a format by. */
const HEAD_BYTES = 1 << 19;

function refuseForeign({ name, bytes }: SourceFile, head: string, format: DetectedFormat): void {
  if (head.trim() === "" && bytes.length <= HEAD_BYTES) throw new DataError(`${name} is empty`);
  if (bytes[0] === 0xd0 && bytes[1] === 0xcf)
    throw new DataError(`${name} is an old Excel or Word file; save it as xlsx or CSV`);
  // A file that is plainly in some format may have stray NULs. An archive of such files has them from its start.
  const isBinary =
    (format === "table" ? head : head.slice(0, 5)).includes("\0") ||
    /^%PDF|^.{0,99}\0.*ustar/s.test(head.slice(0, 262));
  const isMarkup = format !== "nexml" && /^\s*(<[!?a-z]|\{\\rtf)/i.test(head);
  if (isBinary || isMarkup)
    throw new DataError(
      `${name} is ${isBinary ? "not a text file" : "a web page, XML or RTF"}; expected ${KNOWN_FORMATS}`,
    );
}

/** The files in UTF-8. `encoding` is that of those which are not in Unicode, or of all if none is plainly not. */
export function transcoded(files: readonly SourceFile[], encoding: string): SourceFile[] {
  const texts = files.filter(({ bytes }) => !isWorkbook(bytes));
  if (texts.length === 0) throw new UsageError("--encoding does not apply: no input is a text file");
  const legacy = texts.filter(({ bytes }) => codePageOf(bytes));
  return files.map((file) => {
    if (!(legacy.length > 0 ? legacy : texts).includes(file)) return file;
    const text = decodeAs(asBuffer(file.bytes), encoding);
    if (text === undefined) throw new DataError(`${file.name} is not in ${encoding}; try another --encoding`);
    return { ...file, bytes: Buffer.from(text) };
  });
}

/** `from` holds for the first file, and for any other that is not plainly NEXUS, NeXML, TNT, Newick or a stream. */
export function openFile(file: SourceFile, from: InputFormat | undefined, isFirst: boolean): OpenedFile {
  if (file.bytes.length > MOST_BYTES) throw tooManyBytes(file.name);
  if (isWorkbook(file.bytes)) {
    if (isFirst && from !== undefined && from !== "xlsx" && from !== "distances")
      throw new DataError(`${file.name} is an xlsx workbook, not ${from}`);
    return { ...file, format: "table", from };
  }
  const head = decodeText(file.bytes.subarray(0, HEAD_BYTES));
  const format = detectFormat(head.replaceAll("\0", " "));
  if (from === undefined || head.trim() === "") refuseForeign(file, head, format);
  if (from === undefined || (!isFirst && /^(nexus|nexml|tnt|newick|stream)$/.test(format)))
    return { ...file, format };
  if (from === "xlsx") throw new DataError(`${file.name} is not an xlsx workbook`);
  if (from === "csv" || from === "tsv") return { ...file, format: "table", from };
  if (from === "distances")
    return { ...file, format: format === "phylip-distances" ? format : "table", from };
  return { ...file, format: from === "phylip" && format === "phylip-distances" ? format : from, from };
}

async function readTable(file: OpenedFile, options: ReadOptions, reporter: Reporter): Promise<FileContents> {
  const delimiters = file.from === "tsv" ? "\t" : file.from === "csv" ? ";," : undefined;
  const written = await readTableRows(file, { delimiters, sheet: options.sheet }, reporter);
  const rows = withoutTitles(file.name, written, reporter, file.from === "distances");
  if (rows.length === 0 || rows.every(({ fields }) => fields.length < 2)) {
    const expected =
      file.from === undefined && !isWorkbook(file.bytes) ? KNOWN_FORMATS : "a table with names and cells";
    throw new DataError(`${file.name}, line ${written[0]?.line ?? 1}: expected ${expected}`);
  }
  if (file.from === "distances")
    return { distances: distancesFromTable(file.name, rows, reporter), trees: [] };
  const grid = gridOf(file.name, rows);
  const isMatrix =
    file.from !== undefined || options.transpose || options.header || options.continuous || options.digits;
  if (!isMatrix && isDistanceGrid(grid))
    return { distances: distancesFromTable(file.name, rows, reporter), trees: [] };
  if (!isMatrix && namesItsColumnsAsRows(grid))
    reporter.warn(
      `${file.name} is read as characters, though its columns are named as its rows are; for distances, use --from distances`,
    );
  return {
    matrix: matrixFromGrid(options.transpose ? grid.transpose() : grid, options, reporter),
    trees: [],
  };
}

async function readText(file: OpenedFile, options: ReadOptions, reporter: Reporter): Promise<FileContents> {
  const { format } = file;
  const text = decodeText(file.bytes);
  const dialect = format === "nexus" || format === "newick" ? "nexus" : "plain";
  const scanner = new Scanner(file.name, text.replaceAll("\0", " "), reporter, dialect);
  if (text.includes("\0")) scanner.notice("NUL bytes are read as blanks", text.indexOf("\0"));
  if (format === "nexus") return readNexus(scanner, options);
  if (format === "nexml") return (await import("./nexml/read.js")).readNexml(scanner, options);
  if (format === "tnt") return readTnt(scanner, options);
  if (format === "newick") return readNewickFile(scanner);
  if (format === "phylip-distances") return { distances: readPhylipDistances(scanner), trees: [] };
  return { matrix: (format === "fasta" ? readFasta : readPhylip)(scanner, options), trees: [] };
}

/** A wrong guess matters where it changes a taxon's name, which must match those in other files. */
function tellOfCodePage(
  file: OpenedFile,
  { matrix, distances, trees }: FileContents,
  reporter: Reporter,
): void {
  const page = isWorkbook(file.bytes) ? undefined : codePageOf(file.bytes);
  if (page === undefined) return;
  const names =
    (matrix?.taxa ?? distances)?.map(({ name }) => name) ?? trees.flatMap(({ root }) => tipNames(root));
  const affected = names.find((name) => /\P{ASCII}/u.test(name));
  const guess = `${file.name} is not UTF-8, and is read as ${page}`;
  if (affected === undefined) reporter.notice(`${guess}; --encoding chooses another`);
  else reporter.warn(`${guess}; if a name such as "${affected}" looks wrong, use --encoding`);
}

/** A tree that cannot be used is an error in a file of trees, and only a warning beside a matrix. */
function settleTrees(contents: FileContents, reporter: Reporter): void {
  const { matrix, trees, treeFaults = [] } = contents;
  if (matrix === undefined && treeFaults.length > 0) throw treeFaults[0];
  warnOfLostTrees(treeFaults, reporter);
  for (const tree of trees) tree.isIncidental = matrix !== undefined;
}

export async function readFile(
  file: OpenedFile,
  options: ReadOptions,
  reporter: Reporter,
): Promise<FileContents> {
  reporter.detail(`${file.name}: reading as ${file.format}`);
  const contents = await (file.format === "table" ? readTable : readText)(file, options, reporter);
  tellOfCodePage(file, contents, reporter);
  settleTrees(contents, reporter);
  if (contents.matrix || contents.distances || contents.trees.length > 0) return contents;
  const problem = `${file.name} has no matrix and no trees`;
  // R's ape writes an empty block for an empty list of trees.
  if (!/begin\s+(taxa|trees)\s*;\s*end\s*;\s*$/i.test(decodeText(file.bytes)))
    throw new DataError(`${problem} that can be read as ${file.format}`);
  reporter.warn(problem);
  return contents;
}
