// Draws a tree.
import { type Cell, GAP } from "../../model/cells.js";
import { type Reporter, silentReporter } from "../../model/reporter.js";
import { isTip, numberNodes, parentsOf, type TreeNode, tipsOf } from "../../model/tree.js";
import { counted, listed } from "../../model/wording.js";
import { boxAround, clamp, type Point } from "../canvas/box.js";
import { type Attributes, Drawing, element, type Stroke, strokeAttributes } from "../canvas/drawing.js";
import { type Direction, type Label, LabelPlacer } from "../canvas/labels.js";
import { displayName, type TextStyle, textWidth, visible } from "../canvas/text.js";
import { type AgeAxis, drawTimeBands } from "../geological-time.js";
import { type BranchMark, drawBranchMarks } from "./branch-marks.js";
import { type CharacterMap, statesWithin } from "./character-map.js";
import { drawCladeBars, type NamedGroup } from "./clade-bars.js";
import { drawFootnotes, RANGE_LOOK } from "./footnotes.js";
import { type Band, locateNodes } from "./layout.js";
import { ageAxisOf, BRANCH, drawAgeAxis, drawScaleBar, type TreeAges } from "./scale.js";
import { shapeOf, type TreeShape, type TreeShapeOptions } from "./shape.js";
import { fossilRing, type StateKey, stateKey, statePie } from "./state-key.js";

export interface TreeOptions extends TreeShapeOptions {
  /** Colours the tree. */
  map?: CharacterMap;
  /** Branch lengths are times: draw an axis of ages in place of a scale bar. */
  dated?: boolean;
  /** As `dated`, with the ages counted from the present. */
  ages?: TreeAges;
  /** What stands on the branch that leads to each node. Only a cladogram makes room for it. */
  marks?: ReadonlyMap<TreeNode, readonly BranchMark[]>;
  bars?: readonly NamedGroup[];
  /** For scripts: data-branch, data-parent, data-upright, data-node and data-tip hold node numbers, and data-taxon a name. */
  dataAttributes?: boolean;
}

