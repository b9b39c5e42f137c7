// Tells whether a file descriptor is a terminal.
import { fstatSync } from "node:fs";

/** node:tty is slow to load, and pipes and files can be told without it. */
export function isTerminal(descriptor: number): boolean {
  return fstatSync(descriptor).isCharacterDevice() && process.getBuiltinModule("node:tty").isatty(descriptor);
}
