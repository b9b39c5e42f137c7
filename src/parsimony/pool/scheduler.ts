// Shares tasks among threads, and gives their results in order.

import { setImmediate as nextTurn } from "node:timers/promises";
import type { Problem } from "../search/problem.js";
import { advance, type Work } from "../search/work.js";
import { parcelOf } from "./parcel.js";
import { perform, type ResultOf, type Task } from "./tasks.js";
import { Workers } from "./workers.js";

/** The main thread works too, in slices that are short while another thread waits for a task. */
const SLICE_MS = { short: 0.2, long: 10 };
const PROGRESS_MS = 20;
/** Less work than this is over before a thread could start. */
const WORK_BEFORE_POOL_MS = 60;
/** Most searches of a small matrix end within this, and starting a thread would only slow them. */
const SMALL_SEARCH_MS = 250;
/** How far tasks may run ahead of the oldest unfinished one, for each thread. It bounds memory. */
const LOOKAHEAD = 8;

/** In taxa squared times blocks. */
const LEAST_SIZE_FOR_POOL = 2500;

interface Submission {
  task: Task;
  rank: number;
  stop: Int32Array;
  resolve(result: unknown): void;
}

export interface Assigned<Item, Given extends Task> {
  item: Item;
  /** An item without a task is the caller's to deal with, and nothing later is begun until it has. */
  task?: Given;
}

/** Shares tasks between the main thread and a pool, and gives their results in order. */
export class Scheduler {
  /** Told the score that work on the main thread has reached, or nothing, many times a second. */
  onProgress: (score: number | undefined) => void = () => {};
  private readonly workers: Workers;
  private mainIsBusy = false;
  private workedMs = 0;
  private poolAfterMs = WORK_BEFORE_POOL_MS;
  private nextProgressMs = 0;
  private waiters: (() => void)[] = [];
  /** Submitted, and waiting for a thread. By rank. */
  private readonly waiting: Submission[] = [];
  /** Set by the signal, for the workers to see. */
  private readonly halt = new Int32Array(new SharedArrayBuffer(4));
  private readonly haltAll = (): void => void Atomics.store(this.halt, 0, 1);

  constructor(
    readonly threads = 1,
    readonly signal?: AbortSignal,
  ) {
    this.workers = new Workers(threads - 1, () => this.wake());
    if (signal?.aborted) this.haltAll();
    signal?.addEventListener("abort", this.haltAll);
  }

  /** Starts the threads at once, if a default search of this problem will outlast their starting. */
  expectWork({ names, packed }: Problem): void {
    if (names.length * names.length * packed.blocks.planes.length >= LEAST_SIZE_FOR_POOL) this.workers.grow();
    else this.poolAfterMs = SMALL_SEARCH_MS;
  }

  /** Runs the task when a thread is free and none of lower rank waits. If `stop` is set before that, gives nothing. */
  submit(task: Task, rank: number, stop: Int32Array): Promise<unknown> {
    return new Promise((resolve) => {
      const place = this.waiting.findLastIndex((other) => other.rank <= rank) + 1;
      this.waiting.splice(place, 0, { task, rank, stop, resolve });
      this.dispatch();
    });
  }

  /** Does the work on this thread, stopping it when the signal aborts. */
  async run<Result>(
    work: Work<Result>,
    mustStop = (): boolean => this.signal?.aborted ?? false,
  ): Promise<Result> {
    let sliceStart = performance.now();
    const isSliceOver = (): boolean =>
      performance.now() - sliceStart >= (this.workers.needAttention ? SLICE_MS.short : SLICE_MS.long);
    const wantsPause = (): boolean => isSliceOver() || mustStop();
    let step = advance(work, false, wantsPause);
    let score: number | undefined;
    while (!step.done) {
      score = step.value ?? score;
      if (isSliceOver()) {
        this.workedMs += performance.now() - sliceStart;
        if (this.workedMs >= this.nextProgressMs) {
          this.nextProgressMs = this.workedMs + PROGRESS_MS;
          this.onProgress(score);
        }
        this.wake();
        await nextTurn();
        sliceStart = performance.now();
      }
      step = advance(work, mustStop(), wantsPause);
    }
    this.workedMs += performance.now() - sliceStart;
    return step.value;
  }

