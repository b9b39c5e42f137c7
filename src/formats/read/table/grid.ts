// Finds the rectangle of data in a table.

import { DataError } from "../../../model/errors.js";
import type { Reporter } from "../../../model/reporter.js";
import type { TableRow } from "../../../model/table.js";
import { counted } from "../../../model/wording.js";
import { excerpt } from "../text/scanner.js";

/** The rectangle of a table, without titles, comments and empty margins. It knows where each field stood in the file. */
export class Grid {
  constructor(
    readonly file: string,
    readonly rows: readonly string[][],
    private readonly locate: (row: number, column: number) => { line: number; column: number },
    readonly transposed = false,
  ) {}

  where(row: number, column: number): string {
    const place = this.locate(row, column);
    return `${this.file}, line ${place.line}, column ${place.column}`;
  }

  error(row: number, column: number, problem: string): DataError {
    return new DataError(`${this.where(row, column)}: ${problem}`);
  }

  withoutColumns(dropped: ReadonlySet<number>): Grid {
    if (dropped.size === 0) return this;
    const kept = [...this.rows[0].keys()].filter((column) => !dropped.has(column));
    const rows = this.rows.map((fields) => kept.map((column) => fields[column]));
    return new Grid(this.file, rows, (row, column) => this.locate(row, kept[column]), this.transposed);
  }

  transpose(): Grid {
    const rows = this.rows[0].map((_, column) => this.rows.map((fields) => fields[column]));
    return new Grid(this.file, rows, (row, column) => this.locate(column, row), true);
  }
}

function filledCount(fields: readonly string[]): number {
  let count = 0;
  for (let column = 0; column < fields.length && count < 2; column++) if (fields[column] !== "") count++;
  return count;
}

function usualLength(rows: readonly TableRow[]): number {
  const counts = new Map<number, number>();
  for (const { fields } of rows) counts.set(fields.length, (counts.get(fields.length) ?? 0) + 1);
  const most = Math.max(...counts.values());
  // On a tie the earlier row, which is likely the header, is right.
  return [...counts].find(([, count]) => count === most)?.[0] ?? 0;
}

/** Drops what stands above the table: comments, lines with a single field, and short lines of words. */
export function withoutTitles(
  file: string,
  rows: readonly TableRow[],
  reporter: Reporter,
  mayBeTriangle: boolean,
): readonly TableRow[] {
  const usual = usualLength(rows.slice(-Math.ceil(rows.length / 2)));
  const isTitle = ({ fields }: TableRow): boolean =>
    (/^#( |$)/.test(fields[0]) && (fields.length !== usual || filledCount(fields) < 2)) ||
    (filledCount(fields) < 2 && (fields[0] !== "" || usual > 2)) ||
    (lastFilled(fields) * 2 <= usual &&
      fields.length < usual - 1 &&
      fields.slice(1).some((field) => /\p{L}{3}/u.test(field)));
  // A triangle of distances may start with a bare name, and then grows by one field a row.
  const startsTriangle = (index: number): boolean =>
    mayBeTriangle && [1, 2].every((step) => lastFilled(rows[index + step]?.fields ?? []) === step + 1);
  const first = rows.findIndex((row, index) => !isTitle(row) || startsTriangle(index));
  if (first < 0) return [];
  for (const { line, fields } of rows.slice(0, first))
    reporter.notice(`${file}, line ${line}: passed over as a title: ${excerpt(fields.join(" ").trim())}`);
  return rows.slice(first);
}

function lastFilled(fields: readonly string[]): number {
  return fields.findLastIndex((field) => field !== "") + 1;
}

/** With `keepEmpty`, empty columns on the right are part of the table. */
export function gridOf(file: string, rows: readonly TableRow[], keepEmpty = false): Grid {
  const margin = rows.reduce(
    (least, { fields }) =>
      Math.min(
        least,
        fields.findIndex((field) => field !== ""),
      ),
    Infinity,
  );
  const filled = rows.reduce((most, { fields }) => Math.max(most, lastFilled(fields)), 0);
  const usual = usualLength(rows);
  // R's write.table leaves out the corner above the names.
  const lacksCorner =
    rows.length > 1 &&
    rows.slice(1).every(({ fields }) => fields.length === rows[0].fields.length + 1 && fields.at(-1) !== "");
  const width = lacksCorner ? filled : keepEmpty ? usual : Math.min(usual, filled);
  const fields = rows.map((row, index) => {
    const own = lacksCorner && index === 0 ? ["", ...row.fields] : row.fields;
    if (own.length >= width && lastFilled(own) <= width)
      return own.length === width && margin === 0 ? own : own.slice(margin, width);
    const found = own.length < width ? own.length : lastFilled(own);
    throw new DataError(
      `${file}, line ${row.line}, column ${Math.min(found, width) + 1}: the row of ${excerpt(own[margin])} has ` +
        `${counted(found - margin - 1, "cell")}, expected ${width - margin - 1}`,
    );
  });
  return new Grid(file, fields, (row, column) => ({ line: rows[row].line, column: margin + column + 1 }));
}
