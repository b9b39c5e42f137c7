// Writes tables as CSV or TSV that spreadsheets take as text.
import { stringify } from "csv-stringify/sync";
import type { Field, Table } from "./table.js";

const ROWS_AT_ONCE = 1000;
const FORMULA = /^'*[=+\-@\t\r]/;
const CELL_WITH_GAP = /^-([&/][0-9A-Za-z])*$/;
// Readers guess the delimiter and trim spaces, so text that could mislead them is quoted as well.
const MISLEADING = /[,;\t\r\n]|^\s|\s$|^#/;

/** A spreadsheet shows text after an apostrophe, and does not run it. mx-read takes the apostrophe off again. */
export function guardFormula(text: string): string {
  return FORMULA.test(text) && !CELL_WITH_GAP.test(text) ? `'${text}` : text;
}

function fieldText(field: Field): string {
  if (typeof field === "string") return guardFormula(field);
  return typeof field === "boolean" ? String(field).toUpperCase() : String(field ?? "NA");
}

export function delimitedLines(rows: readonly (readonly Field[])[], delimiter: string): string {
  return stringify(
    rows.map((row) => row.map(fieldText)),
    { delimiter, quoted_match: MISLEADING },
  );
}

/** The table's rows, each after the fields in `lead`. */
export function* delimitedRows(
  { rows, plainFrom }: Table,
  delimiter: string,
  lead: readonly Field[] = [],
): Generator<string> {
  let batch: Field[][] = [];
  for (const row of rows) {
    if (plainFrom !== undefined && row.length > plainFrom) {
      const start = delimitedLines([[...lead, ...row.slice(0, plainFrom)]], delimiter).slice(0, -1);
      const rest = row.slice(plainFrom);
      yield `${start}${delimiter}${(rest.includes(null) ? rest.map((field) => field ?? "NA") : rest).join(delimiter)}\n`;
    } else if (batch.push([...lead, ...row]) === ROWS_AT_ONCE) {
      yield delimitedLines(batch, delimiter);
      batch = [];
    }
  }
  yield delimitedLines(batch, delimiter);
}
