import type { Context } from "./context.js";
import type { OptionSpecs } from "./options.js";

export interface Example {
  command: string;
  describe: string;
}

/** All that a command is. --help, the man page and shell completion are made from it. */
export interface Command<Specs extends OptionSpecs = OptionSpecs> {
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
  examples: readonly Example[];
  run(context: Context<Specs>): Promise<void>;
}

export function defineCommand<const Specs extends OptionSpecs>(command: Command<Specs>): Command<Specs> {
  return command;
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

export function allOptions(command: Command): OptionSpecs {
  const added = Object.entries(COMMON_OPTIONS).filter(([key]) => !(key in command.options));
  return { ...command.options, ...Object.fromEntries(added) };
}

export function synopsis(command: Command): string {
  return `${command.name} [OPTION...] ${command.operands ?? "[STREAM...]"}`;
}
