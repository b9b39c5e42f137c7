// Reads a matrix whose rows come in pieces.
import { nameKey, unquotedKey } from "../../../model/names.js";
import { suggestion } from "../../../model/wording.js";
import {
  atMatrixEnd,
  badCellError,
  duplicateError,
  heightError,
  type Layout,
  type Row,
  readRestOfLine,
  rowTitle,
  startRow,
  widthProblem,
} from "./row.js";
import type { Scanner } from "./scanner.js";
import { extendName } from "./spaced-names.js";

/** One line's share of a row. */
export interface Piece {
  row: Row;
  at: number;
  width: number;
}

/** Adds a line to the row. A name that stands alone has its cells on the next line. */
export function readPiece(scanner: Scanner, layout: Layout, index: number, row: Row): Piece {
  const before = row.cells.length;
  const at = scanner.nextStart();
  if (!readRestOfLine(scanner, layout, layout.readers(index), row.cells))
    throw badCellError(scanner, layout, index, row);
  return { row, at, width: row.cells.length - before };
}

/** The width that most of the pieces have; on a tie `preferred`, or else the greatest. */
export function usualWidth(pieces: readonly Piece[], preferred?: number): number {
  const counts = new Map<number, number>();
  for (const { width } of pieces) counts.set(width, (counts.get(width) ?? 0) + 1);
  const most = Math.max(...counts.values());
  const widths = [...counts].filter(([, count]) => count === most).map(([width]) => width);
  return widths.find((width) => width === preferred) ?? Math.max(...widths);
}

function checkWidths(
  scanner: Scanner,
  layout: Layout,
  rows: readonly Row[],
  pages: readonly Piece[][],
): void {
  const wrong = rows.find((row) => row.cells.length !== layout.width);
  for (const page of pages) {
    const right = page.filter(({ row }) => row.cells.length === layout.width);
    const usual = usualWidth(right.length > 0 ? right : page);
    const odd = page.find(({ row, width }) => width !== usual && row === (wrong ?? row));
    if (odd === undefined) continue;
    const here = `${odd.width} cells here, where the other rows have ${usual}`;
    if (wrong === undefined) {
      scanner.warn(`${rowTitle(layout, odd.row.name)} has ${here}; check that its cells line up`, odd.at);
      return;
    }
    const problem = widthProblem(layout, wrong.name, wrong.cells.length);
    throw scanner.error(pages.length > 1 ? `${problem} (${here})` : problem, odd.at);
  }
  if (wrong !== undefined)
    throw scanner.error(widthProblem(layout, wrong.name, wrong.cells.length), wrong.at);
}

/** Rows that come a line at a time, page after page. With `namedOnce`, only the first page has names. */
export function readInterleaved(scanner: Scanner, layout: Layout, namedOnce = false): Row[] {
  const rows: Row[] = [];
  const indices = new Map<string, number>();
  const pages: Piece[][] = [];
  const pagesRead: number[] = [];

  function rowIndexOf(line: number): number {
    const position = line % (layout.height ?? line + 1);
    if (namedOnce && line >= rows.length && rows.length === layout.height) return position;
    const named = startRow(scanner, layout, position);
    if (layout.namesMayHaveSpaces) extendName(scanner, layout, named, layout.readers(position)[0], false);
    if (rows[position]?.name === named.name) return position;
    const isFirstPage = rows.length < (layout.height ?? 0);
    const isRequoted =
      rows.length === layout.height && unquotedKey(rows[position].name) === unquotedKey(named.name);
    const known = indices.get(nameKey(named.name)) ?? (isRequoted ? position : undefined);
    if (known !== undefined && isFirstPage && known > 0)
      throw duplicateError(scanner, named.name, named.at, rows[known].at);
    if (known !== undefined) return known;
    if (pages.length > 1 && rows.length === layout.height) {
      const hint = suggestion(named.name, indices.keys());
      throw scanner.error(
        `${rowTitle(layout, named.name)} is not in the first page of the matrix${hint}`,
        named.at,
      );
    }
    indices.set(nameKey(named.name), rows.length);
    return rows.push(named) - 1;
  }

  for (let line = 0; scanner.peek() !== "" && !atMatrixEnd(scanner, layout); line++) {
    if (rows.length === layout.height && layout.isCommandNext?.()) {
      scanner.warn('the matrix lacks its closing ";"');
      break;
    }
    const index = rowIndexOf(line);
    const page = pagesRead[index] ?? 0;
    pagesRead[index] = page + 1;
    pages[page] ??= [];
    pages[page].push(readPiece(scanner, layout, index, rows[index]));
  }
  if (rows.length !== (layout.height ?? rows.length)) {
    const repeated = pages[1]?.length === 1 ? pages[1][0] : undefined;
    if (repeated) throw duplicateError(scanner, repeated.row.name, repeated.at, repeated.row.at);
    throw heightError(scanner, layout, rows);
  }
  checkWidths(scanner, layout, rows, pages);
  return rows;
}
