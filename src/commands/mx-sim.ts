// mx-sim: simulates characters on trees.

import { setImmediate as nextTurn } from "node:timers/promises";
import { defineCommand } from "../cli/command.js";
import type { Context } from "../cli/context.js";
import { readInputFile } from "../cli/input.js";
import type { OptionSpecs } from "../cli/options.js";
import { holdHeapSteady } from "../cli/v8-tuning.js";
import { tableOf } from "../formats/read/table/side-table.js";
import { UsageError } from "../model/errors.js";
import { counted } from "../model/wording.js";
import {
  type Simulation,
  SimulationWriter,
  scenarioFrom,
  simulateOnDrawnTrees,
  simulateOnGivenTrees,
} from "../simulate/index.js";
import { MOST_GAMMA_SHAPE } from "../simulate/rate-categories.js";
import {
  SIMULATION_DEFAULTS as DEFAULTS,
  inapplicableSettings,
  MOST_CHARACTERS,
} from "../simulate/settings.js";
import { characterCount } from "../simulate/simulation.js";
import type { RunRecord } from "../stream/records/index.js";
import { SEED_OPTION, SHARD_OPTION, shardOf } from "./shared/options.js";

const TREE_OPTIONS = {
  tips: {
    kind: "integer",
    min: 2,
    max: 1_000_000,
    describe: "Draw a birth-death tree of N living tips for each replicate, and read no input.",
  },
  birth: { kind: "number", above: 0, default: 1, value: "RATE", describe: "The speciation rate." },
  death: {
    kind: "number",
    min: 0,
    default: 0,
    value: "RATE",
    describe: "The extinction rate, at most --birth.",
  },
  timeTree: {
    kind: "flag",
    describe:
      "The tree's lengths are times, to be multiplied by --branch-rates. A tree from mx-date needs no such flag.",
  },
  branchRates: {
    kind: "text",
    value: "RATE|LIST|FILE",
    default: DEFAULTS.branchRates,
    describe:
      "Changes in each unit of time: one rate, a list with one for each branch in the order of ape's edge table, or a table of branch and rate.",
  },
  clockSdlog: {
    kind: "number",
    min: 0,
    max: 10,
    value: "SD",
    describe:
      "Draw each branch's rate from a lognormal clock, with mean --branch-rates and this standard deviation of the logarithm.",
  },
} as const satisfies OptionSpecs;

const DISCRETE_OPTIONS = {
  states: {
    kind: "text",
    value: "LIST",
    describe:
      "The number of states, 2 to 62, or one for each partition: 2,3,4. Default: 2, or the size of --q.",
  },
  partitions: {
    kind: "text",
    value: "LIST",
    describe: "The number of characters in each partition: 10,5,5.",
  },
  q: {
    kind: "text",
    value: "FILE|ordered",
    describe:
      "A table of the rates from each state (row) to each other, used as given; or ordered, for single steps only.",
  },
  qScale: {
    kind: "choice",
    choices: ["changes", "morphsim"],
    default: DEFAULTS.qScale,
    describe:
      "Make a branch's length its expected number of changes, or give every change rate 1/k as MorphSim does.",
  },
  rates: {
    kind: "choice",
    choices: ["equal", "gamma", "lognormal", "user"],
    default: DEFAULTS.rates,
    describe: "How rates vary among characters.",
  },
  categories: {
    kind: "integer",
    min: 1,
    max: 10_000,
    default: DEFAULTS.categories,
    describe: "The number of gamma or lognormal rate categories.",
  },
  gammaShape: {
    kind: "number",
    min: 0.001,
    max: MOST_GAMMA_SHAPE,
    default: DEFAULTS.gammaShape,
    value: "ALPHA",
    describe: "The shape of --rates gamma: the lower, the more rates vary.",
  },
  meanlog: {
    kind: "number",
    default: 0,
    value: "MEAN",
    describe:
      "The mean logarithm for --rates lognormal. It cancels when the categories are scaled to mean 1.",
  },
  sdlog: {
    kind: "number",
    min: 0,
    default: DEFAULTS.sdlog,
    value: "SD",
    describe: "The standard deviation of the logarithm for --rates lognormal.",
  },
  rateValues: {
    kind: "text",
    value: "LIST",
    describe: "The rates of the equally likely categories of --rates user, used as given.",
  },
  rootState: {
    kind: "text",
    value: "STATE|LIST",
    describe: "The state at the root, from 0, for all characters or for each. Default: drawn uniformly.",
  },
  variable: { kind: "flag", describe: "Redraw each character until the scored taxa differ." },
  informative: {
    kind: "flag",
    describe: "Redraw each character until two states each occur in two scored taxa.",
  },
  history: { kind: "flag", describe: "Add a change record for every change of state." },
} as const satisfies OptionSpecs;

