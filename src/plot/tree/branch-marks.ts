// Draws the marks that stand along branches: synapomorphies, and the places of rogue taxa.
import { boxAround } from "../canvas/box.js";
import { Drawing, element } from "../canvas/drawing.js";
import { type LegendEntry, rowLegend } from "../canvas/legend.js";
import { TINTS } from "../canvas/palette.js";
import { BODY, displayName, type TextStyle, visible, widestText } from "../canvas/text.js";

export interface ChangeMark {
  kind: "change";
  character: number;
  to: string;
  homoplastic: boolean;
  /** Only some of the shortest trees have it. */
  inSome: boolean;
}

export interface RogueMark {
  kind: "rogue";
  name: string;
  /** Its place among the rogues, from 0, which gives it its letter. */
  rank: number;
  /** It joins at the node or in the folded clade, and not on the branch. */
  within: boolean;
  share: number;
}

export type BranchMark = ChangeMark | RogueMark;

const ORIGIN = { x: 0, y: 0 };
const CAPTION: TextStyle = { size: 5.5, anchor: "middle" };
const LETTER: TextStyle = { size: 6, face: "bold", anchor: "middle" };
const MOST_IN_ROW = 10;
const ROW_HEIGHT = 20;
const GAP = 2.6;
const THREAD = { colour: "#888", width: 0.4 };

/** a to z, then aa, ab … */
function rogueLetter(rank: number): string {
  const letter = String.fromCharCode(97 + (rank % 26));
  return rank < 26 ? letter : rogueLetter(Math.floor(rank / 26) - 1) + letter;
}

function percentage(share: number): string {
  if (share < 0.005) return "<1";
  return share < 1 && share >= 0.995 ? ">99" : `${Math.round(100 * share)}`;
}

function changeDot({ homoplastic, inSome }: Pick<ChangeMark, "homoplastic" | "inSome">): Drawing {
  const dot = new Drawing();
  const ink = inSome ? "#999" : "#000";
  const look = { r: 2.4, fill: homoplastic ? "#fff" : ink, stroke: ink, "stroke-width": 0.7 };
  dot.add(element("circle", look), boxAround(ORIGIN, 5.5));
  return dot;
}

function rogueTag(letter: string, fill: string, within: boolean): Drawing {
  const tag = new Drawing();
  const box = boxAround(ORIGIN, Math.max(8, widestText([letter], LETTER) + 3), 8);
  tag.rectangle(box, { rx: within ? undefined : 4, fill, stroke: "#222", "stroke-width": 0.35 });
  if (letter) tag.text(letter, { x: 0, y: -0.3 }, LETTER);
  return tag;
}

function tagOf({ rank }: RogueMark, within: boolean): Drawing {
  return rogueTag(rogueLetter(rank), TINTS[rank % TINTS.length], within);
}

function drawMark(mark: BranchMark): Drawing {
  if (mark.kind === "rogue") {
    const tag = tagOf(mark, mark.within);
    tag.text(percentage(mark.share), { x: 0, y: 7.2 }, CAPTION);
    return tag;
  }
  const dot = changeDot(mark);
  const style = { ...CAPTION, colour: mark.inSome ? "#777" : undefined };
  dot.text(`${mark.character}`, { x: 0, y: -6 }, style);
  dot.text(mark.to, { x: 0, y: 6 }, style);
  return dot;
}

