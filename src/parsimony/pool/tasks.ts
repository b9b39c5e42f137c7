// Runs a task of any kind, on whichever thread has it.
import { performPart } from "../exact/part.js";
import { performResampling } from "../resample/replicate.js";
import { Crew, type Pool } from "../search/crew.js";
import type { SearchJob, SearchResult } from "../search/job.js";
import { SEARCH_PERFORMERS } from "../search/performers.js";
import { Search } from "../search/search.js";
import type { Work } from "../search/work.js";

const PERFORMERS = { ...SEARCH_PERFORMERS, resampling: performResampling, exact: performPart };
type Performers = typeof PERFORMERS;
type SingleTask = Parameters<Performers[keyof Performers]>[0];

/** A whole search on one thread, which suits a stream of many small datasets. */
interface WholeSearch {
  kind: "search";
  job: SearchJob;
}

/** What a thread can be asked to do. A task's result depends on the task alone. */
export type Task = SingleTask | WholeSearch;
export type ResultOf<Given extends Task> = Given extends SingleTask
  ? ReturnType<Performers[Given["kind"]]> extends Work<infer Result>
    ? Result
    : never
  : SearchResult;

/** Carries work through on this thread, and stops it when told. */
export type Runner = (work: Work<unknown>) => unknown;

function workOf(task: SingleTask): Work<unknown> {
  return (PERFORMERS[task.kind] as (task: SingleTask) => Work<unknown>)(task);
}

function oneAfterAnother(run: Runner): Pool {
  let last: Promise<unknown> = Promise.resolve();
  return {
    threads: 1,
    submit(task, _rank, stop) {
      last = last.then(() => (stop[0] === 0 ? run(workOf(task)) : undefined));
      return last;
    },
  };
}

export async function perform(task: Task, run: Runner): Promise<unknown> {
  if (task.kind !== "search") return run(workOf(task));
  const { job } = task;
  return new Search(job, new Crew({ pool: oneAfterAnother(run), problem: job.problem }, "search")).run();
}