const CONTINUOUS_OPTIONS = {
  sigma: {
    kind: "number",
    min: 0,
    default: DEFAULTS.sigma,
    value: "SD",
    describe: "The standard deviation of continuous change along a branch of length 1.",
  },
  alpha: {
    kind: "number",
    min: 0,
    default: DEFAULTS.alpha,
    value: "RATE",
    describe: "The pull of --model ou.",
  },
  theta: { kind: "number", default: DEFAULTS.theta, value: "X", describe: "The optimum of --model ou." },
  root: {
    kind: "number",
    default: DEFAULTS.root,
    value: "X",
    describe: "A continuous character's value at the root.",
  },
  noise: {
    kind: "text",
    value: "VARIANCE|LIST|FILE",
    describe: "Add population noise to tips and fossils, with one variance or one for each character.",
  },
  correlation: {
    kind: "text",
    value: "RHO|FILE",
    describe: "Correlate continuous characters: one coefficient for every pair, or a table of them all.",
  },
} as const satisfies OptionSpecs;

const OPTIONS = {
  ...TREE_OPTIONS,
  model: {
    kind: "choice",
    choices: ["mk", "bm", "ou"],
    default: DEFAULTS.model,
    describe:
      "Discrete characters, or continuous ones under Brownian motion or the Ornstein-Uhlenbeck process.",
  },
  characters: {
    kind: "integer",
    min: 1,
    max: MOST_CHARACTERS,
    describe:
      "The number of characters. Default: what --partitions, a typed list or a correlation matrix implies, else 100.",
  },
  ...DISCRETE_OPTIONS,
  ...CONTINUOUS_OPTIONS,
  fossils: {
    kind: "text",
    value: "FILE",
    describe: "Sample ancestors at the branches and ages in this table.",
  },
  fossilRate: {
    kind: "number",
    min: 0,
    value: "RATE",
    describe: "Sample ancestors at random, this many in each unit of time along each branch.",
  },
  fossilTaxa: {
    kind: "flag",
    describe: "Put the fossils in the matrix, and in the tree as tips of length 0.",
  },
  missingShare: {
    kind: "number",
    min: 0,
    max: 1,
    value: "FRACTION",
    describe: "Replace this share of the cells with ?.",
  },
  ancestors: { kind: "flag", default: true, describe: "Leave out the states of inner nodes." },
  replicates: {
    kind: "integer",
    min: 1,
    default: 1,
    // A replicate is the same bytes however many others are asked for.
    unrecorded: true,
    describe: "The number of datasets for each tree.",
  },
  ...SHARD_OPTION,
  ...SEED_OPTION,
} as const satisfies OptionSpecs;

/** Refuses the options that would have no effect, and returns them unset, to keep them out of the `run` record. */
function refuseInapplicable(context: Context<typeof OPTIONS>, dated: boolean): Record<string, undefined> {
  if (context.options.tips !== undefined && context.operands.length > 0) {
    throw new UsageError(`--tips draws its own trees and cannot also read ${context.operands[0]}`);
  }
  const inapplicable = inapplicableSettings(context.options, dated);
  for (const { keys, when } of inapplicable) context.refuse(keys, when);
  return Object.fromEntries(inapplicable.flatMap(({ keys }) => keys.map((key) => [key, undefined])));
}

