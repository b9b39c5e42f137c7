// Reads any table file as rows of fields.

import { DataError } from "../../../model/errors.js";
import { type Reporter, silentReporter } from "../../../model/reporter.js";
import type { TableRow } from "../../../model/table.js";
import type { SourceFile } from "../contents.js";
import { decodeKeepingLineEnds } from "../decode.js";
import { isWorkbook } from "../detect.js";
import { findDelimiter, splitRows } from "./split.js";

export interface TableOptions {
  /** The delimiters to choose among. Default: tab, semicolon and comma, or failing those blanks. */
  delimiters?: string;
  /** A workbook's sheet, by name or by number from 1. Default: the first. */
  sheet?: string;
}

// Writers put an apostrophe before text that a spreadsheet would take for a formula.
const GUARDED = /^'+[=+\-@\t\r]/;

function textRows(file: SourceFile, delimiters: string | undefined): TableRow[] {
  const decoded = decodeKeepingLineEnds(file.bytes);
  // Where lines end otherwise, a lone CR between quotes is part of its field.
  const text = decoded.replace(decoded.includes("\n") ? /\r?\r\n/g : /\r/g, "\n");
  if (text.includes("\0")) throw new DataError(`${file.name} is not a text file or an xlsx workbook`);
  // Excel's own way to name the delimiter. Blanking the line keeps the numbers of the others.
  const declared = /^"?sep=(.)"?(?=\n)/i.exec(text);
  const body = declared ? text.slice(declared[0].length) : text;
  return splitRows(file.name, body, declared?.[1] ?? findDelimiter(body, delimiters));
}

/** The rows of a CSV, TSV, semicolon- or blank-separated file, or of a workbook, without the empty ones. */
export async function readTableRows(
  file: SourceFile,
  options: TableOptions = {},
  reporter: Reporter = silentReporter,
): Promise<TableRow[]> {
  const rows = isWorkbook(file.bytes)
    ? await (await import("./workbook.js")).workbookRows(file, options.sheet, reporter)
    : textRows(file, options.delimiters);
  for (const { fields } of rows) {
    for (let column = 0; column < fields.length; column++) {
      const field = fields[column];
      if (field.length > 1 && field[0] === "'" && GUARDED.test(field)) fields[column] = field.slice(1);
    }
  }
  return rows.filter(({ fields }) => fields.some((field) => field !== ""));
}
