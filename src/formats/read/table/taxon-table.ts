// Finds the headings and the column of names in a table that has a row for each taxon.
import { DataError } from "../../../model/errors.js";
import { nameKey } from "../../../model/names.js";
import { isNumeric, place, type Table } from "../../../model/table.js";

export type Row = Table["rows"][number];

export interface TaxonTable {
  /** As `headingKey` gives them, each above its column. Empty if the table has none. */
  headings: string[];
  /** The row of headings as it was written. */
  header?: Row;
  rows: Row[];
}

/** The likeliest first: beside "taxon", a column headed "genus" is something else. */
const NAME_HEADINGS = [
  /^(taxon|taxa|tip|otu|terminal)s? ?(name|label)?s?$/,
  /^((accepted|scientific|species|row) ?)?names?$|^(binomial|label)$/,
  /^species$/,
  /^genus$/,
];

/** "Max_age (Ma)" and R's "Max_age..Ma." are both "max age ma". */
export function headingKey(cell: string): string {
  return cell
    .normalize("NFKC")
    .replace(/([a-z]{2})([A-Z])/g, "$1 $2")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, " ")
    .trim();
}

export function isNameHeading(heading: string): boolean {
  return NAME_HEADINGS.some((pattern) => pattern.test(heading));
}

/** The table below its row of headings, which is at `headerIndex`, or −1 for none. Titles are passed over. */
export function belowHeadings(table: Table, headerIndex: number): TaxonTable {
  if (headerIndex < 0) {
    const start = table.rows.findIndex(({ cells }) => cells.length > 1);
    return { headings: [], rows: table.rows.slice(Math.max(0, start)) };
  }
  const header = table.rows[headerIndex];
  // Tables pasted one below another repeat their headings.
  const rows = table.rows.slice(headerIndex + 1).filter(({ cells }) => `${cells}` !== `${header.cells}`);
  const headings = header.cells.map(headingKey);
  // R's write.table gives its row names no heading.
  const isWider = ({ cells }: Row): boolean => cells.length === headings.length + 1;
  const hasRowNames =
    headings[0] !== "" &&
    (headings.some(isNameHeading)
      ? rows.every((row) => /^\d+$/.test(row.cells[0])) && rows.some(isWider)
      : rows.filter(isWider).length * 2 > rows.length);
  if (hasRowNames) headings.unshift("");
  const wide = rows.find(({ cells }) => cells.length > headings.length);
  if (wide !== undefined) {
    throw new DataError(
      `${place(table, wide)}: expected ${headings.length} columns, as in the headings, found ${wide.cells.length}; ` +
        "put quotes round a name that holds the separator, and write decimals with a point",
    );
  }
  return { headings, header, rows };
}

/** By its heading, or else the first column of words. `taken` are known to hold something else. */
export function nameColumn({ headings, rows }: TaxonTable, taken: readonly number[]): number | undefined {
  const width = headings.length || rows[0].cells.length;
  const free = [...Array(width).keys()].filter((column) => !taken.includes(column));
  const hasWords = (column: number): boolean => rows.some(({ cells }) => !isNumeric(cells[column] || "0"));
  if (headings[0] === "" && hasWords(0)) return 0;
  const headed = NAME_HEADINGS.flatMap((pattern) =>
    free.filter((column) => pattern.test(headings[column] ?? "")),
  );
  return headed[0] ?? free.find(hasWords) ?? free[0];
}

/** What `read` makes of each row. A taxon may be listed twice only if both rows say the same. */
export function perTaxon<Entry extends object>(
  table: Table,
  rows: readonly Row[],
  column: number,
  read: (name: string, row: Row) => Entry,
): (Entry & { name: string })[] {
  const seen = new Map<string, { name: string; entry: Entry; line: number }>();
  for (const row of rows) {
    const name = row.cells[column] ?? "";
    if (name === "")
      throw new DataError(`${place(table, row)}: expected a taxon's name in column ${column + 1}`);
    const entry = read(name, row);
    const earlier = seen.get(nameKey(name));
    if (earlier === undefined) seen.set(nameKey(name), { name, entry, line: row.line });
    else if (JSON.stringify(earlier.entry) !== JSON.stringify(entry)) {
      throw new DataError(
        `${place(table, row)}: "${name}" is also on line ${earlier.line}; keep one row for each taxon`,
      );
    }
  }
  return Array.from(seen.values(), ({ name, entry }) => ({ name, ...entry }));
}

export function isEmptyCell(cell = ""): boolean {
  return /^(#?N\/?A|NaN|null|\?|-|)$/i.test(cell);
}
