// Draws a figure's key.
import { ticks } from "d3-array";
import { Drawing, HAIRLINE, LINE_SPACING, type Stroke, strokeAttributes } from "./drawing.js";
import { type Colours, drawMarker, RAMP_STEPS, rampColour } from "./palette.js";
import { BODY, formatTicks, type TextStyle, textWidth } from "./text.js";

export interface LegendEntry {
  /** Centred on its origin. */
  sample: Drawing;
  label: string;
  /** In a row legend. */
  face?: TextStyle["face"];
}

const ORIGIN = { x: 0, y: 0 };
const ROW_HEIGHT = 12;
const SAMPLE_GAP = 4;
const ENTRY_GAP = 12;
const BAR_LENGTH = 128;
const BAR_THICKNESS = 8;

export function markerSample(category: number, size = 7, colours?: Colours): Drawing {
  const sample = new Drawing();
  drawMarker(sample, category, ORIGIN, size, colours);
  return sample;
}

export function lineSample(stroke: Stroke): Drawing {
  const sample = new Drawing();
  sample.line({ x: -7, y: 0 }, { x: 7, y: 0 }, stroke);
  return sample;
}

/** One entry under another, each wrapped to `width`. */
export function columnLegend(entries: readonly LegendEntry[], width: number): Drawing {
  const legend = new Drawing();
  const x = Math.max(...entries.map(({ sample }) => sample.bounds.right)) + SAMPLE_GAP;
  let y = 0;
  for (const { sample, label } of entries) {
    legend.place(sample, { x: 0, y });
    y = legend.paragraph(label, { x, y }, BODY, width - 2 * x) + ROW_HEIGHT - BODY.size * LINE_SPACING;
  }
  return legend;
}

/** Entries side by side, in as many rows as `width` makes necessary. */
export function rowLegend(entries: readonly LegendEntry[], width: number): Drawing {
  const legend = new Drawing();
  let [x, y] = [0, 0];
  for (const { sample, label, face } of entries) {
    const style = { ...BODY, face };
    const entryWidth = sample.width + SAMPLE_GAP + textWidth(label, style);
    if (x > 0 && x + entryWidth > width) [x, y] = [0, y + ROW_HEIGHT];
    legend.place(sample, { x: x - sample.bounds.left, y });
    legend.text(label, { x: x + sample.width + SAMPLE_GAP, y }, style);
    x += entryWidth + ENTRY_GAP;
  }
  return legend;
}

/** The ramp as a level bar whose middle line is y = 0, with its values beneath. */
export function colourBar(range: readonly [number, number]): Drawing {
  const bar = new Drawing();
  const [least, most] = range;
  const whole = { left: 0, top: -BAR_THICKNESS / 2, right: BAR_LENGTH, bottom: BAR_THICKNESS / 2 };
  for (let step = 0; step < RAMP_STEPS; step++) {
    // Each slice runs on under the later ones, so that no seam shows.
    const fill = rampColour(least + ((most - least) * step) / (RAMP_STEPS - 1), range);
    bar.rectangle({ ...whole, left: (BAR_LENGTH * step) / RAMP_STEPS }, { fill });
  }
  bar.rectangle(whole, strokeAttributes(HAIRLINE));
  const values = ticks(least, most, 4);
  let taken = Number.NEGATIVE_INFINITY;
  formatTicks(values).forEach((label, index) => {
    const x = most > least ? (BAR_LENGTH * (values[index] - least)) / (most - least) : BAR_LENGTH / 2;
    bar.line({ x, y: whole.bottom }, { x, y: whole.bottom + 2 }, HAIRLINE);
    if (x - textWidth(label, BODY) / 2 < taken) return;
    taken = bar.text(label, { x, y: whole.bottom + 8 }, { ...BODY, anchor: "middle" }).right + 3;
  });
  return bar;
}
