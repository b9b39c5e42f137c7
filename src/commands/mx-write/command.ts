// mx-write: turns a stream into files.
import { defineCommand } from "../../cli/command.js";
import type { Context } from "../../cli/context.js";
import {
  EXPORT_FORMATS,
  type ExportFormat,
  exportDatasets,
  formatOfPath,
  isNamePattern,
  isTableFormat,
  SUBJECTS,
  TREE_SUBJECTS,
} from "../../formats/write/index.js";
import { SUPPORT_KINDS } from "../../formats/write/support.js";
import { counted, listed } from "../../model/wording.js";
import { TREE_ROLES } from "../../stream/records/index.js";
import { outputDestination } from "./destination.js";

const OPTIONS = {
  to: {
    kind: "choice",
    choices: EXPORT_FORMATS,
    value: "FORMAT",
    describe: "The format, if the extension of -o does not tell it.",
  },
  what: {
    kind: "choice",
    choices: SUBJECTS,
    value: "PART",
    describe: "What to write, in place of the latest stage's result.",
  },
  role: { kind: "choice", choices: TREE_ROLES, describe: "The trees to write. Default: the latest stage's." },
  support: {
    kind: "choice",
    choices: SUPPORT_KINDS,
    describe:
      "The support that labels the trees' nodes; both is written as 95/3. Default: all that the stream has for a consensus or, after mx-bremer, for the best trees.",
  },
  timeTree: {
    kind: "flag",
    describe: "Write a simulated tree with its lengths in time, not in expected changes.",
  },
  safeNames: {
    kind: "flag",
    describe:
      "Respell names as unique words of ASCII letters, digits and underscores, for MrBayes and TNT. NEXUS then also goes without labels, which MrBayes cannot read.",
  },
  datasetColumn: {
    kind: "flag",
    describe: "Lay a table out as for many datasets, even if there is one, and pool no replicates.",
  },
  blockOnly: { kind: "flag", describe: "For mrbayes: only the MRBAYES block, to paste into a file." },
  matrix: {
    kind: "text",
    value: "FILE",
    describe:
      "For mrbayes and beast: apply the stream's partitions to this matrix, which has the same characters.",
  },
  tipAges: {
    kind: "text",
    value: "FILE|tree",
    describe:
      "For mcmctree: date the names, from a table of taxon and age before the present, or from the lengths of the stream's tree. Default: from the tree of mx-date, if there is one.",
  },
  noise: {
    kind: "text",
    value: "VARIANCES|FILE",
    describe:
      "For mcmctree: the variance within a population, one or one for each character; 0 for none. Default: a simulation's own.",
  },
  correlation: {
    kind: "text",
    value: "RHO|FILE",
    describe:
      "For mcmctree: the correlation between characters, one coefficient or a table of them all. Default: a simulation's own.",
  },
} as const;

function refuseIdleOptions(context: Context<typeof OPTIONS>, to: ExportFormat): void {
  const { what, output } = context.options;
  const format = `to --to ${to}`;
  if (to !== "mrbayes") context.refuse(["blockOnly"], format);
  if (to !== "mrbayes" && to !== "beast") context.refuse(["matrix"], format);
  if (to !== "mcmctree") context.refuse(["tipAges", "noise", "correlation"], format);
  if (!isTableFormat(to)) context.refuse(["datasetColumn"], format);
  if (isNamePattern(output)) context.refuse(["datasetColumn"], "when -o names a file for each dataset");
  if (["phylip", "bits", "mrbayes", "beast"].includes(to)) context.refuse(["role", "timeTree"], format);
  if (["phylip", "bits", "mrbayes", "beast", "mcmctree"].includes(to)) context.refuse(["support"], format);
  if (to === "tnt" || to === "mcmctree")
    context.refuse(["timeTree"], `${format}, whose trees have no lengths`);
  if (to === "mcmctree")
    context.refuse(
      what === "trees" ? ["noise", "correlation"] : ["role"],
      `${format} --what ${what ?? "matrix"}`,
    );
  if (what !== undefined && what !== "trees") {
    context.refuse(["support"], `to --what ${what}`);
    context.refuse(TREE_SUBJECTS.includes(what) ? ["timeTree"] : ["role", "timeTree"], `to --what ${what}`);
  }
}

