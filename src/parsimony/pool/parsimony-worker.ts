// The entry point of a worker thread.
import { DataError } from "../../model/errors.js";
import { finish } from "../search/work.js";
import { perform, type Task } from "./tasks.js";

export interface Assignment {
  task: Task;
  /** Shared with the main thread, which sets it to stop the task. */
  stop: Int32Array;
}

/** An error loses its class on the way between threads, so bad data is reported as a value. */
export type Reply = { result: unknown } | { badData: string };

/** With no assignment it returns at once, which shows that the thread is up. */
export default function work(assignment: Assignment | undefined): Reply {
  if (assignment === undefined) return { result: undefined };
  try {
    return { result: finish(perform(assignment.task), () => Atomics.load(assignment.stop, 0) !== 0) };
  } catch (error) {
    if (error instanceof DataError) return { badData: error.message };
    throw error;
  }
}
