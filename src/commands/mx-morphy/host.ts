// Connects a Morphy session to real files and the screen.
import { realpathSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { resolve } from "node:path";
import type { Context } from "../../cli/context.js";
import { readInputFile } from "../../cli/input.js";
import { Output } from "../../cli/output.js";
import { explained } from "../../cli/system-error.js";
import { printable, TerminalReporter } from "../../cli/terminal-reporter.js";
import type { SourceFile } from "../../formats/read/contents.js";
import { DataError } from "../../model/errors.js";
import type { Host } from "../../morphy/host.js";

export type SessionContext = Pick<Context, "output" | "operands" | "files" | "seed"> & {
  options: { quiet: boolean; verbose: boolean; threads?: number };
};

/** The files and the screen of an mx-morphy session. The prompt and scripts differ in how a search is ended. */
export class SessionHost implements Host {
  folder = process.cwd();
  reporter: TerminalReporter;

  constructor(
    private readonly context: SessionContext,
    readonly threads: number,
    private readonly guard: Host["interruptibly"],
  ) {
    this.reporter = this.freshReporter();
  }

  get isTerminal(): boolean {
    return this.context.output.isTerminal;
  }

  changeFolder(path: string): void {
    try {
      if (!statSync(this.locate(path)).isDirectory()) throw new DataError(`${path} is not a folder`);
    } catch (error) {
      throw explained(error, `enter ${this.locate(path)}`);
    }
    this.folder = this.locate(path);
  }

  identify(path: string): string {
    try {
      return realpathSync(this.locate(path));
    } catch {
      return this.locate(path);
    }
  }

  async read(path: string): Promise<SourceFile> {
    return { ...(await readInputFile(this.locate(path))), name: path };
  }

  write(path: string, text: string): void {
    const file = new Output(this.locate(path));
    file.write(text);
    file.commit();
  }

  print(text: string): void {
    const { output } = this.context;
    this.reporter.clearProgress();
    output.write(output.isTerminal ? printable(text) : text);
    if (output.path === undefined) output.flush();
  }

  async interruptibly<Result>(search: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
    // A reporter reckons the time left from the first progress that it saw.
    this.reporter = this.freshReporter();
    try {
      return await this.guard(search);
    } finally {
      this.reporter.clearProgress();
    }
  }

  private locate(path: string): string {
    return resolve(this.folder, path.replace(/^~(?=\/|$)/, homedir));
  }

  private freshReporter(): TerminalReporter {
    const { quiet, verbose } = this.context.options;
    const reporter = new TerminalReporter("mx-morphy");
    reporter.verbosity = quiet ? "quiet" : verbose ? "verbose" : "normal";
    return reporter;
  }
}
