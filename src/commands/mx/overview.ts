// mx itself: lists the commands by task, and answers a word that is none of them.
import { existsSync } from "node:fs";
import type { Command } from "../../cli/command.js";
import type { Definition } from "../../cli/definition.js";
import { familyCompletionScript, shortName } from "../../cli/family-completion.js";
import { UsageError } from "../../model/errors.js";
import { closest } from "../../model/wording.js";

/** In the order in which a pipeline would use them. A command that is not named here is listed last. */
const TASKS: Record<string, readonly string[]> = {
  "Read and prepare data": ["read", "select", "sim"],
  "Find trees": ["search", "score", "morphy"],
  "Summarise trees and measure support": ["boot", "bremer", "consensus", "rogue"],
  "Follow characters and lineages through time": ["anc", "date"],
  "Distances and morphospace": ["dist", "trim", "ord", "cluster", "disparity"],
  "Show and save results": ["plot", "report", "write"],
};

const PIPELINE = "mx read fish.nex | mx search | mx consensus | mx plot -o fish.svg";

/** A block of lines for each task. */
function commandsByTask(commands: readonly Definition[], nameOf: (command: Definition) => string): string[] {
  const width = Math.max(...commands.map((command) => nameOf(command).length));
  const placed = Object.values(TASKS).flat();
  const others = commands.map(shortName).filter((name) => !placed.includes(name));
  return Object.entries({ ...TASKS, Other: others }).flatMap(([task, names]) => {
    const lines = names
      .flatMap((name) => commands.filter((command) => shortName(command) === name))
      .map((command) => `  ${nameOf(command).padEnd(width)}  ${command.summary}`);
    return lines.length === 0 ? [] : [[task, ...lines].join("\n")];
  });
}

function overview(commands: readonly Definition[]): string {
  return `${[
    "mx: small commands, joined by pipes, for morphological phylogenetics",
    "Usage: mx COMMAND [OPTION...] [FILE...]    (the same as mx-COMMAND)",
    ...commandsByTask(commands, shortName),
    `Example:\n  ${PIPELINE}`,
    "More: mx help COMMAND, mx --version, mx --completion bash|zsh|fish, man 7 mx",
  ].join("\n\n")}\n`;
}

function unknownCommand(word: string, commands: readonly Definition[]): UsageError {
  const near = closest(word.replace(/^mx-/, ""), [...commands.map(shortName), "help", "--version"]);
  if (near === word) return new UsageError(`put the command first: mx ${word} [OPTION...]`);
  if (near === undefined && existsSync(word)) {
    return new UsageError(`"${word}" is not a command; to read that file, begin with mx read`);
  }
  return new UsageError(
    `unknown command "${word}"${near === undefined ? "" : ` (did you mean mx ${near}?)`}`,
  );
}

export function mxCommand(commands: readonly Definition[]): Command {
  return {
    name: "mx",
    summary: "list and run the commands for morphological phylogenetics",
    operands: "[COMMAND [ARGUMENT...]]",
    description: [
      "On its own, mx lists the commands by task. mx search runs mx-search, and so for each of them: in the same process, with the same options, output, signals and exit status. mx help search shows its usage.",
      "How the commands fit together, and the manners that they share, are in mx(7): man 7 mx.",
    ],
    sections: {
      Commands: commandsByTask(commands, ({ name }) => name),
      Completion: [
        "One line completes mx and every command, typed either way. Put it in ~/.bashrc, ~/.zshrc or config.fish:",
        '  eval "$(mx --completion bash)"\n  eval "$(mx --completion zsh)"\n  mx --completion fish | source',
      ],
    },
    options: {},
    leavesOut: ["output", "quiet", "verbose"],
    examples: [{ command: PIPELINE, describe: "Draw the strict consensus of the shortest trees." }],
    help: () => overview(commands),
    completion: (shell) => familyCompletionScript("mx", commands, shell),
    async run({ operands: [word = "help"], output }) {
      if (word !== "help") throw unknownCommand(word, commands);
      output.write(overview(commands));
    },
  };
}
