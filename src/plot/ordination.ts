import { extent, range, tickStep } from "d3-array";
import { DataError } from "../model/errors.js";
import { type Reporter, silentReporter } from "../model/reporter.js";
import { counted, listed } from "../model/wording.js";
import type { CoordinatesRecord, OrdinationRecord } from "../stream/records/index.js";
import { type Box, clamp, type Point } from "./canvas/box.js";
import { type Axis, drawChart } from "./canvas/chart.js";
import { Drawing } from "./canvas/drawing.js";
import { type Direction, LabelPlacer } from "./canvas/labels.js";
import { columnLegend, markerSample } from "./canvas/legend.js";
import { drawMarker } from "./canvas/palette.js";
import { type TextStyle, textWidth, widestText } from "./canvas/text.js";
import type { PointLabels } from "./kinds.js";
import { isNumber, type RowKind, rowStyle } from "./row-names.js";

export interface OrdinationOptions {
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

interface Scatter extends OrdinationOptions {
  points: readonly CoordinatesRecord[];
  axes: readonly number[];
  by: RowKind;
}

interface Spot {
  name: string;
  caption: string;
  at: Point;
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
// Above or below, a long name would not show which point it belongs to.
const NAME_SIDES: Direction[] = [
  [1, 0],
  [-1, 0],
];
const NUMBER_SIDES: Direction[] = [...NAME_SIDES, [0, -1], [0, 1]];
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

/** Markers that hide each other share one label. The largest heaps come first, as they need the most room. */
function heapsOf(spots: readonly Spot[], reach: number): Spot[][] {
  const heaps: Spot[][] = [];
  for (const spot of spots) {
    const heap = heaps.find(
      ([{ at }]) =>
        Math.abs(at.x - spot.at.x) < reach && Math.hypot(at.x - spot.at.x, at.y - spot.at.y) < reach,
    );
    if (heap === undefined) heaps.push([spot]);
    else heap.push(spot);
  }
  return heaps.sort((a, b) => b.length - a.length);
}

/** Names go one to a line, and numbers in a block. */
function captionLines(captions: readonly string[]): string[] {
  const inLine = captions.every(isNumber) ? Math.max(3, Math.round(Math.sqrt(captions.length / 2))) : 1;
  return range(0, captions.length, inLine).map((from) => {
    const line = captions.slice(from, from + inLine).join(", ");
    return from + inLine < captions.length ? `${line},` : line;
  });
}

/** Returns the names of the points whose labels found no room. */
async function drawPanel(
  scatter: Scatter,
  axes: readonly Axis[],
  pair: readonly number[],
  labels: PointLabels,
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
  const placer = new LabelPlacer(drawing, frame);
  const markerSize = clamp(8 - Math.log10(points.length) * 1.4, 3, 6);
  const spots = points.map(({ name, values }, index): Spot => {
    const [across, up] = pair.map((axis) => values[scatter.axes[axis] - 1] ?? 0);
    const at = pointAt(across, up);
    placer.avoidMark(drawMarker(drawing, (clusters?.get(name) ?? 1) - 1, at, markerSize));
    return { name, caption: labels === "names" ? name : `${index + 1}`, at };
  });
  if (labels === "none") return { panel: drawing, unlabelled: [] };
  const wanted = heapsOf(spots, markerSize / 2).map((heap) => ({
    heap,
    lines: captionLines(heap.map(({ caption }) => caption)),
    style: rowStyle(heap[0].caption, by, points.length > 40 ? 6 : 7),
    at: heap[0].at,
    radius: markerSize / 2,
    clearance: 1.5,
    sides: isNumber(heap[0].caption) ? NUMBER_SIDES : NAME_SIDES,
  }));
  return {
    panel: drawing,
    unlabelled: placer.place(wanted).flatMap(({ heap }) => heap.map(({ name }) => name)),
  };
}

/** A label centred on an outermost point must fit inside the frame. */
function marginFor({ points }: Scatter, labels: PointLabels): number {
  const names = labels === "names" ? points.map(({ name }) => name) : [];
  return clamp(widestText(names, { size: 7 }) / 3, 10 + Math.sqrt(points.length) * 1.5, 60);
}

/** Panels that share an axis stand in line: 1 and 2 at the top, then 1 and 3 beside 2 and 3. */
async function drawPanels(scatter: Scatter, labels: PointLabels, growth: number): Promise<Attempt> {
  const isSingle = scatter.axes.length === 2;
  const longest = clamp(Math.sqrt(scatter.points.length) * 26, isSingle ? 240 : 200, 420) * growth;
  const axes = axesOf(scatter, longest, marginFor(scatter, labels));
  const [drawing, unlabelled] = [new Drawing(), new Set<string>()];
  const pairs = isSingle
    ? [[0, 1]]
    : [
        [0, 1],
        [0, 2],
        [1, 2],
      ];
  const at = { x: 0, y: 0 };
  let cornerHeight = 0;
  for (const [index, pair] of pairs.entries()) {
    const drawn = await drawPanel(scatter, axes, pair, labels);
    if (index === 1) cornerHeight = drawing.bounds.bottom;
    if (index === 1) at.y = drawing.bounds.bottom + PANEL_GAP;
    if (index === 2) at.x = drawing.bounds.right + PANEL_GAP / 2 - drawn.panel.bounds.left;
    drawing.place(drawn.panel, at);
    for (const name of drawn.unlabelled) unlabelled.add(name);
    // A larger try will follow.
    if (unlabelled.size > 0 && growth !== GROWTH.at(-1)) break;
  }
  const { right } = drawing.bounds;
  const corner = { left: isSingle ? right + 4 : at.x, top: 0, right, bottom: cornerHeight };
  return { drawing, labels, unlabelled, corner };
}

/** The smallest panels in which every label finds room, or failing that the largest. */
async function growToFit(scatter: Scatter, labels: PointLabels): Promise<Attempt> {
  let attempt = await drawPanels(scatter, labels, GROWTH[0]);
  for (const growth of GROWTH.slice(1)) {
    if (attempt.unlabelled.size > 0) attempt = await drawPanels(scatter, labels, growth);
  }
  return attempt;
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
    return growToFit(scatter, "none");
  }
  if (scatter.labels !== undefined) return growToFit(scatter, scatter.labels);
  const areNumbers = scatter.points.every(({ name }) => isNumber(name));
  if (areNumbers || count <= MOST_NAMED) {
    const attempt = await growToFit(scatter, "names");
    if (areNumbers || attempt.unlabelled.size === 0) return attempt;
  }
  reporter.notice(
    `${count} names would crowd the panels, so the points are numbered, with a key; see --labels`,
  );
  return growToFit(scatter, "numbers");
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
  options: OrdinationOptions = {},
  reporter = silentReporter,
): Promise<Drawing> {
  const scatter = { ...options, points, axes: chosenAxes(points, options.axes), by: options.by ?? "taxon" };
  const { drawing, corner, unlabelled, labels } = await labelledPanels(scatter, reporter);
  if (unlabelled.size > 0) {
    reporter.warn(
      `no room to label ${counted(unlabelled.size, "point")} in every panel: ${listed([...unlabelled])}`,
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
