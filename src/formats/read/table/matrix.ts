// Makes a character matrix of a table.
import type { Cell } from "../../../model/cells.js";
import { parseCharacterList } from "../../../model/character-list.js";
import { DataError } from "../../../model/errors.js";
import type { Character, Matrix } from "../../../model/matrix.js";
import { nameKey, unquotedKey } from "../../../model/names.js";
import type { Reporter } from "../../../model/reporter.js";
import { counted, listed } from "../../../model/wording.js";
import type { ReadOptions } from "../contents.js";
import { sizeProblem } from "../limits.js";
import { settleRanges } from "../ranges.js";
import { excerpt } from "../text/scanner.js";
import { type Column, judgeColumn, REMARKS, type Tally } from "./columns.js";
import { classifyField, type Field } from "./fields.js";
import type { Grid } from "./grid.js";
import { hasHeader, headerHeight, readHeader } from "./header.js";

function checkNames(grid: Grid, first: number): void {
  const seen = new Map<string, number>();
  for (let row = first; row < grid.rows.length; row++) {
    const name = grid.rows[row][0].replaceAll("\u00a0", " ");
    const earlier = seen.get(nameKey(name));
    if (unquotedKey(name) === "") throw grid.error(row, 0, "expected a taxon's name, found an empty cell");
    if (earlier !== undefined) {
      const also = grid.where(earlier, 0).slice(grid.file.length + 2);
      throw grid.error(row, 0, `taxon "${name}" occurs twice, first at ${also}; rename or remove one`);
    }
    seen.set(nameKey(name), row);
  }
}

function namedContinuous(list: string | undefined, characters: Character[]): Set<number> {
  if (list === undefined) return new Set();
  const charsets = characters.flatMap(({ label, number }) =>
    label ? { name: label, characters: [number] } : [],
  );
  return new Set(parseCharacterList(list, { characters, taxa: [], charsets }, "--continuous"));
}

/** Nearly all fields are one digit, "?" or "-". These are counted in a flat array, and the rest in maps. */
const PLAIN = "0123456789?-";
const PLAIN_PLACES = Int8Array.from({ length: 128 }, (_, code) => PLAIN.indexOf(String.fromCharCode(code)));

function plainPlace(text: string): number {
  return text.length === 1 && text.charCodeAt(0) < 128 ? PLAIN_PLACES[text.charCodeAt(0)] : -1;
}

/** Measurements are nearly all distinct, and all say the same of their column, so its first stands for the rest. */
const FRACTION = /^-?\d{1,15}\.0*[1-9]\d*$/;

function tallyColumns(rows: readonly string[][], width: number): Tally[] {
  const tallies: Tally[] = Array.from({ length: width }, () => new Map());
  const firstFractions = new Array<string | undefined>(width).fill(undefined);
  const plainCounts = new Int32Array(width * PLAIN.length);
  for (const fields of rows) {
    for (let position = 0; position < width; position++) {
      const text = fields[position + 1];
      const place = plainPlace(text);
      if (place >= 0) plainCounts[position * PLAIN.length + place]++;
      else {
        const isFraction = FRACTION.test(text);
        if (isFraction) firstFractions[position] ??= text;
        const key = isFraction ? (firstFractions[position] as string) : text;
        const entry = tallies[position].get(key);
        if (entry === undefined) tallies[position].set(key, { field: classifyField(key), count: 1 });
        else entry.count++;
      }
    }
  }
  const plainFields: Field[] = Array.from(PLAIN, classifyField);
  plainCounts.forEach((count, index) => {
    const place = index % PLAIN.length;
    if (count > 0)
      tallies[(index - place) / PLAIN.length].set(PLAIN[place], { field: plainFields[place], count });
  });
  return tallies;
}

function cellsOf(fields: readonly string[], columns: readonly Column[], measured: Uint8Array): Cell[] {
  const cells: Cell[] = fields.slice(1);
  for (let position = 0; position < cells.length; position++) {
    const text = fields[position + 1];
    if (measured[position] || plainPlace(text) < 0)
      cells[position] = columns[position].cells.get(text) ?? Number(text);
  }
  return cells;
}

