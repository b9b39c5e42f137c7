// What a command says of itself, from which its help, man page and completion are made.
import type { OptionSpecs } from "./options.js";

export interface Example {
  command: string;
  describe: string;
}

export interface Definition<Specs extends OptionSpecs = OptionSpecs> {
  name: string;
  /** One line, in lower case with no full stop. */
  summary: string;
  /** What follows the options in the usage. Default: `[STREAM...]`. */
  operands?: string;
  /** Paragraphs of plain text. --help shows the first; the man page all. */
  description: readonly string[];
  /** Further sections of the man page, by heading. */
  sections?: Record<string, readonly string[]>;
  options: Specs;
  /** The common options that would have no effect. */
  leavesOut?: readonly (keyof typeof COMMON_OPTIONS)[];
  examples: readonly Example[];
}

/** The options that every command has. */
export const COMMON_OPTIONS = {
  output: {
    kind: "text",
    short: "o",
    value: "FILE",
    unrecorded: true,
    describe:
      "Write to FILE, whole or not at all, in place of standard output. A name that ends in .gz is compressed.",
  },
  quiet: {
    kind: "flag",
    short: "q",
    unrecorded: true,
    describe: "Print nothing but errors on standard error.",
  },
  verbose: { kind: "flag", short: "v", unrecorded: true, describe: "Say more on standard error." },
  help: { kind: "flag", short: "h", unrecorded: true, describe: "Show the usage." },
  completion: {
    kind: "choice",
    choices: ["bash", "zsh", "fish"],
    value: "SHELL",
    unrecorded: true,
    describe: "Print a script that makes the shell complete this command's options.",
  },
  version: { kind: "flag", unrecorded: true, describe: "Show the version." },
} as const satisfies OptionSpecs;

export function allOptions(command: Definition): OptionSpecs {
  const added = Object.entries(COMMON_OPTIONS).filter(
    ([key]) => !(key in command.options) && !command.leavesOut?.some((left) => left === key),
  );
  return { ...command.options, ...Object.fromEntries(added) };
}

export function synopsis(command: Definition): string {
  return `${command.name} [OPTION...] ${command.operands ?? "[STREAM...]"}`;
}
