// Draws an ordination.
import { extent, range, tickStep } from "d3-array";
import { DataError } from "../model/errors.js";
import { type Reporter, silentReporter } from "../model/reporter.js";
import { counted, listed } from "../model/wording.js";
import type { CoordinatesRecord, OrdinationRecord } from "../stream/records/index.js";
import { type Box, clamp } from "./canvas/box.js";
import { type Axis, drawChart } from "./canvas/chart.js";
import { Drawing } from "./canvas/drawing.js";
import { columnLegend, markerSample } from "./canvas/legend.js";
import { type TextStyle, textWidth, widestText } from "./canvas/text.js";
import type { PointLabels } from "./kinds.js";
import { drawSpots } from "./point-labels.js";
import { isNumber, type RowKind, rowStyle } from "./row-names.js";

export interface OrdinationFigureOptions {
  /** The method and the shares of variance. */
  ordination?: OrdinationRecord;
  /** Two or three, from 1. Default: the first three. */
  axes?: readonly number[];
  /** Each point's cluster, by name. */
  clusters?: ReadonlyMap<string, number>;
  by?: RowKind;
  /** `numbers` come with a key. Default: names if they fit, else numbers if they do. */
  labels?: PointLabels;
}

interface Scatter extends OrdinationFigureOptions {
  points: readonly CoordinatesRecord[];
  axes: readonly number[];
  by: RowKind;
}

interface Attempt {
  drawing: Drawing;
  /** The space that the panels leave for the legend and the key; a single panel leaves only its edge. */
  corner: Box;
  labels: PointLabels;
  unlabelled: Set<string>;
}

const MOST_NAMED = 60;
const MOST_LABELLED = 600;
const GROWTH = [1, 1.25, 1.55, 1.9];
const PANELS = [
  [0, 1],
  [0, 2],
  [1, 2],
];
// Room for the labels of a clump that lies at the edge.
const WIDEST_MARGIN = 60;
const PANEL_GAP = 12;
const TICK_SPACING = 45;

function axisTitle(axis: number, ordination: OrdinationRecord | undefined): string {
  if (ordination === undefined) return `Axis ${axis}`;
  if (ordination.method === "tsne") return `t-SNE ${axis}`;
  const share = ordination.shares?.[axis - 1];
  return share === undefined ? `PCo ${axis}` : `PCo ${axis} (${(100 * share).toFixed(1)}%)`;
}

/** All axes have one scale, so that distances on the page are those of the ordination. */
function axesOf({ points, axes, ordination }: Scatter, longest: number, margin: number): Axis[] {
  const extents = axes.map(
    (axis) => extent(points, ({ values }) => values[axis - 1] ?? 0) as [number, number],
  );
  const pointsPerUnit = longest / (Math.max(...extents.map(([least, most]) => most - least)) || 1);
  const step = tickStep(0, Math.max(TICK_SPACING, longest / 7) / pointsPerUnit, 1);
  return extents.map(([least, most], index) => {
    const length = Math.round(Math.max(longest / 2, (most - least) * pointsPerUnit) + 2 * margin);
    const [middle, half] = [(least + most) / 2, length / pointsPerUnit / 2];
    const ticks = range(Math.ceil((middle - half) / step), (middle + half) / step).map(
      (count) => count * step || 0,
    );
    return {
      title: axisTitle(axes[index], ordination),
      range: [middle - half, middle + half],
      length,
      ticks,
    };
  });
}

/** Returns the names of the points whose labels found no room. */
async function drawPanel(
  scatter: Scatter,
  axes: readonly Axis[],
  pair: readonly number[],
  labels: PointLabels,
  mayJoin: boolean,
): Promise<{ panel: Drawing; unlabelled: string[] }> {
  const { points, by, clusters } = scatter;
  const zeroLine = { stroke: "#ddd", strokeWidth: 0.5 };
  const zeroOn = ({ range: [least, most] }: Axis): number[] =>
    scatter.ordination?.method === "pcoa" && least < 0 && most > 0 ? [0] : [];
  const [x, y] = pair.map((index) => axes[index]);
  const { drawing, frame, pointAt } = await drawChart(x, y, (plot) => [
    plot.ruleX(zeroOn(x), zeroLine),
    plot.ruleY(zeroOn(y), zeroLine),
  ]);
  const spots = points.map(({ name, values }, index) => {
    const [across, up] = pair.map((axis) => values[scatter.axes[axis] - 1] ?? 0);
    const caption = { names: name, numbers: `${index + 1}`, none: undefined }[labels];
    return { name, caption, at: pointAt(across, up), category: (clusters?.get(name) ?? 1) - 1 };
  });
  return { panel: drawing, unlabelled: drawSpots(drawing, frame, spots, by, mayJoin) };
}

/** A label centred on an outermost point must fit inside the frame. */
function marginFor({ points }: Scatter, labels: PointLabels): number {
  const names = labels === "names" ? points.map(({ name }) => name) : [];
  return clamp(widestText(names, { size: 7 }) / 3, 10 + Math.sqrt(points.length) * 1.5, WIDEST_MARGIN);
}

