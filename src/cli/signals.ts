// Lets a command stop in good order when it is signalled.
import { constants } from "node:os";
import { setImmediate as nextTurn } from "node:timers/promises";

/** Schedulers give warning of a kill with the last three, which Windows lacks. */
export const STOP_SIGNALS = (
  ["SIGINT", "SIGTERM", "SIGHUP", "SIGUSR1", "SIGUSR2", "SIGXCPU"] as const
).filter((signal) => signal in constants.signals);
/** Set in the environment of a command that relaunch.ts has started, and passes signals to. */
export const RELAUNCHED = "MX_RELAUNCHED";
const GRACE_MS = 3000;

// Node runs a handler only when the event loop turns, so while one is installed a long calculation cannot be
// interrupted. Handlers are therefore in place only for as long as someone holds them.
let holders = 0;
let received: (typeof STOP_SIGNALS)[number] | undefined;
let bestSoFar = false;
const reactions: (() => void)[] = [];

/** 128 + n once a signal has come. */
export function signalExitCode(): number | undefined {
  return received && 128 + constants.signals[received];
}

/** Notes whether the work in hand is an interrupted analysis's best so far, which is marked as such and worth keeping. */
export function setBestSoFar(value: boolean): void {
  bestSoFar = value;
}

export function hasBestSoFar(): boolean {
  return bestSoFar;
}

function ignore(): void {}

/**
 * Node opens its debugger on SIGUSR1, to every user of the machine. Once a handler has come and gone, the signal ends
 * the process as others do. If it came while Node was starting, the debugger is open already, unasked.
 */
export function disarmDebugger(): void {
  if (!STOP_SIGNALS.includes("SIGUSR1")) return;
  process.on("SIGUSR1", ignore).off("SIGUSR1", ignore);
  if (!process.features.inspector || /--inspect/.test(`${process.execArgv} ${process.env.NODE_OPTIONS}`))
    return;
  if (process.getBuiltinModule("node:inspector").url() !== undefined) process.kill(process.pid, "SIGUSR1");
}

/** A relaunched command must not outlive the process that stands in for it, even one killed outright. */
export function endWithParent(): void {
  const end = (): never => process.exit(signalExitCode() ?? 128 + constants.signals.SIGKILL);
  if (process.connected === false) end();
  process.on("disconnect", end);
  process.channel?.unref();
}

function handle(signal: (typeof STOP_SIGNALS)[number]): void {
  // Slurm and `timeout` may deliver one SIGTERM twice, and SIGXCPU comes every second. A repeat must not kill the
  // command while it writes what it has, when no one holds the handlers. Only a second Ctrl-C means "at once".
  const mayRepeat = signal !== "SIGINT" || RELAUNCHED in process.env;
  if (mayRepeat && !process.listeners(signal).includes(ignore)) process.on(signal, ignore);
  const insisted = received !== undefined && !mayRepeat;
  received ??= signal;
  if (insisted || reactions.length === 0) process.exit(signalExitCode());
  for (const reaction of [...reactions]) reaction();
}

/**
 * Catches the signals until the returned function is called. The reactions run in place of an exit;
 * with none, the process exits in a way that lets it tidy up.
 */
export function catchSignals(reaction?: () => void): () => void {
  if (holders++ === 0) for (const signal of STOP_SIGNALS) process.on(signal, handle);
  if (reaction !== undefined) reactions.push(reaction);
  return () => {
    if (reaction !== undefined) reactions.splice(reactions.lastIndexOf(reaction), 1);
    if (--holders === 0) for (const signal of STOP_SIGNALS) process.off(signal, handle);
  };
}

/** Node drops a signal whose handler goes before the loop has next polled, and that may take two turns. */
async function letSignalsArrive(): Promise<void> {
  await nextTurn();
  await nextTurn();
}

/** Runs work that stops by itself, keeping what it has, when the signal that it is given aborts. */
export async function interruptibly<Result>(work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
  const controller = new AbortController();
  if (received !== undefined) controller.abort();
  const release = catchSignals(() => controller.abort());
  try {
    return await work(controller.signal);
  } finally {
    if (controller.signal.aborted) setBestSoFar(true);
    await letSignalsArrive();
    release();
  }
}

/**
 * Ctrl-C reaches every stage of a pipeline. A stage that is waiting for input lingers a moment, so that
 * an interrupted search upstream can still hand over its best trees.
 */
export async function lingeringOnSignal<Result>(waiting: Promise<Result>): Promise<Result> {
  let timer: NodeJS.Timeout | undefined;
  const linger = (): void => {
    timer ??= setTimeout(() => process.exit(signalExitCode()), GRACE_MS);
  };
  if (received !== undefined) linger();
  const release = catchSignals(linger);
  try {
    return await waiting;
  } finally {
    await letSignalsArrive();
    clearTimeout(timer);
    release();
  }
}
