// Reads --constraint, --force and --forbid, records them, and hands them on to later stages.
import { readInputFile } from "../../cli/input.js";
import { DataError } from "../../model/errors.js";
import { NameIndex } from "../../model/names.js";
import { formatNewick, parseNewick } from "../../model/newick.js";
import type { Reporter } from "../../model/reporter.js";
import { formatTaxonList, parseTaxonList } from "../../model/taxon-list.js";
import type { TreeNode } from "../../model/tree.js";
import type { DemandOptions } from "../../parsimony/search/demands.js";
import { type Dataset, latestRun, treesOf } from "../../stream/dataset.js";
import { listText } from "./list-files.js";

export interface Demanded {
  constraint: TreeNode | undefined;
  force: string[];
  forbid: string[];
}

async function readConstraint(path: string, reporter: Reporter): Promise<TreeNode> {
  const { readDataset } = await import("../../formats/read/datasets.js");
  const trees = treesOf(await readDataset([await readInputFile(path)], {}, reporter));
  if (trees.length !== 1)
    throw new DataError(`${path} has ${trees.length} trees, and --constraint takes exactly one`);
  return parseNewick(trees[0].newick);
}

export async function typedDemands(
  { constraint, force, forbid }: { constraint?: string; force: string[]; forbid: string[] },
  reporter: Reporter,
): Promise<Demanded> {
  return {
    constraint: constraint === undefined ? undefined : await readConstraint(constraint, reporter),
    force: await Promise.all(force.map(listText)),
    forbid: await Promise.all(forbid.map(listText)),
  };
}

/** Support for trees that were found under some demands is measured under the same. Each kind that is typed replaces its own. */
export function withUpstreamDemands(typed: Demanded, dataset: Dataset): Demanded {
  const { constraint, force = [], forbid = [] } = latestRun(dataset, "mx-search")?.options ?? {};
  return {
    constraint: typed.constraint ?? (typeof constraint === "string" ? parseNewick(constraint) : undefined),
    force: typed.force.length > 0 ? typed.force : (force as string[]),
    forbid: typed.forbid.length > 0 ? typed.forbid : (forbid as string[]),
  };
}

/** As a run record has them, with no file to look up. `names` are the matrix's taxa. */
export function recordedDemands(
  { constraint, force, forbid }: DemandOptions,
  names: readonly string[],
): object {
  const taxa = new NameIndex(names);
  const spelt = (flag: string, lists: readonly string[] = []): string[] | undefined =>
    lists.length === 0
      ? undefined
      : lists.map((list) => formatTaxonList(parseTaxonList(list, taxa, flag), taxa));
  return {
    constraint: constraint && formatNewick(constraint),
    force: spelt("--force", force),
    forbid: spelt("--forbid", forbid),
  };
}
