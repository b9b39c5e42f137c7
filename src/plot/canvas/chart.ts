// Draws a chart's axes and marks.
import type { Markish } from "@observablehq/plot";
import { type Box, type Point, union } from "./box.js";
import { Drawing, element, HAIRLINE, strokeAttributes } from "./drawing.js";
import { BODY, formatTicks, type TextStyle, widestText } from "./text.js";

export type PlotLibrary = typeof import("@observablehq/plot");

export interface Axis {
  title: string;
  range: readonly [number, number];
  /** In points. */
  length: number;
  ticks: number[];
  /** Of a level axis: the room between the frame and the ticks. */
  offset?: number;
}

export interface Chart {
  drawing: Drawing;
  frame: Box;
  pointAt(x: number, y: number): Point;
}

const TICK = { tickSize: 3, tickPadding: 2, label: null, fontVariant: "normal", strokeWidth: 0.5 };
const AXIS_TITLE: TextStyle = { size: 9, anchor: "middle" };

/** Axes and marks by Observable Plot. It guesses at margins, so it gets none: the text is measured here. */
export async function drawChart(x: Axis, y: Axis, marks: (plot: PlotLibrary) => Markish[]): Promise<Chart> {
  const [plot, { parseHTML }] = await Promise.all([import("@observablehq/plot"), import("linkedom/worker")]);
  const [across, up] = [formatTicks(x.ticks), formatTicks(y.ticks)];
  const svg = plot.plot({
    document: parseHTML("<html></html>").document,
    width: x.length,
    height: y.length,
    margin: 0,
    x: { type: "linear", domain: x.range },
    y: { type: "linear", domain: y.range },
    marks: [
      plot.axisX(x.ticks, { ...TICK, text: across, dy: x.offset }),
      plot.axisY(y.ticks, { ...TICK, text: up }),
      marks(plot),
    ],
  });
  svg.querySelector("style").remove();

  const frame = { left: 0, top: 0, right: x.length, bottom: y.length };
  const beyondTick = TICK.tickSize + TICK.tickPadding;
  const bounds = {
    left: -beyondTick - widestText(up, BODY),
    top: -BODY.size / 2,
    right: x.length + widestText(across, BODY) / 2,
    bottom: y.length + (x.offset ?? 0) + beyondTick + BODY.size,
  };
  const drawing = new Drawing();
  const inherited = { color: "#000", "font-size": BODY.size, "text-anchor": "middle" };
  drawing.add(element("g", inherited, svg.innerHTML), bounds);
  drawing.rectangle(frame, strokeAttributes(HAIRLINE));
  drawing.text(x.title, { x: x.length / 2, y: bounds.bottom + 8 }, AXIS_TITLE);
  if (y.title)
    drawing.text(y.title, { x: bounds.left - 9, y: y.length / 2 }, { ...AXIS_TITLE, vertical: true });
  const [scaleX, scaleY] = [svg.scale("x"), svg.scale("y")];
  return {
    drawing,
    frame,
    pointAt: (xValue, yValue) => ({ x: scaleX?.apply(xValue), y: scaleY?.apply(yValue) }),
  };
}

const PANEL_GAP = 12;

/** Panels row by row, with their origins in line. The first keeps its place. */
export function inGrid(panels: readonly Drawing[], rows: number): Drawing {
  const columns = Math.ceil(panels.length / rows);
  const grid = new Drawing();
  const xs = [0];
  const inColumn = (column: number): Box[] =>
    panels.filter((_, index) => index % columns === column).map(({ bounds }) => bounds);
  for (let column = 1; column < columns; column++) {
    const [before, own] = [column - 1, column].map((which) => inColumn(which).reduce(union));
    xs.push(xs[column - 1] + before.right + PANEL_GAP - own.left);
  }
  for (let first = 0; first < panels.length; first += columns) {
    const row = panels.slice(first, first + columns);
    const y =
      first === 0 ? 0 : grid.bounds.bottom + PANEL_GAP - Math.min(...row.map(({ bounds }) => bounds.top));
    for (const [column, panel] of row.entries()) grid.place(panel, { x: xs[column], y });
  }
  return grid;
}
