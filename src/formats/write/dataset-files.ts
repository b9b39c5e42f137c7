// Turns one dataset into the files of a format.

import { DataError } from "../../model/errors.js";
import type { Matrix } from "../../model/matrix.js";
import { type Reporter, silentReporter } from "../../model/reporter.js";
import { counted } from "../../model/wording.js";
import { chosenTrees } from "../../stream/choose-trees.js";
import { type Dataset, hasMatrix, matrixOf, recordsOf } from "../../stream/dataset.js";
import type { TreeRecord, TreeRole } from "../../stream/records/index.js";
import { safeSpelling } from "../spellings.js";
import { beastFiles, type ExportedFile } from "./beast.js";
import { checkSubject, type ExportFormat } from "./formats.js";
import { isRenumbered } from "./losses.js";
import { type McmctreeOptions, mcmctreeFile, mcmctreeTrees } from "./mcmctree.js";
import { mrBayesFile, mrBayesReadsMatrix, mrBayesReadsTree } from "./mrbayes.js";
import { withSpelling } from "./names.js";
import { nexusDistances, nexusFile } from "./nexus.js";
import { type OtherMatrix, partitionedMatrix } from "./partitions.js";
import { phylipDistances, phylipFile } from "./phylip.js";
import { withSafeNames } from "./safe-names.js";
import { checkHolds, holds, latestSubject, type Subject, TREE_SUBJECTS } from "./subjects.js";
import { type SupportKind, withSupportLabels, withWitnessesAsTrees } from "./support.js";
import { squareDistances } from "./tables/distance-tables.js";
import type { Table } from "./tables/table.js";
import { tntFile, tntTrees } from "./tnt.js";
import { analysisOf } from "./tnt-analysis.js";
import { formatTreesAsNewick, formatTreesAsNexus } from "./trees.js";

export interface ExportOptions extends McmctreeOptions {
  to: ExportFormat;
  /** Default: the latest stage's result, or as much of the dataset as the format holds. */
  what?: Subject;
  /** Default: that of the latest trees. */
  role?: TreeRole;
  /** Give a simulated tree its lengths in time. */
  timeTree?: boolean;
  /** The support that labels the trees' nodes. Default: all that the stream has for them. */
  support?: SupportKind;
  safeNames?: boolean;
  blockOnly?: boolean;
  /** Takes the stream's partitions in place of its own matrix. */
  matrix?: OtherMatrix;
}

function inTime(dataset: Dataset, role: TreeRole | undefined): Dataset {
  const chosen = new Set<unknown>(chosenTrees(dataset, role));
  const records = dataset.records.map((record) => {
    if (record.type !== "tree" || !chosen.has(record) || record.role === "dated") return record;
    if (record.timeNewick !== undefined) return { ...record, newick: record.timeNewick };
    throw new DataError(
      `--time-tree: the ${record.role} tree of dataset "${dataset.header.name}" has no lengths in time; mx-sim --time-tree gives them to the true tree`,
    );
  });
  return { ...dataset, records };
}

function prepared(
  dataset: Dataset,
  { what, role, timeTree, safeNames }: ExportOptions,
  reporter: Reporter,
): Dataset {
  if (what !== undefined) checkHolds(dataset, what);
  const timed = timeTree ? inTime(dataset, role) : dataset;
  return safeNames ? withSafeNames(timed, reporter) : timed;
}

/** The trees that go into a file with the matrix. */
function treesBesideMatrix(dataset: Dataset, { what, role }: ExportOptions): TreeRecord[] {
  return what === "matrix" || (role === undefined && !holds(dataset, "trees"))
    ? []
    : chosenTrees(dataset, role);
}

function matrixToWrite(dataset: Dataset, reporter: Reporter): Matrix {
  const matrix = matrixOf(dataset);
  if (isRenumbered(matrix)) {
    reporter.notice(
      "the file numbers the remaining characters afresh; --to csv --what characters lists both numbers",
    );
  }
  return matrix;
}

/** --safe-names promises a file that MrBayes reads. Trees that merely came with the matrix give way to that. */
function treesForMrBayes(dataset: Dataset, options: ExportOptions, reporter: Reporter): TreeRecord[] {
  const trees = treesBesideMatrix(dataset, options);
  const unreadable = new Set(trees.filter((tree) => !mrBayesReadsTree(tree)));
  if (unreadable.size === 0) return trees;
  const problem = `MrBayes cannot read the polytomies or node labels of ${counted(unreadable.size, "tree")}`;
  const incidental = options.role === undefined && trees[0].role === "input";
  reporter.warn(
    incidental
      ? `${problem}, left out here; --role input keeps them`
      : `${problem}; --what matrix leaves them out`,
  );
  return incidental ? trees.filter((tree) => !unreadable.has(tree)) : trees;
}

function nexusText(dataset: Dataset, options: ExportOptions, reporter: Reporter): Iterable<string> {
  const { role, safeNames } = options;
  const what =
    options.what ?? (["matrix", "trees", "distances"] as const).find((subject) => holds(dataset, subject));
  if (what === "distances" && role === undefined) return nexusDistances(squareDistances(dataset));
  if (what !== "matrix") return [formatTreesAsNexus(chosenTrees(dataset, role))];
  const matrix = matrixToWrite(dataset, reporter);
  if (safeNames && !mrBayesReadsMatrix(matrix)) {
    reporter.warn("MrBayes cannot read all of these cells; --to mrbayes adapts them");
  }
  const trees = safeNames ? treesForMrBayes(dataset, options, reporter) : treesBesideMatrix(dataset, options);
  return nexusFile(matrix, trees, { plain: safeNames }, reporter);
}

