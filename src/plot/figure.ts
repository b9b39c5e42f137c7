// Chooses and draws the figure for a dataset.
import { silentReporter } from "../model/reporter.js";
import { type Dataset, latestRun, matrixOf, recordsOf } from "../stream/dataset.js";
import { Drawing } from "./canvas/drawing.js";
import { checkDrawable, latestFigure } from "./choose.js";
import { drawClusters } from "./clusters.js";
import { drawHeatMap } from "./heat-map.js";
import type { FigureKind } from "./kinds.js";
import { drawMatrix } from "./matrix.js";
import { drawOrdination, type OrdinationFigureOptions } from "./ordination.js";
import { isNumber, type RowKind } from "./row-names.js";
import { drawSilhouettes } from "./silhouette.js";
import { drawTree } from "./tree/draw-tree.js";
import { historyScene, type TreeRequest, treeScene } from "./tree/from-dataset.js";
import { treeAsText } from "./tree/text-tree.js";

export interface FigureRequest extends TreeRequest, Pick<OrdinationFigureOptions, "axes" | "labels"> {
  /** Default: the dataset's latest result. */
  what?: FigureKind;
  title?: string;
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
      return drawSilhouettes(recordsOf(dataset, "silhouette"));
    case "clusters":
      return drawClusters(recordsOf(dataset, "cluster"), rowKindOf(dataset));
    case "ordination": {
      const found = {
        ordination: recordsOf(dataset, "ordination").at(-1),
        clusters: clustersOf(dataset),
        by: rowKindOf(dataset),
      };
      return drawOrdination(recordsOf(dataset, "coordinates"), { ...request, ...found }, reporter);
    }
  }
}

/** One of a dataset's results as a figure, for `toSvg` or `toPng`. */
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
