// Removes taxa from a dataset's trees and what hangs on them.

import { nodeAges, tidyAge } from "../model/ages.js";
import type { Cell } from "../model/cells.js";
import type { NameIndex } from "../model/names.js";
import { formatNewick, parseNewick } from "../model/newick.js";
import type { Reporter } from "../model/reporter.js";
import { isSupportLabel } from "../model/reroot.js";
import { isTip, numberNodes, preorder, pruneTree, type TreeNode, tipsOf } from "../model/tree.js";
import { counted } from "../model/wording.js";
import type {
  RecordType,
  SimulatedCharacterFields,
  StreamRecord,
  TreeRecord,
} from "../stream/records/index.js";
import { withoutScore } from "../stream/stale.js";
import { type BranchMap, branchMap } from "./branch-map.js";

type Keep = (tip: TreeNode) => boolean;

const ABOUT_GROUPS: readonly RecordType[] = ["group", "bremer", "synapomorphy", "rogue"];

function prunedNewick(newick: string | undefined, keep: Keep): string | undefined {
  return newick && formatNewick(pruneTree(parseNewick(newick), keep) as TreeNode);
}

function lengthsByNumber(newick: string): (number | undefined)[] {
  return [...numberNodes(parseNewick(newick)).keys()].map((node) => node.length);
}

/** A joined branch's rate is its expected changes over its time. */
function prunedRates(
  old: readonly (number | null)[],
  tree: TreeRecord,
  { fates }: BranchMap,
): (number | null)[] {
  const [changes, times] = [tree.newick, tree.timeNewick ?? tree.newick].map(lengthsByNumber);
  const joined = new Set([...fates.values()].flatMap(({ branch, survives }) => (survives ? [] : branch)));
  const rates: (number | null)[] = times.map(() => null);
  for (const [number, { branch, survives }] of fates) {
    const time = times[branch - 1];
    if (!survives || time === undefined) continue;
    rates[branch - 1] = joined.has(branch) && time > 0 ? (changes[branch - 1] ?? 0) / time : old[number - 1];
  }
  return rates;
}

function mapOf(tree: TreeRecord, keep: Keep): BranchMap {
  return branchMap(parseNewick(tree.timeNewick ?? tree.newick), keep);
}

/** Pruning may dissolve the root, and the new one is younger. The tips keep their ages. */
function prunedRootAge(root: TreeNode, rootAge: number, pruned: TreeNode): number {
  const [tip] = tipsOf(pruned);
  const age = nodeAges(root, rootAge).get(
    tipsOf(root).find(({ name }) => name === tip.name) as TreeNode,
  ) as number;
  let depth = 0;
  for (let node = pruned; !isTip(node); node = node.children[0]) depth += node.children[0].length ?? 0;
  return tidyAge(age + depth, rootAge);
}

/** R's packages label the nodes with their own numbers. Those are names, though they look like support values. */
function hasNumberedNodes(root: TreeNode): boolean {
  return (
    root.name !== undefined &&
    [...numberNodes(root)].every(([node, number]) => isTip(node) || node.name === String(number))
  );
}

/** The tree without the dropped tips, or undefined if fewer than two remain. `onSupport` hears of each value that goes. */
function prunedTree(tree: TreeRecord, keep: Keep, onSupport: () => void): TreeRecord | undefined {
  const root = parseNewick(tree.newick);
  if (tipsOf(root).every(keep)) return tree;
  // A support value belongs to a group as it was. A clade keeps its name.
  for (const node of tree.role !== "consensus" && hasNumberedNodes(root) ? [] : preorder(root)) {
    if (isTip(node) || node.name === undefined || !(tree.role === "consensus" || isSupportLabel(node.name)))
      continue;
    node.name = undefined;
    onSupport();
  }
  const pruned = pruneTree(root, keep);
  if (pruned === undefined || isTip(pruned)) return undefined;
  const result: TreeRecord = { ...withoutScore(tree), newick: formatNewick(pruned) };
  if (tree.rootAge !== undefined) result.rootAge = prunedRootAge(root, tree.rootAge, pruned);
  result.reduced = undefined;
  if (tree.resolved !== undefined) result.resolved = prunedNewick(tree.resolved, keep);
  if (tree.collapsed !== undefined) result.collapsed = prunedNewick(tree.collapsed, keep);
  if (tree.timeNewick !== undefined) result.timeNewick = prunedNewick(tree.timeNewick, keep);
  if (tree.branchRates !== undefined)
    result.branchRates = prunedRates(tree.branchRates, result, mapOf(tree, keep));
  return result;
}

