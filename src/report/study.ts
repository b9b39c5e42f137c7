// Works out once what several parts of a report say of a dataset.
import {
  addConsensus,
  type DatasetConsensus,
  type DatasetConsensusOptions,
} from "../consensus/dataset-consensus.js";
import { GAP, MISSING } from "../model/cells.js";
import { DataError, UsageError } from "../model/errors.js";
import type { Matrix } from "../model/matrix.js";
import { NameIndex } from "../model/names.js";
import { parseNewick } from "../model/newick.js";
import { remainingOutgroup } from "../model/outgroup.js";
import { type Criterion, DEFAULT_CRITERION } from "../parsimony/criterion.js";
import { withScore } from "../parsimony/score/score-trees.js";
import { TreeScorer } from "../parsimony/score/tree-scorer.js";
import {
  type Dataset,
  hasMatrix,
  latestRun,
  matrixOf,
  recordsOf,
  treesOf,
  withRecords,
} from "../stream/dataset.js";
import { type RunRecord, type TreeRecord, type TreeRole, VERSION } from "../stream/records/index.js";
import { isSameScore } from "../stream/search-result.js";

import { listIn } from "./wording.js";

export interface Completeness {
  name: string;
  missing: number;
  inapplicable: number;
  /** Polymorphic or uncertain. */
  several: number;
}

export interface Search {
  run: RunRecord;
  /** A later mx-bremer that changed the best trees. */
  correction?: RunRecord;
  score: unknown;
  trees: unknown;
  bufferFull: boolean;
  /** The best trees no longer have that score, as the matrix has changed since. */
  isOutdated: boolean;
}

export interface Study {
  /** With a consensus, if its trees call for one. */
  dataset: Dataset;
  matrix?: Matrix;
  completeness: Completeness[];
  /** That of the search; with none, of the latest parsimony stage. */
  criterion: Criterion;
  search?: Search;
  /** The tree that the page shows. */
  tree?: TreeRecord;
  /** The first best or scored tree, with its score, indices and lengths under `criterion`. */
  fit?: TreeRecord;
  /** The weighted steps of `fit`. */
  length?: number;
  /** The versions of mx that ran the stages. */
  versions: string[];
  /** Why something above could not be had. */
  problems: string[];
}

/** One part that the data do not allow must not cost the reader the whole page. */
export function refusalOf(error: unknown): string {
  if (error instanceof DataError || error instanceof UsageError) return error.message;
  throw error;
}

/** The methods and caveats go by run records, so a consensus that is made here gets one. The script never sees it. */
function withRunOf({ options, result }: DatasetConsensus, dataset: Dataset): Dataset {
  return withRecords(dataset, [
    { type: "run", tool: "mx-consensus", version: VERSION, options: { ...options }, result },
  ]);
}

export function withNewConsensus(dataset: Dataset): Dataset {
  const latest = latestRun(dataset, "mx-consensus", "mx-rogue", "mx-search");
  const earlier: DatasetConsensusOptions = latest?.tool === "mx-consensus" ? latest.options : {};
  const support = treesOf(dataset, "replicate").length > 0 ? earlier.support : undefined;
  const made = addConsensus(dataset, { ...earlier, outgroup: undefined, support });
  return withRunOf(made, made.dataset);
}

/** mx-anc --common adds the strict consensus where there is none, and no run record says how. */
function withConsensusDescribed(dataset: Dataset): Dataset {
  const [[tree], common] = [treesOf(dataset, "consensus"), ancestorRun(dataset, true)];
  const since = dataset.records.slice(dataset.records.indexOf(tree));
  if (tree === undefined || common === undefined || since.find(({ type }) => type === "run") !== common)
    return dataset;
  const made = addConsensus(dataset, { role: common.options.role as TreeRole, rule: "strict" });
  return withRunOf(
    {
      ...made,
      options: { ...made.options, outgroup: String(common.options.outgroup ?? made.options.outgroup) },
    },
    dataset,
  );
}

function callsForConsensus(dataset: Dataset): boolean {
  if (treesOf(dataset, "consensus").length > 0) return false;
  const isOfConsensus = dataset.records.some(({ type }) =>
    ["bremer", "rogue", "synapomorphy"].includes(type),
  );
  return isOfConsensus || treesOf(dataset, "best").length > 1 || treesOf(dataset, "replicate").length > 0;
}

