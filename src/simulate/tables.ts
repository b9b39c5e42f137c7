// What the numbers in a user's small tables mean: lists, square matrices, branch rates and fossils.
import { DataError } from "../model/errors.js";
import type { BranchName } from "./branch-names.js";
import type { Clock } from "./branch-rates.js";
import type { FossilFind } from "./fossils.js";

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

function isNumeric(cell: string | undefined): boolean {
  return cellNumber(cell) !== undefined;
}

function place(table: Table, row: Row): string {
  return `${table.source}, line ${row.line}`;
}

function numberAt(table: Table, row: Row, column: number, what: string, least?: number): number {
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

const BRANCH_HEADINGS = new Map<string, BranchName["by"]>([
  ["branch", undefined],
  ["edge", "number"],
  ["node", "number"],
  ["tip", "name"],
  ["taxon", "name"],
]);

/** "Age (Ma)" is headed "age". */
function headingOf(cell: string): string {
  return cell.toLowerCase().replace(/\s*\(.*\)$/, "");
}

interface BranchRow {
  branch: BranchName;
  value: number;
  name?: string;
}

/** The rows under the header at `at`. */
function headedRows(
  table: Table,
  at: number,
  headed: { branch: string; value: string },
  what: string,
): BranchRow[] {
  const header = table.rows[at];
  const headings = header.cells.map(headingOf);
  const rows = table.rows.slice(at + 1);
  // R's write.table gives its row names no heading. In other tables than FossilSim's, the extra cell may as well
  // be the half of a number with a decimal comma.
  const shift = Number(
    headings.includes("hmax") &&
      rows.every(({ cells }) => cells.length === headings.length + 1 && /^\d+$/.test(cells[0])),
  );
  const columnOf = (heading: string): number => {
    if (headings.indexOf(heading) === headings.lastIndexOf(heading)) return headings.indexOf(heading) + shift;
    throw new DataError(`${place(table, header)}: two columns are headed "${heading}"`);
  };
  return rows.map((row) => {
    if (row.cells.length > headings.length + shift) {
      throw new DataError(
        `${place(table, row)}: there are more cells than headings; quote any name or number that holds the delimiter`,
      );
    }
    const text = row.cells[columnOf(headed.branch)] ?? "";
    return {
      branch: { text, by: BRANCH_HEADINGS.get(headed.branch), source: place(table, row) },
      value: numberAt(table, row, columnOf(headed.value), what, 0),
      name: (headings.includes("name") && row.cells[columnOf("name")]) || undefined,
    };
  });
}

/** Each row's branch and number, or undefined if the table has no such headings and is not two bare columns. */
function branchRows(table: Table, valueHeadings: readonly string[], what: string): BranchRow[] | undefined {
  for (const [at, { cells }] of table.rows.entries()) {
    const isPresent = (heading: string): boolean => cells.some((cell) => headingOf(cell) === heading);
    const [branch, value] = [[...BRANCH_HEADINGS.keys()], valueHeadings].map((known) =>
      known.find(isPresent),
    );
    if (branch !== undefined && value !== undefined) return headedRows(table, at, { branch, value }, what);
  }
  if (!table.rows.every(({ cells }) => cells.length === 2) || !isNumeric(table.rows[0]?.cells[1]))
    return undefined;
  return table.rows.map((row) => ({
    branch: { text: row.cells[0], source: place(table, row) },
    value: numberAt(table, row, 1, what, 0),
  }));
}

export function fossilFinds(table: Table): FossilFind[] {
  const rows = branchRows(table, ["age", "hmin"], "an age");
  if (rows !== undefined) return rows.map(({ branch, value, name }) => ({ branch, age: value, name }));
  throw new DataError(
    `${table.source}: expected columns headed "branch" and "age", or FossilSim's "edge" and "hmin"`,
  );
}

export function clockOfRates(rates: number[]): Clock {
  return rates.length === 1 ? { kind: "strict", rate: rates[0] } : { kind: "listed", rates };
}

export function clockOfTable(table: Table): Clock {
  const rows = branchRows(table, ["rate"], "a rate");
  if (rows === undefined) return clockOfRates(numberList(table, "a rate"));
  const [rest, again] = rows.filter(({ branch }) => branch.text === "*");
  if (again !== undefined) throw new DataError(`${again.branch.source}: "*" already has a rate`);
  const rates = rows.filter((row) => row !== rest).map(({ branch, value }) => ({ branch, rate: value }));
  return { kind: "named", rates, otherwise: rest?.value };
}