function reportGuesses(file: string, characters: Character[], columns: Column[], reporter: Reporter): void {
  for (const [remark, wording] of Object.entries(REMARKS)) {
    const numbers = characters
      .filter((_, position) => columns[position].remark === remark)
      .map(({ number }) => number);
    if (numbers.length === 0) continue;
    const message = `${file}, ${counted(numbers.length, "character")} (${listed(numbers)}): ${wording}`;
    if (remark === "measurements") reporter.notice(message);
    else reporter.warn(message);
  }
}

/** Without spacer columns, and the row numbers that R and pandas write before the names. */
function withoutFurniture(grid: Grid, first: number, reporter: Reporter): Grid {
  const [header] = grid.rows;
  const rows = grid.rows.slice(first);
  const spacers = [...header.keys()].filter(
    (column) => column > 0 && grid.rows.every((fields) => fields[column] === ""),
  );
  const start = Number(rows[0]?.[0]);
  const isNumbered = start <= 1 && rows.every(([name], row) => name === String(start + row));
  const names = new Set(rows.map((fields) => fields[1]).filter((name) => /\p{L}./u.test(name)));
  if (!isNumbered || header.length < 3 || names.size < rows.length)
    return grid.withoutColumns(new Set(spacers));
  reporter.notice(
    `${grid.where(0, 0)}: passed over as row numbers; the names are taken from the next column`,
  );
  return grid.withoutColumns(new Set([0, ...spacers]));
}

function warnOfDoubtfulRows(grid: Grid, first: number, reporter: Reporter): void {
  grid.rows.forEach((fields, row) => {
    const isBare = fields.every((field, column) => column === 0 || field === "");
    if (
      row < first ||
      !(isBare || /^(total|sum|mean|average|weights?|ordered|ordering|type)s?:?$/i.test(fields[0]))
    )
      return;
    const doubt = isBare ? "though it has no cells" : "though it does not sound like one";
    reporter.warn(
      `${grid.where(row, 0)}: ${excerpt(fields[0])} is read as a taxon, ${doubt}; mx-select --drop-taxa removes it`,
    );
  });
}

/** Taxa are in the rows of the table, and their names in its first column. */
export function matrixFromGrid(table: Grid, options: ReadOptions, reporter: Reporter): Matrix {
  const first = (options.header === undefined ? hasHeader(table) : options.header === "yes")
    ? headerHeight(table)
    : 0;
  const grid = first > 0 ? withoutFurniture(table, first, reporter) : table;
  const rows = grid.rows.slice(first);
  const width = grid.rows[0].length - 1;
  const problem =
    rows.length * width === 0 ? "the table has a header but no cells" : sizeProblem(rows.length, width);
  if (problem !== undefined) throw new DataError(`${grid.where(0, 0)}: ${problem}`);
  if (options.header === undefined && first === 0)
    reporter.warn(
      `${grid.where(0, 0)}: "${rows[0][0]}" is read as a taxon; if it starts a header, use --header yes`,
    );
  if (!grid.transposed && first === 1 && /^char(acter)?s?$/i.test(grid.rows[0][0]))
    reporter.warn(`${grid.where(0, 0)}: the rows are read as taxa; if they are characters, use --transpose`);
  checkNames(grid, first);
  warnOfDoubtfulRows(grid, first, reporter);

  const { characters: labelled, charsets } = readHeader(grid, first, reporter);
  const continuous = namedContinuous(options.continuous, labelled);
  const columns = tallyColumns(rows, width).map((tally, position) =>
    judgeColumn(tally, continuous.has(position), options.digits, (text, fault) => {
      const row = rows.findIndex((fields) => fields[position + 1] === text);
      const cell = `taxon "${rows[row][0]}", character ${labelled[position].number}`;
      throw grid.error(first + row, position + 1, `${cell}: ${excerpt(text)} ${fault}`);
    }),
  );
  const characters = labelled.map((character, position) => ({
    ...character,
    ...columns[position].character,
  }));
  reportGuesses(grid.file, characters, columns, reporter);
  const measured = Uint8Array.from(characters, ({ kind }) => Number(kind === "continuous"));
  const taxa = rows.map((fields) => ({
    name: fields[0].replaceAll("\u00a0", " "),
    cells: cellsOf(fields, columns, measured),
  }));
  return { characters, taxa: settleRanges(taxa, characters), charsets };
}
