// Says which Bremer value, if any, belongs on each branch of a tree.
import { GroupFinder } from "../model/group-finder.js";
import { parseNewick } from "../model/newick.js";
import { isTip, pruneTree, type TreeNode } from "../model/tree.js";
import { type Dataset, recordsOf } from "./dataset.js";
import type { BremerRecord } from "./records/index.js";

/**
 * A tree that has a group still has it once taxa are pruned, so the pruned group's support is at least the whole
 * group's. It is no more if the witness, pruned alike, still lacks the group. Otherwise it is unknown.
 */
function holdsWhenPruned({ value, witness, taxa }: BremerRecord, kept: GroupFinder): boolean {
  if (value === null) return true;
  if (witness === undefined) return false;
  const pruned = pruneTree(parseNewick(witness), (tip) => kept.has(tip.name ?? ""));
  return pruned !== undefined && new GroupFinder(pruned).find(taxa) === undefined;
}

/** The `bremer` record of each inner node that has one. On a reduced consensus, only values that still hold are given. */
export function bremerOnTree(dataset: Dataset, root: TreeNode): Map<TreeNode, BremerRecord> {
  const onNodes = new Map<TreeNode, BremerRecord>();
  const records = recordsOf(dataset, "bremer");
  if (records.length === 0) return onNodes;
  const finder = new GroupFinder(root);
  const isAbsent = (name: string): boolean => !finder.has(name);
  const isReduced = dataset.records.some(
    (record) => (record.type === "taxon" || record.type === "rogue") && isAbsent(record.name),
  );
  for (const record of records) {
    const node = finder.find(record.taxa)?.node;
    const present = record.taxa.filter((name) => !isAbsent(name)).length;
    if (node === undefined || isTip(node) || present < 2 || present > finder.tips.names.length - 2) continue;
    if ((isReduced || present < record.taxa.length) && !holdsWhenPruned(record, finder)) continue;
    // Pruning can make one group of several. Every value is an upper bound, so the least is the best.
    const earlier = onNodes.get(node);
    if (earlier === undefined || (record.value ?? Infinity) < (earlier.value ?? Infinity))
      onNodes.set(node, record);
  }
  return onNodes;
}
