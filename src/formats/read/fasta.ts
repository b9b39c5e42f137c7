// Reads an aligned FASTA file, of morphology or of molecules.
import type { Matrix } from "../../model/matrix.js";
import { unquotedKey } from "../../model/names.js";
import type { ReadOptions } from "./contents.js";
import { sizeProblem } from "./limits.js";
import { matrixOfRows } from "./text/characters.js";
import { codingFor, guessDatatype, tellOfGuess } from "./text/datatype.js";
import { readPiece, usualWidth } from "./text/interleaved.js";
import { Measurements } from "./text/measurements.js";
import { checkDistinct, type Layout, type Row, widthProblem } from "./text/row.js";
import type { Scanner } from "./text/scanner.js";

const COMMENT = /;[^\n]*/y;

function readRow(scanner: Scanner, layout: Layout): Row {
  const at = scanner.nextStart();
  const heading = scanner.match(/>[^\n]*/y);
  if (heading === undefined) throw scanner.expected('">" and a taxon\'s name');
  const row: Row = {
    name: heading
      .slice(1)
      .trim()
      .replace(/^'(.*)'$/, "$1"),
    at,
    cells: [],
  };
  if (unquotedKey(row.name) === "") throw scanner.error("this row's name is empty", at);
  while (!">".includes(scanner.peek())) if (!scanner.match(COMMENT)) readPiece(scanner, layout, 0, row);
  return row;
}

/** A name is the whole line after ">", and its cells may run over any number of lines. */
export function readFasta(scanner: Scanner, options: ReadOptions): Matrix {
  const datatype = options.datatype ?? guessDatatype(scanner.text, /^[>;].*/);
  tellOfGuess(scanner, datatype, options);
  const readers = [codingFor(datatype)];
  const layout: Layout = { width: 0, ends: ";", readers: () => readers };
  const rows: Row[] = [];
  while (scanner.match(COMMENT));
  do {
    rows.push(readRow(scanner, layout));
    const tooLarge = sizeProblem(rows.length, rows[0].cells.length);
    if (tooLarge !== undefined) throw scanner.error(tooLarge, rows[rows.length - 1].at);
  } while (scanner.peek() !== "");
  checkDistinct(scanner, rows);
  const width = usualWidth(rows.map((row) => ({ row, at: row.at, width: row.cells.length })));
  const odd = rows.find(({ cells }) => cells.length !== width);
  if (odd !== undefined)
    throw scanner.error(
      `${widthProblem(layout, odd.name, odd.cells.length, width)}; the rows must be aligned`,
      odd.at,
    );
  if (width === 0) throw scanner.error("the taxa have no cells", rows[0].at);
  if (readers[0] instanceof Measurements) readers[0].warnOfLosses(scanner);
  return matrixOfRows(new Array(width).fill(readers[0]), rows);
}
