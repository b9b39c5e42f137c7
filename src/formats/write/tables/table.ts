// What a table for writing is.
import type { Reporter } from "../../../model/reporter.js";
import type { Dataset } from "../../../stream/dataset.js";
import type { TreeRecord } from "../../../stream/records/index.js";

/** null and undefined are written NA. */
export type Field = string | number | boolean | null | undefined;

export interface Table {
  columns: string[];
  rows: Iterable<Field[]>;
  /** From this column on, fields are numbers, null or plain cells, and need no quoting. */
  plainFrom?: number;
}

/** What a table is made from. */
export interface TableSource {
  dataset: Dataset;
  /** The trees that were asked for. Throws if there are none. */
  trees(): TreeRecord[];
  /** The table is shared with other datasets, so its columns must not depend on this one's size. */
  stacked: boolean;
  reporter: Reporter;
}

/** Rows made as they are written, so that a wide table is never held twice. */
export function* eachRow<Item>(
  items: readonly Item[],
  row: (item: Item, index: number) => Field[],
): Generator<Field[]> {
  for (const [index, item] of items.entries()) yield row(item, index);
}
