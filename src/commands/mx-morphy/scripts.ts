// mx-morphy without a prompt.
import { constants } from "node:os";
import { Output } from "../../cli/output.js";
import { catchSignals, setBestSoFar, signalExitCode } from "../../cli/signals.js";
import { formatTreesAsNewick } from "../../formats/write/trees.js";
import { DataError } from "../../model/errors.js";
import { counted } from "../../model/wording.js";
import { isMistake, runScript } from "../../morphy/run-script.js";
import { MorphySession } from "../../morphy/session.js";
import { threadCount } from "../shared/options.js";
import { type SessionContext, SessionHost } from "./host.js";

const AFTER_CTRL_C = 128 + constants.signals.SIGINT;

/** Ctrl-C ends one search, and the script goes on. After SIGTERM it may still save, but begins no other search. */
async function untilSignal<Result>(search: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
  if ((signalExitCode() ?? AFTER_CTRL_C) !== AFTER_CTRL_C)
    throw new DataError("stopped by a signal before this search");
  const controller = new AbortController();
  const release = catchSignals(() => controller.abort());
  try {
    return await search(controller.signal);
  } finally {
    if (controller.signal.aborted) setBestSoFar(true);
    release();
  }
}

/** A slip in the line that saves must not cost the search before it. */
function rescueTrees({ unsavedTrees }: MorphySession, { reporter }: SessionHost): void {
  if (unsavedTrees.length === 0) return;
  const output = new Output();
  output.write(formatTreesAsNewick(unsavedTrees));
  output.commit();
  reporter.warn(
    `the script stopped with ${counted(unsavedTrees.length, "tree")} unsaved: see standard output`,
  );
}

export async function runScripts(context: SessionContext): Promise<void> {
  const host = new SessionHost(context, threadCount(context.options.threads), untilSignal);
  const session = new MorphySession(host, context.seed());
  try {
    for (const script of await context.files()) if (!session.hasQuit) await runScript(script, session);
  } catch (error) {
    if (!isMistake(error)) throw error;
    rescueTrees(session, host);
    // After a signal, `main` prints no error.
    if (signalExitCode() !== undefined) host.reporter.error(error.message);
    throw error;
  }
}
