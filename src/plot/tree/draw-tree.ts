// Draws a tree.
import { ticks } from "d3-array";
import { type Cell, GAP } from "../../model/cells.js";
import { type Reporter, silentReporter } from "../../model/reporter.js";
import { isTip, parentsOf, type TreeNode } from "../../model/tree.js";
import { counted, listed } from "../../model/wording.js";
import { clamp, type Point } from "../canvas/box.js";
import { Drawing, HAIRLINE, type Stroke } from "../canvas/drawing.js";
import { type Direction, type Label, LabelPlacer } from "../canvas/labels.js";
import { BODY, formatTicks, type TextStyle, textWidth } from "../canvas/text.js";
import type { CharacterMap } from "./character-map.js";
import { scaleOf, shapeOf, type TreeShape, type TreeShapeOptions } from "./shape.js";
import { fossilRing, type StateKey, stateKey } from "./state-key.js";

export interface TreeOptions extends TreeShapeOptions {
  /** Colours the tree. */
  map?: CharacterMap;
  /** Branch lengths are times: draw an axis of ages in place of a scale bar. */
  dated?: boolean;
}

const BRANCH: Stroke = { colour: "#000", width: 0.8 };
const ROOT_STUB = 8;
const NAME_GAP = 3;
// Tried in turn until every label has room.
const STRETCHES = [1.3, 1.8];
const SUPPORT_SIDES: Direction[] = [
  [-1, -1],
  [-1, 1],
  [1, 0],
];
const FOSSIL_SIDES: Direction[] = [
  [0, -1],
  [0, 1],
  [1, -1],
  [-1, -1],
  [1, 1],
  [-1, 1],
];

/** Type shrinks, and the tree widens, as tips are added. */
function sizesFor(tips: number): { name: number; row: number; width: number } {
  const crowding = clamp(Math.log(tips / 25) / Math.log(6), 0, 1);
  return { name: 9 - Math.round(crowding * 4) / 2, row: 13 - crowding * 4.5, width: 240 + crowding * 200 };
}

class TreePainter {
  readonly drawing = new Drawing();
  private readonly placer = new LabelPlacer(this.drawing);
  private readonly shape: TreeShape;
  private readonly parents: Map<TreeNode, TreeNode>;
  private readonly sizes: ReturnType<typeof sizesFor>;
  private readonly small: TextStyle;
  private readonly key: StateKey | undefined;
  private readonly points = new Map<TreeNode, Point>();
  private readonly labels: Label[] = [];

  constructor(
    root: TreeNode,
    private readonly options: TreeOptions,
    stretch: number,
  ) {
    this.shape = shapeOf(root, options);
    this.parents = parentsOf(root);
    const { name, row, width } = sizesFor(this.shape.nodes.filter(isTip).length);
    // What stands on or beside branches of a fixed length needs room.
    const isLaden =
      options.map?.events !== undefined || (this.shape.depths !== undefined && this.shape.labels.size > 0);
    this.sizes = {
      name,
      row: (row + (isLaden ? 2 : 0)) * Math.sqrt(stretch),
      width: (width + (isLaden ? 80 : 0)) * stretch,
    };
    this.small = { size: Math.max(6, this.sizes.name - 2) };
    this.key = options.map && stateKey(options.map, this.sizes.name - 1);
  }

  /** Returns the labels for which there was no room. */
  paint(): Label[] {
    this.locateNodes();
    for (const node of this.shape.nodes) this.drawBranch(node);
    this.drawTips();
    for (const node of this.shape.nodes) this.markNode(node);
    const { unplaced, draw } = this.placer.plan(this.labels);
    draw();
    if (this.shape.depths) this.drawScale();
    if (this.key) this.drawing.placeAbove(this.key.legend(Math.max(260, this.drawing.width)), 10);
    return unplaced;
  }

  private childrenOf(node: TreeNode): TreeNode[] {
    return this.shape.children.get(node) as TreeNode[];
  }

  private pointOf(node: TreeNode): Point {
    return this.points.get(node) as Point;
  }

  private stateOf(node: TreeNode | undefined): Cell | undefined {
    return node && this.options.map?.states.get(node);
  }

  private strokeOf(state: Cell | undefined): Stroke {
    return this.key?.stroke(state) ?? BRANCH;
  }

  /** An inner node shows its states where they are not its parent's, unless a change on the branch says so. */
  private nodeBadge(node: TreeNode): Drawing | undefined {
    const state = this.stateOf(node);
    const parent = this.parents.get(node);
    if (state === undefined || state === GAP || isTip(node) || state === this.stateOf(parent))
      return undefined;
    return parent && this.options.map?.events?.get(node)?.length ? undefined : this.key?.badge(state);
  }

  /** In a cladogram, a branch is as long as what it carries. */
  private leastLength(node: TreeNode): number {
    const label = this.shape.labels.get(node);
    const badge = this.nodeBadge(node);
    return (label ? textWidth(label, this.small) + 5 : 0) + (badge ? badge.width + 2 : 0);
  }

  private cladogramStep(): number {
    const heights = new Map<TreeNode, number>();
    for (const node of this.shape.nodes.toReversed()) {
      heights.set(
        node,
        node.children.reduce((most, child) => Math.max(most, 1 + (heights.get(child) as number)), 0),
      );
    }
    return clamp(this.sizes.width / (heights.get(this.shape.nodes[0]) as number), 4, 20);
  }

