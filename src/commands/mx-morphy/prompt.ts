// mx-morphy on a terminal.
import { createInterface } from "node:readline";
import { isMistake } from "../../morphy/run-script.js";
import { ScriptReader } from "../../morphy/script.js";
import { MorphySession } from "../../morphy/session.js";
import { COMMAND_NAMES, completions } from "../../morphy/vocabulary.js";
import { threadCount } from "../shared/options.js";
import { type SessionContext, SessionHost } from "./host.js";

function completeCommand(line: string): [string[], string] {
  const [typed] = /[^\s;]*$/.exec(line) as RegExpExecArray;
  return [completions(typed, COMMAND_NAMES), typed];
}

/**
 * The keyboard. Ctrl-C is an ordinary part of a session, so it bypasses `catchSignals`, which would exit on
 * the second and set the exit code on the first.
 */
class Keyboard {
  readonly lines = createInterface({
    input: process.stdin,
    output: process.stderr,
    completer: completeCommand,
  });
  private search: AbortController | undefined;
  private isWaiting = false;
  private isClosed = false;

  constructor() {
    // While readline edits the line, Ctrl-C is a key; with standard error redirected, it is a signal.
    this.lines.on("SIGINT", () => this.interrupt());
    process.on("SIGINT", () => this.interrupt());
    this.lines.on("close", () => {
      this.isClosed = true;
    });
  }

  prompt(text: string): void {
    if (this.isClosed) return;
    this.isWaiting = true;
    this.lines.setPrompt(text);
    this.lines.prompt(true);
  }

  async *typed(): AsyncGenerator<string> {
    for await (const line of this.lines) {
      this.isWaiting = false;
      yield line;
    }
    process.stderr.write("\n");
  }

  async interruptibly<Result>(search: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
    this.search = new AbortController();
    try {
      return await search(this.search.signal);
    } finally {
      this.search = undefined;
    }
  }

  private interrupt(): void {
    this.search?.abort();
    if (!this.isWaiting || this.isClosed) return;
    if (this.lines.terminal) for (const name of ["e", "u"]) this.lines.write(null, { ctrl: true, name });
    process.stderr.write("\n(to leave, type quit or press Ctrl-D)\n");
    this.lines.prompt();
  }
}

/** Prompts until `quit` or Ctrl-D. A mistake costs only the rest of its line. */
export async function runPrompt(context: SessionContext): Promise<void> {
  const keyboard = new Keyboard();
  const host = new SessionHost(context, threadCount(context.options.threads), (search) =>
    keyboard.interruptibly(search),
  );
  const session = new MorphySession(host, context.seed());
  const reader = new ScriptReader();
  host.reporter.notice("help lists the commands, Ctrl-C ends a search, and quit leaves");
  keyboard.prompt("morphy> ");
  try {
    for await (const line of keyboard.typed()) {
      try {
        for (const statement of reader.read(line)) if (!session.hasQuit) await session.execute(statement);
      } catch (error) {
        if (!isMistake(error)) throw error;
        host.reporter.error(error.message);
      }
      if (session.hasQuit) break;
      host.reporter.clearProgress();
      keyboard.prompt(reader.openComment === undefined ? "morphy> " : "comment> ");
    }
  } finally {
    keyboard.lines.close();
  }
}
