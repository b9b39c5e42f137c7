// Draws an ordination.
import { extent, range, tickStep } from "d3-array";
import { DataError } from "../model/errors.js";
import { type Reporter, silentReporter } from "../model/reporter.js";
import { counted, listed } from "../model/wording.js";
import type { CoordinatesRecord, OrdinationRecord } from "../stream/records/index.js";
import { type Box, clamp, type Point } from "./canvas/box.js";
import { type Axis, drawChart, inGrid } from "./canvas/chart.js";
import { Drawing } from "./canvas/drawing.js";
import { columnLegend } from "./canvas/legend.js";
import type { ChartStyle } from "./canvas/palette.js";
import { type TextStyle, textWidth, widestText } from "./canvas/text.js";
import type { PointLabels } from "./kinds.js";
import type { TreeInSpace } from "./morphospace.js";
import {
  type Categories,
  categoriesOf,
  drawTreeThrough,
  hullMarks,
  legendEntries,
} from "./ordination-overlays.js";
import { drawSpots } from "./point-labels.js";
import { isNumber, type RowKind, rowStyle } from "./row-names.js";

export interface OrdinationFigureOptions extends ChartStyle {
  /** The method and the shares of variance. */
  ordination?: OrdinationRecord;
  /** Two or three, from 1. Default: the first three. */
  axes?: readonly number[];
  /** Each point's cluster, by name. */
  clusters?: ReadonlyMap<string, number>;
  /** Each point's group, by name. Markers follow these in place of the clusters. */
  groups?: ReadonlyMap<string, string>;
  /** The groups in the order of their colours. Default: as they come. */
  groupOrder?: readonly string[];
  /** Outline each group. Default: true. */
  hulls?: boolean;
  through?: TreeInSpace;
  by?: RowKind;
  /** `numbers` come with a key. Default: names if they fit, else numbers if they do. */
  labels?: PointLabels;
}

interface Scatter extends OrdinationFigureOptions {
  points: readonly CoordinatesRecord[];
  axes: readonly number[];
  by: RowKind;
  categories: Categories;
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
function axesOf({ points, through, axes, ordination }: Scatter, longest: number, margin: number): Axis[] {
  const positions = [...points.map(({ values }) => values), ...(through?.nodes ?? [])];
  const extents = axes.map(
    (axis) => extent(positions, (values) => values[axis - 1] ?? 0) as [number, number],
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
  const { points, by, categories, through } = scatter;
  const project = (values: readonly number[]): Point => {
    const [x, y] = pair.map((axis) => values[scatter.axes[axis] - 1] ?? 0);
    return { x, y };
  };
  const projected = points.map(({ name, values }) => ({ ...project(values), category: categories.of(name) }));
  const zeroLine = { stroke: "#ddd", strokeWidth: 0.5 };
  const zeroOn = ({ range: [least, most] }: Axis): number[] =>
    scatter.ordination?.method === "pcoa" && least < 0 && most > 0 ? [0] : [];
  const [x, y] = pair.map((index) => axes[index]);
  const { drawing, frame, pointAt } = await drawChart(x, y, (plot) => [
    plot.ruleX(zeroOn(x), zeroLine),
    plot.ruleY(zeroOn(y), zeroLine),
    scatter.groups && scatter.hulls !== false ? hullMarks(plot, projected, scatter.colours) : [],
  ]);
  const onPage = (values: readonly number[]): Point => pointAt(project(values).x, project(values).y);
  if (through) drawTreeThrough(drawing, through, onPage);
  const spots = points.map(({ name, values }, index) => {
    const caption = { names: name, numbers: `${index + 1}`, none: undefined }[labels];
    return { name, caption, at: onPage(values), category: categories.of(name) };
  });
  return { panel: drawing, unlabelled: drawSpots(drawing, frame, spots, by, mayJoin, scatter) };
}

/** A label centred on an outermost point must fit inside the frame. */
function marginFor({ points }: Scatter, labels: PointLabels): number {
  const names = labels === "names" ? points.map(({ name }) => name) : [];
  return clamp(widestText(names, { size: 7 }) / 3, 10 + Math.sqrt(points.length) * 1.5, WIDEST_MARGIN);
}

/** In two rows, panels that share an axis stand in line: 1 and 2 at the top, then 1 and 3 beside 2 and 3. */
function arranged(panels: readonly Drawing[], rows = 2): Pick<Attempt, "drawing" | "corner"> {
  if (panels.length < 3 || rows !== 2) {
    const drawing = inGrid(panels, rows);
    const { right } = drawing.bounds;
    return { drawing, corner: { left: right + 4, top: 0, right, bottom: 0 } };
  }
  const drawing = new Drawing();
  const { bottom } = drawing.place(panels[0], { x: 0, y: 0 });
  drawing.place(panels[1], { x: 0, y: bottom + PANEL_GAP });
  const left = drawing.bounds.right + PANEL_GAP / 2 - panels[2].bounds.left;
  drawing.place(panels[2], { x: left, y: bottom + PANEL_GAP });
  return { drawing, corner: { left, top: 0, right: drawing.bounds.right, bottom } };
}

async function drawPanels(
  scatter: Scatter,
  labels: PointLabels,
  growth: number,
  isLastTry: boolean,
): Promise<Attempt> {
  const isSingle = scatter.axes.length === 2;
  const longest = clamp(Math.sqrt(scatter.points.length) * 26, isSingle ? 240 : 200, 420) * growth;
  const axes = axesOf(scatter, longest, isLastTry ? WIDEST_MARGIN : marginFor(scatter, labels));
  const panels: Drawing[] = [];
  const unlabelled = new Set<string>();
  for (const pair of PANELS.slice(0, isSingle ? 1 : 3)) {
    const drawn = await drawPanel(scatter, axes, pair, labels, isLastTry);
    panels.push(drawn.panel);
    for (const name of drawn.unlabelled) unlabelled.add(name);
    if (unlabelled.size > 0 && !isLastTry) break;
  }
  return { ...arranged(panels, scatter.rows), labels, unlabelled };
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
  // Leader lines would pass for branches, and a key would outweigh the groups.
  if (scatter.groups || scatter.through) {
    reporter.notice(`${count} names would crowd the panels, so the points have no labels; see --labels`);
    return bestPanels(scatter, "none");
  }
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

/** A panel for each pair of axes, with markers by group or cluster. */
export async function drawOrdination(
  points: readonly CoordinatesRecord[],
  options: OrdinationFigureOptions = {},
  reporter = silentReporter,
): Promise<Drawing> {
  const [axes, categories] = [chosenAxes(points, options.axes), categoriesOf(points, options)];
  const scatter = { ...options, points, axes, categories, by: options.by ?? "taxon" };
  const { drawing, corner, unlabelled, labels } = await labelledPanels(scatter, reporter);
  if (unlabelled.size > 0) {
    reporter.warn(
      `in at least one panel there is no room to label ${counted(unlabelled.size, "point")} (${listed([...unlabelled])}); --labels none leaves all out`,
    );
  }
  const entries = legendEntries(categories, options.through !== undefined, options.colours);
  const legend = entries.length > 0 ? columnLegend(entries, 200) : new Drawing();
  const legendBox = drawing.placeCorner(legend, { x: corner.left, y: corner.top });
  if (labels !== "numbers") return drawing;
  const key = drawKey(scatter, corner.right - corner.left);
  const keyAt = { x: corner.left, y: legendBox.bottom + 10 };
  if (keyAt.y + key.height <= corner.bottom) drawing.placeCorner(key, keyAt);
  else drawing.placeBelow(drawKey(scatter, drawing.width), 12);
  return drawing;
}
