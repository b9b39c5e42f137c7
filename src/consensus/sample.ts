// Chooses the trees of a dataset that are to be summed up.
import { DataError, UsageError } from "../model/errors.js";
import { NameIndex } from "../model/names.js";
import type { Reporter } from "../model/reporter.js";
import { counted } from "../model/wording.js";
import { type Dataset, recordsOf, treesOf } from "../stream/dataset.js";
import type { TreeRecord, TreeRole } from "../stream/records/index.js";
import { orderedTaxa } from "./consensus.js";
import { asTree, type Sample } from "./count-splits.js";

const DEFAULT_ROLES: readonly TreeRole[] = ["best", "replicate", "input"];

export function chosenRole(dataset: Dataset, asked: TreeRole | undefined): TreeRole {
  const present = new Set(treesOf(dataset).map((tree) => tree.role));
  const role = (asked === undefined ? DEFAULT_ROLES : [asked]).find((candidate) => present.has(candidate));
  if (role !== undefined) return role;
  const name = `dataset "${dataset.header.name}"`;
  if (present.size === 0) {
    throw new DataError(`${name} has no trees: pipe it through mx-search, or give mx-read a tree file`);
  }
  throw new DataError(
    `${name} has no ${asked ?? "best, replicate or input"} trees, only ${[...present].join(" and ")} ones: ` +
      "choose those with --role, or make others with mx-search or mx-boot",
  );
}

export function checkBurnin(burnin: number | undefined): void {
  if (burnin === undefined || (burnin >= 0 && (burnin < 1 || Number.isInteger(burnin)))) return;
  throw new UsageError(`--burnin takes a number of trees, or a share below 1 such as 0.25, not ${burnin}`);
}

/** MrBayes names its trees gen.0, gen.500 … (once rep.1 …), and BEAST STATE_0 …. */
function generationOf({ name = "" }: TreeRecord): number {
  return Number(/^(?:gen|rep|state)[._ ]?(\d+)$/i.exec(name)?.[1]);
}

/** The input trees, run by run. A run ends with its file, or where the generations start again in files that were joined. */
function runsOf(dataset: Dataset): TreeRecord[][] {
  const runs: TreeRecord[][] = [];
  let previous: TreeRecord | undefined;
  for (const record of dataset.records) {
    if (record.type === "run") previous = undefined;
    if (record.type !== "tree" || record.role !== "input") continue;
    if (!previous || previous.file !== record.file || generationOf(record) <= generationOf(previous))
      runs.push([]);
    runs[runs.length - 1].push(record);
    previous = record;
  }
  return runs;
}

function afterBurnin(dataset: Dataset, burnin: number, reporter: Reporter): TreeRecord[] {
  const runs = runsOf(dataset);
  const trees = runs.flatMap((run, position) => {
    // 0.29 * 100 is not 29.
    const passed = burnin < 1 ? Math.floor(Number((burnin * run.length).toPrecision(15))) : burnin;
    if (passed < run.length) return run.slice(passed);
    throw new DataError(
      `--burnin ${burnin} leaves none of the ${counted(run.length, "tree")} of run ${position + 1}; ` +
        "give a number of trees, not of generations, or a share such as 0.25",
    );
  });
  const total = runs.reduce((sum, run) => sum + run.length, 0);
  reporter.notice(
    `the burn-in leaves ${trees.length} of ${counted(total, "tree")} in ${counted(runs.length, "run")}`,
  );
  return trees;
}

export interface DatasetSample {
  /** At least one. */
  trees: TreeRecord[];
  sample: Sample;
  /** Those of the first tree, in the order and spelling of the matrix. */
  taxa: NameIndex;
}

/** The trees of a role that `chosenRole` gave, less the burn-in. */
export function sampleOf(
  dataset: Dataset,
  role: TreeRole,
  burnin: number | undefined,
  reporter: Reporter,
): DatasetSample {
  checkBurnin(burnin);
  if (burnin && role !== "input") {
    throw new DataError(
      `--burnin applies to trees read from a file, not to ${role} trees; leave it out, or use --role input`,
    );
  }
  const trees = burnin ? afterBurnin(dataset, burnin, reporter) : treesOf(dataset, role);
  if (burnin === undefined && trees.length > 1 && generationOf(trees[0]) === 0) {
    reporter.warn(
      "these trees begin at generation 0 of a Bayesian run, and none is passed over; set --burnin",
    );
  }
  const noun = burnin ? "post-burn-in tree" : `${role} tree`;
  const known = recordsOf(dataset, "taxon").map(({ name }) => name);
  const taxa = new NameIndex(orderedTaxa(asTree(trees[0].newick, `${noun} 1`), known, `${noun} 1`));
  return { trees, sample: { trees: trees.map((tree) => tree.collapsed ?? tree.newick), noun }, taxa };
}
