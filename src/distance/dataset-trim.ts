import { formatNewick, parseNewick } from "../formats/newick.js";
import { type DistanceMatrix, nodeNames } from "../model/distances.js";
import { DataError } from "../model/errors.js";
import { NameIndex, nameKey } from "../model/names.js";
import { type Reporter, silentReporter } from "../model/reporter.js";
import { isTip, numberNodes, preorder, pruneTree, type TreeNode } from "../model/tree.js";
import { counted } from "../model/wording.js";
import { type Dataset, datasetId, hasMatrix, recordsOf, treesOf, withRecords } from "../stream/dataset.js";
import { distancesOf, withoutDistanceResults } from "../stream/distances.js";
import type { DistanceRecord, StreamRecord, TreeRecord, TrimRecord } from "../stream/records/index.js";
import { withoutScore } from "../stream/stale.js";
import { pruneAndRenumber, rowsToTrim, tipsToPrune } from "./trim.js";

type TipTest = (tip: TreeNode) => boolean;

/** These speak of branches or groups that pruning merges. */
const ON_BRANCHES = ["change", "fossil"];

export interface Trimmed {
  dataset: Dataset;
  /** What this trimming removed, which may be nothing. */
  trim: TrimRecord;
}

/** The names of the tips that must go for the removed taxa and inner nodes to be gone from the tree. */
function lostTips(root: TreeNode, { names, nodes }: DistanceMatrix, removed: readonly number[]): string[] {
  const numbered = [...numberNodes(root).keys()];
  const tips = numbered.filter(isTip);
  const index = new NameIndex(tips.map((tip) => tip.name ?? ""));
  const unwanted = removed.flatMap((row) => {
    const number = nodes?.[row];
    if (number === undefined) return tips[index.find(names[row]) ?? -1] ?? [];
    if (number > tips.length && number <= numbered.length) return numbered[number - 1];
    throw new DataError(`the tree of ancestors has no inner node ${number}; run mx-dist --nodes again`);
  });
  return tipsToPrune(root, unwanted).map((tip) => tip.name ?? "");
}

function prunedTree(record: TreeRecord, keep: TipTest): TreeRecord[] {
  const root = parseNewick(record.newick);
  if (preorder(root).every((node) => !isTip(node) || keep(node))) return [record];
  const pruned = pruneTree(root, keep);
  if (pruned === undefined) return [];
  if (record.role === "consensus")
    for (const node of preorder(pruned)) if (!isTip(node)) node.name = undefined;
  const { branchRates: _rates, ...rest } = withoutScore(record);
  const tree = { ...rest, newick: formatNewick(pruned) };
  for (const field of ["resolved", "timeNewick"] as const) {
    const other = record[field] && pruneTree(parseNewick(record[field]), keep);
    if (other) tree[field] = formatNewick(other);
  }
  return [tree];
}

function withPrunedTrees(
  dataset: Dataset,
  keep: TipTest,
  numbers: ReadonlyMap<number, number> | undefined,
  reporter: Reporter,
): Dataset {
  const records = dataset.records.flatMap((record): StreamRecord[] => {
    if (record.type === "tree") return prunedTree(record, keep);
    if (record.type === "group") return [];
    if (numbers === undefined) return [record];
    if (record.type !== "node") return ON_BRANCHES.includes(record.type) ? [] : [record];
    const number = numbers.get(record.number);
    return number === undefined ? [] : [{ ...record, number }];
  });
  const pruned = { ...dataset, records };
  for (const type of ["change", "fossil", "group"] as const) {
    const lost = recordsOf(dataset, type).length - recordsOf(pruned, type).length;
    if (lost > 0) reporter.notice(`dropped ${counted(lost, `${type} record`)}, made for the unpruned tree`);
  }
  return pruned;
}

function keptRows(
  rows: readonly DistanceRecord[],
  gone: ReadonlySet<number>,
  numbers: ReadonlyMap<number, number> | undefined,
): Map<StreamRecord, DistanceRecord> {
  const isKept = (_: unknown, row: number): boolean => !gone.has(row);
  const kept = rows.filter(isKept);
  const taxa = kept.filter((row) => row.node === undefined).map((row) => row.name);
  const ancestors = kept.filter((row) => row.node !== undefined);
  const renumbered = ancestors.map(({ node }) => numbers?.get(node as number) ?? (node as number));
  const names = nodeNames(renumbered, taxa);
  const renamed = new Map(
    ancestors.map((row, index) => [row, { name: names[index], node: renumbered[index] }]),
  );
  return new Map(
    kept.map((row, place) => {
      const values = row.values.filter(isKept);
      values[place] ??= 0;
      return [row, { ...row, ...renamed.get(row), values, comparable: row.comparable?.filter(isKept) }];
    }),
  );
}

/** What becomes of the trees: which tips stay, the ancestors' new numbers if they change, and the further rows lost. */
function planPruning(dataset: Dataset, distances: DistanceMatrix, removed: readonly number[]) {
  const { names, nodes } = distances;
  const ancestral = treesOf(dataset).find((tree) => tree.ancestors);
  const root = ancestral && parseNewick(ancestral.newick);
  const isTaxon = (row: number): boolean => nodes?.[row] === undefined;
  const lost = removed.filter(isTaxon).map((row) => names[row]);
  const fromTree = root ? lostTips(root, distances, removed) : [];
  const lostKeys = new Set([...lost, ...fromTree].map(nameKey));
  const keep: TipTest = (tip) => !lostKeys.has(nameKey(tip.name ?? ""));
  const numbers =
    root && fromTree.length > 0
      ? (pruneAndRenumber(root, keep)?.numbers ?? new Map<number, number>())
      : undefined;
  const isLost = (row: number): boolean =>
    isTaxon(row) ? lostKeys.has(nameKey(names[row])) : numbers?.has(nodes?.[row] as number) === false;
  const already = new Set(removed);
  return { keep, numbers, further: [...names.keys()].filter((row) => !already.has(row) && isLost(row)) };
}

/** Removes rows until the distances are complete, and prunes the trees to match. The character matrix stays whole. */
export function trimDataset(dataset: Dataset, reporter: Reporter = silentReporter): Trimmed {
  const distances = distancesOf(dataset);
  const removed = rowsToTrim(distances);
  const trim: TrimRecord = { type: "trim", removed: removed.map((row) => distances.names[row]) };
  if (removed.length === 0) {
    return { dataset: recordsOf(dataset, "trim").length > 0 ? dataset : withRecords(dataset, [trim]), trim };
  }

  let rest = withoutDistanceResults(dataset);
  const plan = distances.by === "taxon" ? planPruning(dataset, distances, removed) : undefined;
  if (plan) rest = withPrunedTrees(rest, plan.keep, plan.numbers, reporter);
  if (plan?.further.length) {
    trim.withTree = plan.further.map((row) => distances.names[row]);
    trim.removed = trim.removed.concat(trim.withTree);
  }
  const gone = new Set(removed.concat(plan?.further ?? []));
  const kept = keptRows(recordsOf(dataset, "distance"), gone, plan?.numbers);
  if (kept.size < 3) reporter.warn(`only ${counted(kept.size, "row")} could be kept`);
  const records = rest.records.flatMap((record): StreamRecord | StreamRecord[] =>
    record.type === "distance" ? (kept.get(record) ?? []) : record.type === "trim" ? [] : record,
  );
  const id = hasMatrix(dataset) ? dataset.header.id : datasetId(records);
  return { dataset: { header: { ...dataset.header, id }, records: [...records, trim] }, trim };
}
