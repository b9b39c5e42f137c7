// Lists the taxa of a dataset that has only trees.
import { nameKey } from "../model/names.js";
import { parseNewick } from "../model/newick.js";
import { tipNames } from "../model/tree.js";
import type { TreeRecord } from "./records/index.js";

/** Every taxon of the trees, once, in order of first appearance. */
export function taxaOfTrees(trees: readonly TreeRecord[]): string[] {
  const spellings = new Set<string>();
  for (const tree of trees) for (const name of tipNames(parseNewick(tree.newick))) spellings.add(name);
  const taxa = new Map<string, string>();
  for (const name of spellings) if (!taxa.has(nameKey(name))) taxa.set(nameKey(name), name);
  return [...taxa.values()];
}