/** A node, change or fossil on the pruned tree, or nothing if its place has gone. */
function relocated(record: StreamRecord, { fates, root, stemLost }: BranchMap): StreamRecord[] {
  if (record.type === "node") {
    const fate = fates.get(record.number);
    return fate?.survives ? [{ ...record, number: fate.branch }] : [];
  }
  if (record.type !== "change" && record.type !== "fossil") return [record];
  const fate = fates.get(record.branch);
  if (fate === undefined || (stemLost && fate.branch === root)) return [];
  const moved = { ...record, branch: fate.branch };
  if (record.position !== undefined) moved.position = fate.start + record.position * (fate.end - fate.start);
  return [moved];
}

/** A simulated history now starts at the new root. Its states are known from its node record, or else from the changes above it. */
function withNewRootStates(records: readonly StreamRecord[], { fates, root }: BranchMap): StreamRecord[] {
  const isAtRoot = (number: number): boolean => fates.get(number)?.branch === root;
  let cells: readonly Cell[] | undefined;
  let hasHistory = false;
  const reached = new Map<number, Cell>();
  for (const record of records) {
    if (record.type === "node" && isAtRoot(record.number) && fates.get(record.number)?.survives)
      cells = record.cells;
    if (record.type !== "change") continue;
    hasHistory = true;
    if (isAtRoot(record.branch)) reached.set(record.character, record.to);
  }
  let position = 0;
  return records.map((record) => {
    if (record.type !== "character") return record;
    const start = (record as SimulatedCharacterFields).root;
    const state = cells?.[position++] ?? (hasHistory ? (reached.get(record.number) ?? start) : undefined);
    return start === undefined ? record : Object.assign({ ...record }, { root: state });
  });
}

/** The records without the `dropped` taxa: trees pruned, a simulated past renumbered, support and rogues gone. */
export function withoutTaxa(
  records: readonly StreamRecord[],
  dropped: NameIndex,
  reporter: Reporter,
): StreamRecord[] {
  const keep: Keep = (tip) => !dropped.has(tip.name ?? "");
  const trees = records.filter((record) => record.type === "tree");
  let supports = 0;
  const pruned = new Map(trees.map((tree) => [tree, prunedTree(tree, keep, () => supports++)]));
  if (supports > 0)
    reporter.notice("dropped the trees' support values, which were for groups of all the taxa");
  const datedIsWhole = trees.every((tree) => tree.role !== "dated" || pruned.get(tree) === tree);
  const lost = trees.filter((tree) => pruned.get(tree) === undefined);
  if (lost.length > 0) reporter.warn(`dropped ${counted(lost.length, "tree")} with fewer than two taxa left`);

  let current = records;
  const history = trees.find((tree) => tree.ancestors) ?? trees.find((tree) => tree.role === "true");
  if (history !== undefined && pruned.get(history) !== history) {
    const map = lost.includes(history)
      ? { fates: new Map(), root: 0, stemLost: false }
      : mapOf(history, keep);
    current = (map.stemLost ? withNewRootStates(records, map) : records).flatMap((record) =>
      relocated(record, map),
    );
  }
  return current.flatMap((record): StreamRecord | StreamRecord[] => {
    if (record.type === "tree") return pruned.get(record) ?? [];
    if (record.type === "stratigraphy") return datedIsWhole ? record : [];
    return ABOUT_GROUPS.includes(record.type) ? [] : record;
  });
}