/** The latest stage that scored trees by parsimony. */
export function parsimonyRun(dataset: Dataset): RunRecord | undefined {
  return recordsOf(dataset, "run").findLast(
    ({ tool, options }) =>
      ["mx-search", "mx-score", "mx-anc", "mx-boot", "mx-bremer"].includes(tool) &&
      options.method !== "likelihood",
  );
}

export function ancestorRun(dataset: Dataset, isCommon: boolean): RunRecord | undefined {
  return recordsOf(dataset, "run").findLast(
    ({ tool, options }) => tool === "mx-anc" && Boolean(options.common) === isCommon,
  );
}

export function runsAfter(dataset: Dataset, run: RunRecord): RunRecord[] {
  const runs = recordsOf(dataset, "run");
  return runs.slice(runs.indexOf(run) + 1);
}

export function isPrunedSince(dataset: Dataset, run: RunRecord): boolean {
  return runsAfter(dataset, run).some(({ result }) => listIn(result?.droppedTaxa).length > 0);
}

function searchOf(dataset: Dataset): Search | undefined {
  const run = latestRun(dataset, "mx-search");
  // A replicate of mx-date keeps only its dated tree, which is one that the search found.
  const hasTrees = treesOf(dataset, "best").length > 0 || latestRun(dataset, "mx-date")?.options.replicates;
  if (run === undefined || !hasTrees) return undefined;
  const correction = runsAfter(dataset, run).findLast(
    ({ tool, result }) => tool === "mx-bremer" && result?.corrected,
  );
  const { score, trees, bufferFull } = { ...run.result, ...correction?.result };
  return { run, correction, score, trees, bufferFull: bufferFull === true, isOutdated: false };
}

export function criterionIn(run: RunRecord | undefined, matrix?: Matrix): Criterion {
  const taxa = new NameIndex(matrix?.taxa.map(({ name }) => name) ?? []);
  const recorded: Partial<Criterion> = run?.options ?? {};
  return { ...DEFAULT_CRITERION, ...recorded, outgroup: remainingOutgroup(recorded.outgroup, taxa) };
}

function completenessOf({ taxa }: Matrix): Completeness[] {
  return taxa.map(({ name, cells }) => {
    const counts = { name, missing: 0, inapplicable: 0, several: 0 };
    for (const cell of cells) {
      if (cell === MISSING) counts.missing++;
      else if (cell === GAP) counts.inapplicable++;
      else if (typeof cell === "string" && cell.length > 1) counts.several++;
    }
    return counts;
  });
}

/** Of all the matrix's cells, from 0 to 1. */
export function shareOfCells(
  { matrix, completeness }: Study,
  kind: Exclude<keyof Completeness, "name">,
): number {
  const cells = completeness.length * (matrix?.characters.length ?? 0);
  return cells === 0 ? 0 : completeness.reduce((sum, taxon) => sum + taxon[kind], 0) / cells;
}

function addFit(study: Study, matrix: Matrix): void {
  const { dataset, criterion, search } = study;
  const tree = treesOf(dataset, "best")[0] ?? treesOf(dataset).find(({ score }) => score !== undefined);
  if (tree === undefined) return;
  const scored = new TreeScorer(matrix, criterion).score(
    parseNewick(tree.resolved ?? tree.newick),
    "the tree",
  );
  study.fit = withScore(tree, scored, true);
  study.length = study.fit.lengths?.reduce<number>(
    (sum, steps, position) => sum + (steps ?? 0) * matrix.characters[position].weight,
    0,
  );
  if (search) search.isOutdated = tree.score === undefined || !isSameScore(study.fit.score, search.score);
}

export function studyOf(given: Dataset): Study {
  const matrix = hasMatrix(given) ? matrixOf(given) : undefined;
  const search = searchOf(given);
  const study: Study = {
    dataset: given,
    matrix,
    search,
    completeness: matrix ? completenessOf(matrix) : [],
    criterion: criterionIn(search?.correction ?? search?.run ?? parsimonyRun(given), matrix),
    versions: [...new Set(recordsOf(given, "run").map(({ version }) => version))],
    problems: [],
  };
  try {
    study.dataset = (callsForConsensus(given) ? withNewConsensus : withConsensusDescribed)(given);
  } catch (error) {
    study.problems.push(`no consensus could be made: ${refusalOf(error)}`);
  }
  try {
    if (matrix) addFit(study, matrix);
  } catch (error) {
    study.problems.push(`the tree could not be scored: ${refusalOf(error)}`);
  }
  const roles = ["consensus", "best", "input", "true", "dated"] as const;
  study.tree = roles.flatMap((role) => treesOf(study.dataset, role).slice(0, 1))[0];
  return study;
}
