// The labels of a scatter plot's points.
import { range } from "d3-array";
import type { Box, Point } from "./canvas/box.js";
import { boxAround, clamp } from "./canvas/box.js";
import type { Drawing } from "./canvas/drawing.js";
import { type Direction, type Label, LabelPlacer, LEADER } from "./canvas/labels.js";
import { type ChartStyle, drawMarker } from "./canvas/palette.js";
import { isNumber, type RowKind, rowStyle } from "./row-names.js";

export interface Spot {
  name: string;
  /** Absent if it has no label. */
  caption?: string;
  at: Point;
  category: number;
}

type HeapLabel = Label & { heap: Spot[] };

// Above or below, a long name would not show which point it belongs to.
const NAME_SIDES: Direction[] = [
  [1, 0],
  [-1, 0],
];
const NUMBER_SIDES: Direction[] = [...NAME_SIDES, [0, -1], [0, 1]];

// In marker widths: how near points must be to share a label. At the first, they hide each other.
const REACHES = [0.5, 1, 1.6];

/** The largest heaps come first, as they need the most room. */
function heapsOf(spots: readonly Spot[], reach: number): Spot[][] {
  const heaps: Spot[][] = [];
  for (const spot of spots) {
    const heap = heaps.find(([{ at }]) => Math.hypot(at.x - spot.at.x, at.y - spot.at.y) < reach);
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

function labelOf(heap: Spot[], by: RowKind, size: number, markerSize: number): HeapLabel {
  const captions = heap.map(({ caption }) => caption as string);
  return {
    heap,
    lines: captionLines(captions),
    style: rowStyle(captions[0], by, size),
    at: heap[0].at,
    radius: markerSize / 2,
    clearance: 1.5,
    sides: isNumber(captions[0]) ? NUMBER_SIDES : NAME_SIDES,
  };
}

function namesIn(labels: readonly HeapLabel[]): string[] {
  return labels.flatMap(({ heap }) => heap.map(({ name }) => name));
}

/**
 * Draws the markers and their labels, and returns the names of those whose labels found no room.
 * With `mayJoin`, near neighbours are joined by lines and share a label, if that is what it takes.
 */
export function drawSpots(
  drawing: Drawing,
  frame: Box,
  spots: readonly Spot[],
  by: RowKind,
  mayJoin: boolean,
  { colours, size }: ChartStyle,
): string[] {
  const markerSize = size ?? clamp(8 - Math.log10(spots.length) * 1.4, 3, 6);
  const placer = new LabelPlacer(drawing, frame);
  for (const { at } of spots) placer.avoidMark(boxAround(at, markerSize));
  const captioned = spots.filter(({ caption }) => caption !== undefined);
  const labelsAt = (reach: number): HeapLabel[] =>
    heapsOf(captioned, reach * markerSize).map((heap) =>
      labelOf(heap, by, spots.length > 40 ? 6 : 7, markerSize),
    );

  let plan = placer.plan(labelsAt(REACHES[0]));
  for (const reach of mayJoin ? REACHES.slice(1) : []) {
    if (plan.unplaced.length === 0) break;
    const joined = placer.plan(labelsAt(reach));
    if (namesIn(joined.unplaced).length < namesIn(plan.unplaced).length) plan = joined;
  }
  for (const { heap, at } of plan.placed)
    for (const other of heap.slice(1)) drawing.line(at, other.at, LEADER);
  for (const { at, category } of spots) drawMarker(drawing, category, at, markerSize, colours);
  plan.draw();
  return namesIn(plan.unplaced);
}
