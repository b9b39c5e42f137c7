// Hands one file to the reader of its format.
import { DataError } from "../../model/errors.js";
import type { Reporter } from "../../model/reporter.js";
import type { FileContents, InputFormat, ReadOptions, SourceFile } from "./contents.js";
import { decodeText, isCodePage } from "./decode.js";
import { type DetectedFormat, detectFormat, isWorkbook } from "./detect.js";
import {
  distancesFromTable,
  isDistanceGrid,
  namesItsColumnsAsRows,
  readPhylipDistances,
} from "./distances.js";
import { readNexus } from "./nexus/read.js";
import { readPhylip } from "./phylip.js";
import { gridOf, withoutTitles } from "./table/grid.js";
import { matrixFromGrid } from "./table/matrix.js";
import { readTableRows } from "./table/rows.js";
import { Scanner } from "./text/scanner.js";
import { readTnt } from "./tnt/read.js";
import { readNewickFile } from "./trees/syntax.js";

/** A file whose format is settled. */
export interface OpenedFile extends SourceFile {
  format: DetectedFormat;
  /** The --from that applies to it. */
  from?: InputFormat;
}

const KNOWN_FORMATS = "NEXUS, TNT, PHYLIP, Newick, CSV, TSV or xlsx";
/** Enough to recognise a format by. */
const HEAD_BYTES = 1 << 19;

function refuseForeign({ name, bytes }: SourceFile, head: string): void {
  if (head.trim() === "" && bytes.length <= HEAD_BYTES) throw new DataError(`${name} is empty`);
  if (bytes[0] === 0xd0 && bytes[1] === 0xcf)
    throw new DataError(`${name} is an old Excel or Word file; save it as xlsx or CSV`);
  const kind =
    head.includes("\0") || head.startsWith("%PDF")
      ? "not a text file"
      : /^\s*(<[!?a-z]|\{\\rtf)/i.test(head)
        ? "a web page, XML or RTF"
        : /^>/.test(head)
          ? "FASTA"
          : undefined;
  if (kind !== undefined) throw new DataError(`${name} is ${kind}; expected ${KNOWN_FORMATS}`);
}

/** `from` holds for the first file, and for any other that is not plainly NEXUS, TNT, Newick or a stream. */
export function openFile(file: SourceFile, from: InputFormat | undefined, isFirst: boolean): OpenedFile {
  if (isWorkbook(file.bytes)) {
    if (isFirst && from !== undefined && from !== "xlsx" && from !== "distances")
      throw new DataError(`${file.name} is an xlsx workbook, not ${from}`);
    return { ...file, format: "table", from };
  }
  const head = decodeText(file.bytes.subarray(0, HEAD_BYTES));
  if (from === undefined || head.trim() === "") refuseForeign(file, head);
  const format = detectFormat(head);
  if (from === undefined || (!isFirst && /^(nexus|tnt|newick|stream)$/.test(format)))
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

function readText(file: OpenedFile, options: ReadOptions, reporter: Reporter): FileContents {
  const { format } = file;
  const scanner = new Scanner(
    file.name,
    decodeText(file.bytes),
    reporter,
    format === "nexus" || format === "newick" ? "nexus" : "plain",
  );
  if (format === "nexus") return readNexus(scanner, options);
  if (format === "tnt") return readTnt(scanner, options);
  if (format === "newick") return readNewickFile(scanner);
  return format === "phylip"
    ? { matrix: readPhylip(scanner, options), trees: [] }
    : { distances: readPhylipDistances(scanner), trees: [] };
}

export async function readFile(
  file: OpenedFile,
  options: ReadOptions,
  reporter: Reporter,
): Promise<FileContents> {
  reporter.detail(`${file.name}: reading as ${file.format}`);
  if (!isWorkbook(file.bytes) && isCodePage(file.bytes))
    reporter.warn(
      `${file.name} is not UTF-8, and is read as Windows-1252; if its names look wrong, save it as UTF-8`,
    );
  const contents =
    file.format === "table" ? await readTable(file, options, reporter) : readText(file, options, reporter);
  if (contents.matrix || contents.distances || contents.trees.length > 0) return contents;
  const problem = `${file.name} has no matrix and no trees`;
  // R's ape writes an empty block for an empty list of trees.
  if (!/begin\s+(taxa|trees)\s*;\s*end\s*;\s*$/i.test(decodeText(file.bytes)))
    throw new DataError(`${problem} that can be read as ${file.format}`);
  reporter.warn(problem);
  return contents;
}
