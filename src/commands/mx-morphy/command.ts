// mx-morphy: runs Morphy's commands, from scripts or a prompt.
import { defineCommand } from "../../cli/command.js";
import { isTerminal } from "../../cli/terminal.js";
import { UsageError } from "../../model/errors.js";
import { commandDescriptions } from "../../morphy/settings.js";
import { SEED_OPTION, THREADS_OPTION } from "../shared/options.js";
import { runScripts } from "./scripts.js";

export default defineCommand({
  name: "mx-morphy",
  summary: "run Morphy's commands, from a script or at a prompt",
  operands: "[SCRIPT...]",
  description: [
    "Runs the commands of the parsimony program Morphy: open=FILE, addseq=random, nreps=100, heuristic, save=FILE and the rest, which the command help lists. They come from each SCRIPT in turn, or else from standard input; on a terminal it prompts for them.",
    "It searches and scores as mx-search(1) and mx-score(1) do, and reads the files that mx-read(1) does, mx streams among them. Lengths, the consensus and the status go to standard output as text.",
    "In a script, an error stops the run, names the line and gives exit status 1. Trees that a search had found and that were not yet saved are then written to standard output, as Newick. At the prompt, an error costs only the rest of its line.",
  ],
  sections: {
    Commands: commandDescriptions().map(([usage, meaning]) => `${usage}: ${meaning}`),
    Syntax: [
      "A command is name or name=value. Names and choices may be in any case, and cut to any unambiguous start: heur, addseq=rand. Commands are separated by line ends, semicolons or spaces. A # at the start of a word begins a comment that runs to the end of the line. A comment in [square brackets] may span lines.",
      "A path may have spaces, as in cd=/my dir: it runs to the line's end, a semicolon or the commands that end the line, and a file's name to its extension. A path with any of ; = [, or whose last word could be a command, goes in single or double quotes, within which a doubled quote stands for one. A leading ~ is the home folder. Paths are relative to the folder in which mx-morphy was started, until cd changes it.",
      "A character list is as in mx(7), and runs to the next semicolon, line end or command. Put a CHARSET's name in quotes if it could be the start of a command.",
    ],
    "Settings and trees": [
      "Settings last until they are changed, from one matrix and one script to the next. ordered and unordered change the open matrix, and add up; open starts again from the ordering, weights, exclusions and trees in its file.",
      "Trees that a search finds are binary and rooted on the first taxon, so they have the same length when saved and read again. With addseq=none each tree in memory is swapped once, whatever nreps and hold are. The first search uses the seed, and each later one the next number; each prints its own.",
      "The consensus allows for equally short trees that treelimit left no room for. Once it is made, save writes it after the other trees, under the name consensus. save replaces an existing file, unless that holds the open matrix.",
    ],
    Interrupting: [
      "Ctrl-C ends a search and keeps its trees. If it ends a search with addseq=none that has found nothing shorter, the trees in memory stay as they were.",
      "At the prompt, Ctrl-C never ends the session and does not change the exit status; quit or Ctrl-D leaves. A script goes on with its next command, and in the end exits with 130; a second Ctrl-C ends it at once. After SIGTERM during a search, a script goes on only as far as its next search, so a save that comes first still runs.",
    ],
  },
  options: { ...SEED_OPTION, ...THREADS_OPTION },
  examples: [
    { command: "mx-morphy", describe: "Work at the prompt." },
    { command: "mx-morphy --seed 1 analysis.txt", describe: "Run a script, repeatably." },
    {
      command:
        "echo 'open=fish.nex; addseq=random; nreps=100; ratchet=yes; heur; addseq=none; ratchet=no; heur; save=fish.tre' | mx-morphy",
      describe: "Search with the ratchet, swap the trees found, and save them.",
    },
    {
      command: "echo 'open=fish.nex gettrees=published.tre gap=missing scoretrees' | mx-morphy",
      describe: "Score published trees with gaps as missing data.",
    },
  ],
  async run(context) {
    if (context.operands.length > 0 || !isTerminal(0)) return runScripts(context);
    if (context.output.path !== undefined)
      throw new UsageError("--output does not apply at the prompt, where save=FILE writes the trees");
    return (await import("./prompt.js")).runPrompt(context);
  },
});
