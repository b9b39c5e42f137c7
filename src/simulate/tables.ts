// What the numbers in a user's tables of branch rates and fossils mean.

import { DataError } from "../model/errors.js";
import { isNumeric, numberAt, numberList, place, type Table } from "../model/table.js";
import type { BranchName } from "./branch-names.js";
import type { Clock } from "./branch-rates.js";
import type { FossilFind } from "./fossils.js";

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