  /** After the signal, the tasks under way stop and are given as they are. Leaving the loop abandons them. */
  async *inOrder<Item, Given extends Task>(
    assignments: Iterable<Assigned<Item, Given>> | AsyncIterable<Assigned<Item, Given>>,
  ): AsyncGenerator<{ item: Item; result?: ResultOf<Given> }> {
    const stop = new Int32Array(new SharedArrayBuffer(4));
    const halt = (): void => {
      Atomics.store(stop, 0, 1);
      this.wake();
    };
    const queue: Promise<{ item: Item; result?: ResultOf<Given> }>[] = [];
    let feeding = true;
    const enqueue = (entry: (typeof queue)[number]): void => {
      // A failure is thrown when its turn comes, and not before.
      entry.catch(() => {});
      queue.push(entry);
      this.wake();
    };
    const feed = async (): Promise<void> => {
      for await (const { item, task } of assignments) {
        const mayStart = (): boolean => queue.length < LOOKAHEAD * this.threads && this.hasIdleThread();
        while (task !== undefined && stop[0] === 0 && !mayStart()) await this.change();
        if (stop[0] !== 0) return;
        enqueue(
          task === undefined
            ? Promise.resolve({ item })
            : this.start(task, stop).then((result) => ({ item, result })),
        );
        while (task === undefined && stop[0] === 0 && queue.length > 0) await this.change();
      }
    };

    this.signal?.addEventListener("abort", halt);
    feed()
      .catch((error) => enqueue(Promise.reject(error)))
      .finally(() => {
        feeding = false;
        this.wake();
      });
    try {
      while (queue.length > 0 || (feeding && stop[0] === 0)) {
        if (queue.length === 0) await this.change();
        else {
          yield await queue[0];
          queue.shift();
          this.wake();
        }
      }
    } finally {
      this.signal?.removeEventListener("abort", halt);
      halt();
    }
  }

  close(): Promise<void> {
    this.signal?.removeEventListener("abort", this.haltAll);
    this.waiting.length = 0;
    this.haltAll();
    return this.workers.close();
  }

  private dispatch(): void {
    while (this.waiting.length > 0 && this.hasIdleThread()) {
      const { task, stop, resolve } = this.waiting.shift() as Submission;
      resolve(stop[0] === 0 ? this.start(task, stop) : undefined);
    }
  }

  private hasIdleThread(): boolean {
    if (!this.mainIsBusy || this.workers.idle > 0) return true;
    if (this.workedMs > this.poolAfterMs) this.workers.grow();
    return false;
  }

  private async start<Given extends Task>(task: Given, stop: Int32Array): Promise<ResultOf<Given>> {
    if (this.workers.idle > 0) {
      const parcel = "problem" in task ? parcelOf(task.problem) : undefined;
      const light = parcel === undefined ? task : { ...task, problem: undefined };
      return (await this.workers.assign({ task: light, parcel, stop, halt: this.halt })) as ResultOf<Given>;
    }
    this.mainIsBusy = true;
    try {
      // The turn lets the caller, who may want nothing more, see the last result first.
      await nextTurn();
      const mustStop = (): boolean => stop[0] !== 0 || this.halt[0] !== 0;
      return (await perform(task, (work) => this.run(work, mustStop))) as ResultOf<Given>;
    } finally {
      this.mainIsBusy = false;
      this.wake();
    }
  }

  private change(): Promise<void> {
    return new Promise((resolve) => this.waiters.push(resolve));
  }

  private wake(): void {
    this.dispatch();
    for (const resolve of this.waiters.splice(0)) resolve();
  }
}
