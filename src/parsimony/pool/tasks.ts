// Runs a task of any kind, on whichever thread has it.
import { performPart } from "../exact/part.js";
import { performResampling } from "../resample/replicate.js";
import { performReplicate, performSearch } from "../search/search.js";
import type { Work } from "../search/work.js";

const PERFORMERS = {
  replicate: performReplicate,
  search: performSearch,
  resampling: performResampling,
  exact: performPart,
};
type Performers = typeof PERFORMERS;

/** What a thread can be asked to do. A task's result depends on the task alone. */
export type Task = Parameters<Performers[keyof Performers]>[0];
export type ResultOf<Given extends Task> =
  ReturnType<Performers[Given["kind"]]> extends Work<infer Result> ? Result : never;

export function perform<Given extends Task>(task: Given): Work<ResultOf<Given>> {
  return (PERFORMERS[task.kind] as unknown as (task: Given) => Work<ResultOf<Given>>)(task);
}
