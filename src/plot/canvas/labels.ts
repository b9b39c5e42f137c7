// Places labels so that they do not overlap.
import { type Box, BoxIndex, boxAround, clamp, contains, type Point, padded } from "./box.js";
import type { Drawing, Stroke } from "./drawing.js";
import { type TextStyle, widestText } from "./text.js";

export const LEADER: Stroke = { colour: "#777", width: 0.35 };
const MOST_TRIES = 16;
const LEADER_STEP = 1.5;
const LEADER_LENGTHS = [5, 9, 14, 20, 27, 35, 45, 57, 72, 90];

/** A way from a point, with the longer of x and y equal to 1. */
export type Direction = readonly [x: number, y: number];

// Level ways come first.
const ALL_WAYS = Array.from({ length: 32 }, (_, step): Direction => {
  const [x, y] = [Math.cos((step * Math.PI) / 16), Math.sin((step * Math.PI) / 16)];
  const longer = Math.max(Math.abs(x), Math.abs(y));
  return [x / longer, y / longer];
}).sort((a, b) => Math.abs(a[1] / a[0]) - Math.abs(b[1] / b[0]));

export interface Label {
  lines: readonly string[];
  style: TextStyle;
  /** What it names, and how far that reaches. */
  at: Point;
  radius: number;
  /** How far it keeps from other marks, so as not to be read as theirs. */
  clearance?: number;
  /** Where it may stand without a leader line, the best first. */
  sides: readonly Direction[];
}

/** Wider than a space, so that two labels do not read as one. */
function aroundText({ left, top, right, bottom }: Box): Box {
  return { left: left - 2.2, top: top - 0.6, right: right + 2.2, bottom: bottom + 0.6 };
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

/** What is taken. Leader lines may cross marks, but not text. */
interface Obstacles {
  texts: BoxIndex;
  marks: BoxIndex;
}

interface Position {
  box: Box;
  leader?: Point[];
}

/** One try at placing every label, which leaves the fixed obstacles as they are. */
class Arrangement {
  readonly positions = new Map<Label, Position>();
  private readonly added: Obstacles = { texts: new BoxIndex(), marks: new BoxIndex() };

  constructor(
    private readonly fixed: Obstacles,
    private readonly frame: Box | undefined,
  ) {}

  /** Beside their points where there is room, then on ever longer leader lines. */
  add(labels: readonly Label[], lengths = LEADER_LENGTHS): void {
    let left = labels.filter((label) => !this.addBeside(label));
    for (const length of lengths) {
      // A line that crosses nothing is worth being a little longer.
      left = left.filter(
        (label) => ![length, length * 1.5].some((clear) => this.addWithLeader(label, clear, false)),
      );
      left = left.filter((label) => !this.addWithLeader(label, length, true));
    }
  }

  private meets(kind: keyof Obstacles, box: Box): boolean {
    return this.added[kind].overlaps(box) || this.fixed[kind].overlaps(box);
  }

  private freeBox(label: Label, width: number, direction: Direction, gap: number): Box | undefined {
    const { lines, style, at, clearance } = label;
    const height = lines.length * style.size;
    const box = boxAround(centreBeside(at, direction, gap, width, height), width, height);
    if (this.frame !== undefined && !contains(this.frame, padded(box, 1))) return undefined;
    if (this.meets("texts", box) || this.meets("marks", box)) return undefined;
    return clearance && this.fixed.marks.overlaps(padded(box, clearance), at) ? undefined : box;
  }

  private take(label: Label, position: Position): true {
    this.positions.set(label, position);
    this.added.texts.add(aroundText(position.box));
    for (const point of position.leader ?? []) this.added.marks.add(boxAround(point, LEADER_STEP));
    return true;
  }

  private addBeside(label: Label): boolean {
    const width = widestText(label.lines, label.style);
    for (const side of label.sides) {
      const box = this.freeBox(label, width, side, (label.radius + 0.5) * Math.hypot(...side));
      if (box !== undefined) return this.take(label, { box });
    }
    return false;
  }

  private addWithLeader(label: Label, length: number, mayCrossMarks: boolean): boolean {
    const { at, radius } = label;
    const width = widestText(label.lines, label.style);
    for (const direction of ALL_WAYS) {
      const box = this.freeBox(label, width, direction, radius + length);
      if (box === undefined) continue;
      const edge = padded(box, 0.5);
      const end = { x: clamp(at.x, edge.left, edge.right), y: clamp(at.y, edge.top, edge.bottom) };
      const leader = [...pointsAlong(at, end, radius), end];
      const isBlocked = leader.some((point) => {
        const dot = boxAround(point, 0.1);
        return this.meets("texts", dot) || (!mayCrossMarks && this.fixed.marks.overlaps(dot, at));
      });
      if (!isBlocked) return this.take(label, { box, leader });
    }
    return false;
  }
}

export interface LabelPlan<Item> {
  placed: Item[];
  /** There is no room for these. */
  unplaced: Item[];
  draw(): void;
}

/** Sets labels where they cover nothing. */
export class LabelPlacer {
  private readonly fixed: Obstacles = { texts: new BoxIndex(), marks: new BoxIndex() };

  constructor(
    private readonly drawing: Drawing,
    private readonly frame?: Box,
  ) {}

  /** No label or leader line will cover it. */
  avoidText(box: Box): void {
    this.fixed.texts.add(aroundText(box));
  }

  /** No label will cover it; a leader line may cross it. */
  avoidMark(box: Box): void {
    this.fixed.marks.add(box);
  }

  plan<Item extends Label>(labels: readonly Item[]): LabelPlan<Item> {
    const positions = this.bestPositions(labels);
    return {
      placed: labels.filter((label) => positions.has(label)),
      unplaced: labels.filter((label) => !positions.has(label)),
      draw: () => this.draw(positions),
    };
  }

  private draw(positions: Map<Label, Position>): void {
    for (const [{ lines, style }, { box, leader }] of positions) {
      if (leader) this.drawing.line(leader[0], leader[leader.length - 1], LEADER);
      for (const [index, line] of lines.entries()) {
        this.drawing.text(line, { x: box.left, y: box.top + (index + 0.5) * style.size }, style);
      }
    }
  }

  /** Labels that their neighbours shut in go first at the next try, and ever further out, where they bar fewer ways. */
  private bestPositions(labels: readonly Label[]): Map<Label, Position> {
    let best = new Map<Label, Position>();
    const urgent = new Set<Label>();
    for (let tries = 0; tries < MOST_TRIES && best.size < labels.length; tries++) {
      const arrangement = new Arrangement(this.fixed, this.frame);
      arrangement.add([...urgent].reverse(), LEADER_LENGTHS.slice(Math.floor(tries / 2)));
      arrangement.add(labels.filter((label) => !urgent.has(label)));
      if (arrangement.positions.size > best.size) best = arrangement.positions;
      const shutOut = labels.filter((label) => !arrangement.positions.has(label));
      // So crowded that no order will do.
      if (shutOut.length > 5 + labels.length / 10) break;
      for (const label of shutOut) urgent.add(label);
    }
    return best;
  }
}
