// Hands the tasks of one search to the threads, and keeps their results for a checkpoint.
import type { Kind, ResultOfKind, SearchTask, TaskOfKind } from "./performers.js";
import type { Problem } from "./problem.js";
import type { BaseTask } from "./task.js";
import type { TaskLog } from "./task-log.js";
import type { StopReason } from "./work.js";

/** Whatever runs tasks. */
export interface Pool {
  readonly threads: number;
  /** Tasks of lower `rank` go first. Setting `stop` ends this one early, or keeps it from starting. */
  submit(task: SearchTask, rank: number, stop: Int32Array): Promise<unknown>;
}

export type Order<Of extends Kind> = Omit<TaskOfKind<Of>, keyof BaseTask | "kind">;

const NEVER = (): Promise<never> => new Promise(() => {});

/** A failure is then thrown where the result is awaited, and not before. */
export function inItsTurn<Result>(pending: Promise<Result>): Promise<Result> {
  pending.catch(() => {});
  return pending;
}

/**
 * The code that directs a search may look only at results, in an order of its own, and never at which came first.
 * Then any number of threads gives the same search, and so does a replay from the log.
 */
export class Crew {
  /** Why a task of this crew's ended early, if one did. */
  stopped: StopReason | undefined;
  private issued = 0;

  constructor(
    private readonly site: { pool: Pool; problem: Problem; log?: TaskLog },
    private readonly name: string,
    private readonly terms: { rank: number; deadline?: number } = { rank: 0 },
    private readonly stop = new Int32Array(new SharedArrayBuffer(4)),
  ) {}

  get threads(): number {
    return this.site.pool.threads;
  }

  /** A crew with generators of its own, which is dismissed with this one. */
  part(name: string): Crew {
    return new Crew(this.site, `${this.name}/${name}`, this.terms, this.stop);
  }

  /** The same, but dismissed by itself. */
  detach(name: string, terms = this.terms): Crew {
    return new Crew(this.site, `${this.name}/${name}`, terms);
  }

  /** Its tasks end, and their results never come. */
  dismiss(): void {
    Atomics.store(this.stop, 0, 1);
  }

  run<Of extends Kind>(kind: Of, order: Order<Of>): Promise<ResultOfKind<Of>> {
    const stream = `${this.name}/${this.issued++}`;
    return inItsTurn(this.resultOf({ kind, ...order, stream })) as Promise<ResultOfKind<Of>>;
  }

  private async resultOf(order: { kind: Kind; stream: string }): Promise<unknown> {
    const { pool, problem, log } = this.site;
    const { rank, deadline } = this.terms;
    const entry = order.kind === "description" ? undefined : log?.entryFor(order);
    if (entry?.stored !== undefined) return entry.stored;
    const result = await pool.submit({ ...order, problem, deadline } as SearchTask, rank, this.stop);
    if (this.stop[0] !== 0) return NEVER();
    const { stopped } = result as { stopped?: StopReason };
    if (stopped === undefined) entry?.record(result);
    else if (stopped !== "target") this.stopped ??= stopped;
    return result;
  }
}