  private locateNodes(): void {
    const { nodes, depths, span } = this.shape;
    const step = this.cladogramStep();
    const rows = new Map(nodes.filter(isTip).map((tip, row) => [tip, row]));
    for (const node of nodes.toReversed()) {
      const children = this.childrenOf(node);
      const y = isTip(node)
        ? (rows.get(node) as number) * this.sizes.row
        : (this.pointOf(children[0]).y + this.pointOf(children[children.length - 1]).y) / 2;
      const x = depths
        ? ((depths.get(node) as number) / span) * this.sizes.width
        : children.reduce(
            (least, child) =>
              Math.min(least, this.pointOf(child).x - Math.max(step, this.leastLength(child))),
            0,
          );
      this.points.set(node, { x, y });
    }
  }

  /** The point at a share of the way along the branch that leads to `node`. */
  private along(node: TreeNode, share: number): Point {
    const { x, y } = this.pointOf(node);
    const parent = this.parents.get(node);
    const start = parent ? this.pointOf(parent).x : x - Math.max(ROOT_STUB, this.leastLength(node));
    return { x: start + (x - start) * share, y };
  }

  private drawLine(from: Point, to: Point, state: Cell | undefined): void {
    this.placer.avoidMark(this.drawing.line(from, to, this.strokeOf(state)));
  }

  private drawBranch(node: TreeNode): void {
    const events = this.options.map?.events?.get(node);
    const isDiscrete = this.options.map?.character.kind === "discrete";
    let state = this.stateOf(events && isDiscrete ? (this.parents.get(node) ?? node) : node);
    let from = this.along(node, 0);
    for (const event of events ?? []) {
      if (event.fossil !== undefined) continue;
      this.drawLine(from, this.along(node, event.position), state);
      [from, state] = [this.along(node, event.position), event.state];
    }
    const end = this.pointOf(node);
    if (end.x > from.x) this.drawLine(from, end, state);
    const ys = this.childrenOf(node).map((child) => this.pointOf(child).y);
    if (ys.length > 1)
      this.drawLine({ x: end.x, y: ys[0] }, { x: end.x, y: ys[ys.length - 1] }, this.stateOf(node));
  }

  private drawTips(): void {
    const tips = this.shape.nodes.filter(isTip);
    const badges = tips.map((tip) => this.key?.badge(this.stateOf(tip) as Cell));
    const widest = badges.reduce((most, badge) => Math.max(most, badge?.width ?? 0), 0);
    const gap = this.options.map?.events ? this.sizes.name * 0.75 : NAME_GAP;
    tips.forEach((tip, index) => {
      const badge = badges[index];
      let { x, y } = this.pointOf(tip);
      x += gap;
      if (badge) {
        this.placer.avoidText(this.drawing.place(badge, { x: x + badge.width / 2, y }));
        x += (this.shape.depths ? badge.width : widest) + NAME_GAP;
      }
      this.placer.avoidText(
        this.drawing.text(tip.name ?? "", { x, y }, { size: this.sizes.name, face: "taxon" }),
      );
    });
  }

  private markNode(node: TreeNode): void {
    const markerSize = this.sizes.name - 1;
    for (const { position, state, fossil } of this.options.map?.events?.get(node) ?? []) {
      const at = this.along(node, position);
      if (fossil !== undefined) {
        const ring = fossilRing(markerSize);
        this.placer.avoidMark(this.drawing.place(ring, at));
        this.labels.push({
          lines: [fossil],
          style: { ...this.small, face: "taxon" },
          at,
          radius: ring.width / 2,
          sides: FOSSIL_SIDES,
        });
      }
      this.placer.avoidMark(this.drawing.place((this.key as StateKey).badge(state), at));
    }
    let at = this.pointOf(node);
    const badge = this.nodeBadge(node);
    if (badge) {
      const box = this.drawing.place(badge, { x: at.x - (badge.width - markerSize) / 2, y: at.y });
      this.placer.avoidMark(box);
      at = { x: box.left, y: at.y };
    }
    const text = this.shape.labels.get(node);
    if (text) this.labels.push({ lines: [text], style: this.small, at, radius: 1, sides: SUPPORT_SIDES });
  }

  private drawScale(): void {
    const { span } = this.shape;
    const { width } = this.sizes;
    const y = this.drawing.bounds.bottom + 10;
    if (!this.options.dated) {
      const { length, caption } = scaleOf(span, this.options.unit);
      const end = { x: (length / span) * width, y };
      this.drawing.line({ x: 0, y }, end, BRANCH);
      this.drawing.text(caption, { x: end.x + 5, y }, BODY);
      return;
    }
    const centred: TextStyle = { ...BODY, anchor: "middle" };
    const ages = ticks(0, span, width / 60);
    this.drawing.line({ x: 0, y }, { x: width, y }, HAIRLINE);
    formatTicks(ages).forEach((label, index) => {
      const x = width * (1 - ages[index] / span);
      this.drawing.line({ x, y }, { x, y: y + 3 }, HAIRLINE);
      this.drawing.text(label, { x, y: y + 9 }, centred);
    });
    this.drawing.text("Time before the youngest tip", { x: width / 2, y: y + 21 }, centred);
  }
}

/** A cladogram or phylogram, with its support values and, if there is a `map`, a character's states. */
export function drawTree(
  root: TreeNode,
  options: TreeOptions = {},
  reporter: Reporter = silentReporter,
): Drawing {
  let painter = new TreePainter(root, options, 1);
  let unplaced = painter.paint();
  for (const stretch of STRETCHES) {
    if (unplaced.length === 0) break;
    painter = new TreePainter(root, options, stretch);
    unplaced = painter.paint();
  }
  if (unplaced.length > 0) {
    const texts = listed(unplaced.map(({ lines }) => lines[0]));
    const remedy = options.map?.events ? "" : "; --layout cladogram spreads the nodes out";
    reporter.warn(`no room for ${counted(unplaced.length, "label")} (${texts})${remedy}`);
  }
  return painter.drawing;
}