/** The marks of one branch, which runs along y = 0 to end at x = 0. Those that do not fit hang in rows beneath it. */
export function drawBranchMarks(marks: readonly BranchMark[]): Drawing {
  const inRow = Math.ceil(marks.length / Math.ceil(marks.length / MOST_IN_ROW));
  const cells = marks.map(drawMark);
  const rows = Array.from({ length: Math.ceil(cells.length / inRow) }, (_, row) =>
    cells.slice(row * inRow, (row + 1) * inRow),
  );
  const widthOf = (row: Drawing[]): number => row.reduce((sum, cell) => sum + cell.width + GAP, 0);
  const left = -Math.max(...rows.map(widthOf)) - GAP;
  const block = new Drawing();
  if (rows.length > 1) block.line({ x: left, y: 0 }, { x: left, y: (rows.length - 1) * ROW_HEIGHT }, THREAD);
  rows.forEach((row, index) => {
    const y = index * ROW_HEIGHT;
    if (index > 0)
      block.line({ x: left, y }, { x: left + widthOf(row) - row[row.length - 1].width / 2, y }, THREAD);
    let x = left + GAP;
    for (const cell of row) x = block.place(cell, { x: x - cell.bounds.left, y }).right + GAP;
  });
  return block;
}

function changeEntries(marks: readonly ChangeMark[]): LegendEntry[] {
  const kinds = [
    { homoplastic: false, inSome: false, label: "unique" },
    { homoplastic: true, inSome: false, label: "homoplastic" },
    { homoplastic: false, inSome: true, label: "unique, in some trees only" },
    { homoplastic: true, inSome: true, label: "homoplastic, in some trees only" },
  ];
  return kinds
    .filter((kind) =>
      marks.some((mark) => mark.homoplastic === kind.homoplastic && mark.inSome === kind.inSome),
    )
    .map((kind) => ({ sample: changeDot(kind), label: kind.label }));
}

/** One mark of each rogue, in the order of their letters. */
function roguesIn(marks: readonly BranchMark[]): RogueMark[] {
  const byRank = new Map(
    marks.flatMap((mark) => (mark.kind === "rogue" ? [[mark.rank, mark] as const] : [])),
  );
  return [...byRank.values()].sort((a, b) => a.rank - b.rank);
}

/** What the marks mean, a block for each kind. */
export function markKeys(marks: readonly BranchMark[], width: number): Drawing[] {
  const captioned = (caption: string, ...legends: LegendEntry[][]): Drawing => {
    const key = new Drawing();
    key.paragraph(caption, ORIGIN, BODY, width);
    for (const entries of legends) key.placeBelow(rowLegend(entries, width), 4, 0);
    return key;
  };
  const keys: Drawing[] = [];
  const changes = marks.filter((mark) => mark.kind === "change");
  if (changes.length > 0)
    keys.push(
      captioned(
        "Unambiguous changes, with the character above and its new state below:",
        changeEntries(changes),
      ),
    );
  const rogues = roguesIn(marks);
  if (rogues.length > 0) {
    const shapes = [false, true]
      .filter((within) => marks.some((mark) => mark.kind === "rogue" && mark.within === within))
      .map((within) => ({
        sample: rogueTag("", "#fff", within),
        label: within ? "at the next node, or within a folded clade" : "on the branch",
      }));
    const names = rogues.map((rogue) => ({
      sample: tagOf(rogue, false),
      label: rogue.name,
      face: "taxon" as const,
    }));
    keys.push(captioned("Where the rogue taxa go, with the percentage of trees below:", shapes, names));
  }
  return keys;
}

export function markAsText(mark: BranchMark): string {
  if (mark.kind === "rogue")
    return `${mark.within ? "+" : ""}${rogueLetter(mark.rank)}:${percentage(mark.share)}%`;
  return `${mark.homoplastic ? "○" : "●"}${mark.character}:${visible(mark.to)}${mark.inSome ? "?" : ""}`;
}

export function markKeysAsText(marks: readonly BranchMark[]): string[] {
  const keys = roguesIn(marks).map(({ rank, name }) => `  ${rogueLetter(rank)} ${displayName(name)}`);
  if (keys.length > 0)
    keys.unshift("Rogues go on the branch, or (+) at the node, in this share of the trees:");
  if (marks.some(({ kind }) => kind === "change"))
    keys.unshift("Changes, as character:new state: ● unique, ○ homoplastic, ? in some trees only");
  return keys;
}
