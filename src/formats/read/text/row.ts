// What the matrices of NEXUS, TNT and PHYLIP have in common: a name, then cells.
import type { Cell } from "../../../model/cells.js";
import type { DataError } from "../../../model/errors.js";
import { nameKey, unquotedKey } from "../../../model/names.js";
import { counted } from "../../../model/wording.js";
import { Alphabet, type CellReader, MATCH } from "./alphabet.js";
import { excerpt, isBlank, type Scanner } from "./scanner.js";

export interface Row {
  name: string;
  /** Where its name starts. */
  at: number;
  cells: Cell[];
}

export interface Layout {
  /** The number of rows, where the file states it. */
  height?: number;
  /** The number of cells in a row. */
  width: number;
  /** A reader for each cell of the row. The last serves for any further cells. */
  readers(row: number): readonly CellReader[];
  /** The marks that end the matrix. A semicolon always does. */
  ends: ";" | ";&";
  /** The rows are characters. */
  transposed?: boolean;
  /** Reads a row's name, if that is not simply the next word. */
  readName?(row: number): string;
  /** Whether the file has already listed a taxon of this name. */
  isListed?(name: string): boolean;
  /** TNT lets a name follow the last cell with no blank between. */
  namesMayTouch?: boolean;
  /** Whether a command is next. Once all the rows are there, that ends a matrix which lacks its semicolon. */
  isCommandNext?(): boolean;
  /** Interleaved: words after a name that cannot be cells belong to the name. */
  namesMayHaveSpaces?: boolean;
}

export function atMatrixEnd(scanner: Scanner, layout: Layout): boolean {
  // includes("") holds, so the end of the file counts.
  return layout.ends.includes(scanner.text.charAt(scanner.at));
}

export function atWordEnd(scanner: Scanner): boolean {
  const code = scanner.text.charCodeAt(scanner.at);
  return Number.isNaN(code) || isBlank(code) || code === 59 || scanner.opensComment(code);
}

export function startRow(scanner: Scanner, layout: Layout, index: number): Row {
  const at = scanner.nextStart();
  const name = layout.readName?.(index) ?? scanner.requireWord(";", "a name");
  if (unquotedKey(name) === "") throw scanner.error("this row's name is empty", at);
  return { name, at, cells: [] };
}

/** Takes the "/1" of an unbracketed "0/1" into the cell before it. */
function extendLastCell(scanner: Scanner, reader: CellReader, cells: Cell[]): boolean {
  const joiner = scanner.text[scanner.at];
  if ((joiner !== "/" && joiner !== "&") || !(reader instanceof Alphabet)) return false;
  scanner.at++;
  const parts = [cells[cells.length - 1] as string, reader.read(scanner)];
  if (parts[1] === undefined || parts.includes(MATCH)) {
    scanner.at--;
    return false;
  }
  cells[cells.length - 1] = reader.join(parts as string[], joiner);
  return true;
}

/**
 * Adds cells until a blank, or until there are `most`. False if it stopped at something that is not a cell.
 * `throughSpaces` lets it run on over single spaces, which is quicker than a call for each cell.
 */
export function readCells(
  scanner: Scanner,
  readers: readonly CellReader[],
  cells: Cell[],
  most = Number.POSITIVE_INFINITY,
  throughSpaces = false,
): boolean {
  const { text } = scanner;
  const last = readers.length - 1;
  const before = cells.length;
  for (;;) {
    let { at } = scanner;
    for (; cells.length < most && at < text.length; at++) {
      const code = text.charCodeAt(at);
      const { quick } = readers[Math.min(cells.length, last)];
      const cell = code < 128 ? quick[code] : undefined;
      if (cell !== undefined) cells.push(cell);
      else if (code !== 32 || !throughSpaces || quick[text.charCodeAt(at + 1)] === undefined) break;
    }
    scanner.at = at;
    if (atWordEnd(scanner)) return true;
    if (cells.length > before && extendLastCell(scanner, readers[Math.min(cells.length - 1, last)], cells))
      continue;
    if (cells.length >= most) return true;
    const cell = readers[Math.min(cells.length, last)].read(scanner);
    if (cell === undefined) return false;
    cells.push(cell);
  }
}

/** Adds the cells on the rest of the line. False if it stopped at something that is not a cell. */
export function readRestOfLine(
  scanner: Scanner,
  layout: Layout,
  readers: readonly CellReader[],
  cells: Cell[],
): boolean {
  while (!scanner.skipBlank() && !atMatrixEnd(scanner, layout)) {
    if (!readCells(scanner, readers, cells, Number.POSITIVE_INFINITY, true)) return false;
  }
  return true;
}

export function rowTitle(layout: Layout, name: string): string {
  return `${layout.transposed ? "character" : "taxon"} "${name}"`;
}

export function badCellError(scanner: Scanner, layout: Layout, index: number, row: Row): DataError {
  const readers = layout.readers(index);
  const reader = readers[Math.min(row.cells.length, readers.length - 1)];
  const pattern = reader instanceof Alphabet ? /^[({[][^\n)}\]]*[)}\]]?|^./su : /^[^\s;]*/;
  const found = pattern.exec(scanner.text.slice(scanner.at, scanner.at + 50))?.[0] ?? "";
  return scanner.error(
    `${rowTitle(layout, row.name)}, ${layout.transposed ? "taxon" : "character"} ${row.cells.length + 1}: ` +
      `expected ${reader.expectation}, found ${excerpt(found)}`,
  );
}

export function widthProblem(layout: Layout, name: string, found: number, expected = layout.width): string {
  return `${rowTitle(layout, name)} has ${counted(found, "cell")}, expected ${expected}`;
}

export function heightError(scanner: Scanner, layout: Layout, rows: readonly Row[]): DataError {
  const found = counted(rows.length, "row");
  const extra = rows[layout.height ?? 0];
  const what = `${layout.height} ${layout.transposed ? "characters" : "taxa"}`;
  const detail = extra
    ? `; the first beyond them is "${extra.name}"`
    : rows.length > 0
      ? `, the last "${rows[rows.length - 1].name}"`
      : "";
  return scanner.error(
    `the file declares ${what}, but the matrix has ${found}${detail}; correct the number or the rows`,
    extra?.at,
  );
}

export function duplicateError(scanner: Scanner, name: string, at: number, earlierAt: number): DataError {
  return scanner.error(
    `taxon "${name}" occurs twice, first on line ${scanner.lineOf(earlierAt)}; rename or remove one`,
    at,
  );
}

export function checkDistinct(scanner: Scanner, rows: readonly Pick<Row, "name" | "at">[]): void {
  const seen = new Map<string, number>();
  for (const { name, at } of rows) {
    const earlierAt = seen.get(nameKey(name));
    if (earlierAt !== undefined) throw duplicateError(scanner, name, at, earlierAt);
    seen.set(nameKey(name), at);
  }
}
