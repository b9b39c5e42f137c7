// Draws silhouette widths against the number of clusters.
import { nice, range, ticks } from "d3-array";
import type { SilhouetteRecord } from "../stream/records/index.js";
import { clamp } from "./canvas/box.js";
import { drawChart } from "./canvas/chart.js";
import type { Drawing } from "./canvas/drawing.js";
import { type ChartStyle, categoryColour, chosenColour, drawMarker, GREY } from "./canvas/palette.js";
import { BODY, formatNumber } from "./canvas/text.js";

// A diamond, in vermilion.
const CHOSEN_MARKER = 3;
const MOST_TICKS = 20;

/** Average silhouette width against the number of clusters, with the chosen number marked. */
export async function drawSilhouettes(
  records: readonly SilhouetteRecord[],
  { colours, size = 4.4 }: ChartStyle = {},
): Promise<Drawing> {
  const [colour, accent] = [chosenColour(0, colours), colours?.[1] ?? categoryColour(CHOSEN_MARKER)];
  const points = records.toSorted((a, b) => a.k - b.k);
  const chosen = points.filter((point) => point.chosen);
  const widths = points.map(({ width }) => width);
  const [first, last] = [points[0].k, points[points.length - 1].k];
  const every = [1, 2, 5, 10, 20, 50, 100].find((step) => (last - first) / step < MOST_TICKS) ?? 1000;
  const span = nice(Math.min(0, ...widths) * 1.08, Math.max(0.05, ...widths) * 1.08, 5);
  const { drawing, pointAt } = await drawChart(
    {
      title: "Number of clusters, k",
      range: [first - every / 2, last + every / 2],
      length: clamp(points.length * 22, 200, 420),
      ticks: range(every * Math.ceil(first / every), last + 1, every),
    },
    {
      title: "Average silhouette width",
      range: span,
      ticks: ticks(...span, 5),
      length: 150,
    },
    (plot) => [
      plot.ruleY([0], { stroke: GREY, strokeWidth: 0.5 }),
      plot.ruleX(chosen, {
        x: "k",
        stroke: accent,
        strokeWidth: 0.7,
        strokeDasharray: "3 2",
      }),
      plot.line(points, { x: "k", y: "width", stroke: colour, strokeWidth: size / 4.4 }),
      plot.dot(points, { x: "k", y: "width", fill: colour, r: size / 2 }),
    ],
  );
  for (const { k, width } of chosen.slice(0, 1)) {
    const at = pointAt(k, width);
    drawMarker(drawing, CHOSEN_MARKER, at, size + 5.6, new Array(CHOSEN_MARKER + 1).fill(accent));
    drawing.text(
      `chosen: k = ${k}, width ${formatNumber(width)}`,
      { x: at.x, y: -11 },
      { ...BODY, anchor: "middle" },
    );
  }
  return drawing;
}
