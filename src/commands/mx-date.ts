// mx-date: dates a tree from the ages of its taxa.
import { defineCommand } from "../cli/command.js";
import {
  type DatedDataset,
  type DatingOptions,
  DEFAULT_PERMUTATIONS,
  dateDataset,
  datedReplicates,
} from "../dating/date-dataset.js";
import { DATING_METHODS, DEFAULT_MIN_LENGTH, DEFAULT_ROOT_LENGTH } from "../dating/node-ages.js";
import { type Dataset, recordsOf, treesOf } from "../stream/dataset.js";
import { TREE_ROLES } from "../stream/records/index.js";
import { namingDataset, SeriesReporter } from "./shared/distance-stage.js";
import { SEED_OPTION } from "./shared/options.js";
import { readRanges } from "./shared/taxon-tables.js";

function describe(dataset: Dataset): string {
  const short = (value: number | null | undefined, digits: number): string =>
    typeof value === "number" ? String(Number(value.toPrecision(digits))) : "undefined";
  const fit = recordsOf(dataset, "stratigraphy").map(
    ({ measure, value, p }) =>
      `${measure} ${short(value, 4)}${p && ["GER", "SCI"].includes(measure) ? ` (p ${short(p, 2)})` : ""}`,
  );
  const root = `root at ${short(treesOf(dataset, "dated")[0].rootAge, 6)}`;
  return `${dataset.header.name}: ${[root, ...fit].join(", ")}`;
}

/** The options in force, for the `run` record. */
function methodUsed(
  { method = "equal", rootLength, minLength }: DatingOptions,
  { given, tree }: DatedDataset,
): Record<string, unknown> {
  return {
    tree,
    method: given ? undefined : method,
    rootLength: !given && method === "equal" ? (rootLength ?? DEFAULT_ROOT_LENGTH) : undefined,
    minLength: method === "mbl" ? (minLength ?? DEFAULT_MIN_LENGTH) : undefined,
  };
}

