// Reads a table of taxa and their first and last appearances.
import type { TaxonRange } from "../../../model/ages.js";
import { DataError } from "../../../model/errors.js";
import { isNumeric, numberAt, place, type Table } from "../../../model/table.js";
import {
  belowHeadings,
  headingKey,
  isEmptyCell,
  nameColumn,
  perTaxon,
  type Row,
  type TaxonTable,
} from "./taxon-table.js";

function ageHeading(words: string): RegExp {
  return new RegExp(
    `^((age|ma) ?)?(${words})( ?(appearance|occurrence|app|bound))?( ?(age|date|datum))?( ?m(a|ya?|yr))?$`,
  );
}

// The last of each list is the Paleobiology Database's.
const FIRST = ageHeading("fad|fo|first|max|maximum|oldest|older|earliest|early|start|from|firstapp max");
const LAST = ageHeading("lad|lo|last|min|minimum|youngest|younger|latest|late|end|to|lastapp min");
const SINGLE = /^((tip|mid|midpoint|mean) ?)?(ages?|dates?|ma)( ?m(a|ya?|yr))?$/;
/** Or nothing: a row of units may stand below the headings. */
const UNIT = /^(m(a|ya?|yr)|millions? (of )?years( ago)?)?$/;
const ADVICE = "head the columns taxon, FAD and LAD, or taxon and age";

function columnHeaded(table: Table, { headings, header }: TaxonTable, pattern: RegExp): number | undefined {
  const columns = [...headings.keys()].filter((column) => pattern.test(headings[column]));
  if (columns.length < 2) return columns[0];
  const both = columns.map((column) => `"${headings[column]}"`).join(" and ");
  throw new DataError(`${place(table, header as Row)}: the columns ${both} mean the same; keep one`);
}

/** The columns of the first and the last appearance, which are one where a taxon has one age. */
function ageColumns(table: Table, body: TaxonTable): [number, number] {
  if (body.header === undefined) {
    const [{ cells }] = body.rows;
    const numbers = [...cells.keys()].filter((column) => isNumeric(cells[column]));
    const uneven = body.rows.find((row) => row.cells.length > cells.length);
    if (numbers.length === cells.length - 1 && [1, 2].includes(numbers.length) && uneven === undefined)
      return [numbers[0], numbers[numbers.length - 1]];
    const row = uneven ?? body.rows[0];
    throw new DataError(
      `${place(table, row)}: cannot tell which ages "${row.cells.join(" ")}" stands for; ${ADVICE}`,
    );
  }
  const [first, last] = [FIRST, LAST].map((pattern) => columnHeaded(table, body, pattern));
  if (first !== undefined && last !== undefined) return [first, last];
  // Beside a lone FAD, the other end may be under a heading that is not known here.
  const others = body.rows[0].cells.filter((cell, column) => column > 0 && isNumeric(cell)).length > 1;
  const only = first === undefined && last === undefined ? columnHeaded(table, body, SINGLE) : first;
  if (only !== undefined && !(only === first && others)) return [only, only];
  throw new DataError(
    `${place(table, body.header)}: no column is headed as the ${first === undefined ? "first" : "last"} appearance; ${ADVICE}`,
  );
}

/** A table with a column of taxa, and either two of FAD and LAD or one of ages. Without headings, FAD comes first. */
export function rangesOf(table: Table): TaxonRange[] {
  const isAgeHeading = (cell: string): boolean =>
    [FIRST, LAST, SINGLE].some((pattern) => pattern.test(headingKey(cell)));
  const firstNumbers = table.rows.findIndex(({ cells }) => cells.some(isNumeric) && cells.length > 1);
  const above = firstNumbers < 0 ? table.rows : table.rows.slice(0, firstNumbers);
  const isOfUnits = ({ cells }: Row): boolean => cells.every((cell) => UNIT.test(headingKey(cell)));
  const header = above.findLastIndex(
    (row, place) => row.cells.some(isAgeHeading) && (place === 0 || !isOfUnits(row)),
  );
  const body = belowHeadings(table, header);
  if (body.rows.length > 0 && isOfUnits(body.rows[0])) body.rows.shift();
  if (body.rows.length === 0) throw new DataError(`${table.source} has no ages; ${ADVICE}`);
  const columns = ageColumns(table, body);
  const names = nameColumn(body, columns);
  if (names === undefined) throw new DataError(`${table.source} has no column of taxa; ${ADVICE}`);
  return perTaxon(table, body.rows, names, (name, row) => {
    const [fad, lad] = columns.map((column, end) => {
      const what = columns[0] === columns[1] ? "age" : ["FAD", "LAD"][end];
      if (!isEmptyCell(row.cells[column])) return numberAt(table, row, column, `for "${name}" an age`, 0);
      throw new DataError(
        `${place(table, row)}: "${name}" has no ${what}; give it one, which is 0 for the present`,
      );
    });
    if (fad >= lad) return { fad, lad };
    throw new DataError(
      `${place(table, row)}: the FAD of "${name}", ${fad}, is younger than its LAD, ${lad}; ` +
        "ages count back from the present, so the first appearance is the larger",
    );
  });
}
