// Reads a PHYLIP matrix.
import { DataError } from "../../model/errors.js";
import type { Matrix } from "../../model/matrix.js";
import type { ReadOptions } from "./contents.js";
import { sizeProblem } from "./limits.js";
import { type Coding, matrixOfRows } from "./text/characters.js";
import { codingFor, type Datatype, guessDatatype, tellOfGuess } from "./text/datatype.js";
import { readInterleaved } from "./text/interleaved.js";
import { Measurements } from "./text/measurements.js";
import type { Layout, Row } from "./text/row.js";
import type { Scanner } from "./text/scanner.js";
import { readSequential } from "./text/sequential.js";

const STRICT_NAME_LENGTH = 10;

/** The format does not say how the rows are laid out. The first way that gives the declared size exactly is taken. */
function readRows(
  scanner: Scanner,
  width: number,
  height: number,
  datatype: Datatype,
): { rows: Row[]; coding: Coding } {
  const start = scanner.at;
  const strictName = (): string => {
    const name = scanner.text.slice(scanner.nextStart(), scanner.at + STRICT_NAME_LENGTH).split("\n")[0];
    // A relaxed name, its padding, and the start of a row that is too long.
    if (/\s\s\S|\s[\d?-]+$/.test(name)) throw scanner.expected("a name");
    scanner.at += name.length;
    return name.trim();
  };
  const ways = [
    (layout: Layout) => readSequential(scanner, layout),
    (layout: Layout) => readInterleaved(scanner, layout, true),
    (layout: Layout) => readInterleaved(scanner, layout),
  ];
  const errors: DataError[] = [];
  for (const readName of [undefined, strictName]) {
    for (const way of ways) {
      scanner.at = start;
      const readers = [codingFor(datatype)];
      try {
        const rows = way({ width, height, ends: ";", readers: () => readers, readName });
        if (readName)
          scanner.warn(
            `the names are read as strict PHYLIP's, ${STRICT_NAME_LENGTH} letters long`,
            rows[0].at,
          );
        return { rows, coding: readers[0] };
      } catch (error) {
        if (!(error instanceof DataError)) throw error;
        errors.push(error);
      }
    }
  }
  // Pages stand apart, the first with a line for each taxon.
  const pages = scanner.text
    .slice(start)
    .trim()
    .split(/\n[ \t]*\n/, 2);
  throw errors[pages.length > 1 && pages[0].split("\n").length === height ? 1 : 0];
}

/** Relaxed PHYLIP, sequential or interleaved. */
export function readPhylip(scanner: Scanner, options: ReadOptions): Matrix {
  const at = scanner.nextStart();
  const height = scanner.integer("the number of taxa");
  const width = scanner.integer("the number of characters");
  const problem =
    width * height === 0 ? "a matrix needs at least one character and one taxon" : sizeProblem(height, width);
  if (problem !== undefined) throw scanner.error(problem, at);
  const flags = scanner.skipBlank() ? "" : (scanner.match(/[^\n]*/y) ?? "");
  // MCMCtree marks morphometric data with M.
  const datatype =
    options.datatype ??
    (/^M\b/.test(flags) ? "continuous" : guessDatatype(scanner.text.slice(scanner.at), /^\S+/));
  tellOfGuess(scanner, datatype, options);
  const { rows, coding } = readRows(scanner, width, height, datatype);
  if (scanner.take(";") && scanner.peek() !== "") throw scanner.expected("the file to end after the matrix");
  if (coding instanceof Measurements) coding.warnOfLosses(scanner);
  return matrixOfRows(new Array(width).fill(coding), rows);
}