/** Panels that share an axis stand in line: 1 and 2 at the top, then 1 and 3 beside 2 and 3. */
async function drawPanels(
  scatter: Scatter,
  labels: PointLabels,
  growth: number,
  isLastTry: boolean,
): Promise<Attempt> {
  const isSingle = scatter.axes.length === 2;
  const longest = clamp(Math.sqrt(scatter.points.length) * 26, isSingle ? 240 : 200, 420) * growth;
  const axes = axesOf(scatter, longest, isLastTry ? WIDEST_MARGIN : marginFor(scatter, labels));
  const [drawing, unlabelled] = [new Drawing(), new Set<string>()];
  const pairs = PANELS.slice(0, isSingle ? 1 : 3);
  const at = { x: 0, y: 0 };
  let cornerHeight = 0;
  for (const [index, pair] of pairs.entries()) {
    const drawn = await drawPanel(scatter, axes, pair, labels, isLastTry);
    if (index === 1) cornerHeight = drawing.bounds.bottom;
    if (index === 1) at.y = drawing.bounds.bottom + PANEL_GAP;
    if (index === 2) at.x = drawing.bounds.right + PANEL_GAP / 2 - drawn.panel.bounds.left;
    drawing.place(drawn.panel, at);
    for (const name of drawn.unlabelled) unlabelled.add(name);
    if (unlabelled.size > 0 && !isLastTry) break;
  }
  const { right } = drawing.bounds;
  const corner = { left: isSingle ? right + 4 : at.x, top: 0, right, bottom: cornerHeight };
  return { drawing, labels, unlabelled, corner };
}

/** The smallest panels in which each point has a label of its own, if there are any. */
async function growToFit(
  scatter: Scatter,
  labels: PointLabels,
  growths = GROWTH,
): Promise<Attempt | undefined> {
  for (const growth of growths) {
    const attempt = await drawPanels(scatter, labels, growth, false);
    if (attempt.unlabelled.size === 0) return attempt;
  }
  return undefined;
}

async function bestPanels(scatter: Scatter, labels: PointLabels): Promise<Attempt> {
  return (
    (await growToFit(scatter, labels, GROWTH.slice(0, -1))) ??
    drawPanels(scatter, labels, GROWTH[GROWTH.length - 1], true)
  );
}

function drawKey({ points, by }: Scatter, width: number): Drawing {
  const key = new Drawing();
  const numberStyle: TextStyle = { size: 7, anchor: "end" };
  const names = points.map(({ name }) => name);
  const widest =
    widestText(names, { size: 7, face: "taxon" }) + textWidth(`${points.length}`, numberStyle) + 12;
  const rows = Math.ceil(points.length / Math.max(1, Math.floor(width / widest)));
  names.forEach((name, index) => {
    const [x, y] = [Math.floor(index / rows) * widest, (index % rows) * 8.5];
    key.text(`${index + 1}`, { x, y }, numberStyle);
    key.text(name, { x: x + 3, y }, rowStyle(name, by, 7));
  });
  return key;
}

async function labelledPanels(scatter: Scatter, reporter: Reporter): Promise<Attempt> {
  const count = scatter.points.length;
  if (count > MOST_LABELLED && scatter.labels !== "none") {
    const problem = `${count} points are too many to label (the limit is ${MOST_LABELLED})`;
    if (scatter.labels !== undefined) throw new DataError(`${problem}: leave out --labels`);
    reporter.notice(problem);
    return bestPanels(scatter, "none");
  }
  if (scatter.labels !== undefined) return bestPanels(scatter, scatter.labels);
  if (scatter.points.every(({ name }) => isNumber(name))) return bestPanels(scatter, "names");
  const named = count <= MOST_NAMED ? await growToFit(scatter, "names") : undefined;
  if (named !== undefined) return named;
  reporter.notice(
    `${count} names would crowd the panels, so the points are numbered, with a key; see --labels`,
  );
  return bestPanels(scatter, "numbers");
}

function chosenAxes(
  points: readonly CoordinatesRecord[],
  asked: readonly number[] | undefined,
): readonly number[] {
  const dimensions = points[0].values.length;
  const faulty = points.find(
    ({ values }) => values.length !== dimensions || values.some((value) => value === null),
  );
  if (faulty !== undefined)
    throw new DataError(
      `the coordinates of "${faulty.name}" are not ${counted(dimensions, "number")}; run mx-ord again`,
    );
  const beyond = asked?.find((axis) => axis > dimensions);
  if (beyond !== undefined)
    throw new DataError(`--axes: there is no axis ${beyond}; the ordination has ${dimensions}`);
  // Points that lie on one line are drawn at 0 on a second axis.
  return asked ?? (dimensions >= 3 ? [1, 2, 3] : [1, 2]);
}

/** A panel for each pair of axes, with markers by cluster. */
export async function drawOrdination(
  points: readonly CoordinatesRecord[],
  options: OrdinationFigureOptions = {},
  reporter = silentReporter,
): Promise<Drawing> {
  const scatter = { ...options, points, axes: chosenAxes(points, options.axes), by: options.by ?? "taxon" };
  const { drawing, corner, unlabelled, labels } = await labelledPanels(scatter, reporter);
  if (unlabelled.size > 0) {
    reporter.warn(
      `in at least one panel there is no room to label ${counted(unlabelled.size, "point")} (${listed([...unlabelled])}); --labels none leaves all out`,
    );
  }
  const clusters = [...new Set(options.clusters?.values())].sort((a, b) => a - b);
  const entries = clusters.map((cluster) => ({
    sample: markerSample(cluster - 1),
    label: `Cluster ${cluster}`,
  }));
  const legend = entries.length > 0 ? columnLegend(entries, 200) : new Drawing();
  const legendBox = drawing.placeCorner(legend, { x: corner.left, y: corner.top });
  if (labels !== "numbers") return drawing;
  const key = drawKey(scatter, corner.right - corner.left);
  const keyAt = { x: corner.left, y: legendBox.bottom + 10 };
  if (keyAt.y + key.height <= corner.bottom) drawing.placeCorner(key, keyAt);
  else drawing.placeBelow(drawKey(scatter, drawing.width), 12);
  return drawing;
}