function tntText(dataset: Dataset, options: ExportOptions, reporter: Reporter): Iterable<string> {
  if (options.what === "trees" || (!hasMatrix(dataset) && holds(dataset, "trees")))
    return [
      tntTrees(
        chosenTrees(dataset, options.role),
        recordsOf(dataset, "taxon").map(({ name }) => name),
        reporter,
      ),
    ];
  const trees = treesBesideMatrix(dataset, options);
  return tntFile(matrixToWrite(dataset, reporter), trees, analysisOf(dataset), reporter);
}

const AFTER_DISTANCES: readonly Subject[] = [
  "distances",
  "from-true",
  "clusters",
  "coordinates",
  "disparity",
];

function phylipText(dataset: Dataset, { what }: ExportOptions, reporter: Reporter): Iterable<string> {
  if (!AFTER_DISTANCES.includes(what ?? latestSubject(dataset)) || !holds(dataset, "distances"))
    return phylipFile(matrixOf(dataset), reporter);
  return phylipDistances(squareDistances(dataset), reporter);
}

export function isTableFormat(format: ExportFormat): boolean {
  return format === "csv" || format === "tsv" || format === "bits";
}

export function delimiterOf(format: ExportFormat): string {
  return format === "tsv" ? "\t" : ",";
}

/** An option that speaks of trees asks for their table. */
export function tableSubject(dataset: Dataset, { what, role, timeTree, support }: ExportOptions): Subject {
  const subject = what ?? latestSubject(dataset);
  const wantsTrees =
    timeTree || support !== undefined || (role !== undefined && !TREE_SUBJECTS.includes(subject));
  return wantsTrees ? "trees" : subject;
}

/** The table that the options ask for. A `stacked` one has columns that other datasets can share. */
export async function datasetTable(
  original: Dataset,
  options: ExportOptions,
  stacked = false,
  reporter: Reporter = silentReporter,
): Promise<Table> {
  const { TABLES, bitsTable } = await import("./tables/index.js");
  const plain = prepared(original, options, reporter);
  const subject = options.to === "bits" ? undefined : tableSubject(plain, options);
  const dataset = subject === "trees" ? withSupportLabels(plain, options, reporter) : plain;
  const source = { dataset, stacked, reporter, trees: () => chosenTrees(dataset, options.role) };
  return subject === undefined ? bitsTable(source) : TABLES[subject](source);
}

/** Newick, NEXUS or TNT. */
function textWithTrees(dataset: Dataset, options: ExportOptions, reporter: Reporter): Iterable<string> {
  const { to, what, role } = options;
  if (what === "witnesses")
    return textWithTrees(withWitnessesAsTrees(dataset, reporter), { ...options, what: "trees" }, reporter);
  const hasTrees = what === undefined || what === "trees";
  // MrBayes, for which --safe-names is meant, stops at a label.
  const staysPlain =
    to === "nexus" && options.safeNames && what === undefined && options.support === undefined;
  const labelled = hasTrees && !staysPlain ? withSupportLabels(dataset, options, reporter) : dataset;
  if (hasTrees && to !== "tnt" && holds(dataset, "ages")) {
    const { rootAge } = chosenTrees(dataset, role)[0];
    if (rootAge !== undefined) reporter.notice(`the file does not say that the root's age is ${rootAge}`);
  }
  if (to === "newick") return [formatTreesAsNewick(chosenTrees(labelled, role))];
  return (to === "nexus" ? nexusText : tntText)(labelled, options, reporter);
}

async function plainText(
  original: Dataset,
  options: ExportOptions,
  reporter: Reporter,
): Promise<Iterable<string>> {
  const { to, what, role } = options;
  if (to === "mrbayes")
    return mrBayesFile(partitionedMatrix(original, options.matrix, reporter), options, reporter);
  if (to === "mcmctree") {
    return what === "trees"
      ? [mcmctreeTrees(original, chosenTrees(original, role), options, reporter)]
      : mcmctreeFile(original, options, reporter);
  }
  if (isTableFormat(to)) {
    const { delimitedLines, delimitedRows } = await import("./tables/index.js");
    const table = await datasetTable(original, options, false, reporter);
    return (function* () {
      yield delimitedLines([table.columns], delimiterOf(to));
      yield* delimitedRows(table, delimiterOf(to));
    })();
  }
  const dataset = prepared(original, options, reporter);
  return (to === "phylip" ? phylipText : textWithTrees)(dataset, options, reporter);
}

/** The file for one dataset, or with `to: "beast"` the file for each of its clusters. */
export async function exportDataset(
  dataset: Dataset,
  options: ExportOptions,
  reporter: Reporter = silentReporter,
): Promise<ExportedFile[]> {
  checkSubject(options.to, options.what);
  if (options.to !== "beast") return [{ text: await plainText(dataset, options, reporter) }];
  const { matrix, clusters } = partitionedMatrix(dataset, options.matrix, reporter);
  return beastFiles(
    { matrix: options.safeNames ? withSpelling(matrix, safeSpelling, reporter) : matrix, clusters },
    reporter,
  );
}

/** A dataset as the text of one file. */
export async function formatDataset(
  dataset: Dataset,
  options: ExportOptions & { to: Exclude<ExportFormat, "beast"> },
  reporter: Reporter = silentReporter,
): Promise<string> {
  const [{ text }] = await exportDataset(dataset, options, reporter);
  return [...text].join("");
}
