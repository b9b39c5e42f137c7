// Finds a table's header, which may take several rows, and what it says of the characters.
import type { Character, CharacterSet } from "../../../model/matrix.js";
import type { Reporter } from "../../../model/reporter.js";
import { listed } from "../../../model/wording.js";
import { excerpt } from "../text/scanner.js";
import { classifyField } from "./fields.js";
import type { Grid } from "./grid.js";

const CORNER =
  /^(|#|tax(on|a)|species|sp\.?|names?|otus?|tips?|terminals?|labels?|id|specimens?|char(acter)?s?)([ _]?name)?$/i;
const NUMBERS_CORNER = /^(char\w*\.?[ _]?)?(no\.?|nr\.?|numbers?|#)$/i;
const ROWS_SAMPLED = 50;
const MOST_HEADER_ROWS = 4;

const isWords = (field: string): boolean => /^(word|other)$/.test(classifyField(field).kind);
const countsFromOne = (labels: readonly string[]): boolean =>
  labels.length > 2 && labels.every((label, index) => label === String(index + 1));

/** A header has a usual corner, numbers its columns, or has text where the rows below have none. */
export function hasHeader(grid: Grid): boolean {
  const { rows } = grid;
  const [corner, ...labels] = rows[0];
  if (CORNER.test(corner.trim()) || NUMBERS_CORNER.test(corner) || countsFromOne(labels)) return true;
  if (rows.length > 2 && CORNER.test(rows[1][0]) && continuesHeader(grid, 1)) return true;
  const below = rows.slice(1, ROWS_SAMPLED);
  const unlike = labels.filter(
    (label, index) =>
      (isWords(label) || /^\p{L}$/u.test(label)) && below.every((row) => row[index + 1] !== label),
  );
  return unlike.length * 2 > labels.length || (unlike.length > 1 && unlike.some((label) => label.length > 1));
}

/** A further row must show more than the first, since to mistake it would lose a taxon. */
function continuesHeader({ rows }: Grid, row: number): boolean {
  const [corner, ...labels] = rows[row];
  const isCorner = CORNER.test(corner) || NUMBERS_CORNER.test(corner);
  if (countsFromOne(labels)) return isCorner || labels.length > 9;
  const below = rows.slice(row + 1, ROWS_SAMPLED);
  const body = below.slice(-Math.ceil(below.length / 2));
  const isUnlike = (label: string, index: number): boolean =>
    isCorner
      ? (isWords(label) || /^\p{L}$/u.test(label)) && below.every((fields) => fields[index + 1] !== label)
      : isWords(label) && body.every((fields) => fields[index + 1] !== "" && !isWords(fields[index + 1]));
  return labels.filter(isUnlike).length * 2 > labels.length;
}

/** The number of rows in a header that is known to start the table. */
export function headerHeight(grid: Grid): number {
  let height = 1;
  while (height < Math.min(MOST_HEADER_ROWS, grid.rows.length - 1) && continuesHeader(grid, height)) height++;
  return height;
}

const areNumbers = (labels: readonly string[]): boolean =>
  labels.every(
    (label, index) => /^[1-9]\d{0,8}$/.test(label) && Number(label) > Number(labels[index - 1] ?? 0),
  );

/** A heading over several columns is written once, as merged cells leave it, or in each. */
function setsOf(headings: readonly string[], characters: readonly Character[]): CharacterSet[] {
  const sets = new Map<string, CharacterSet>();
  let name = "";
  headings.forEach((heading, position) => {
    name = heading || name;
    if (name !== "" && !sets.has(name)) sets.set(name, { name, characters: [] });
    sets.get(name)?.characters.push(characters[position].number);
  });
  return [...sets.values()];
}

/**
 * A row of rising whole numbers gives the characters those numbers, as after some have been dropped. The most varied
 * other row gives their labels, and one above it that spans columns gives sets.
 */
export function readHeader(
  grid: Grid,
  height: number,
  reporter: Reporter,
): { characters: Character[]; charsets: CharacterSet[] } {
  const rows = grid.rows.slice(0, height).map(([corner, ...labels], row) => {
    const variety = new Set(labels.filter(Boolean)).size;
    return { row, labels, variety, rank: 2 * variety + Number(corner !== "" && CORNER.test(corner)) };
  });
  const numbering = rows.find(({ labels }) => areNumbers(labels));
  const worded = rows.filter((row) => row !== numbering);
  const labelling = worded.toSorted((a, b) => a.rank - b.rank).at(-1);
  const characters = grid.rows[0].slice(1).map((_, position): Character => {
    const number = numbering ? Number(numbering.labels[position]) : position + 1;
    const label = labelling?.labels[position];
    const named = label && label !== String(number);
    return { number, kind: "discrete", ...(named && { label }), ordered: false, weight: 1 };
  });
  const grouping = worded.findLast(
    ({ row, variety }) => row < (labelling?.row ?? 0) && variety < characters.length,
  );
  const charsets = setsOf(grouping?.labels ?? [], characters);
  for (const header of worded) {
    const where = grid.where(header.row, 0);
    const [first = ""] = header.labels.filter(Boolean);
    if (header === grouping)
      reporter.notice(`${where}: read as sets of characters: ${listed(charsets.map(({ name }) => name))}`);
    else if (header !== labelling)
      reporter.warn(
        `${where}: the line with ${excerpt(first)} is taken for part of the header, and is not kept`,
      );
  }
  return { characters, charsets };
}
