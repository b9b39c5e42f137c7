// Reads a table of taxa and their ages.
import type { TipAge } from "../../../model/ages.js";
import { DataError } from "../../../model/errors.js";
import { nameKey } from "../../../model/names.js";
import { numberList, type Table } from "../../../model/table.js";

const AGE_HEADING = /^(tip[ _.]?)?ages?([ _.]?\(?m(a|ya?)\)?)?$/i;
const NAME_HEADING = /^(taxon|taxa|tip|species|name)$/i;

/** The columns of names and ages, and how many a row may have. Without headings there are just the two. */
function columnsOf({ source, rows }: Table, header: number): { name: number; age: number; width: number } {
  if (header < 0) return { name: 0, age: 1, width: 2 };
  const { cells, line } = rows[header];
  // R's write.table gives its row names no heading.
  const hasRowName = (row: Table["rows"][number]): boolean =>
    row.cells.length === cells.length + 1 && (cells.length === 1 || /^\d+$/.test(row.cells[0]));
  const shift = Number(rows.slice(header + 1).every(hasRowName));
  const age = cells.findIndex((cell) => AGE_HEADING.test(cell));
  if (cells.findLastIndex((cell) => AGE_HEADING.test(cell)) !== age) {
    throw new DataError(`${source}, line ${line}: two columns are headed as ages`);
  }
  const name = cells.findIndex((cell) => NAME_HEADING.test(cell));
  return {
    name: name < 0 ? Number(age + shift === 0) : name + shift,
    age: age + shift,
    width: cells.length + shift,
  };
}

/** A table with a column of taxa and one headed "age", or of those two columns alone. */
export function tipAgesOf(table: Table): TipAge[] {
  const header = table.rows.findIndex(({ cells }) => cells.some((cell) => AGE_HEADING.test(cell)));
  const columns = columnsOf(table, header);
  const seen = new Set<string>();
  const ages = table.rows.slice(header + 1).map(({ line, cells }) => {
    const place = `${table.source}, line ${line}`;
    const [name = "", text = ""] = [cells[columns.name], cells[columns.age]];
    if (name === "" || !/\d/.test(text) || cells.length > columns.width) {
      throw new DataError(
        `${place}: expected a taxon and its age, found "${cells.join(" ")}"; head the columns taxon and age, and write decimals with a point`,
      );
    }
    if (seen.has(nameKey(name))) throw new DataError(`${place}: "${name}" already has an age`);
    seen.add(nameKey(name));
    // The leading 0 keeps a bad value from passing for the list's heading.
    const [, age] = numberList({ source: table.source, rows: [{ line, cells: ["0", text] }] }, "an age");
    return { name, age };
  });
  if (ages.length === 0) throw new DataError(`${table.source} has no ages`);
  return ages;
}
