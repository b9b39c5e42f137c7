// Draws what says how long a tree's branches are: a scale bar, or an axis of ages.
import { ticks } from "d3-array";
import type { TreeNode } from "../../model/tree.js";
import { type Drawing, HAIRLINE, type Stroke } from "../canvas/drawing.js";
import { BODY, formatTicks, type TextStyle } from "../canvas/text.js";
import { type AgeAxis, drawTimeStrip, timeStripHeight } from "../geological-time.js";
import { scaleOf } from "./shape.js";

/** What ties a tree whose branch lengths are times to the calendar. */
export interface TreeAges {
  rootAge: number;
  /** The first and last appearances of tips. */
  ranges?: ReadonlyMap<TreeNode, { fad: number; lad: number }>;
  /** Ages are in millions of years: show the geological periods. Default: true. */
  periods?: boolean;
}

export const BRANCH: Stroke = { colour: "#000", width: 0.8 };

/** Fits the tree, whose greatest depth is `span`, and its ranges into `width`. The root is at x = 0. */
export function ageAxisOf({ rootAge, ranges }: TreeAges, span: number, width: number): AgeAxis {
  let [oldest, youngest] = [rootAge, rootAge - span];
  for (const { fad, lad } of ranges?.values() ?? [])
    [oldest, youngest] = [Math.max(oldest, fad), Math.min(youngest, lad)];
  // Rounded branch lengths leave living tips a hair away from the present.
  if (Math.abs(youngest) < span * 1e-4) youngest = 0;
  return { oldest, youngest, xOf: (age) => ((rootAge - age) / (oldest - youngest)) * width };
}

export function drawAgeAxis(
  drawing: Drawing,
  axis: AgeAxis,
  top: number,
  title: string,
  periods: boolean,
): void {
  const { oldest, youngest, xOf } = axis;
  if (periods) drawTimeStrip(drawing, axis, top);
  const y = top + (periods ? timeStripHeight(axis) : 0);
  const centred: TextStyle = { ...BODY, anchor: "middle" };
  const [left, right] = [xOf(oldest), xOf(youngest)];
  const ages = ticks(youngest, oldest, (right - left) / 60);
  drawing.line({ x: left, y }, { x: right, y }, HAIRLINE);
  formatTicks(ages).forEach((label, index) => {
    const x = xOf(ages[index]);
    drawing.line({ x, y }, { x, y: y + 3 }, HAIRLINE);
    drawing.text(label, { x, y: y + 9 }, centred);
  });
  drawing.text(title, { x: (left + right) / 2, y: y + 21 }, centred);
}

/** `span`, the tree's greatest depth, takes up `width`. */
export function drawScaleBar(drawing: Drawing, span: number, width: number, unit: string | undefined): void {
  const { length, caption } = scaleOf(span, unit);
  const end = { x: (length / span) * width, y: drawing.bounds.bottom + 10 };
  drawing.line({ x: 0, y: end.y }, end, BRANCH);
  drawing.text(caption, { x: end.x + 5, y: end.y }, BODY);
}
