// The entry point of a worker thread.
import { finish } from "../search/work.js";
import { perform, type Task } from "./tasks.js";

export interface Assignment {
  task: Task;
  /** Shared with the main thread, which sets it to stop the task. */
  stop: Int32Array;
}

/** An error loses its class on the way between threads, and would pass for the thread's death, so it is sent as a value. */
export type Reply = { result: unknown } | { thrown: Pick<Error, "name" | "message" | "stack"> };

/** With no assignment it returns at once, which shows that the thread is up. */
export default function work(assignment: Assignment | undefined): Reply {
  if (assignment === undefined) return { result: undefined };
  try {
    return { result: finish(perform(assignment.task), () => Atomics.load(assignment.stop, 0) !== 0) };
  } catch (error) {
    const { name, message, stack } = error instanceof Error ? error : new Error(String(error));
    return { thrown: { name, message, stack } };
  }
}
