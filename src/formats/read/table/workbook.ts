// Reads a sheet of an xlsx workbook.

import { DataError, UsageError } from "../../../model/errors.js";
import type { Reporter } from "../../../model/reporter.js";
import type { TableRow } from "../../../model/table.js";
import { counted, listed } from "../../../model/wording.js";
import type { SourceFile } from "../contents.js";
import { asBuffer } from "../decode.js";
import { failedCells, unpackParts } from "./workbook-parts.js";

interface Sheet {
  sheet: string;
  data: unknown[][];
}

function fieldOf(value: unknown): string {
  if (value instanceof Date)
    return Number.isNaN(value.getTime()) ? "#DATE!" : value.toISOString().slice(0, 10);
  return String(value ?? "").trim();
}

async function readSheets(file: SourceFile): Promise<Sheet[]> {
  const { default: readExcelFile } = await import("read-excel-file/node");
  try {
    return await readExcelFile(asBuffer(file.bytes));
  } catch (error) {
    throw new DataError(
      `${file.name} cannot be read as an xlsx workbook (${(error as Error).message}); save it again as xlsx or CSV`,
    );
  }
}

/** The rows of the sheet asked for, or of the first that has more than one column. Dates come as 2024-01-02. */
export async function workbookRows(
  file: SourceFile,
  wanted: string | undefined,
  reporter: Reporter,
): Promise<TableRow[]> {
  const parts = unpackParts(file);
  const sheets = await readSheets(file);
  const tables = sheets.filter(({ data }) => data.some((values) => values.length > 1));
  const chosen =
    wanted === undefined
      ? (tables[0] ?? sheets[0] ?? { sheet: "", data: [] })
      : (sheets.find(({ sheet }) => sheet.toLowerCase() === wanted.toLowerCase()) ??
        sheets[Number(wanted) - 1]);
  if (chosen === undefined) {
    const names = listed(sheets.map(({ sheet }) => `"${sheet}"`));
    throw new UsageError(`${file.name} has no sheet "${wanted}"; its sheets are ${names}`);
  }
  const filled = tables.map(({ sheet }) => `"${sheet}"`);
  if (wanted === undefined && filled.length > 1)
    reporter.warn(
      `${file.name}: of sheets ${listed(filled)}, only the first is read; --sheet chooses another`,
    );
  const failed = await failedCells(file.name, parts, chosen.sheet);
  if (failed.length > 0)
    reporter.warn(
      `${file.name}, sheet "${chosen.sheet}": a formula gives no value in ${counted(failed.length, "cell")}, ` +
        `read as missing: ${listed(failed)}`,
    );
  return chosen.data.map((values, index) => ({ line: index + 1, fields: values.map(fieldOf) }));
}
