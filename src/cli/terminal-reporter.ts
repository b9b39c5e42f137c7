// Shows warnings and progress on standard error.
import type { Progress, Reporter } from "../model/reporter.js";
import { isTerminal } from "./terminal.js";
import { writeFully } from "./write-fully.js";

const STANDARD_ERROR = 2;
const BAR_WIDTH = 20;
const TERMINAL_INTERVAL_MS = 100;
const LOG_INTERVAL_MS = 30_000;
const MOST_WARNINGS_REMEMBERED = 10_000;

function duration(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/** A name in a file must not be able to drive the terminal. */
export function printable(text: string): string {
  return text.replace(/(?![\n\t])\p{Cc}/gu, (control) =>
    JSON.stringify(control)
      .slice(1, -1)
      .replace(/\p{Cc}/u, "?"),
  );
}

/** Standard error: a progress bar on a terminal, an occasional line elsewhere. */
export class TerminalReporter implements Reporter {
  verbosity: "quiet" | "normal" | "verbose" = "normal";
  private readonly onTerminal = isTerminal(STANDARD_ERROR) && process.env.TERM !== "dumb";
  private readonly warned = new Set<string>();
  private firstProgressAt: number | undefined;
  private lastProgressAt = 0;
  private barShown = false;

  constructor(private readonly tool: string) {}

  error(message: string): void {
    this.line(`${this.coloured("error:", 31)} ${printable(message)}`);
  }

  warn(message: string): void {
    if (this.verbosity === "quiet" || this.warned.has(message)) return;
    if (this.warned.size < MOST_WARNINGS_REMEMBERED) this.warned.add(message);
    this.line(`${this.coloured("warning:", 33)} ${printable(message)}`);
  }

  notice(message: string): void {
    if (this.verbosity !== "quiet") this.line(printable(message));
  }

  detail(message: string): void {
    if (this.verbosity === "verbose") this.line(printable(message));
  }

  progress({ fraction, text }: Progress): void {
    if (this.verbosity === "quiet") return;
    const now = performance.now();
    if (this.firstProgressAt === undefined) {
      this.firstProgressAt = now;
      this.lastProgressAt = now;
    }
    if (now - this.lastProgressAt < (this.onTerminal ? TERMINAL_INTERVAL_MS : LOG_INTERVAL_MS)) return;
    this.lastProgressAt = now;
    const share = Math.min(1, fraction ?? 0);
    const left =
      share > 0 ? `, ${duration((((now - this.firstProgressAt) / 1000) * (1 - share)) / share)} left` : "";
    if (!this.onTerminal) {
      this.line(printable(text) + left);
      return;
    }
    const bar =
      fraction === undefined ? "" : `[${"#".repeat(Math.round(share * BAR_WIDTH)).padEnd(BAR_WIDTH, ".")}] `;
    const width = (process.stderr.columns || 80) - 1;
    this.write(`\r\x1b[K${`${this.tool}: ${bar}${printable(text)}${left}`.slice(0, width)}`);
    this.barShown = true;
  }

  clearProgress(): void {
    if (this.barShown) this.write("\r\x1b[K");
    this.barShown = false;
  }

  private coloured(text: string, code: number): string {
    return this.onTerminal && !process.env.NO_COLOR ? `\x1b[${code}m${text}\x1b[0m` : text;
  }

  private line(text: string): void {
    this.clearProgress();
    this.write(`${this.tool}: ${text}\n`);
  }

  private write(text: string): void {
    try {
      writeFully(STANDARD_ERROR, Buffer.from(text));
    } catch {
      // A lost message is no reason to lose the result.
    }
  }
}
