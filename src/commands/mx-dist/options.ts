// The options of mx-dist, and which of them go together.

import type { Context } from "../../cli/context.js";
import { readInputFile } from "../../cli/input.js";
import type { OptionSpecs } from "../../cli/options.js";
import { dependenciesFromRows } from "../../distance/dependency-table.js";
import {
  type DistanceOptions,
  distanceSettings,
  METRICS,
  parseTokenRules,
  SET_RULES,
  SYMBOL_RULES,
  takesTransform,
} from "../../distance/options.js";
import { UsageError } from "../../model/errors.js";
import { TREE_ROLES } from "../../stream/records/index.js";
import { ORDERING_OPTIONS, SEED_OPTION } from "../shared/options.js";

const MATRIX_OPTIONS = {
  metric: {
    kind: "choice",
    choices: METRICS,
    value: "NAME",
    describe:
      "How differences become a distance: by default mord between taxa, and hamming between characters.",
  },
  transform: {
    kind: "choice",
    choices: ["none", "sqrt", "arcsine-sqrt"],
    describe: "What is applied to mord and gc. Default: arcsine-sqrt.",
  },
  ged: {
    kind: "choice",
    choices: ["wills", "legacy", "hybrid"],
    default: "wills",
    describe:
      "What ged puts at incomparable positions: the pair's own MORD, that of all pairs, or its own if it has one.",
  },
  numeric: {
    kind: "flag",
    describe: "With gower: read states as numbers, and divide each difference by the range at its position.",
  },
  translate: {
    kind: "flag",
    describe:
      "Rename each character's states 1, 2, 3 in order of first appearance, so that 0101 equals 1010. It is on for dispRity's metrics with --by character, where --no-translate turns it off.",
  },
  ordered: {
    ...ORDERING_OPTIONS.ordered,
    describe: `${ORDERING_OPTIONS.ordered.describe} With --by character only "all" applies, and the matrix does not change.`,
  },
  unordered: ORDERING_OPTIONS.unordered,
  orderedTaxa: {
    kind: "text",
    value: "TAXA",
    describe:
      "With --by character: states differ by |x - y| at these taxa only, given by name with commas between.",
  },
  polymorphism: {
    kind: "choice",
    choices: SET_RULES,
    default: "min",
    describe:
      "For cells such as 0&1: the least difference, the mean one, one state drawn at random, as missing, or as a state of its own.",
  },
  uncertainty: {
    kind: "choice",
    choices: SET_RULES,
    default: "min",
    describe: "The same for cells such as 0/1.",
  },
  missing: {
    kind: "choice",
    choices: SYMBOL_RULES,
    default: "skip",
    describe: 'Whether "?" is incomparable, matches every state, or is a state of its own.',
  },
  gap: { kind: "choice", choices: SYMBOL_RULES, default: "skip", describe: 'The same for "-".' },
  token: {
    kind: "repeatable",
    value: "SYMBOL=RULE",
    describe:
      "The same for any symbol: skip, any, state, or the state or number to read it as, such as %=100.",
  },
  dependencies: {
    kind: "text",
    value: "FILE",
    describe: "A table of dependent and controlling characters, for the method of Hopkins and St John.",
  },
  alpha: {
    kind: "number",
    value: "A",
    min: 0,
    max: 1,
    default: 0.5,
    describe: "How much dependent characters count, from 0 to 1.",
  },
  comparable: { kind: "flag", describe: "Add the number of comparable positions behind each distance." },
  nodes: { kind: "flag", describe: "Include the ancestors from mx-anc or mx-sim." },
  ...SEED_OPTION,
} as const satisfies OptionSpecs;

export const DISTANCE_OPTIONS = {
  by: {
    kind: "choice",
    choices: ["taxon", "character", "tree"],
    default: "taxon",
    describe: "What to compare.",
  },
  ...MATRIX_OPTIONS,
  role: {
    kind: "choice",
    choices: TREE_ROLES,
    value: "ROLE",
    describe: "With --by tree, the trees to compare, if not those of the latest stage.",
  },
  scaled: {
    kind: "flag",
    describe: "With --by tree, scale the distances from 0 to 1, which is no split in common.",
  },
} as const satisfies OptionSpecs;

type DistanceContext = Context<typeof DISTANCE_OPTIONS>;

const MATRIX_KEYS = Object.keys(MATRIX_OPTIONS) as (keyof typeof MATRIX_OPTIONS)[];

/** Refuses the options for matrices, and returns them unset, for the `run` record. */
export function refuseMatrixOptions(context: DistanceContext): Record<string, undefined> {
  context.refuse(MATRIX_KEYS, "with --by tree, which gives Robinson-Foulds distances");
  return Object.fromEntries(MATRIX_KEYS.map((key) => [key, undefined]));
}

function refuseWhatHasNoEffect(context: DistanceContext, by: "taxon" | "character"): void {
  const { options } = context;
  const { metric } = distanceSettings({ by, metric: options.metric });
  context.refuse(["role", "scaled"], "without --by tree");
  if (metric !== "ged") context.refuse(["ged"], "without --metric ged");
  if (metric !== "gower") context.refuse(["numeric"], "without --metric gower");
  if (options.numeric)
    context.refuse(["ordered", "unordered", "orderedTaxa"], "with --numeric, which orders every character");
  if (!takesTransform(metric) && options.transform !== "none") {
    context.refuse(["transform"], `to --metric ${metric}, only to mord and gc`);
  }
  if (options.dependencies === undefined) context.refuse(["alpha"], "without --dependencies");
  if (by === "taxon") {
    context.refuse(["orderedTaxa"], "between taxa, where --ordered lists the characters to order");
    return;
  }
  if (options.ordered !== undefined)
    context.refuse(["orderedTaxa"], "with --ordered, which orders every taxon");
  context.refuse(["unordered", "dependencies", "nodes"], "with --by character");
  if (options.ordered !== undefined && options.ordered.trim().toLowerCase() !== "all") {
    throw new UsageError(
      'with --by character, --ordered takes only "all"; to order some positions, use --ordered-taxa',
    );
  }
}

async function readDependencies(path: string): Promise<DistanceOptions["dependencies"]> {
  const { readTableRows } = await import("../../formats/read/table/rows.js");
  const file = await readInputFile(path);
  return dependenciesFromRows(await readTableRows(file), file.name);
}

/** What the flags ask of `matrixDistances`. */
export async function distanceOptionsOf(
  context: DistanceContext,
  by: "taxon" | "character",
): Promise<DistanceOptions> {
  refuseWhatHasNoEffect(context, by);
  const { options } = context;
  const tokens = parseTokenRules(options.token);
  if ("?" in tokens) context.refuse(["missing"], 'with a --token for "?"');
  if ("-" in tokens) context.refuse(["gap"], 'with a --token for "-"');
  const draws = options.polymorphism === "random" || options.uncertainty === "random";
  if (!draws) context.refuse(["seed"], "unless --polymorphism or --uncertainty is random");
  return {
    ...options,
    by,
    translate: context.given("translate") ? options.translate : undefined,
    ordered: options.ordered !== undefined,
    tokens,
    dependencies: options.dependencies === undefined ? [] : await readDependencies(options.dependencies),
    seed: draws ? context.seed() : undefined,
  };
}
