// Lets long work pause and stop.

/**
 * A calculation that pauses between short calls into the kernel, so that its thread can answer signals. It may
 * yield the best score so far, for a progress bar. To stop it, throw `Stop` into it.
 */
export type Work<Result = void> = Generator<number | undefined, Result>;

/** Ends work early. What can still give a result from what it has catches this, and does. */
export class Stop {
  constructor(readonly reason: StopReason) {}
}

export type StopReason = "target" | "time" | "signal";

/** Set by whatever is running work on this thread. */
let wantsPause = (): boolean => true;

/** A pause passes up through every calculation that is under way, which costs more than a short step. So those ask first. */
export function isPauseWanted(): boolean {
  return wantsPause();
}

/** Takes work on to its next pause, or stops it. `isWanted` answers `isPauseWanted` meanwhile. */
export function advance<Result>(
  work: Work<Result>,
  mustStop: boolean,
  isWanted: () => boolean,
): IteratorResult<number | undefined, Result> {
  const former = wantsPause;
  wantsPause = isWanted;
  try {
    return mustStop ? work.throw(new Stop("signal")) : work.next();
  } finally {
    wantsPause = former;
  }
}

/** Runs `work` to its end or until it is stopped, and gives the reason in that case. */
export function* untilStopped(work: Work<unknown>): Work<StopReason | undefined> {
  try {
    yield* work;
    return undefined;
  } catch (error) {
    if (error instanceof Stop) return error.reason;
    throw error;
  }
}

/** The same work, stopped once the clock passes `deadline` (as from `Date.now`). */
export function* before<Result>(deadline: number | undefined, work: Work<Result>): Work<Result> {
  if (deadline === undefined) return yield* work;
  let step = work.next();
  while (!step.done) {
    try {
      yield step.value;
      if (Date.now() >= deadline) throw new Stop("time");
    } catch (stop) {
      step = work.throw(stop);
      continue;
    }
    step = work.next();
  }
  return step.value;
}

/** The same work, carried to its end even if stopped. */
export function* regardless<Result>(work: Work<Result>): Work<Result> {
  for (let step = work.next(); ; step = work.next()) {
    if (step.done) return step.value;
    try {
      yield step.value;
    } catch (error) {
      if (!(error instanceof Stop)) throw error;
    }
  }
}

/** Runs work without letting go of the thread. Short steps pause only every `pauseMs`, or when it must stop. */
export function finish<Result>(work: Work<Result>, mustStop = (): boolean => false, pauseMs = 0): Result {
  for (let stops = false; ; stops = mustStop()) {
    const pauseAt = Date.now() + pauseMs;
    const step = advance(work, stops, () => pauseMs === 0 || Date.now() >= pauseAt || mustStop());
    if (step.done) return step.value;
  }
}
