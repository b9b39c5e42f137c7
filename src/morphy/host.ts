// What a Morphy session needs from the world outside.
import type { SourceFile } from "../formats/read/contents.js";
import type { Reporter } from "../model/reporter.js";

/** What a session needs from the world. Paths are as the user typed them, relative to the current folder. */
export interface Host {
  readonly reporter: Reporter;
  readonly threads: number;
  /** Whether there is a person to read a drawing. */
  readonly isTerminal: boolean;
  readonly folder: string;
  changeFolder(path: string): void;
  /** The same for every path that leads to one file. */
  identify(path: string): string;
  read(path: string): Promise<SourceFile>;
  /** Whole or not at all. */
  write(path: string, text: string): void;
  print(text: string): void;
  /** Runs a search, with a signal that aborts when the user wants it ended. */
  interruptibly<Result>(search: (signal: AbortSignal) => Promise<Result>): Promise<Result>;
}
