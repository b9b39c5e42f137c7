// Draws a distance matrix as a heat map.
import { DataError } from "../model/errors.js";
import { silentReporter } from "../model/reporter.js";
import { counted } from "../model/wording.js";
import type { DistanceRecord } from "../stream/records/index.js";
import { type Box, boxAround, clamp } from "./canvas/box.js";
import { CellGrid, checkCellCount } from "./canvas/cell-grid.js";
import { Drawing, HAIRLINE, type Stroke, strokeAttributes } from "./canvas/drawing.js";
import { colourBar, rowLegend } from "./canvas/legend.js";
import { drawMarker, rampColour } from "./canvas/palette.js";
import { BODY } from "./canvas/text.js";
import { rowStyle } from "./row-names.js";

export interface HeatMapOptions {
  /** Beside the colour bar. Default: "Distance". */
  measure?: string;
  /** Each row's cluster, by name. Rows are then grouped by cluster. */
  clusters?: ReadonlyMap<string, number>;
}

const LEAST_LABELLED_CELL = 6;
const CLUSTER_EDGE: Stroke = { colour: "#fff", width: 1.2 };

/** Names need a line each. Numbers in order can skip some, so their cells may be smaller. */
function cellSize(rows: number, canSkipLabels: boolean): number {
  const fitting = clamp(440 / rows, canSkipLabels ? 1.5 : LEAST_LABELLED_CELL, 18);
  return Math.min(fitting, 2400 / rows);
}

function crossStroke(cell: number): Stroke {
  return { colour: "#d55e00", width: Math.min(0.8, cell / 7) };
}

function markIncomparable(grid: CellGrid, box: Box, cross: Stroke): void {
  const inset = (box.right - box.left) * 0.22;
  const side = box.right - box.left - 2 * inset;
  grid.line(box.left + inset, box.top + inset, side, side, cross);
  grid.line(box.left + inset, box.bottom - inset, side, -side, cross);
}

function legendOf(range: readonly [number, number], measure: string, incomparable: number): Drawing {
  const legend = colourBar(range);
  legend.text(measure, { x: 0, y: -11 }, BODY);
  if (incomparable === 0) return legend;
  const [sample, grid, box] = [new Drawing(), new CellGrid(), boxAround({ x: 0, y: 0 }, 8)];
  markIncomparable(grid, box, crossStroke(8));
  grid.drawOn(sample, box);
  sample.rectangle(box, strokeAttributes(HAIRLINE));
  const entry = { sample, label: `incomparable (${counted(incomparable, "pair")})` };
  legend.place(rowLegend([entry], 0), { x: legend.bounds.right + 16, y: 0 });
  return legend;
}

function rangeOf(rows: readonly DistanceRecord[]): [number, number] {
  let [least, most] = [0, 0];
  for (const { name, values } of rows) {
    if (values.length !== rows.length) {
      throw new DataError(
        `distance row "${name}" has ${values.length} values, but there are ${rows.length} rows; run mx-dist again`,
      );
    }
    for (const value of values) [least, most] = [Math.min(least, value ?? 0), Math.max(most, value ?? 0)];
  }
  return [least, most];
}

/** Rules between the clusters, and each one's marker and number to the right of its rows. */
function drawClusterEdges(drawing: Drawing, clusters: readonly (number | undefined)[], cell: number): void {
  const side = clusters.length * cell;
  let freeFrom = Number.NEGATIVE_INFINITY;
  for (const cluster of new Set(clusters)) {
    const [top, bottom] = [clusters.indexOf(cluster) * cell, (clusters.lastIndexOf(cluster) + 1) * cell];
    if (top > 0) {
      drawing.line({ x: 1, y: top }, { x: side - 1, y: top }, CLUSTER_EDGE);
      drawing.line({ x: top, y: 1 }, { x: top, y: side - 1 }, CLUSTER_EDGE);
    }
    if (cluster === undefined) continue;
    const y = Math.max((top + bottom) / 2, freeFrom);
    drawing.line({ x: side + 3, y: top + 1 }, { x: side + 3, y: bottom - 1 }, HAIRLINE);
    drawMarker(drawing, cluster - 1, { x: side + 10, y }, 7);
    drawing.text(`Cluster ${cluster}`, { x: side + 17, y }, BODY);
    freeFrom = y + BODY.size + 1;
  }
}

/** A square distance matrix as coloured cells. Incomparable pairs are white and crossed. */
export function drawHeatMap(
  rows: readonly DistanceRecord[],
  options: HeatMapOptions = {},
  reporter = silentReporter,
): Drawing {
  checkCellCount(
    rows.length,
    rows.length,
    "heat map",
    "draw an ordination (mx-ord), or keep fewer rows with mx-select",
  );
  const range = rangeOf(rows);
  const by = rows[0].by ?? "taxon";
  const clusterOf = (row: number): number | undefined => options.clusters?.get(rows[row].name);
  const order = rows.map((_, row) => row).sort((a, b) => (clusterOf(a) ?? 0) - (clusterOf(b) ?? 0));
  const isSeries = by !== "taxon" && options.clusters === undefined;
  const cell = cellSize(rows.length, isSeries);
  const frame = { left: 0, top: 0, right: rows.length * cell, bottom: rows.length * cell };

  const [drawing, grid, cross] = [new Drawing(), new CellGrid(), crossStroke(cell)];
  let incomparable = 0;
  order.forEach((row, down) => {
    order.forEach((column, across) => {
      const value = rows[row].values[column];
      const box = {
        left: across * cell,
        top: down * cell,
        right: (across + 1) * cell,
        bottom: (down + 1) * cell,
      };
      if (value === null) markIncomparable(grid, box, cross);
      else grid.fill(box, rampColour(value, range));
      if (value === null && across < down) incomparable++;
    });
  });
  grid.drawOn(drawing, frame);
  if (options.clusters) drawClusterEdges(drawing, order.map(clusterOf), cell);
  drawing.rectangle(frame, strokeAttributes(HAIRLINE));

  const every = [1, 5].find((count) => count * cell >= LEAST_LABELLED_CELL) as number;
  const size = Math.min(BODY.size, every * cell - 0.5);
  if (every > 1 && !isSeries) reporter.notice(`${rows.length} rows leave room to name only one in ${every}`);
  order.forEach((row, index) => {
    if ((index + 1) % every !== 0) return;
    const style = { ...rowStyle(rows[row].name, by, size), anchor: "end" } as const;
    const middle = (index + 0.5) * cell;
    drawing.text(rows[row].name, { x: -4, y: middle }, style);
    drawing.text(rows[row].name, { x: middle, y: frame.bottom + 4 }, { ...style, vertical: true });
    if (every === 1) return;
    drawing.line({ x: -2, y: middle }, { x: 0, y: middle }, HAIRLINE);
    drawing.line({ x: middle, y: frame.bottom }, { x: middle, y: frame.bottom + 2 }, HAIRLINE);
  });
  drawing.placeAbove(legendOf(range, options.measure ?? "Distance", incomparable), 8, -2);
  return drawing;
}
