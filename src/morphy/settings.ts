// Turns Morphy's settings into the options of a search.
import type { GapTreatment } from "../parsimony/criterion.js";
import { DEFAULT_MAX_TREES, type SearchOptions } from "../parsimony/search/job.js";
import type { AdditionSequence } from "../parsimony/search/plan.js";
import { COMMAND_NAMES, type CommandName, RATCHET_ITERATIONS, usageOf, VOCABULARY } from "./vocabulary.js";

export interface Settings {
  gap: GapTreatment;
  addseq: AdditionSequence;
  hold: number;
  nreps: number;
  branchswap: "tbr" | "spr";
  ratchet: "yes" | "no";
  treelimit: number;
}

export const DEFAULT_SETTINGS: Settings = {
  gap: "inapplicable",
  addseq: "asis",
  hold: 1,
  nreps: 1,
  branchswap: "tbr",
  ratchet: "no",
  treelimit: DEFAULT_MAX_TREES,
};

export function isSetting(name: CommandName): name is keyof Settings {
  return name in DEFAULT_SETTINGS;
}

export function searchOptionsOf(settings: Settings): Partial<SearchOptions> {
  return {
    gap: settings.gap,
    addseq: settings.addseq,
    hold: settings.hold,
    // With no count, each tree in memory is one replicate, so none is left out.
    replicates: settings.addseq === "none" ? undefined : settings.nreps,
    swap: settings.branchswap,
    ratchet: settings.ratchet === "yes" ? RATCHET_ITERATIONS : 0,
    maxTrees: settings.treelimit,
    // Binary trees keep their length and their consensus through save and gettrees; collapsed ones would not.
    collapse: "none",
  };
}

/** Each command's usage and meaning, for `help` and the manual alike. */
export function commandDescriptions(): [usage: string, meaning: string][] {
  return COMMAND_NAMES.map((name) => [
    usageOf(name),
    VOCABULARY[name].describe + (isSetting(name) ? ` Default: ${DEFAULT_SETTINGS[name]}.` : ""),
  ]);
}
