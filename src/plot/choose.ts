// Which of a stream's datasets, results and trees a figure shows.

import { DataError } from "../model/errors.js";
import type { Reporter } from "../model/reporter.js";
import { noSuchDataset, placeWanted } from "../stream/choose-dataset.js";
import { chosenTree, chosenTrees } from "../stream/choose-trees.js";
import { type Dataset, latestRun, latestTrees, recordsOf, treesOf } from "../stream/dataset.js";
import type { DisparityRecord, RecordType, TreeRecord, TreeRole } from "../stream/records/index.js";
import type { FigureKind } from "./kinds.js";

const NEEDS: Record<Exclude<FigureKind, "history">, { type: RecordType; lack: string }> = {
  tree: { type: "tree", lack: "tree: pipe it through mx-search, or give mx-read a tree file" },
  distances: { type: "distance", lack: "distances: pipe it through mx-dist" },
  matrix: { type: "taxon", lack: "character matrix: give one to mx-read" },
  silhouette: { type: "silhouette", lack: "silhouette widths: pipe it through mx-dist and mx-cluster" },
  clusters: { type: "cluster", lack: "clusters: pipe it through mx-dist and mx-cluster" },
  ordination: { type: "coordinates", lack: "ordination: pipe it through mx-dist and mx-ord" },
  disparity: { type: "disparity", lack: "disparity: pipe it through mx-dist, mx-ord and mx-disparity" },
};

// A stage may change records where they stand, so its `run` record counts as a result too.
const FIGURE_OF = new Map<string, FigureKind>([
  ...["tree", "mx-search", "mx-score", "mx-anc", "mx-consensus"].map((source) => [source, "tree"] as const),
  ...["mx-bremer", "mx-rogue", "mx-date"].map((source) => [source, "tree"] as const),
  ...["disparity", "mx-disparity"].map((source) => [source, "disparity"] as const),
  ...["distance", "mx-dist", "mx-trim"].map((source) => [source, "distances"] as const),
  ...["cluster", "mx-cluster"].map((source) => [source, "clusters"] as const),
  ...["coordinates", "mx-ord"].map((source) => [source, "ordination"] as const),
]);

/** The simulated tree, if the changes along it were recorded. A continuous character's nodes are its history. */
export function historyTree(dataset: Dataset): TreeRecord | undefined {
  const isContinuous = recordsOf(dataset, "model").some(({ model }) => model !== "mk");
  const isRecorded =
    latestRun(dataset, "mx-sim")?.options.history === true ||
    recordsOf(dataset, isContinuous ? "node" : "change").length > 0;
  return isRecorded ? treesOf(dataset, "true").find((tree) => tree.ancestors) : undefined;
}

function canDraw(dataset: Dataset, what: FigureKind): boolean {
  if (what === "history") return historyTree(dataset) !== undefined;
  return dataset.records.some((record) => record.type === NEEDS[what].type);
}

export function checkDrawable(dataset: Dataset, what: FigureKind): void {
  if (canDraw(dataset, what)) return;
  const lack = what === "history" ? "simulated history: make one with mx-sim --history" : NEEDS[what].lack;
  throw new DataError(`dataset "${dataset.header.name}" has no ${lack}`);
}

/** The latest tree as a figure: a simulation's own, with its changes recorded, is a history. */
export function treeFigure(dataset: Dataset): "tree" | "history" {
  return latestTrees(dataset)[0]?.role === "true" && canDraw(dataset, "history") ? "history" : "tree";
}

/** The figure for the last result in the dataset; the matrix if there is no other. */
export function latestFigure(dataset: Dataset): FigureKind {
  for (const record of dataset.records.toReversed()) {
    const what = FIGURE_OF.get(record.type === "run" ? record.tool : record.type);
    if (what !== undefined && canDraw(dataset, what)) return what === "tree" ? treeFigure(dataset) : what;
  }
  const what = (["silhouette", "matrix"] as const).find((other) => canDraw(dataset, other));
  if (what !== undefined) return what;
  throw new DataError(
    `dataset "${dataset.header.name}" has nothing to draw: no matrix, tree, distances, clusters or ordination`,
  );
}

export interface TreeChoice {
  /** Default: the role of the latest trees. */
  role?: TreeRole;
  /** Its place among the trees of that role, from 1. Default: the first. */
  tree?: number;
}

/** `preferred` is drawn unless the choice names a tree. */
export function chooseTree(
  dataset: Dataset,
  choice: TreeChoice,
  reporter: Reporter,
  preferred?: TreeRecord,
): TreeRecord {
  const fallback = choice.role === undefined && choice.tree === undefined ? preferred : undefined;
  const latestRole = chosenTrees(dataset)[0].role;
  const role = choice.role ?? fallback?.role ?? latestRole;
  const trees = chosenTrees(dataset, role);
  const chosen = fallback ?? chosenTree(dataset, role, choice.tree ?? 1);
  if (fallback !== undefined && role !== latestRole) {
    reporter.notice(
      `drawing the ${role} tree, whose ancestors are in the stream; --role ${latestRole} draws the latest`,
    );
  } else if (choice.tree === undefined && trees.length > 1) {
    reporter.notice(
      `drawing ${role} tree ${trees.indexOf(chosen) + 1} of ${trees.length}; --tree N draws another, and mx-consensus sums them up`,
    );
  }
  return chosen;
}

export interface DatasetChoice {
  dataset: Dataset;
  /** The number of datasets that would have done as well. */
  rivals: number;
  /** The `disparity` records of each replicate of the dataset, itself included. Empty if one was picked by its place. */
  replicates: DisparityRecord[][];
}

/** `wanted` is a place from 1, or a name. The stream is read to its end, so that a failure upstream is noticed. */
export async function chooseDataset(
  datasets: AsyncIterable<Dataset>,
  wanted: string | undefined,
): Promise<DatasetChoice> {
  const place = wanted === undefined ? 1 : placeWanted(wanted);
  const names = new Set<string>();
  const replicates: DisparityRecord[][] = [];
  let chosen: Dataset | undefined;
  let [count, namesakes] = [0, 0];
  for await (const dataset of datasets) {
    count++;
    const { name, replicate } = dataset.header;
    if (place === undefined) names.add(name);
    if (place === undefined ? name === wanted : count === place) {
      chosen ??= dataset;
      namesakes++;
    }
    const isPooled = (wanted === undefined || place === undefined) && name === chosen?.header.name;
    if (isPooled && replicate !== undefined && chosen?.header.replicate !== undefined)
      replicates.push(recordsOf(dataset, "disparity"));
  }
  if (chosen !== undefined)
    return { dataset: chosen, rivals: wanted === undefined ? count : namesakes, replicates };
  throw noSuchDataset(wanted, names, count);
}
