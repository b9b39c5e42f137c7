// Reads the tables of ages and groups that options name.
import { readInputFile } from "../../cli/input.js";
import { groupsOf } from "../../formats/read/table/groups.js";
import { rangesOf } from "../../formats/read/table/ranges.js";
import { tableOf } from "../../formats/read/table/side-table.js";
import type { TaxonRange } from "../../model/ages.js";
import type { Membership } from "../../model/groups.js";

export async function readRanges(path: string | undefined): Promise<TaxonRange[] | undefined> {
  return path === undefined ? undefined : rangesOf(await tableOf(await readInputFile(path)));
}

export async function readGroups(
  path: string | undefined,
  column?: string,
): Promise<Membership[] | undefined> {
  return path === undefined ? undefined : groupsOf(await tableOf(await readInputFile(path)), column);
}
