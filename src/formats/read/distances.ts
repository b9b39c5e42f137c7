// Reads distance matrices from tables and PHYLIP files.
import { areSameDistance } from "../../model/distances.js";
import { DataError } from "../../model/errors.js";
import { nameKey, unquotedKey } from "../../model/names.js";
import type { Reporter } from "../../model/reporter.js";
import type { TableRow } from "../../model/table.js";
import type { DistanceRecord } from "../../stream/records/index.js";
import { sizeProblem } from "./limits.js";
import { type Grid, gridOf } from "./table/grid.js";
import { excerpt, parseDecimal, type Scanner } from "./text/scanner.js";

const INCOMPARABLE = /^(|\?|-|NA|N\/A|#N\/A|NaN|null)$/i;

/** A row as written. Undefined stands for a value that a triangle leaves out. */
interface WrittenRow {
  name: string;
  values: (number | null | undefined)[];
  /** The place of its name, or of the value in a column. */
  where(column?: number): string;
}

function distanceOf(text: string): number | null | undefined {
  const value = parseDecimal(text) ?? parseDecimal(text.replace(",", ".").trim());
  if (value !== undefined) return value >= 0 ? value : undefined;
  return INCOMPARABLE.test(text) ? null : undefined;
}

function badDistance(where: string, name: string, text: string): DataError {
  return new DataError(
    `${where}: the row of "${name}": expected a distance of 0 or more, or NA, found ${excerpt(text)}`,
  );
}

function symmetricRecords(rows: readonly WrittenRow[]): DistanceRecord[] {
  const seen = new Set<string>();
  rows.forEach(({ name, values, where }, row) => {
    if (unquotedKey(name) === "") throw new DataError(`${where()}: expected a name, found an empty cell`);
    if (seen.has(nameKey(name)))
      throw new DataError(`${where()}: "${name}" occurs twice; rename or remove one`);
    seen.add(nameKey(name));
    if (values[row])
      throw new DataError(
        `${where(row)}: the distance from "${name}" to itself is ${values[row]}, expected 0`,
      );
    values[row] = 0;
    for (let column = 0; column < row; column++) {
      const [here, there] = [values[column], rows[column].values[row]];
      const agree =
        typeof here === "number" && typeof there === "number" ? areSameDistance(here, there) : here === there;
      if (!agree && here !== undefined && there !== undefined) {
        const pair = `"${name}" to "${rows[column].name}"`;
        throw new DataError(
          `${where(column)}: the distance from ${pair} is ${here ?? "NA"}, but the other way it is ${there ?? "NA"}`,
        );
      }
      values[column] = here ?? there ?? null;
      rows[column].values[row] = values[column];
    }
  });
  return rows.map(({ name, values }) => ({ type: "distance", name, values: values as (number | null)[] }));
}

/** R's read.csv rewrites the names of columns, but not those of rows. */
function looseKey(name: string): string {
  return name
    .normalize("NFC")
    .replace(/[^\p{L}\p{N}]/gu, "")
    .replace(/^X(?=\d)/, "")
    .toLowerCase();
}

/** Whether a table that was not announced as distances can only be that. */
export function isDistanceGrid({ rows }: Grid): boolean {
  const [header] = rows;
  const mirrors = (fields: string[], index: number): boolean =>
    index === 0 || (looseKey(fields[0]) === looseKey(header[index]) && distanceOf(fields[index]) === 0);
  const hasNames = header.slice(1).some((name) => !/^\d+$/.test(name));
  const hasFractions = (): boolean =>
    rows.slice(1).some((fields) => fields.slice(1).some((text) => /\d[.,]\d/.test(text)));
  return (
    rows.length > 2 && rows.length === header.length && rows.every(mirrors) && (hasNames || hasFractions())
  );
}

export function namesItsColumnsAsRows({ rows: [header, ...rows] }: Grid): boolean {
  const columns = new Set(header.map(looseKey));
  const shared = rows.filter(([name]) => /\p{L}/u.test(name) && columns.has(looseKey(name)));
  return shared.length > 2 && shared.length * 2 > rows.length;
}

/** The column of each row's name, since the header may list them in another order. */
function columnsOfRows(grid: Grid, reporter: Reporter): number[] {
  const [header, ...rows] = grid.rows;
  const inOrder = rows.map((_, row) => row + 1);
  if (rows.every(([name], row) => looseKey(name) === looseKey(header[row + 1]))) return inOrder;
  const places = new Map(inOrder.map((column) => [looseKey(header[column]), column]));
  const columns = rows.map(([name]) => places.get(looseKey(name)));
  if (columns.every((column) => column === undefined)) {
    reporter.warn(
      `${grid.where(0, 1)}: the columns are not named as the rows are, and are taken to be in the same order`,
    );
    return inOrder;
  }
  const stray = columns.findIndex((column, row) => column === undefined || columns.indexOf(column) !== row);
  if (stray >= 0)
    throw grid.error(
      stray + 1,
      0,
      `the row of "${rows[stray][0]}" has no column of its own; name the rows and columns alike`,
    );
  return columns as number[];
}

/** A square or a triangle, with names down the side, along the top, or both. */
export function distancesFromTable(
  file: string,
  written: readonly TableRow[],
  reporter: Reporter,
): DistanceRecord[] {
  const longest = written.reduce((most, { fields }) => Math.max(most, fields.length), 0);
  const isTriangle =
    written.length > 2 &&
    written.slice(2).every(({ fields }, row) => fields.length === written[row + 1].fields.length + 1);
  const width = Math.max(longest, written.length + Number(written[0].fields.length <= 2));
  const padded = written.map(({ line, fields }) => ({
    line,
    fields: fields.concat(new Array(width - fields.length).fill("")),
  }));
  const grid = gridOf(file, isTriangle ? padded : written, isTriangle);
  const [height, breadth] = [grid.rows.length, grid.rows[0].length];
  const [hasHeader, hasSide] = [breadth <= height, breadth >= height];
  const size = height - Number(hasHeader);
  const isText = (text: string): boolean => text === "" || distanceOf(text) === undefined;
  if (
    Math.abs(height - breadth) > 1 ||
    size < 2 ||
    (!hasSide && isText(grid.rows[1][0])) ||
    (!hasHeader && grid.rows[0].slice(1).some((text) => distanceOf(text) === undefined))
  ) {
    throw grid.error(
      0,
      0,
      `expected a square matrix of distances, found ${height} rows and ${breadth} columns`,
    );
  }
  if (height === breadth && grid.rows.every((fields, row) => distanceOf(fields[row]) === 0))
    throw grid.error(0, 0, "the distances have no names; add them as a first column");

  const columns =
    hasHeader && hasSide
      ? columnsOfRows(grid, reporter)
      : Array.from({ length: size }, (_, column) => column + Number(hasSide));
  const rows = grid.rows.slice(Number(hasHeader)).map((fields, row): WrittenRow => {
    const name = hasSide ? fields[0] : grid.rows[0][row];
    const where = (column?: number): string =>
      grid.where(row + Number(hasHeader), column === undefined ? 0 : columns[column]);
    const values = columns.map((place, column) => {
      const value = distanceOf(fields[place]);
      if (value === undefined) throw badDistance(where(column), name, fields[place]);
      return fields[place] === "" ? undefined : value;
    });
    return { name, values, where };
  });
  return symmetricRecords(rows);
}

/** PHYLIP's distances: their count, then rows that may be wrapped, as a square or a lower triangle. */
export function readPhylipDistances(scanner: Scanner): DistanceRecord[] {
  const size = scanner.integer("the number of rows");
  const problem = size < 2 ? "a matrix of distances needs at least two rows" : sizeProblem(size, size);
  if (problem !== undefined) throw scanner.error(problem, 0);
  const rows: WrittenRow[] = [];
  let lengthOf = (_row: number): number => size;
  for (let row = 0; row < size; row++) {
    const at = scanner.nextStart();
    const name = scanner.requireWord("", `the name of row ${row + 1} of ${size}`);
    if (row === 0) {
      const firstLine =
        /^[^\n]*/.exec(scanner.text.slice(scanner.at, scanner.at + 200))?.[0].match(/\S+/g) ?? [];
      if (firstLine.length < 2) lengthOf = (index) => index + firstLine.length;
    }
    const values: WrittenRow["values"] = [];
    while (values.length < lengthOf(row)) {
      const end = scanner.at;
      const onNewLine = scanner.skipBlank();
      const start = scanner.at;
      const text = scanner.word("");
      const value = text === undefined ? undefined : distanceOf(text);
      if (value === undefined && (onNewLine || text === undefined))
        throw scanner.error(
          `the row of "${name}" has ${values.length} distances, expected ${lengthOf(row)}`,
          end,
        );
      if (value === undefined) throw badDistance(scanner.where(start), name, text ?? "");
      values.push(value);
    }
    if (!scanner.skipBlank() && scanner.peek() !== "")
      throw scanner.expected(`the row of "${name}" to end after ${values.length} distances`);
    rows.push({ name, values, where: () => scanner.where(at) });
  }
  if (scanner.peek() !== "") throw scanner.expected(`the file to end after ${size} rows`);
  return symmetricRecords(rows);
}
