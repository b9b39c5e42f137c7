// Trims a dataset's distances, and its tree with them.

import { type DistanceMatrix, nodeNames } from "../model/distances.js";
import { DataError } from "../model/errors.js";
import { NameIndex, nameKey } from "../model/names.js";
import { parseNewick } from "../model/newick.js";
import { type Reporter, silentReporter } from "../model/reporter.js";
import { isTip, numberNodes, type TreeNode, tipsOf } from "../model/tree.js";
import { counted } from "../model/wording.js";
import { branchMap } from "../select/branch-map.js";
import { withoutTaxa } from "../select/prune.js";
import { type Dataset, datasetId, hasMatrix, recordsOf, treesOf, withRecords } from "../stream/dataset.js";
import { distancesOf, withoutDistanceResults } from "../stream/distances.js";
import type { DistanceRecord, StreamRecord, TrimRecord } from "../stream/records/index.js";
import { rowsToTrim, tipsToPrune } from "./trim.js";

export interface Trimmed {
  dataset: Dataset;
  /** What this trimming removed, which may be nothing. */
  trim: TrimRecord;
}

interface Pruning {
  /** The taxa that leave the trees. */
  lost: NameIndex;
  /** The ancestors' new numbers, if their tree changes. */
  numbers?: Map<number, number>;
  /** The rows that go only because of the pruning. */
  further: number[];
}

/** The names of the tips that must go for the removed taxa and inner nodes to be gone from the tree. */
function lostTips(root: TreeNode, { names, nodes }: DistanceMatrix, removed: readonly number[]): string[] {
  const numbered = [...numberNodes(root).keys()];
  const tips = numbered.filter(isTip);
  const index = new NameIndex(names);
  const tipOfRow = new Map(tips.map((tip) => [index.find(tip.name ?? ""), tip]));
  const unwanted = removed.flatMap((row) => {
    const number = nodes?.[row];
    if (number === undefined) return tipOfRow.get(row) ?? [];
    if (number > tips.length && number <= numbered.length) return numbered[number - 1];
    throw new DataError(`the tree of ancestors has no inner node ${number}; run mx-dist --nodes again`);
  });
  return tipsToPrune(root, unwanted).map((tip) => tip.name ?? "");
}

/** From the old number of each node that pruning leaves to its new one. */
function newNumbers(root: TreeNode, lost: NameIndex): Map<number, number> {
  const keep = (tip: TreeNode): boolean => !lost.has(tip.name ?? "");
  const fates = tipsOf(root).some(keep) ? [...branchMap(root, keep).fates] : [];
  return new Map(fates.filter(([, fate]) => fate.survives).map(([number, fate]) => [number, fate.branch]));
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

function planPruning(dataset: Dataset, distances: DistanceMatrix, removed: readonly number[]): Pruning {
  const { names, nodes } = distances;
  const ancestral = treesOf(dataset).find((tree) => tree.ancestors);
  const root = ancestral && parseNewick(ancestral.newick);
  const taxa = removed.filter((row) => nodes?.[row] === undefined).map((row) => names[row]);
  const tips = root ? lostTips(root, distances, removed) : [];
  const lost = new NameIndex([...new Set([...taxa, ...tips].map(nameKey))]);
  const numbers = root && tips.length > 0 ? newNumbers(root, lost) : undefined;
  const isLost = (row: number): boolean => {
    const node = nodes?.[row];
    return node === undefined ? lost.has(names[row]) : numbers?.has(node) === false;
  };
  const already = new Set(removed);
  return { lost, numbers, further: [...names.keys()].filter((row) => !already.has(row) && isLost(row)) };
}

/** Removes rows until the distances are complete, and prunes the trees to match. The character matrix stays whole. */
export function trimDataset(dataset: Dataset, reporter: Reporter = silentReporter): Trimmed {
  const distances = distancesOf(dataset);
  const removed = rowsToTrim(distances);
  const trim: TrimRecord = { type: "trim", removed: removed.map((row) => distances.names[row]) };
  if (removed.length === 0) {
    return { dataset: recordsOf(dataset, "trim").length > 0 ? dataset : withRecords(dataset, [trim]), trim };
  }

  let rest = withoutDistanceResults(dataset).records;
  const plan = distances.by === "taxon" ? planPruning(dataset, distances, removed) : undefined;
  if (plan) rest = withoutTaxa(rest, plan.lost, reporter);
  if (plan?.further.length) {
    trim.withTree = plan.further.map((row) => distances.names[row]);
    trim.removed = trim.removed.concat(trim.withTree);
  }
  const gone = new Set(removed.concat(plan?.further ?? []));
  const kept = keptRows(recordsOf(dataset, "distance"), gone, plan?.numbers);
  if (kept.size < 3) reporter.warn(`only ${counted(kept.size, "row")} could be kept`);
  const records = rest.flatMap((record): StreamRecord | StreamRecord[] =>
    record.type === "distance" ? (kept.get(record) ?? []) : record.type === "trim" ? [] : record,
  );
  const id = hasMatrix(dataset) ? dataset.header.id : datasetId(records);
  return { dataset: { header: { ...dataset.header, id }, records: [...records, trim] }, trim };
}
