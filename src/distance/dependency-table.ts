// Reads which characters depend on which from a user's table.

import { DataError } from "../model/errors.js";
import type { TableRow } from "../model/table.js";
import type { Dependency } from "./options.js";

// Claddis calls the columns dependent_character and independent_character; Hopkins and St John say secondary and primary.
const DEPENDENT_HEADING = /^(dependent|dependant|secondary|child)/i;
const CONTROLLING_HEADING = /^(control|independent|primary|parent)/i;

interface Columns {
  dependent: number;
  controlling: number;
}

/** Spreadsheets may write 2 as 2.0 or 2.00E+00. But 1.000 and 1,000 could be one or a thousand. */
function characterNumber(field: string): number | undefined {
  if (!/^\d+([.,]\d*)?(e\+?\d+)?$/i.test(field) || /^\d+[.,]\d{3}$/.test(field)) return undefined;
  const number = Number(field.replace(",", "."));
  return Number.isInteger(number) && number >= 1 ? number : undefined;
}

function headedColumns({ fields }: TableRow): Columns | undefined {
  const dependent = fields.findIndex((cell) => DEPENDENT_HEADING.test(cell.trim()));
  const controlling = fields.findIndex((cell) => CONTROLLING_HEADING.test(cell.trim()));
  return dependent >= 0 && controlling >= 0 ? { dependent, controlling } : undefined;
}

/** A table with a dependent and a controlling character in each row: in that order, unless headings say otherwise. */
export function dependenciesFromRows(rows: readonly TableRow[], source: string): Dependency[] {
  const heading = rows.findIndex(headedColumns);
  const columns = heading < 0 ? { dependent: 0, controlling: 1 } : (headedColumns(rows[heading]) as Columns);
  const fail = (line: number, problem: string): never => {
    const advice = heading < 0 ? '; head the columns "dependent" and "controlling"' : "";
    throw new DataError(`${source}, line ${line}: ${problem}${advice}`);
  };
  const numberAt = ({ line, fields }: TableRow, column: keyof Columns): number => {
    const cell = fields[columns[column]]?.trim() ?? "";
    return (
      characterNumber(cell) ??
      fail(line, `expected the ${column} character's number, from 1, but found "${cell}"`)
    );
  };

  const early = rows.slice(0, Math.max(0, heading)).find(({ fields }) => characterNumber(fields[0].trim()));
  if (early !== undefined) fail(early.line, "this row comes before the headings; move it below them");
  const dependencies = rows.slice(heading + 1).map((row) => {
    const dependency = { dependent: numberAt(row, "dependent"), controlling: numberAt(row, "controlling") };
    const surplus = heading < 0 && row.fields.slice(2).some((cell) => cell.trim() !== "");
    return surplus ? fail(row.line, "expected two columns") : dependency;
  });
  if (dependencies.length === 0) throw new DataError(`${source} lists no dependencies`);
  return dependencies;
}