export default defineCommand({
  name: "mx-date",
  summary: "date a tree from fossil ages, and measure its fit to the record",
  description: [
    "Adds a tree of role dated, whose branch lengths are in time, from a rooted tree and a table of its taxa's ages. It also says how well the tree fits the fossil record. The tree goes on to mx-anc, mx-disparity, mx-plot, mx-sim or mx-write.",
    "Ages count back from the present, and a tip stands at its first appearance (FAD). It dates the first tree of the latest stage, but a shortest tree sooner than a replicate or a consensus. Polytomies stay, except under --replicates.",
  ],
  sections: {
    "The table of ages": [
      "CSV, TSV or xlsx, with a column of taxa and either two of first and last appearance or one of ages, in any order. Headings such as FAD and LAD, max_ma and min_ma, oldest and youngest, or age are known, and that of the taxa may be empty. Without headings, the FAD comes before the LAD. Names match when they differ only by quotes, or space against underscore. A taxon of the tree without an age, or a FAD younger than its LAD, is an error. A living taxon has a LAD of 0.",
    ],
    Methods: [
      "basic: a node is as old as its oldest descendant, so many branches have length 0.",
      "equal: as basic, with the root older by --root-length. Each branch of length 0, those furthest from the root first, then shares equally in the nearest branch rootwards that has some length (Brusatte et al. 2008), as in strap.",
      "mbl: a node is older than its oldest child by --min-length, as in paleotree.",
    ],
    "Trees that came dated": [
      "A tree read from a file with a length on every branch is taken as it is, unless --method or --root-length is given. The table is then optional, and adds ranges for the taxa that it names. The root's age is --root-age; or that which puts most tips exactly at their FADs, or at their LADs; or that which puts the youngest tip at the present, if the table agrees; or else, with a warning, an estimate from the middles of the ranges.",
      "Lengths that do not fit the table, as those of a phylogram will not, are not taken as times: the tree is dated afresh, with a warning. Tips that lie outside their ranges by more than 2% of the tree's height are named in a warning.",
    ],
    Replicates: [
      "--replicates N writes N datasets. Each has one of the trees, taken in a shuffled round, with its polytomies resolved at random and each tip's age drawn evenly between its FAD and LAD. Its range then runs from that age to its LAD. The other trees, and what spoke of them, are left out. A tree that came dated keeps its nodes, and only its tips with a range are drawn.",
    ],
    "Fit to the record": [
      "All five measures are taken on the basic tree, whatever the method. MIG is the sum of its ghost ranges. GER places MIG between the least possible (1) and the most (0). MSM* is the least possible over MIG. RCI is 100 (1 - MIG / the sum of the observed ranges). SCI is the share of clades with a sister at least as old as they are.",
      "A p-value is the share of permutations of the ages among the tips, the observed order included, that fit at least as well. A measure that the ages leave undefined is null. Where a dated tree has tips that the table lacks, their ages in the tree stand for FADs, and RCI is null.",
    ],
    Output: [
      'The tree has "rootAge". A range record has "name", "fad" and "lad". A stratigraphy record has "measure", "value" and "p". They replace those of an earlier run.',
    ],
  },
  options: {
    ages: {
      kind: "text",
      value: "FILE",
      describe: "A table of taxa with their first and last appearances, or with one age.",
    },
    method: {
      kind: "choice",
      choices: DATING_METHODS,
      describe: "How nodes get their ages. Default: equal, unless the tree came dated.",
    },
    rootLength: {
      kind: "number",
      above: 0,
      value: "TIME",
      describe: `With equal: how much older the root is than the oldest taxon. Default: ${DEFAULT_ROOT_LENGTH}.`,
    },
    minLength: {
      kind: "number",
      above: 0,
      value: "TIME",
      describe: `With mbl: the least length of a branch. Default: ${DEFAULT_MIN_LENGTH}.`,
    },
    rootAge: {
      kind: "number",
      above: 0,
      value: "AGE",
      describe: "The age of the root of a tree that came dated.",
    },
    role: {
      kind: "choice",
      choices: TREE_ROLES,
      value: "ROLE",
      describe: "The trees to date, if not those of the latest stage.",
    },
    tree: { kind: "integer", min: 1, describe: "Date the Nth of those trees." },
    replicates: {
      kind: "integer",
      min: 1,
      describe: "Write N datasets, each with a tree, a resolution and tip ages drawn at random.",
    },
    permutations: {
      kind: "integer",
      min: 0,
      default: DEFAULT_PERMUTATIONS,
      describe: "For the p-values of the fit to the record; 0 for none.",
    },
    ...SEED_OPTION,
  },
  examples: [
    {
      command: "mx-read fish.nex | mx-search | mx-date --ages fish-ages.csv | mx-plot -o dated.svg",
      describe: "Date a shortest tree, and draw it over a time axis.",
    },
    {
      command:
        "mx-read fish.tre | mx-date --ages fish-ages.csv --method mbl --min-length 2 | mx-write --to newick",
      describe: "Date a tree from a file, with no branch shorter than 2 million years.",
    },
    {
      command:
        "mx-read fish.nex | mx-search | mx-date --ages fish-ages.csv --replicates 10 | mx-anc --method likelihood | mx-dist --nodes | mx-trim | mx-ord | mx-disparity --slices 10 | mx-write --to csv",
      describe: "Disparity through time, with the doubt about the tree and the ages in its intervals.",
    },
  ],
  async run(context) {
    const { options } = context;
    const { method = "equal", replicates } = options;
    if (method !== "equal") context.refuse(["rootLength"], `to --method ${method}, only to equal`);
    if (method !== "mbl") context.refuse(["minLength"], "without --method mbl");
    if (options.rootAge !== undefined)
      context.refuse(["method", "rootLength"], "with --root-age, which keeps the tree's own lengths");
    const draws = options.permutations > 0 || replicates !== undefined;
    if (!draws) context.refuse(["seed"], "with --permutations 0 and no --replicates");
    const settings: DatingOptions = {
      ...options,
      ranges: await readRanges(options.ages),
      seed: draws ? context.seed() : undefined,
    };

    const reporter = new SeriesReporter(context.reporter);
    let written = 0;
    const write = (dated: DatedDataset, replicate = dated.dataset.header.replicate): void => {
      const { header, records } = dated.dataset;
      context.emit(
        { header: { ...header, replicate }, records },
        context.runRecord({ options: methodUsed(settings, dated) }),
      );
      reporter.notice(describe(dated.dataset));
      reporter.nextDataset();
      written++;
    };
    for await (const input of context.datasets()) {
      namingDataset(input, () => {
        if (replicates === undefined) return write(dateDataset(input, settings, reporter));
        // Replicates of replicates are numbered straight through, so that no two share a number.
        const before = input.header.replicate === undefined ? written : 0;
        for (const dated of datedReplicates(input, replicates, settings, reporter))
          write(dated, written - before + 1);
      });
    }
    reporter.finish();
  },
});
