// The options that mx-search, mx-boot and mx-bremer share.

import type { Context } from "../../cli/context.js";
import type { OptionSpecs } from "../../cli/options.js";
import { SWAPS } from "../../parsimony/engine/engine.js";
import { EFFORTS } from "../../parsimony/search/plan.js";
import { CRITERIA_OPTIONS } from "./criterion-options.js";
import { ORDERING_OPTIONS, SEED_OPTION, SHARD_OPTION, THREADS_OPTION, WEIGHT_OPTION } from "./options.js";

const MOST = 2 ** 30 - 1;

export const EFFORT_OPTION = {
  effort: {
    kind: "choice",
    choices: EFFORTS,
    describe: "How hard to search, scaled to the matrix. Default: default.",
  },
} as const satisfies OptionSpecs;

export const PROBLEM_OPTIONS = {
  ...CRITERIA_OPTIONS,
  ...ORDERING_OPTIONS,
  ...WEIGHT_OPTION,
  constraint: {
    kind: "text",
    value: "FILE",
    describe:
      "Consider only trees that have the groups of this tree. It may be partly resolved; taxa that it omits may go anywhere.",
  },
  force: {
    kind: "repeatable",
    value: "TAXA",
    describe:
      "Consider only trees in which these taxa, as in A,B,C or @FILE, are a group, with no other taxon in it.",
  },
  forbid: {
    kind: "repeatable",
    value: "TAXA",
    describe: "Consider only trees in which these taxa are not a group.",
  },
} as const satisfies OptionSpecs;

export const STRATEGY_OPTIONS = {
  hold: {
    kind: "integer",
    min: 1,
    max: 10_000,
    default: 1,
    describe: "Keep the N best trees at each step of addition.",
  },
  swap: { kind: "choice", choices: SWAPS, default: "tbr", describe: "The kind of branch swapping." },
  ratchet: { kind: "integer", min: 0, describe: "Run N ratchet iterations on each tree built; 0 for none." },
  drift: {
    kind: "integer",
    min: 0,
    describe: "Run N cycles of tree drifting on each tree built; 0 for none.",
  },
  sectors: { kind: "integer", min: 0, describe: "Search N random sectors of each tree built; 0 for none." },
  fuse: {
    kind: "integer",
    min: 0,
    describe: "Build N further trees in each replicate, and fuse them; 0 for none.",
  },
  maxIter: {
    kind: "integer",
    min: 0,
    describe:
      "End each swap after N iterations. An iteration cuts one branch and tries all its reconnections.",
  },
  maxHits: {
    kind: "integer",
    min: 1,
    max: MOST,
    describe: "End each swap once it has moved N times to a tree as short as its best.",
  },
  stopAtPeak: {
    kind: "flag",
    describe:
      "End each swap at the first tree with no shorter neighbour, without crossing equally short trees.",
  },
  stopAtPlateau: {
    kind: "integer",
    min: 0,
    max: MOST,
    describe: "End each swap after N iterations in a row with no gain; 0 for no such limit.",
  },
} as const satisfies OptionSpecs;

export function checkStrategy(context: Pick<Context<typeof STRATEGY_OPTIONS>, "options" | "refuse">): void {
  if (context.options.stopAtPeak)
    context.refuse(["maxHits"], "with --stop-at-peak, which never moves to an equally short tree");
}

export const EXECUTION_OPTIONS = {
  ...SEED_OPTION,
  ...THREADS_OPTION,
  ...SHARD_OPTION,
  checkpoint: {
    kind: "text",
    value: "FILE",
    unrecorded: true,
    describe:
      "Save the work to FILE as it is done. The same command, run again, goes on from there and gives the same output.",
  },
} as const satisfies OptionSpecs;

export const TECHNIQUES_SECTION = [
  "Each tree built is swapped, and then improved by sectorial search, the ratchet and tree drifting, for as long as " +
    "that keeps paying. After each round of those, the clades met on the way are spliced into the shortest tree that " +
    "can be made of them. A replicate builds several trees, and fuses them in the same way.",
  "Naming any of --ratchet, --drift, --sectors and --fuse turns off those not named, so --ratchet 0 is plain " +
    "addition and swapping. With --effort as well, those not named run as the effort sets them.",
  "--max-iter, --max-hits, --stop-at-peak and --stop-at-plateau apply to every swap. With any of them, the trees " +
    "found are not swapped further in search of equally short ones.",
];

export const CHECKPOINT_SECTION = [
  "A checkpoint holds every finished piece of the work, and survives a kill at any moment; the pieces under way are " +
    "run again. In a search they are about twenty seconds long at most, or a few passes over a tree that is " +
    "too large for that; in mx-boot they are whole replicates. If no --seed is given, the checkpoint's own is used. One that was made from other data or with " +
    "other options is refused and left as it is. --threads may differ. The file stays when the run ends. Give each " +
    "shard its own.",
];