const FOLD_LENGTH = 36;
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
  /** The tips and the folded clades, from the top. */
  private readonly leaves: TreeNode[];
  private readonly sizes: ReturnType<typeof sizesFor>;
  private readonly small: TextStyle;
  private readonly key: StateKey | undefined;
  private readonly marks: Map<TreeNode, Drawing>;
  private readonly ageAxis: AgeAxis | undefined;
  private readonly numbers: Map<TreeNode, number> | undefined;
  private readonly points: Map<TreeNode, Point>;
  private readonly labels: Label[] = [];

  constructor(
    root: TreeNode,
    private readonly options: TreeOptions,
    stretch: number,
  ) {
    const { map, marks, ages, dated } = options;
    this.shape = shapeOf(root, options);
    const { nodes, depths, span, labels } = this.shape;
    this.parents = parentsOf(root);
    this.leaves = nodes.filter((node) => this.childrenOf(node).length === 0);
    const { name, row, width } = sizesFor(this.leaves.length);
    // What stands on or beside branches of a fixed length needs room.
    const isLaden =
      map?.events !== undefined ||
      (depths !== undefined && (labels.size > 0 || map?.probabilities !== undefined));
    this.sizes = {
      name,
      row: (row + (isLaden ? 2 : 0)) * Math.sqrt(stretch),
      width: (width + (isLaden ? 80 : 0)) * stretch,
    };
    this.small = { size: Math.max(6, this.sizes.name - 2) };
    this.key = map && stateKey(map, this.sizes.name - 1);
    this.marks = new Map([...(marks ?? [])].map(([node, onBranch]) => [node, drawBranchMarks(onBranch)]));
    this.ageAxis =
      depths && (ages || dated) ? ageAxisOf(ages ?? { rootAge: span }, span, this.sizes.width) : undefined;
    this.numbers = options.dataAttributes ? numberNodes(root) : undefined;
    this.points = locateNodes(this.shape, {
      width: this.ageAxis?.xOf((ages?.rootAge ?? span) - span) ?? this.sizes.width,
      band: (node) => this.bandOf(node),
      leastLength: (node) => this.leastLength(node),
      foldLength: FOLD_LENGTH,
    });
  }

  /** Returns the labels for which there was no room. */
  paint(): Label[] {
    const { drawing, options, shape, ageAxis } = this;
    const rows = new Map(
      this.leaves.map((leaf): [TreeNode, Band] => {
        const [{ y }, half] = [this.pointOf(leaf), this.rowHeight(leaf) / 2];
        return [leaf, { top: y - half, bottom: y + half }];
      }),
    );
    const { top } = rows.get(this.leaves[0]) as Band;
    const { bottom } = rows.get(this.leaves[this.leaves.length - 1]) as Band;
    const periods = options.ages !== undefined && options.ages.periods !== false;
    if (ageAxis && periods) drawTimeBands(drawing, ageAxis, { top, bottom: bottom + 4 });
    for (const node of shape.nodes) this.drawBranch(node);
    this.drawLeaves();
    for (const node of shape.nodes) this.markNode(node);
    const { unplaced, draw } = this.placer.plan(this.labels);
    draw();
    if (this.numbers) this.drawTargets();
    drawCladeBars(drawing, options.bars ?? [], rows, this.sizes.name);
    if (ageAxis) {
      const title = options.ages ? (periods ? "Age (Ma)" : "Age") : "Time before the youngest tip";
      drawAgeAxis(
        drawing,
        ageAxis,
        periods ? Math.max(bottom + 4, drawing.bounds.bottom) : drawing.bounds.bottom + 10,
        title,
        periods,
      );
    } else if (shape.depths) drawScaleBar(drawing, shape.span, this.sizes.width, options.unit);
    drawFootnotes(drawing, options, shape);
    if (this.key) drawing.placeAbove(this.key.legend(Math.max(260, drawing.width)), 10);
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
    const probabilities = this.options.map?.probabilities?.get(node);
    if (probabilities) return statePie(this.key as StateKey, probabilities, this.sizes.name - 1);
    const state = this.stateOf(node);
    const parent = this.parents.get(node);
    if (state === undefined || state === GAP || isTip(node) || state === this.stateOf(parent))
      return undefined;
    return parent && this.options.map?.events?.get(node)?.length ? undefined : this.key?.badge(state);
  }

  /** What a node's label and states take of the end of its branch. */
  private endLength(node: TreeNode): number {
    const label = this.shape.labels.get(node);
    const badge = this.nodeBadge(node);
    return (label ? textWidth(label, this.small) + 5 : 0) + (badge ? badge.width + 2 : 0);
  }

  /** In a cladogram, a branch is as long as what it carries. */
  private leastLength(node: TreeNode): number {
    const marks = this.marks.get(node);
    return this.endLength(node) + (marks ? 3 - marks.bounds.left : 0);
  }

  /** A triangle grows with the logarithm of its clade. */
  private rowHeight(leaf: TreeNode): number {
    return this.sizes.row * (isTip(leaf) ? 1 : 1 + Math.log10(tipsOf(leaf).length));
  }

  private bandOf(node: TreeNode): Band {
    const half = this.childrenOf(node).length === 0 ? this.rowHeight(node) / 2 : 0;
    const marks = this.marks.get(node)?.bounds;
    if (marks === undefined) return { top: -half, bottom: half };
    return { top: Math.min(-half, marks.top - 1), bottom: Math.max(half, marks.bottom + 1) };
  }

  private data(
    kind: "branch" | "parent" | "upright" | "node" | "tip",
    node: TreeNode | undefined,
  ): Attributes {
    return { [`data-${kind}`]: node && this.numbers?.get(node) };
  }

  /** The point at a share of the way along the branch that leads to `node`. */
  private along(node: TreeNode, share: number): Point {
    const { x, y } = this.pointOf(node);
    const parent = this.parents.get(node);
    const start = parent ? this.pointOf(parent).x : x - Math.max(ROOT_STUB, this.leastLength(node));
    return { x: start + (x - start) * share, y };
  }

  private drawLine(from: Point, to: Point, state: Cell | undefined, data: Attributes): void {
    this.placer.avoidMark(this.drawing.line(from, to, this.strokeOf(state), data));
  }

  private drawBranch(node: TreeNode): void {
    const events = this.options.map?.events?.get(node);
    const isDiscrete = this.options.map?.character.kind === "discrete";
    let state = this.stateOf(events && isDiscrete ? (this.parents.get(node) ?? node) : node);
    let from = this.along(node, 0);
    const data = { ...this.data("branch", node), ...this.data("parent", this.parents.get(node)) };
    for (const event of events ?? []) {
      if (event.fossil !== undefined) continue;
      this.drawLine(from, this.along(node, event.position), state, data);
      [from, state] = [this.along(node, event.position), event.state];
    }
    const end = this.pointOf(node);
    if (end.x > from.x || this.numbers) this.drawLine(from, end, state, data);
    const ys = this.childrenOf(node).map((child) => this.pointOf(child).y);
    if (ys.length > 1)
      this.drawLine(
        { x: end.x, y: ys[0] },
        { x: end.x, y: ys[ys.length - 1] },
        this.stateOf(node),
        this.data("upright", node),
      );
  }

  /** Draws a folded clade's triangle or a tip's range, and returns the x at which it ends. */
  private drawReach(leaf: TreeNode): number {
    const { x, y } = this.pointOf(leaf);
    const { depths, span } = this.shape;
    if (!isTip(leaf)) {
      const deepest = tipsOf(leaf).reduce((most, tip) => Math.max(most, depths?.get(tip) ?? 0), 0);
      const age = (this.options.ages?.rootAge ?? span) - deepest;
      const end = depths ? (this.ageAxis?.xOf(age) ?? (deepest / span) * this.sizes.width) : 0;
      const half = this.rowHeight(leaf) / 2 - 1.5;
      const look = {
        ...strokeAttributes({ ...this.strokeOf(this.stateOf(leaf)), width: BRANCH.width }),
        fill: "#ddd",
      };
      this.placer.avoidMark(
        this.drawing.polygon(
          [
            { x, y },
            { x: end, y: y - half },
            { x: end, y: y + half },
          ],
          look,
        ),
      );
      return end;
    }
    const range = this.options.ages?.ranges?.get(leaf);
    if (range === undefined || this.ageAxis === undefined) return x;
    const [from, to] = [range.fad, range.lad].map(this.ageAxis.xOf);
    // A single date must still show.
    const bar = boxAround({ x: (from + to) / 2, y }, Math.max(1, to - from), this.sizes.name * 0.45);
    this.placer.avoidMark(this.drawing.rectangle(bar, RANGE_LOOK));
    return Math.max(x, bar.right);
  }

  private drawLeaves(): void {
    const { map } = this.options;
    const badges = this.leaves.map((leaf) => {
      const state = map && (isTip(leaf) ? this.stateOf(leaf) : statesWithin(leaf, map));
      return state === undefined ? undefined : this.key?.badge(state);
    });
    const widest = badges.reduce((most, badge) => Math.max(most, badge?.width ?? 0), 0);
    const size = this.sizes.name;
    const gap = map?.events ? size * 0.75 : NAME_GAP;
    this.leaves.forEach((leaf, index) => {
      const badge = badges[index];
      const at = { x: this.drawReach(leaf) + gap, y: this.pointOf(leaf).y };
      if (badge) {
        this.placer.avoidText(this.drawing.place(badge, { ...at, x: at.x + badge.width / 2 }));
        at.x += (this.shape.depths ? badge.width : widest) + NAME_GAP;
      }
      const caption = this.shape.folded.get(leaf);
      const data = this.numbers && { ...this.data("tip", leaf), "data-taxon": visible(leaf.name ?? "") };
      this.placer.avoidText(
        caption === undefined
          ? this.drawing.text(leaf.name ?? "", at, { size, face: "taxon" }, data)
          : this.drawing.text(displayName(caption), at, { size, face: "bold" }),
      );
    });
  }

  /** Unseen discs over the inner nodes, for a pointer to hit. */
  private drawTargets(): void {
    for (const node of this.shape.nodes.filter((drawn) => !isTip(drawn))) {
      const at = this.pointOf(node);
      const disc = { cx: at.x, cy: at.y, r: 4, fill: "transparent", ...this.data("node", node) };
      this.drawing.add(element("circle", disc), boxAround(at, 8));
    }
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
    const marks = this.marks.get(node);
    if (marks) this.placer.avoidMark(this.drawing.place(marks, { x: at.x - this.endLength(node), y: at.y }));
    const badge = this.nodeBadge(node);
    if (badge) {
      const box = this.drawing.place(badge, { x: at.x - (badge.width - badge.height) / 2, y: at.y });
      this.placer.avoidMark(box);
      at = { x: box.left, y: at.y };
    }
    const text = this.shape.labels.get(node);
    if (text) this.labels.push({ lines: [text], style: this.small, at, radius: 1, sides: SUPPORT_SIDES });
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
