// Draws the members of each cluster.
import { groups, mean } from "d3-array";
import { counted } from "../model/wording.js";
import type { ClusterRecord } from "../stream/records/index.js";
import { padded } from "./canvas/box.js";
import { inGrid } from "./canvas/chart.js";
import { Drawing, HAIRLINE, strokeAttributes, textBox } from "./canvas/drawing.js";
import { type ChartStyle, type Colours, chosenColour, drawMarker } from "./canvas/palette.js";
import { BODY, formatNumber, HEADING, textWidth } from "./canvas/text.js";
import { ROW_NOUNS, type RowKind, rowStyle } from "./row-names.js";

// In sizes of the text.
const ROW_HEIGHT = 1.5;
const INSET = 6;
const LEAST_WIDTH = 270;
// Enough for a heading.
const WIDTH_SIDE_BY_SIDE = 210;

interface Grid {
  columns: number;
  cell: number;
  by: RowKind;
  size: number;
  colours?: Colours;
}

function summaryOf(members: readonly ClusterRecord[], by: RowKind): string {
  const width = mean(members, (member) => member.width);
  const size = counted(members.length, ...ROW_NOUNS[by]);
  return width === undefined ? size : `${size}, mean silhouette width ${formatNumber(width, 2)}`;
}

function drawCluster(
  cluster: number,
  members: readonly ClusterRecord[],
  { columns, cell, by, size, colours }: Grid,
): Drawing {
  const panel = new Drawing();
  const colour = chosenColour(cluster - 1, colours);
  drawMarker(panel, cluster - 1, { x: 4, y: -9 }, 8, colours);
  const title = panel.text(`Cluster ${cluster}`, { x: 12, y: -9 }, HEADING);
  panel.text(summaryOf(members, by), { x: title.right + 8, y: -8.7 }, BODY);
  const bottom = Math.ceil(members.length / columns) * size * ROW_HEIGHT + INSET;
  const frame = { left: 0, top: 0, right: columns * cell + INSET, bottom };
  panel.rectangle(frame, { fill: colour, "fill-opacity": 0.12, stroke: colour, "stroke-width": 0.8 });
  members.forEach(({ name, medoid }, index) => {
    const isFlushRight = by === "character";
    const style = { ...rowStyle(name, by, size), anchor: isFlushRight ? "end" : "start" } as const;
    const at = {
      x: isFlushRight ? ((index % columns) + 1) * cell : (index % columns) * cell + INSET,
      y: INSET / 2 + (Math.floor(index / columns) + 0.5) * size * ROW_HEIGHT,
    };
    if (medoid)
      panel.rectangle(padded(textBox(name, at, style), 1.5), { ...strokeAttributes(HAIRLINE), fill: "#fff" });
    panel.text(name, at, style);
  });
  return panel;
}

/** A panel for each cluster, listing its members. */
export function drawClusters(
  records: readonly ClusterRecord[],
  by: RowKind,
  { colours, size = BODY.size, rows }: ChartStyle = {},
): Drawing {
  const widest = records.reduce(
    (most, { name }) => Math.max(most, textWidth(name, rowStyle(name, by, size))),
    0,
  );
  const cell = widest + size;
  const clusters = groups(records, (record) => record.cluster).sort(([a], [b]) => a - b);
  const isStacked = (rows ?? clusters.length) >= clusters.length;
  const width = isStacked
    ? Math.max(LEAST_WIDTH, Math.sqrt(records.length * cell * size * ROW_HEIGHT))
    : WIDTH_SIDE_BY_SIDE;
  const grid = { columns: Math.ceil(width / cell), cell, by, size, colours };
  const drawing = inGrid(
    clusters.map(([cluster, members]) => drawCluster(cluster, members, grid)),
    rows ?? clusters.length,
  );
  if (records.some((record) => record.medoid)) {
    drawing.text(
      "Boxed: the medoid, the most central member.",
      { x: 0, y: drawing.bounds.bottom + 11 },
      BODY,
    );
  }
  return drawing;
}
