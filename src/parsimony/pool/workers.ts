// Starts worker threads as they are needed.

import { createRequire } from "node:module";
import type { Piscina } from "piscina";
import { DataError, UsageError } from "../../model/errors.js";
import { WORKER_FILE } from "../built-files.js";
import type { Assignment, Reply } from "./parsimony-worker.js";

/** The error as it would have been on the main thread. */
function revived(thrown: Pick<Error, "name" | "message" | "stack">): Error {
  const Kind = [DataError, UsageError].find((kind) => new kind().name === thrown.name) ?? Error;
  return Object.assign(new Kind(thrown.message), thrown);
}

/** A piscina pool that grows on request. Only a thread that is already up is given a task. */
export class Workers {
  idle = 0;
  private started = 0;
  private starting = 0;
  private readonly finished = new Int32Array(new SharedArrayBuffer(4));
  private received = 0;
  private failure: unknown;
  private pool: Promise<Piscina<Assignment | undefined, Reply>> | undefined;

  /** `changed` is called whenever a thread becomes idle. */
  constructor(
    private readonly most: number,
    private readonly changed: () => void,
  ) {}

  /** Some thread has no task, or soon will have none. */
  get needAttention(): boolean {
    return this.idle + this.starting > 0 || Atomics.load(this.finished, 0) !== this.received;
  }

  /** Doubles the number of threads, unless some are still starting. */
  grow(): void {
    if (this.starting > 0 || this.failure !== undefined) return;
    this.starting = Math.min(this.most - this.started, Math.max(1, this.started));
    this.started += this.starting;
    for (let count = this.starting; count > 0; count--) {
      this.run(undefined)
        .catch(() => this.takeOverFailure())
        .finally(() => this.starting--);
    }
  }

  /** A thread that cannot start counts as idle, so that the next task meets its failure. */
  private takeOverFailure(): void {
    this.idle++;
    this.changed();
  }

  /** Call only while `idle` is above 0. */
  assign(assignment: Omit<Assignment, "finished">): Promise<unknown> {
    if (this.failure !== undefined) return Promise.reject(this.failure);
    this.idle--;
    return this.run({ ...assignment, finished: this.finished });
  }

  async close(): Promise<void> {
    await (await this.pool)?.destroy();
  }

  private async open(): Promise<Piscina<Assignment | undefined, Reply>> {
    // An import takes many turns of the event loop, and each would wait for a slice of this thread's work.
    const { Piscina } = createRequire(import.meta.url)("piscina") as typeof import("piscina");
    const pool = new Piscina({
      filename: WORKER_FILE,
      minThreads: 0,
      maxThreads: this.most,
      idleTimeout: 2 ** 30,
      recordTiming: false,
      // Piscina would require() the worker, and Node 20 aborts if a thread is ended while it requires an ES module.
      execArgv: ["--no-experimental-require-module"],
    });
    return pool.on("error", (error) => this.fail(error));
  }

  private fail(error: unknown): unknown {
    const { code, message } = error as NodeJS.ErrnoException;
    const hasDied =
      /^ERR_WORKER_(OUT_OF_MEMORY|INIT_FAILED)$/.test(code ?? "") || /^worker exited/.test(message);
    this.failure ??= hasDied
      ? new DataError(`a worker thread died (${message}); if memory ran out, use fewer --threads`)
      : error;
    return this.failure;
  }

  private async run(assignment: Assignment | undefined): Promise<unknown> {
    this.pool ??= this.open();
    const reply = await this.pool
      .then((pool) => pool.run(assignment))
      .catch((error) => Promise.reject(this.fail(error)));
    this.idle++;
    if (assignment !== undefined) this.received++;
    this.changed();
    if ("thrown" in reply) throw revived(reply.thrown);
    return reply.result;
  }
}
