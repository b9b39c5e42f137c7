// Draws disparity through time, or by group.
import { groups, max, min, nice, ticks } from "d3-array";
import { DataError } from "../model/errors.js";
import { type Reporter, silentReporter } from "../model/reporter.js";
import { counted, listed } from "../model/wording.js";
import type { DisparityRecord, PermanovaRecord } from "../stream/records/index.js";
import type { Point } from "./canvas/box.js";
import { type Axis, drawChart, inGrid } from "./canvas/chart.js";
import { Drawing } from "./canvas/drawing.js";
import { columnLegend, type LegendEntry, markerSample } from "./canvas/legend.js";
import { type ChartStyle, chosenColour, drawMarker } from "./canvas/palette.js";
import { BODY, formatNumber, widestText } from "./canvas/text.js";
import { drawTimeBands, drawTimeStrip, timeStripHeight } from "./geological-time.js";

export interface DisparityFigureOptions extends ChartStyle {
  /** Ages are in millions of years: show the geological periods. Default: true. */
  periods?: boolean;
  /** The number of datasets that the records pool. */
  replicates?: number;
  /** The test of all the groups. */
  permanova?: PermanovaRecord;
  /** The groups in the order of their colours. Default: as they come. */
  groupOrder?: readonly string[];
}

const METRIC_NAMES = new Map([
  ["centroid-distance", "Mean distance to the centroid"],
  ["pairwise-distance", "Mean pairwise distance"],
]);
const TIME_PANEL = { width: 380, height: 160 };
const GROUP_WIDTH = 300;
const GROUP_ROW = 18;
const BAND_OPACITY = 0.2;

function metricName(metric: string): string {
  return (
    METRIC_NAMES.get(metric) ?? metric.replaceAll("-", " ").replace(/^./, (first) => first.toUpperCase())
  );
}

/** Rarefied subsets are to be compared at their common size, where the observed value does not belong. */
function centreOf({ value, median, rarefied }: DisparityRecord): number | undefined {
  return (rarefied === undefined ? value : median) ?? undefined;
}

function intervalOf({ lower, upper }: DisparityRecord): [number, number] | undefined {
  return typeof lower === "number" && typeof upper === "number" ? [lower, upper] : undefined;
}

/** Resampling repeats points and so shrinks most metrics: the median shows by how much. */
function shiftedMedian({ median, value, rarefied }: DisparityRecord): number | undefined {
  return rarefied === undefined && median !== value ? (median ?? undefined) : undefined;
}

function valueAxis(subsets: readonly DisparityRecord[], length: number): Axis {
  const values = subsets.flatMap((subset) => [centreOf(subset) ?? [], intervalOf(subset) ?? []].flat());
  const [least, most] = [min(values) ?? 0, max(values) ?? 1];
  const margin = (most - least || Math.abs(most) || 1) * 0.06;
  const range = nice(least >= 0 ? Math.max(0, least - margin) : least - margin, most + margin, 8);
  return { title: metricName(subsets[0].metric), range, ticks: ticks(...range, 5), length };
}

/** The stretches between the subsets that could not be measured. */
function unbrokenRuns(
  series: readonly DisparityRecord[],
  isKnown: (subset: DisparityRecord) => boolean,
): DisparityRecord[][] {
  const runs: DisparityRecord[][] = [[]];
  for (const subset of series) {
    if (isKnown(subset)) runs[runs.length - 1].push(subset);
    else runs.push([]);
  }
  return runs.filter((run) => run.length > 0);
}

function seriesName(subset: DisparityRecord): string {
  return subset.grouped ? subset.group : "";
}

async function timePanel(
  subsets: DisparityRecord[],
  names: string[],
  options: DisparityFigureOptions,
): Promise<Drawing> {
  const { colours, size = 4.5, periods = true } = options;
  const ends = subsets.flatMap(({ age, from, to }) => [from ?? age, to ?? age] as number[]);
  const [first, last] = [max(ends) as number, min(ends) as number];
  const margin = subsets[0].from === undefined ? (first - last || 1) * 0.02 : 0;
  const [oldest, youngest] = [first + margin, last < 0 ? last - margin : Math.max(0, last - margin)];
  const { width, height } = TIME_PANEL;
  const ages = { oldest, youngest, xOf: (age: number) => ((oldest - age) / (oldest - youngest)) * width };
  const x: Axis = {
    title: periods ? "Age (Ma)" : "Age",
    range: [oldest, youngest],
    ticks: ticks(youngest, oldest, 7),
    length: width,
    offset: periods ? timeStripHeight(ages) : 0,
  };
  const { drawing, frame, pointAt } = await drawChart(x, valueAxis(subsets, height), () => []);
  const panel = new Drawing();
  if (periods) drawTimeBands(panel, ages, frame);
  if (periods) drawTimeStrip(panel, ages, frame.bottom);
  panel.place(drawing, { x: 0, y: 0 });
  const allSeries = groups(subsets, seriesName).map(([name, series]) => ({
    category: names.indexOf(name),
    series: series.toSorted((a, b) => (b.age as number) - (a.age as number)),
  }));
  for (const { category, series } of allSeries) {
    const look = { fill: chosenColour(category, colours), "fill-opacity": BAND_OPACITY };
    for (const run of unbrokenRuns(series, (subset) => intervalOf(subset) !== undefined)) {
      const [lower, upper] = [0, 1].map((end) =>
        run.map((subset) => pointAt(subset.age as number, intervalOf(subset)?.[end] as number)),
      );
      const [{ x, y: bottom }, { y: top }] = [lower[0], upper[0]];
      if (run.length === 1) panel.rectangle({ left: x - 2, top, right: x + 2, bottom }, look);
      else panel.polygon([...upper, ...lower.reverse()], look);
      if (!run.some((subset) => shiftedMedian(subset) !== undefined)) continue;
      const medians = run.map((subset) => pointAt(subset.age as number, subset.median as number));
      for (const [index, to] of medians.slice(1).entries())
        panel.line(medians[index], to, { colour: look.fill, width: 0.6, dashes: "2 2" });
    }
  }
  for (const { category, series } of allSeries) {
    for (const run of unbrokenRuns(series, (subset) => centreOf(subset) !== undefined)) {
      const points = run.map((subset) => pointAt(subset.age as number, centreOf(subset) as number));
      for (const [index, to] of points.slice(1).entries())
        panel.line(points[index], to, { colour: chosenColour(category, colours), width: 1.1 });
      if (series.length <= width / size || run.length === 1)
        for (const at of points) drawMarker(panel, category, at, size, colours);
    }
  }
  return panel;
}

