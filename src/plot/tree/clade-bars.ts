// Draws the bars that name clades, beside a tree's tips.
import { type TreeNode, tipsOf } from "../../model/tree.js";
import type { Drawing } from "../canvas/drawing.js";
import { displayName, type TextStyle, textWidth } from "../canvas/text.js";
import type { Band } from "./layout.js";

/** Tips that go by one name. They need not be a clade. */
export interface NamedGroup {
  name: string;
  tips: ReadonlySet<TreeNode>;
}

interface Bar extends Band {
  name: string;
  /** Bars that hold others stand further out. */
  level: number;
}

const BAR_WIDTH = 1.6;
const GAP = 3;
// Between the ends of neighbouring bars.
const INSET = 1.5;

/** A bar for each unbroken run of a group's rows. */
function barsOf(groups: readonly NamedGroup[], rows: ReadonlyMap<TreeNode, Band>): Bar[] {
  const held = [...rows].map(([node, band]) => ({ tips: tipsOf(node), band }));
  const bars: Bar[] = [];
  for (const { name, tips } of groups) {
    let open: Bar | undefined;
    for (const row of held) {
      if (!row.tips.every((tip) => tips.has(tip))) open = undefined;
      else if (open) open.bottom = row.band.bottom - INSET;
      else {
        open = {
          name: displayName(name),
          top: row.band.top + INSET,
          bottom: row.band.bottom - INSET,
          level: 0,
        };
        bars.push(open);
      }
    }
  }
  bars.sort((a, b) => a.bottom - a.top - (b.bottom - b.top));
  bars.forEach((bar, index) => {
    for (const inner of bars.slice(0, index)) {
      if (inner.top < bar.bottom && bar.top < inner.bottom) bar.level = Math.max(bar.level, inner.level + 1);
    }
  });
  return bars;
}

/** `rows` are the tips and folded clades, from the top. Names run along their bars where all of a level fit there. */
export function drawCladeBars(
  drawing: Drawing,
  groups: readonly NamedGroup[],
  rows: ReadonlyMap<TreeNode, Band>,
  size: number,
): void {
  const bars = barsOf(groups, rows);
  for (let level = 0; bars.some((bar) => bar.level === level); level++) {
    const column = bars.filter((bar) => bar.level === level);
    const left = drawing.bounds.right + 2 * GAP;
    const x = left + BAR_WIDTH + GAP;
    const vertical = column.every(({ name, top, bottom }) => textWidth(name, { size }) <= bottom - top);
    const style: TextStyle = vertical ? { size, vertical, anchor: "middle" } : { size };
    for (const { name, top, bottom } of column) {
      drawing.rectangle({ left, top, right: left + BAR_WIDTH, bottom }, { fill: "#444" });
      drawing.text(name, { x: vertical ? x + size / 2 : x, y: (top + bottom) / 2 }, style);
    }
  }
}
