import { type Box, BoxIndex, boxAround, clamp, contains, type Point, padded } from "./box.js";
import type { Drawing, Stroke } from "./drawing.js";
import { type TextStyle, widestText } from "./text.js";

const LEADER: Stroke = { colour: "#777", width: 0.3 };
const TEXT_CLEARANCE = 0.8;
const LEADER_STEP = 1.5;
const LEADER_LENGTHS = [5, 9, 14, 20, 27, 35, 45, 57];

/** A way from a point, with the longer of x and y equal to 1. */
export type Direction = readonly [x: number, y: number];

const SIDES: Direction[] = [
  [1, 0],
  [-1, 0],
  [0, -1],
  [0, 1],
  [1, -1],
  [1, 1],
  [-1, -1],
  [-1, 1],
];
const BETWEEN_SIDES = [0.4, -0.4].flatMap((slant): Direction[] => [
  [1, slant],
  [-1, slant],
  [slant, -1],
  [slant, 1],
]);
const ALL_WAYS = [...SIDES, ...BETWEEN_SIDES];

export interface Label {
  lines: readonly string[];
  style: TextStyle;
  /** What it names, and how far that reaches. */
  at: Point;
  radius: number;
  /** Where it may stand without a leader line, the best first. Default: any side. */
  sides?: readonly Direction[];
}

function centreBeside(at: Point, [x, y]: Direction, gap: number, width: number, height: number): Point {
  const reach = gap / Math.hypot(x, y);
  return { x: at.x + x * (reach + width / 2), y: at.y + y * (reach + height / 2) };
}

function pointsAlong(from: Point, to: Point, skipped: number): Point[] {
  const length = Math.hypot(to.x - from.x, to.y - from.y);
  const points: Point[] = [];
  for (let along = skipped; along < length; along += LEADER_STEP) {
    points.push({
      x: from.x + ((to.x - from.x) * along) / length,
      y: from.y + ((to.y - from.y) * along) / length,
    });
  }
  return points;
}

/** Sets labels where they cover nothing: beside their points if there is room, else at the end of a leader line. */
export class LabelPlacer {
  private readonly texts = new BoxIndex();
  private readonly marks = new BoxIndex();

  constructor(
    private readonly drawing: Drawing,
    private readonly frame?: Box,
  ) {}

  /** No label or leader line will cover it. */
  avoidText(box: Box): void {
    this.texts.add(padded(box, TEXT_CLEARANCE));
  }

  /** No label will cover it; a leader line may cross it. */
  avoidMark(box: Box): void {
    this.marks.add(box);
  }

  /** Draws the labels, and returns those for which there was no room. */
  place<Item extends Label>(labels: readonly Item[]): Item[] {
    let left = labels.filter((label) => !this.placeBeside(label));
    for (const length of LEADER_LENGTHS) left = left.filter((label) => !this.placeWithLeader(label, length));
    return left;
  }

  private freeBox({ lines, style, at }: Label, direction: Direction, gap: number): Box | undefined {
    const [width, height] = [widestText(lines, style), lines.length * style.size];
    const box = boxAround(centreBeside(at, direction, gap, width, height), width, height);
    const isInside = this.frame === undefined || contains(this.frame, padded(box, 1));
    return isInside && !this.texts.overlaps(box) && !this.marks.overlaps(box) ? box : undefined;
  }

  private write({ lines, style }: Label, box: Box): void {
    lines.forEach((line, index) => {
      this.drawing.text(line, { x: box.left, y: box.top + (index + 0.5) * style.size }, style);
    });
    this.avoidText(box);
  }

  private placeBeside(label: Label): boolean {
    for (const side of label.sides ?? SIDES) {
      const box = this.freeBox(label, side, (label.radius + 0.5) * Math.hypot(...side));
      if (box === undefined) continue;
      this.write(label, box);
      return true;
    }
    return false;
  }

  private placeWithLeader(label: Label, length: number): boolean {
    const { at, radius } = label;
    for (const direction of ALL_WAYS) {
      const box = this.freeBox(label, direction, radius + length);
      if (box === undefined) continue;
      const edge = padded(box, 0.5);
      const end = { x: clamp(at.x, edge.left, edge.right), y: clamp(at.y, edge.top, edge.bottom) };
      const points = pointsAlong(at, end, radius);
      if (points.some((point) => this.texts.overlaps(boxAround(point, 0.1)))) continue;
      for (const point of points) this.marks.add(boxAround(point, LEADER_STEP));
      this.drawing.line(points[0], end, LEADER);
      this.write(label, box);
      return true;
    }
    return false;
  }
}