async function groupPanel(
  subsets: DisparityRecord[],
  names: string[],
  options: DisparityFigureOptions,
): Promise<Drawing> {
  const { colours, size = 7 } = options;
  const rows: Axis = {
    title: "",
    range: [subsets.length - 0.4, -0.6],
    ticks: [],
    length: (subsets.length + 0.2) * GROUP_ROW,
  };
  const { drawing, frame, pointAt } = await drawChart(valueAxis(subsets, GROUP_WIDTH), rows, () => []);
  const sizes = subsets.map((subset) => `n = ${subset.size}`);
  subsets.forEach((subset, row) => {
    const [category, centre, interval] = [names.indexOf(subset.group), centreOf(subset), intervalOf(subset)];
    const at = (value: number): Point => pointAt(value, row);
    const { y } = at(0);
    drawing.text(subset.group, { x: -5, y }, { ...BODY, anchor: "end" });
    drawing.text(
      sizes[row],
      { x: frame.right + 5 + widestText(sizes, BODY), y },
      { ...BODY, anchor: "end", colour: "#555" },
    );
    if (interval)
      drawing.line(at(interval[0]), at(interval[1]), { colour: chosenColour(category, colours), width: 1.4 });
    if (centre === undefined) drawing.text("too few to measure", { x: 6, y }, { ...BODY, colour: "#777" });
    else drawMarker(drawing, category, at(centre), size, colours);
  });
  return drawing;
}

function caption(
  subsets: readonly DisparityRecord[],
  isTimed: boolean,
  { replicates = 1, permanova }: DisparityFigureOptions,
): string {
  const sizes = [...new Set(subsets.flatMap(({ rarefied }) => rarefied ?? []))];
  const centre =
    sizes.length > 0
      ? `the median, rarefied to ${listed(sizes)} points`
      : replicates > 1
        ? "the median of the observed values"
        : "the observed value";
  const sentences = [`${isTimed ? "Line" : "Marker"}: ${centre}.`];
  if (subsets.some(intervalOf)) sentences.push(`${isTimed ? "Band" : "Bar"}: the 95% interval.`);
  if (isTimed && subsets.some((subset) => shiftedMedian(subset) !== undefined))
    sentences.push("Dashed: the bootstrap median.");
  if (replicates > 1) sentences.push(`Pooled over ${replicates} replicates.`);
  if (!isTimed && typeof permanova?.f === "number" && permanova.r2 !== null && replicates === 1) {
    const p = permanova.p === null ? "" : `, p = ${formatNumber(permanova.p, 2)}`;
    sentences.push(`PERMANOVA: F = ${formatNumber(permanova.f)}, R² = ${formatNumber(permanova.r2, 2)}${p}.`);
  }
  return sentences.join(" ");
}

/** A panel for each metric: a curve and its band if the subsets have ages, else a row for each group. */
export async function drawDisparity(
  records: readonly DisparityRecord[],
  options: DisparityFigureOptions = {},
  reporter: Reporter = silentReporter,
): Promise<Drawing> {
  const isTimed = records.some(({ age }) => age !== undefined);
  const subsets = records.filter(({ age }) => !isTimed || age !== undefined);
  const unmeasured = subsets.filter((subset) => centreOf(subset) === undefined).length;
  if (unmeasured === subsets.length)
    throw new DataError(
      "no subset is large enough to measure, so there is no disparity to draw: use fewer groups, bins or slices",
    );
  if (isTimed && unmeasured > 0)
    reporter.notice(`the curves have gaps for ${counted(unmeasured, "value")} that could not be measured`);
  const present = [...new Set(subsets.map(isTimed ? seriesName : ({ group }) => group))];
  const names = present.includes("") ? present : [...new Set([...(options.groupOrder ?? []), ...present])];
  const panels: Drawing[] = [];
  for (const [, ofMetric] of groups(subsets, ({ metric }) => metric))
    panels.push(await (isTimed ? timePanel : groupPanel)(ofMetric, names, options));
  const figure = inGrid(panels, options.rows ?? panels.length);
  if (isTimed && present.some(Boolean)) {
    const entries = present.map(
      (name): LegendEntry => ({
        sample: markerSample(names.indexOf(name), 7, options.colours),
        label: name || "all",
      }),
    );
    figure.placeCorner(columnLegend(entries, 160), { x: figure.bounds.right + 6, y: 0 });
  }
  const note = new Drawing();
  note.paragraph(
    caption(subsets, isTimed, options),
    { x: 0, y: 0 },
    { size: 7, colour: "#444" },
    figure.bounds.right,
  );
  figure.placeBelow(note, 7, 0);
  return figure;
}
