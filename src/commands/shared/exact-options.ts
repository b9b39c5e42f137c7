// What --exact adds to mx-search, and what it rules out.
import type { OptionSpecs } from "../../cli/options.js";
import { STRATEGY_OPTIONS } from "./search-options.js";

export const EXACT_OPTION = {
  exact: {
    kind: "flag",
    describe:
      "Prove the best score, and list all the shortest trees, by branch and bound. It suits up to about 25 taxa.",
  },
} as const satisfies OptionSpecs;

const STRATEGY_KEYS = Object.keys(STRATEGY_OPTIONS) as (keyof typeof STRATEGY_OPTIONS)[];

/** The options that mean nothing to an exact search. */
export const HEURISTIC_KEYS = [
  "effort",
  "replicates",
  "hits",
  "target",
  "challenge",
  "addseq",
  "shard",
  ...STRATEGY_KEYS,
] as const;

/** Takes out of a run record the options that did not apply. */
export function exactRunOptions(exact: boolean): Record<string, undefined> {
  return Object.fromEntries((exact ? HEURISTIC_KEYS : ["exact"]).map((key) => [key, undefined]));
}

export const EXACT_SECTION = [
  "--exact accounts for every tree, under any criterion, gap treatment and constraint. The run record's result then " +
    "has proved: true. Each further taxon can triple the time. Inapplicable data and step matrices take longer than " +
    "plain characters, and the limit is 127 taxa.",
  "The progress line shows the share done. Stopped by --max-seconds or a signal, it writes the best trees so far " +
    "with proved: false, and a warning. --checkpoint saves each finished part of the work. --seed affects only the " +
    "quick search that gives the first bound.",
  "Where millions of binary trees are equally short, it goes on to prove the score without checking them all, and says so.",
];
