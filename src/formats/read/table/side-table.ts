// Reads the small tables that options name, such as ages and rates.

import type { Table } from "../../../model/table.js";
import type { SourceFile } from "../contents.js";

/** A CSV, TSV or blank-separated file, or a workbook's first sheet, less comment lines and empty outer columns. */
export async function tableOf(file: SourceFile): Promise<Table> {
  const { readTableRows } = await import("./rows.js");
  const rows = (await readTableRows(file))
    .map(({ line, fields }) => ({
      line,
      cells: fields.map((field) => field.replaceAll("\u00a0", " ").trim()),
    }))
    .filter(({ cells }) => cells.some(Boolean) && !/^#(\s|$)/.test(cells[0]));
  const margin = rows.reduce(
    (least, { cells }) => Math.min(least, cells.findIndex(Boolean)),
    Number.POSITIVE_INFINITY,
  );
  const filled = (cells: string[]): string[] => cells.slice(margin, cells.findLastIndex(Boolean) + 1);
  return { source: file.name, rows: rows.map(({ line, cells }) => ({ line, cells: filled(cells) })) };
}
