// Reads a matrix whose rows come whole.
import type { DataError } from "../../../model/errors.js";
import { Alphabet } from "./alphabet.js";
import { Measurements } from "./measurements.js";
import {
  atMatrixEnd,
  atWordEnd,
  checkDistinct,
  heightError,
  type Layout,
  type Row,
  readCells,
  startRow,
} from "./row.js";
import { findFault } from "./row-faults.js";
import type { Scanner } from "./scanner.js";
import { extendName } from "./spaced-names.js";

function fillRow(scanner: Scanner, layout: Layout, index: number, { cells }: Row): boolean {
  const readers = layout.readers(index);
  let lastWordAt = scanner.at;
  let words = 0;
  for (; cells.length < layout.width; words++) {
    lastWordAt = scanner.nextStart();
    if (atMatrixEnd(scanner, layout) || !readCells(scanner, readers, cells, layout.width, true)) return false;
  }
  if (atWordEnd(scanner)) return true;
  // Only a row of one word with no letters can be told from a short row that has run into the next name.
  const ending = scanner.text.slice(lastWordAt, scanner.at + 2).replace(/\[\w*\]/g, "?");
  return layout.namesMayTouch === true && words === 1 && /^[^\p{L}\s]+\p{L}\S$/u.test(ending);
}

/** A short row swallows the next name, so the reading may fail rows later. This finds the row to blame. */
function blame(scanner: Scanner, layout: Layout, rows: Row[], otherwise: DataError): DataError {
  return findFault(scanner, layout, rows) ?? otherwise;
}

/** Rows that are each given whole. Line ends mean nothing: a row may be wrapped, and a line may hold many. */
export function readSequential(scanner: Scanner, layout: Layout): Row[] {
  const rows: Row[] = [];
  for (scanner.skipBlank(); !atMatrixEnd(scanner, layout); scanner.skipBlank()) {
    const isComplete = rows.length === layout.height;
    if (isComplete && layout.isCommandNext?.()) {
      scanner.warn('the matrix lacks its closing ";"');
      break;
    }
    const row = startRow(scanner, layout, rows.length);
    const reader = layout.readers(rows.length)[0];
    if (reader instanceof Alphabet || reader instanceof Measurements)
      extendName(scanner, layout, row, reader, true);
    rows.push(row);
    if (!fillRow(scanner, layout, rows.length - 1, row)) {
      throw blame(scanner, layout, rows, scanner.expected(`the end of the row of "${row.name}"`));
    }
  }
  if (!layout.transposed && rows.length === (layout.height ?? rows.length)) checkDistinct(scanner, rows);
  if (rows.length === (layout.height ?? rows.length)) return rows;
  throw blame(scanner, layout, rows, heightError(scanner, layout, rows));
}