export default defineCommand({
  name: "mx-write",
  summary: "write a stream as files for other programs, or as tables",
  description: [
    "Writes the matrix, trees or results of each dataset in another program's format, or as a table. It keeps labels, ordering, weights and step matrices where the format can hold them, and warns of what it cannot.",
    "Without --to, the extension of -o chooses: .nex .nexus .nxs, .tnt .ss, .phy .phylip, .csv, .tsv .tab, and .nwk .newick .tre .tree .trees for Newick.",
  ],
  sections: {
    FORMATS: [
      "newick: the trees, one on each line.",
      "nexus: the matrix with its labels, SETS and ASSUMPTIONS, and the trees; --what matrix, trees or distances writes one alone. Continuous and discrete characters get CHARACTERS blocks of their own. Ranges are written with ITEMS=(AVERAGE MIN MAX). A support value that could be a taxon's number is written with a decimal point.",
      "tnt: xread with ccode, smatrix, xgroup and cnames, and the trees as tread; --what matrix or trees writes one alone. Fractional weights are scaled to whole numbers. After an analysis the file has its implied or extended implied weights (piwe, xpiwe), its outgroup and its scale for continuous characters. Support values become ttags. Names are respelt to start with a letter and hold only letters, digits, _ and a full stop; RNA is written as DNA.",
      "phylip: the matrix in relaxed PHYLIP or, after mx-dist, the square distance matrix.",
      "csv, tsv: a table; see TABLES. bits: the matrix as CSV, each cell the sum of 2^state, with NA for ? and -.",
      "mrbayes: the matrix with safe names, and a MRBAYES block with the ordered characters and, after mx-cluster on characters, charset morph_p1 and so on with the partition. Add your model and mcmc commands. Characters that are in no cluster, continuous, or of more than 10 states are excluded.",
      "beast: with -o NAME.nex, an alignment for each cluster of characters, NAME_part1.nex and so on, for BEAUti. Each character's states are numbered from 0 and labelled, since BEAUti counts them by their labels. Characters of more than 10 states are left out.",
      "mcmctree: the continuous characters as MCMCtree's morphological alignment, each divided by the root of its noise, then freed of their correlation. --what trees writes the tree file with the same names. A dated name is name^x, where x is the oldest age less its own, plus 0.01.",
    ],
    SUPPORT: [
      "In newick, nexus and tnt, a node's label is its resampling support, its Bremer support, or both as 95/3, with - for a value that the group lacks. --what groups has a column for each kind.",
      "--what witnesses writes, for each Bremer value, the tree without that group that gave it, in the order of the table of groups. Its score by mx-score, less the best score, is the value.",
    ],
    TABLES: [
      "The default table is the latest stage's result: matrix after mx-read, mx-select or mx-sim; trees after mx-search or mx-boot; scores, or character-scores, after mx-score; nodes after mx-anc; synapomorphies after mx-anc --common; groups after mx-bremer, and after mx-consensus if there is support; rogues after mx-rogue; stratigraphy (the fit to the fossil record) after mx-date; disparity after mx-disparity; distances after mx-dist or mx-trim, but from-true where trees were compared with a true tree; coordinates after mx-ord; clusters after mx-cluster.",
      "The others are characters (number, label, type and weight; of a simulation, root state and rate category too), witnesses, rogue-places (every place, where rogues has the commonest), probabilities (of ancestral states, by likelihood), ranges (first and last appearances), ages (of a dated tree's nodes), permanova, changes, fossils, comparable (the counts behind the distances), removed (by mx-trim), silhouettes and eigenvalues.",
      "What is unknown or incomparable is NA. Text that a spreadsheet would run as a formula gets an apostrophe before it, which mx-read takes off.",
    ],
    "MANY DATASETS": [
      "Tables become one table with a dataset column, in which distances and coordinates have a row for each value. The disparity table pools the replicates of mx-date, unless --dataset-column is given. Newick trees follow one another. For one file each, which the other formats need, put a placeholder in the file name of -o: {name}, {id}, or the dataset's number as {n}, %d or %03d. No file appears unless all were written.",
    ],
    "CHARACTER NUMBERS": [
      "After mx-select, tables give characters their original numbers. Other formats count the columns of the matrix that they hold, and their lists of characters follow. With --matrix, the lists count the columns of that file, and the characters that were dropped are excluded.",
    ],
  },
  options: OPTIONS,
  examples: [
    {
      command: "mx-read fish.nex | mx-search | mx-consensus | mx-write --to newick",
      describe: "Write the strict consensus.",
    },
    {
      command:
        "mx-read fish.nex | mx-search | mx-bremer | mx-boot | mx-consensus | mx-write --support both -o fish.tre",
      describe: "Label the consensus with bootstrap and Bremer support.",
    },
    {
      command: "mx-read fish.nex | mx-write --safe-names -o fish.tnt",
      describe: "Convert a matrix for TNT.",
    },
    {
      command:
        "mx-read living.nex | mx-dist --by character --metric gower | mx-cluster | mx-write --to mrbayes --matrix all.nex -o run.nex",
      describe: "Partition the characters on the living taxa, and write them with the fossils.",
    },
    {
      command:
        "mx-sim --tips 40 --characters 200 --replicates 500 | mx-search | mx-dist --by tree | mx-write --to csv",
      describe: "Tabulate a simulation study.",
    },
    {
      command: "mx-sim --tips 40 --characters 200 --replicates 20 | mx-write -o sim_%03d.nex",
      describe: "Write a file for each dataset.",
    },
  ],
  async run(context) {
    const { options, reporter } = context;
    const { matrix, tipAges, noise, correlation } = options;
    const to = options.to ?? formatOfPath(options.output);
    refuseIdleOptions(context, to);
    const inputs = [matrix, tipAges, noise, correlation].some(Boolean)
      ? await (await import("./side-files.js")).exportInputs(options, reporter)
      : undefined;
    const settled = {
      ...options,
      to,
      matrix: inputs?.matrix,
      tipAges: inputs?.tipAges,
      noise: inputs?.noise,
      correlation: inputs?.correlation,
    };
    const { datasets, files } = await exportDatasets(
      context.datasets(),
      settled,
      outputDestination(context),
      reporter,
    );
    if (files.length > 0) reporter.notice(`wrote ${counted(files.length, "file")}: ${listed(files, 4)}`);
    else if (context.output.path !== undefined)
      reporter.notice(`wrote ${counted(datasets, "dataset")} to ${context.output.path}`);
  },
});
