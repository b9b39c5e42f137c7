// Reads a table of taxa and the groups to which they belong.
import { DataError } from "../../../model/errors.js";
import type { Membership } from "../../../model/groups.js";
import { place, type Table } from "../../../model/table.js";
import { listed } from "../../../model/wording.js";
import {
  belowHeadings,
  headingKey,
  isEmptyCell,
  isNameHeading,
  nameColumn,
  perTaxon,
  type TaxonTable,
} from "./taxon-table.js";

const GROUP_HEADING = /^group(s|ing)?( name)?$/;
const USUAL_HEADING =
  /^(clade|(sub|super)?(family|order|class)|tribe|category|cluster|guild|diet|habitat|ecology|region)$/;
const NOTE_HEADING = /^(note|remark|comment|source|reference|ref|citation)s?$/;
const MOST_TITLE_ROWS = 5;

function headerIndex({ rows }: Table, column: string | undefined): number {
  const isHeading = (key: string): boolean =>
    column === undefined
      ? isNameHeading(key) || GROUP_HEADING.test(key) || USUAL_HEADING.test(key)
      : key === headingKey(column);
  const firstWide = rows.findIndex(({ cells }) => cells.length > 1);
  // A title split at its blanks is as wide as a row, so the headings may lie below the first wide row.
  const top = rows.slice(0, Math.max(firstWide + 1, MOST_TITLE_ROWS));
  const named = top.findIndex(({ cells }) => cells.length > 1 && cells.map(headingKey).some(isNameHeading));
  if (named >= 0) return named;
  return rows
    .slice(0, firstWide + 1)
    .findLastIndex(({ cells }) => cells[0] === "" || cells.map(headingKey).some(isHeading));
}

function columnsOf(
  table: Table,
  body: TaxonTable,
  wanted: string | undefined,
): [names: number, groups: number] {
  const { headings, header, rows } = body;
  const choices = listed((header?.cells ?? []).filter(Boolean).map((cell) => `"${cell}"`));
  const headed = headings.findIndex((key) =>
    wanted === undefined ? GROUP_HEADING.test(key) : key === headingKey(wanted),
  );
  if (wanted !== undefined && headed < 0)
    throw new DataError(`${table.source} has no column "${wanted}"${choices && `, only ${choices}`}`);
  const names = nameColumn(body, [headed]);
  if (names !== undefined && headed >= 0) return [names, headed];
  const width = headings.length || rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  // An unheaded column beside the names holds row numbers.
  const others = [...Array(width).keys()].filter((column) => column !== names && headings[column] !== "");
  const candidates =
    others.length > 1 ? others.filter((column) => !NOTE_HEADING.test(headings[column] ?? "")) : others;
  if (names !== undefined && candidates.length === 1) return [names, candidates[0]];
  const row = header ?? rows.find(({ cells }) => cells.length === width) ?? rows[0];
  throw new DataError(
    `${place(table, row)}: cannot tell which column holds the groups${choices && `, of ${choices}`}; head that column group, or remove the others`,
  );
}

/** The groups are in the column headed `column`, or "group", or in the only other one. An empty cell or NA is no group. */
export function groupsOf(table: Table, column?: string): Membership[] {
  const body = belowHeadings(table, headerIndex(table, column));
  if (body.rows.length === 0) throw new DataError(`${table.source} has no rows of taxa and their groups`);
  const [names, groups] = columnsOf(table, body, column);
  const members = perTaxon(table, body.rows, names, (_, { cells }) => ({
    group: isEmptyCell(cells[groups]) ? "" : cells[groups].normalize("NFC"),
  })).filter(({ group }) => group !== "");
  if (members.length === 0) throw new DataError(`${table.source} puts no taxon in a group`);
  return members;
}
