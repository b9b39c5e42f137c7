// What a user's table is once read, and how to get numbers from it.
import { DataError } from "./errors.js";

export interface TableRow {
  /** From 1. In a workbook, the row's number. */
  line: number;
  fields: string[];
}

interface Row {
  line: number;
  cells: string[];
}

/** Rows of trimmed cells, with no empty rows. */
export interface Table {
  source: string;
  rows: Row[];
}

export type TableReader = (path: string) => Promise<Table>;

const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
// A thousand and more to some, a little over one to others.
const THOUSANDS_OR_DECIMAL = /^[-+]?[1-9]\d{0,2},\d{3}$/;

export function parseNumber(text: string): number | undefined {
  return NUMBER.test(text) && Number.isFinite(Number(text)) ? Number(text) : undefined;
}

function cellNumber(cell = ""): number | undefined {
  return parseNumber(cell.normalize("NFKC").replace("−", "-").replace(",", "."));
}

export function isNumeric(cell: string | undefined): boolean {
  return cellNumber(cell) !== undefined;
}

export function place(table: Table, row: Row): string {
  return `${table.source}, line ${row.line}`;
}

export function numberAt(table: Table, row: Row, column: number, what: string, least?: number): number {
  const cell = row.cells[column] ?? "";
  if (THOUSANDS_OR_DECIMAL.test(cell)) {
    throw new DataError(
      `${place(table, row)}: "${cell}" could be ${cell.replace(",", ".")} or ${cell.replace(",", "")}; write one of those`,
    );
  }
  const value = cellNumber(cell);
  if (value !== undefined && value >= (least ?? value)) return value;
  const found = cell === "" ? "nothing" : `"${cell}"`;
  throw new DataError(
    `${place(table, row)}: expected ${what}${least === undefined ? "" : ` of ${least} or more`}, found ${found}`,
  );
}

/** Whether the cells read 0, 1, 2 … or 1, 2, 3 …, as the labels that R and pandas write do. */
function isCounting(cells: readonly string[]): boolean {
  return [0, 1].some((first) => cells.every((cell, at) => cell === String(first + at)));
}

/** A missing or mistyped number, which must not be passed over as if it were a heading. */
function isBrokenNumber(cell: string): boolean {
  return /^(N\/?A|NaN|null|Inf|\?|-|#\S+)$/i.test(cell) || /^\S*\.\d+$|^[-+.\d]\S*$/.test(cell);
}

/** The rows below any title and headings. An empty corner marks column labels that are numbers. */
function dataRows({ source, rows }: Table): Row[] {
  const isHeading = ({ cells }: Row): boolean =>
    (cells[0] === "" && (isCounting(cells.slice(1)) || !cells.some(isNumeric))) ||
    !(cells.some(isNumeric) || isBrokenNumber(cells[0]));
  const start = rows.findIndex((row) => !isHeading(row));
  if (start < 0) throw new DataError(`${source} has no rows of numbers`);
  return rows.slice(start);
}

/** The numbers, less any title, column labels and row labels. */
export function numberMatrix(table: Table): number[][] {
  let rows = dataRows(table);
  const labels = rows[0].cells.slice(1 - rows.length);
  if (rows.length > 2 && labels.length === rows.length - 1 && isCounting(labels)) rows = rows.slice(1);
  const firsts = rows.map(({ cells }) => cells[0]);
  const oneTooWide = rows.every(({ cells }) => cells.length === rows.length + 1);
  const labelled = !firsts.some(isNumeric) || (oneTooWide && isCounting(firsts));
  return rows.map((row) =>
    [...row.cells.keys()].slice(labelled ? 1 : 0).map((column) => numberAt(table, row, column, "a number")),
  );
}

/** Numbers of 0 or more, in one row or one column, which may have a heading and labels. */
export function numberList(table: Table, what: string): number[] {
  const rows = dataRows(table);
  if (rows.length === 1) return rows[0].cells.map((_, column) => numberAt(table, rows[0], column, what, 0));
  const firsts = rows.map(({ cells }) => cells[0]);
  const hasTwoHeadings = table.rows[table.rows.length - rows.length - 1]?.cells.length === 2;
  const column = !firsts.some(isNumeric) || (hasTwoHeadings && isCounting(firsts)) ? 1 : 0;
  const wide = rows.find(({ cells }) => cells.length > column + 1);
  if (wide !== undefined) {
    throw new DataError(
      `${place(table, wide)}: expected one row or one column of numbers, with points for decimals`,
    );
  }
  return rows.map((row) => numberAt(table, row, column, what, 0));
}
