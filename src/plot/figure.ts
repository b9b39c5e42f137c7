// Chooses and draws the figure for a dataset.
import { groupOfEach } from "../model/groups.js";
import { type Reporter, silentReporter } from "../model/reporter.js";
import { type Dataset, latestRun, matrixOf, recordsOf } from "../stream/dataset.js";
import { poolDisparity } from "../stream/pool-disparity.js";
import type { DisparityRecord } from "../stream/records/index.js";
import { Drawing } from "./canvas/drawing.js";
import type { ChartStyle } from "./canvas/palette.js";
import { checkDrawable, latestFigure } from "./choose.js";
import { drawClusters } from "./clusters.js";
import { drawDisparity } from "./disparity.js";
import { drawHeatMap } from "./heat-map.js";
import type { FigureKind } from "./kinds.js";
import { drawMatrix } from "./matrix.js";
import { ancestorRows, treeInSpace } from "./morphospace.js";
import { drawOrdination, type OrdinationFigureOptions } from "./ordination.js";
import { isNumber, type RowKind } from "./row-names.js";
import { drawSilhouettes } from "./silhouette.js";
import { drawTree } from "./tree/draw-tree.js";
import { historyScene, type TreeRequest, treeScene } from "./tree/from-dataset.js";
import { treeAsText } from "./tree/text-tree.js";

export interface FigureRequest
  extends TreeRequest,
    ChartStyle,
    Pick<OrdinationFigureOptions, "axes" | "labels" | "hulls"> {
  /** Default: the dataset's latest result. */
  what?: FigureKind;
  title?: string;
  /** Draw a tree through an ordination. */
  withTree?: boolean;
  /** The `disparity` records of each replicate dataset, to be pooled in place of the dataset's own. */
  pool?: readonly (readonly DisparityRecord[])[];
}

const MEASURES = new Map([
  ["mord", "Maximum observable rescaled distance"],
  ["gc", "Gower's coefficient"],
  ["red", "Raw Euclidean distance"],
  ["ged", "Generalised Euclidean distance"],
  ["gower", "Gower distance"],
  ["hamming", "Hamming distance"],
  ["manhattan", "Manhattan distance"],
  ["euclidean", "Euclidean distance"],
  ["maximum", "Maximum difference"],
  ["mean", "Mean difference"],
  ["comparable", "Comparable positions"],
]);

function rowKindOf(dataset: Dataset): RowKind {
  const first = recordsOf(dataset, "distance")[0];
  if (first !== undefined) return first.by ?? "taxon";
  const named = dataset.records.filter(
    (record) => record.type === "cluster" || record.type === "coordinates",
  );
  return named.every(({ name }) => isNumber(name)) ? "character" : "taxon";
}

function measureOf(dataset: Dataset): string | undefined {
  if (rowKindOf(dataset) === "tree") return "Robinson–Foulds distance";
  const { metric, transform } = latestRun(dataset, "mx-dist")?.options ?? {};
  const measure = MEASURES.get(metric as string);
  if (measure === undefined || (transform !== "sqrt" && transform !== "arcsine-sqrt")) return measure;
  return `${measure} (${transform === "sqrt" ? "" : "arcsine "}square root)`;
}

function clustersOf(dataset: Dataset): Map<string, number> | undefined {
  const records = recordsOf(dataset, "cluster");
  return records.length === 0 ? undefined : new Map(records.map(({ name, cluster }) => [name, cluster]));
}

/** A group keeps its colour from one figure to the next. */
function groupOrderOf(members: readonly { group: string }[]): string[] {
  return [...new Set(members.map(({ group }) => group))];
}

function ordinationFigure(dataset: Dataset, request: FigureRequest, reporter: Reporter): Promise<Drawing> {
  const [all, ancestors] = [recordsOf(dataset, "coordinates"), ancestorRows(dataset)];
  const taxa = all.filter(({ name }) => !ancestors.has(name));
  if (ancestors.size > 0 && !request.withTree)
    reporter.notice("some points are ancestors; --with-tree joins them up");
  const members = request.groups ?? recordsOf(dataset, "member");
  const found =
    members.length > 0
      ? groupOfEach(
          taxa.map(({ name }) => name),
          members,
          reporter,
        )
      : undefined;
  const options: OrdinationFigureOptions = {
    ...request,
    ordination: recordsOf(dataset, "ordination").at(-1),
    clusters: clustersOf(dataset),
    by: rowKindOf(dataset),
    groups:
      found &&
      new Map(
        found.flatMap((group, place) => (group === undefined ? [] : [[taxa[place].name, group] as const])),
      ),
    groupOrder: groupOrderOf(members),
    through: request.withTree ? treeInSpace(dataset, taxa, request, reporter) : undefined,
  };
  return drawOrdination(request.withTree ? taxa : all, options, reporter);
}

function disparityFigure(dataset: Dataset, request: FigureRequest, reporter: Reporter): Promise<Drawing> {
  const { pool = [] } = request;
  const records = pool.length > 1 ? poolDisparity(pool, reporter) : recordsOf(dataset, "disparity");
  const found = {
    replicates: Math.max(1, pool.length),
    permanova: recordsOf(dataset, "permanova")[0],
    groupOrder: groupOrderOf(recordsOf(dataset, "member")),
  };
  return drawDisparity(records, { ...request, ...found }, reporter);
}

function drawBody(
  dataset: Dataset,
  what: FigureKind,
  request: FigureRequest,
  reporter = silentReporter,
): Drawing | Promise<Drawing> {
  switch (what) {
    case "tree":
    case "history": {
      const { root, options } = (what === "tree" ? treeScene : historyScene)(dataset, request, reporter);
      return drawTree(root, options, reporter);
    }
    case "distances":
      return drawHeatMap(
        recordsOf(dataset, "distance"),
        { measure: measureOf(dataset), clusters: clustersOf(dataset) },
        reporter,
      );
    case "matrix":
      return drawMatrix(matrixOf(dataset), reporter);
    case "silhouette":
      return drawSilhouettes(recordsOf(dataset, "silhouette"), request);
    case "clusters":
      return drawClusters(recordsOf(dataset, "cluster"), rowKindOf(dataset), request);
    case "ordination":
      return ordinationFigure(dataset, request, reporter);
    case "disparity":
      return disparityFigure(dataset, request, reporter);
  }
}

/** One of a dataset's results as a figure, for `toSvg`, `toPdf` or `toPng`. */
export async function drawFigure(
  dataset: Dataset,
  request: FigureRequest = {},
  reporter = silentReporter,
): Promise<Drawing> {
  const what = request.what ?? latestFigure(dataset);
  checkDrawable(dataset, what);
  const figure = await drawBody(dataset, what, request, reporter);
  if (request.title !== undefined) {
    const title = new Drawing();
    title.paragraph(request.title, { x: 0, y: 0 }, { size: 11, face: "bold" }, Math.max(240, figure.width));
    figure.placeAbove(title, 10);
  }
  return figure;
}

/** One of a dataset's trees as text, within `columns` if it can be. */
export function drawTextTree(
  dataset: Dataset,
  request: TreeRequest & { columns?: number } = {},
  reporter = silentReporter,
): string {
  checkDrawable(dataset, "tree");
  const { root, options } = treeScene(dataset, request, reporter);
  return treeAsText(root, { ...options, columns: request.columns });
}
