// Morphy's commands: their names, the values that they take, and the words of `help` and the manual.
import { DataError } from "../model/errors.js";
import { suggestion } from "../model/wording.js";
import { GAP_TREATMENTS } from "../parsimony/criterion.js";
import { ADDITION_SEQUENCES } from "../parsimony/search/plan.js";

export const RATCHET_ITERATIONS = 25;

export interface Word {
  describe: string;
  /** What follows the "=": text of the kind named, one of some choices, or a whole number from 1. */
  takes?: "DIR" | "FILE" | "LIST" | { choices: readonly string[] } | { most: number };
}

export const VOCABULARY = {
  cd: { takes: "DIR", describe: "Look for files in this folder, and save there." },
  open: { takes: "FILE", describe: "Read a matrix, and any trees in its file." },
  gap: { takes: { choices: GAP_TREATMENTS }, describe: 'What "-" means.' },
  ordered: { takes: "LIST", describe: "Order these characters: 1 7 21-30, all, or a CHARSET." },
  unordered: { takes: "LIST", describe: "Make these characters unordered." },
  addseq: {
    takes: { choices: ADDITION_SEQUENCES },
    describe: "The order of adding taxa; none swaps the trees in memory.",
  },
  hold: { takes: { most: 10_000 }, describe: "The trees held at each step of addition." },
  nreps: { takes: { most: 1_000_000_000 }, describe: "The number of addition sequences." },
  branchswap: { takes: { choices: ["tbr", "spr"] }, describe: "The kind of branch swapping." },
  ratchet: {
    takes: { choices: ["yes", "no"] },
    describe: `Run ${RATCHET_ITERATIONS} ratchet iterations in each replicate.`,
  },
  treelimit: { takes: { most: 1_000_000 }, describe: "The most trees that a search keeps." },
  heuristic: { describe: "Search. The trees found replace those in memory." },
  gettrees: { takes: "FILE", describe: "Read trees, in place of those in memory." },
  scoretrees: { describe: "Print the length of each tree in memory." },
  consensus: { describe: "Print the strict consensus of the trees in memory." },
  save: { takes: "FILE", describe: "Write the trees, and their consensus if made, as NEXUS." },
  status: { describe: "Print the matrix's size and the settings." },
  help: { describe: "List the commands." },
  quit: { describe: "End the session." },
} as const satisfies Record<string, Word>;

export type CommandName = keyof typeof VOCABULARY;
export const COMMAND_NAMES = Object.keys(VOCABULARY) as CommandName[];

/** The command as the manual shows it: `heuristic`, `nreps=N`, `ratchet=yes|no`. */
export function usageOf(name: CommandName): string {
  const { takes }: Word = VOCABULARY[name];
  if (takes === undefined) return name;
  return `${name}=${typeof takes === "string" ? takes : "choices" in takes ? takes.choices.join("|") : "N"}`;
}

export function completions<Name extends string>(typed: string, names: readonly Name[]): Name[] {
  return names.filter((name) => name.startsWith(typed.toLowerCase()));
}

/** `advice` ends the message for a word that is no command and is not near one. */
export function commandNamed(typed: string, advice: string): CommandName {
  const matches = completions(typed, COMMAND_NAMES);
  if (matches.length === 1) return matches[0];
  if (matches.length > 1)
    throw new DataError(`"${typed}" is ambiguous: it could be ${matches.join(" or ")}; type more of it`);
  throw new DataError(`unknown command "${typed}"${suggestion(typed, COMMAND_NAMES) || `; ${advice}`}`);
}

/** The value checked, with a choice spelt in full and a number converted. */
export function valueFor(name: CommandName, typed: string | undefined): string | number | undefined {
  const { takes }: Word = VOCABULARY[name];
  if (takes === undefined) {
    if (typed !== undefined) throw new DataError(`${name} takes no value`);
    return undefined;
  }
  if (!typed) throw new DataError(`${name} needs a value: ${usageOf(name)}`);
  if (typeof takes === "string") return typed;
  if ("choices" in takes) {
    const matches = completions(typed, takes.choices);
    if (matches.length === 1) return matches[0];
    throw new DataError(
      `${name} takes one of ${takes.choices.join(", ")}, not "${typed}"${suggestion(typed, takes.choices)}`,
    );
  }
  if (/^\d+$/.test(typed) && Number(typed) >= 1 && Number(typed) <= takes.most) return Number(typed);
  throw new DataError(`${name} takes a whole number from 1 to ${takes.most}, not "${typed}"`);
}
