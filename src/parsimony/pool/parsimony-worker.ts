// The entry point of a worker thread.

import { finish } from "../search/work.js";
import { opened, type Parcel } from "./parcel.js";
import { perform, type Task } from "./tasks.js";

/** A time limit is noticed only at a pause. */
const PAUSE_MS = 10;

export interface Assignment {
  task: Task;
  /** The task's problem, where that is taken out of it. */
  parcel?: Parcel;
  /** Shared with the main thread, which sets one to stop this task, and the other to stop all. */
  stop: Int32Array;
  halt: Int32Array;
  /** Counts the tasks that all threads have finished. */
  finished: Int32Array;
}

/** An error loses its class on the way between threads, and would pass for the thread's death, so it is sent as a value. */
export type Reply = { result: unknown } | { thrown: Pick<Error, "name" | "message" | "stack"> };

/** With no assignment it returns at once, which shows that the thread is up. */
export default async function work(assignment: Assignment | undefined): Promise<Reply> {
  if (assignment === undefined) return { result: undefined };
  try {
    const { task, parcel, stop, halt } = assignment;
    const mustStop = (): boolean => Atomics.load(stop, 0) !== 0 || Atomics.load(halt, 0) !== 0;
    const whole = parcel === undefined ? task : ({ ...task, problem: opened(parcel) } as Task);
    return { result: await perform(whole, (work) => finish(work, mustStop, PAUSE_MS)) };
  } catch (error) {
    const { name, message, stack } = error instanceof Error ? error : new Error(String(error));
    return { thrown: { name, message, stack } };
  } finally {
    Atomics.add(assignment.finished, 0, 1);
  }
}