export default defineCommand({
  name: "mx-sim",
  summary: "simulate discrete or continuous characters on a tree",
  description: [
    "Evolves characters along each tree of the stream, or along a birth-death tree drawn for each replicate with --tips, and writes one dataset for each tree and replicate. By default it makes 100 binary characters under the Mk model, and a branch's length is its expected number of changes.",
    "Datasets are written as they are made, so memory does not grow with --replicates. A replicate depends on the seed and on its own number, not on how many others are asked for, and --shard deals the same datasets out in turn.",
  ],
  sections: {
    TREES: [
      "A stream's trees need a length of 0 or more on every branch, and are taken as rooted where they are written. Those of the latest stage are used. Any matrix in the stream is replaced.",
      "With --time-tree or --tips, and on a tree from mx-date, lengths are times, and each is multiplied by its branch's rate before any character evolves, continuous ones included: use --branch-rates 1 to evolve in units of time.",
      "--tips gives the tree of the living species, t1 to tN, under a uniform prior on the age of origin. At the default rates a character changes about once for every ten tips.",
    ],
    "NAMING BRANCHES": [
      "A branch is named by the node that it leads to: a tip's name, an inner node's label, two tips joined by + for their last common ancestor (Amia+Salmo), or the node's number. Nodes are numbered as R's ape numbers them on reading the tree's file: tips from 1 in the order written, then inner nodes in preorder from the root.",
      "The table for --branch-rates has the columns branch and rate; a branch called * gives the rate of all the rest. A plain list of rates follows ape's edge table: the branches in preorder, each before those that descend from it.",
      "In either table, a column headed edge or node holds only numbers, and one headed tip or taxon only names.",
    ],
    FOSSILS: [
      "A fossil is a sampled ancestor, with the states that its branch had at its age. The table for --fossils has the columns branch and age, and optionally name. FossilSim's columns edge and hmin are accepted in their place. Ages are in the units of the tree's lengths, and count back from the youngest tip or, on a tree from mx-date, from the present. A fossil on the root's own branch moves the start of the history to the foot of that branch.",
      "--fossil-taxa cuts the branch at each fossil and attaches it there. The nodes of that larger tree are numbered afresh, and all records follow the new numbers.",
    ],
    OUTPUT: [
      "character records carry partition, category, rate and root, or root and noise. taxon records hold the matrix. The tree with role true has its lengths in expected changes as newick and, for a time tree, timeNewick and branchRates (by node number). Each partition has a model record with its Q and category rates, and a charset if there are several.",
      "node records hold the states of inner nodes, and fossil records those of fossils, untouched by --missing-share. A change record has the character, the branch, the states from and to, and the position along the branch from 0 at its rootward end to 1. Measurements are rounded to ten decimals, or to ten significant digits below 1.",
      "As tables: mx-write --what characters has each character's root state and rate category, and --what changes each change's distance along its branch.",
    ],
    LIMITS: [
      "A dataset may hold 2 GiB of states (nodes times characters, at one byte for a discrete state and eight for a measurement), 100,000 drawn fossils, and about 2,000 million changes, or 10 million with --history.",
    ],
  },
  options: OPTIONS,
  examples: [
    {
      command:
        "mx-sim --tips 40 --characters 200 --replicates 500 --seed 1 | mx-search | mx-dist --by tree | mx-write --to csv",
      describe: "Measure how near parsimony comes to the true tree.",
    },
    {
      command:
        "mx-read tree.tre | mx-sim --states 2,3,4 --partitions 10,5,5 --rates gamma --variable | mx-write --to nexus",
      describe: "Simulate three partitions with gamma rates on your own tree.",
    },
    {
      command:
        "mx-read dated.tre | mx-sim --time-tree --branch-rates 0.02 --fossils fossils.csv --fossil-taxa --history",
      describe: "Score fossils as taxa, and keep every change.",
    },
    {
      command:
        "mx-sim --tips 20 --model bm --characters 50 --noise 0.25 --correlation 0.5 | mx-write --to mcmctree",
      describe: "Make noisy, correlated measurements for MCMCtree.",
    },
  ],
  async run(context) {
    const { options, reporter } = context;
    const { tips, birth, death, replicates } = options;
    refuseInapplicable(context, true);
    const replication = { shard: shardOf(options), seed: context.seed(), replicates, reporter };
    const scenario = await scenarioFrom(options, async (path) => tableOf(await readInputFile(path)));
    const characters = characterCount(scenario.model);
    if (context.given("meanlog"))
      reporter.notice("--meanlog cancels out, as the categories are scaled to mean 1");
    const simulations: Iterable<Simulation> | AsyncIterable<Simulation> =
      tips === undefined
        ? simulateOnGivenTrees(context.datasets(), scenario, replication)
        : simulateOnDrawnTrees({ tips, birth, death }, scenario, replication);
    // Whether the clock's options apply is known only once a tree has been read.
    const runs = new Map<boolean, RunRecord>();
    const runFor = ({ dated = false }: Simulation): RunRecord => {
      const run =
        runs.get(dated) ??
        context.runRecord({
          options: { ...refuseInapplicable(context, dated), characters },
          shard: replication.shard,
        });
      runs.set(dated, run);
      return run;
    };
    const writer = new SimulationWriter((bytes) => context.output.write(bytes));
    if (replicates > 1) await holdHeapSteady();
    let made = 0;
    for await (const simulation of simulations) {
      writer.write(simulation, runFor(simulation));
      const fraction = tips === undefined ? undefined : simulation.replicate / replicates;
      reporter.progress({ fraction, text: counted(++made, "dataset") });
      await nextTurn();
    }
    reporter.notice(
      `${counted(made, "dataset")} of ${counted(characters, "character")}, seed ${replication.seed}`,
    );
  },
});
