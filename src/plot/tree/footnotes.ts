// Draws the keys beneath a tree.

import type { TreeNode } from "../../model/tree.js";
import { boxAround } from "../canvas/box.js";
import { Drawing } from "../canvas/drawing.js";
import { rowLegend } from "../canvas/legend.js";
import { BODY } from "../canvas/text.js";
import { type BranchMark, markKeys } from "./branch-marks.js";
import type { TreeAges } from "./scale.js";
import type { TreeShape, TreeShapeOptions } from "./shape.js";

export const RANGE_LOOK = { fill: "#1d3557", "fill-opacity": 0.6 };

interface Explained extends Pick<TreeShapeOptions, "nodeValues"> {
  ages?: TreeAges;
  marks?: ReadonlyMap<TreeNode, readonly BranchMark[]>;
}

/** Explains only what is drawn. */
export function drawFootnotes(
  drawing: Drawing,
  { nodeValues, ages, marks }: Explained,
  shape: TreeShape,
): void {
  const width = Math.max(260, drawing.width);
  const notes: Drawing[] = [];
  if (nodeValues && shape.labels.size > 0) {
    notes.push(new Drawing());
    notes[0].paragraph(nodeValues.key, { x: 0, y: 0 }, BODY, width);
  }
  if (shape.depths && shape.nodes.some((node) => ages?.ranges?.has(node))) {
    const sample = new Drawing();
    sample.rectangle(boxAround({ x: 0, y: 0 }, 14, 3.5), RANGE_LOOK);
    notes.push(rowLegend([{ sample, label: "range, from first to last appearance" }], width));
  }
  notes.push(
    ...markKeys(
      shape.nodes.flatMap((node) => marks?.get(node) ?? []),
      width,
    ),
  );
  for (const note of notes) drawing.placeBelow(note, 8);
}
