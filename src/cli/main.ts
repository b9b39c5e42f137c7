// Runs a command as a process, and turns its errors into messages and exit codes.
import { DataError, UsageError } from "../model/errors.js";
import { VERSION } from "../stream/records/index.js";
import { addressSpaceLimit, threadCount } from "./allowance.js";
import { helpText, parseArguments } from "./arguments.js";
import type { Command } from "./command.js";
import type { Shell } from "./completion.js";
import { Context } from "./context.js";
import { NoInput } from "./input.js";
import { ClosedPipe, Output } from "./output.js";
import { disarmDebugger, endWithParent, RELAUNCHED, signalExitCode } from "./signals.js";
import { TerminalReporter } from "./terminal-reporter.js";

const HELP_WIDTH = 80;

/** What the build knows of a command. */
export interface Launch {
  usesWebAssembly?: boolean;
}

function print(text: string): void {
  const output = new Output();
  output.write(text);
  output.commit();
}

async function run(command: Command, reporter: TerminalReporter, launch: Launch): Promise<void> {
  const parsed = parseArguments(command, process.argv.slice(2));
  if (parsed.options.help) return print(command.help?.() ?? helpText(command, HELP_WIDTH));
  if (parsed.options.version) return print(`${command.name} ${VERSION}\n`);
  if (parsed.options.completion !== undefined) {
    const { completionScript } = await import("./completion.js");
    const shell = parsed.options.completion as Shell;
    return print(command.completion?.(shell) ?? completionScript(command, shell));
  }
  const limit = launch.usesWebAssembly ? addressSpaceLimit() : undefined;
  if (RELAUNCHED in process.env) endWithParent();
  else if (limit !== undefined) {
    const { relaunch } = await import("./relaunch.js");
    const asked = "threads" in command.options ? (parsed.options.threads as number | undefined) : 1;
    process.exit(await relaunch(limit, threadCount(asked)));
  }
  if (parsed.options.quiet) reporter.verbosity = "quiet";
  if (parsed.options.verbose) reporter.verbosity = "verbose";
  const context = new Context(command, parsed, reporter);
  let committed = false;
  process.on("exit", () => {
    try {
      if (!committed) context.abandon();
    } catch {
      // The output itself has failed, and that has been reported.
    }
  });
  await command.run(context);
  if (signalExitCode() !== undefined && !context.isWorthKeeping) {
    if (!context.output.isStaged) context.output.flush();
    return;
  }
  context.commit();
  committed = true;
}

/** A failed allocation is a RangeError, or in WebAssembly a RuntimeError. */
function likelyCause(error: unknown): string {
  if (!/^(Range|Runtime)Error/.test(String(error))) return "This is a fault in mx";
  return addressSpaceLimit() === undefined
    ? "This is a fault in mx, or a lack of memory"
    : "This is a fault in mx, or the limit on virtual memory (ulimit -v) is too low: raise it, or use fewer threads";
}

function exitCodeFor(error: unknown, command: Command, reporter: TerminalReporter): number {
  if (error instanceof ClosedPipe) return 0;
  // After a signal, input that stops short is the signal's doing and needs no message.
  if (signalExitCode() !== undefined) return 1;
  if (error instanceof NoInput) {
    process.stderr.write(helpText(command, HELP_WIDTH));
    return 2;
  }
  if (error instanceof UsageError) {
    reporter.error(`${error.message}; see ${command.name} --help`);
    return 2;
  }
  if (error instanceof DataError) reporter.error(error.message);
  else {
    reporter.error(`${String(error)}. ${likelyCause(error)}; --verbose shows where it arose`);
    if (error instanceof Error && error.stack !== undefined) reporter.detail(error.stack);
  }
  return 1;
}

/** Runs a command as this process. */
export async function main(command: Command, launch: Launch = {}): Promise<never> {
  disarmDebugger();
  const reporter = new TerminalReporter(command.name);
  const fail = (error: unknown): number => exitCodeFor(error, command, reporter);
  process.on("uncaughtException", (error) => process.exit(fail(error)));
  process.on("exit", () => reporter.clearProgress());
  // With nothing left to wait for, as when a worker has vanished, Node would exit with 0.
  process.on("beforeExit", () => process.exit(fail(new Error("the work stopped before it was done"))));
  const code = await run(command, reporter, launch).then(() => 0, fail);
  process.exit(signalExitCode() ?? code);
}
