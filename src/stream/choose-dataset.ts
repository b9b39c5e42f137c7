// What --dataset asks for: a place in the stream, counted from 1, or a name.
import { DataError } from "../model/errors.js";
import { counted, suggestion } from "../model/wording.js";

/** Undefined for a name. */
export function placeWanted(wanted: string): number | undefined {
  return /^\d+$/.test(wanted) ? Number(wanted) : undefined;
}

/** For a stream of `count` datasets, with these names, of which none was the one wanted. */
export function noSuchDataset(
  wanted: string | undefined,
  names: ReadonlySet<string>,
  count: number,
): DataError {
  if (wanted === undefined) return new DataError("the stream has no dataset");
  const problem =
    placeWanted(wanted) === undefined
      ? `no dataset has that name${suggestion(wanted, names)}`
      : `the stream has ${counted(count, "dataset")}, counted from 1`;
  return new DataError(`--dataset ${wanted}: ${problem}`);
}
