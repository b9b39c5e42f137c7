// Draws a character matrix.
import { extent } from "d3-array";
import { type Cell, GAP, MISSING, parseCell, STANDARD_SYMBOLS } from "../model/cells.js";
import { DataError } from "../model/errors.js";
import { type Matrix, symbolsOf } from "../model/matrix.js";
import { silentReporter } from "../model/reporter.js";
import { type Box, boxAround } from "./canvas/box.js";
import { CellGrid, checkCellCount } from "./canvas/cell-grid.js";
import { Drawing, HAIRLINE, type Stroke, strokeAttributes } from "./canvas/drawing.js";
import { type LegendEntry, rowLegend } from "./canvas/legend.js";
import { rampColour, TINTS } from "./canvas/palette.js";
import { type TextStyle, textWidth, widestText } from "./canvas/text.js";

const MOST_ROOMY_CELLS = 20_000;
const MOST_LETTERED_CELLS = 200_000;
const INAPPLICABLE_FILL = "#444";
const DASH: Stroke = { colour: "#fff", width: 0.6 };
const RULE: Stroke = { colour: "#fff", width: 0.4 };
const NUMBER_STYLE: TextStyle = { size: 7, anchor: "middle" };

interface CellSize {
  width: number;
  height: number;
  /** Each cell shows its symbol. */
  lettered: boolean;
  /** Columns are ruled, and a missing cell shows its "?". */
  roomy: boolean;
}

function cellSizeFor(cells: number): CellSize {
  if (cells <= MOST_ROOMY_CELLS) return { width: 7, height: 9, lettered: true, roomy: true };
  const lettered = cells <= MOST_LETTERED_CELLS;
  return { width: lettered ? 4 : 3, height: 6.5, lettered, roomy: false };
}

/** A symbol has the same tint in every character, where the standard symbols allow. */
type Tints = ReadonlyMap<string, string>;

function tintsOf(matrix: Matrix): Tints {
  const used = new Set<string>();
  matrix.characters.forEach((character, position) => {
    for (const cell of new Set(matrix.taxa.map((taxon) => taxon.cells[position]))) {
      for (const state of parseCell(cell, symbolsOf(character))?.states ?? [])
        used.add(symbolsOf(character)[state]);
    }
  });
  const ordered = [...used].sort((a, b) => STANDARD_SYMBOLS.indexOf(a) - STANDARD_SYMBOLS.indexOf(b));
  return new Map(ordered.map((symbol, index) => [symbol, TINTS[index % TINTS.length]]));
}

/** Gathers cells, then draws their fills with their symbols on top. */
class CellPainter {
  private readonly grid = new CellGrid();

  constructor(
    private readonly size: CellSize,
    private readonly tints: Tints,
  ) {}

  paint(cell: Cell, box: Box, range: readonly [number, number] = [0, 0]): void {
    if (typeof cell === "number") {
      this.grid.fill(box, rampColour(cell, range));
      return;
    }
    const middle = { x: (box.left + box.right) / 2, y: (box.top + box.bottom) / 2 };
    // A cell's symbols are its even letters, and the odd ones join them.
    const parts = [...cell].filter((_, index) => index % 2 === 0 && cell !== MISSING);
    const stripe = this.size.width / parts.length;
    parts.forEach((symbol, index) => {
      const part = { ...box, left: box.left + index * stripe, right: box.left + (index + 1) * stripe };
      this.grid.fill(part, this.tints.get(symbol) ?? INAPPLICABLE_FILL);
    });
    if (cell === GAP) this.grid.line(middle.x - this.size.width / 6, middle.y, this.size.width / 3, 0, DASH);
    else if (this.size.lettered && (cell !== MISSING || this.size.roomy))
      this.grid.letter(cell[1] ?? cell, middle);
  }

  rule(x: number, y: number, across: number, down: number): void {
    this.grid.line(x, y, across, down, RULE);
  }

  drawOn(drawing: Drawing, frame: Box): void {
    this.grid.drawOn(drawing, frame, this.size.roomy ? 6.5 : 5);
    drawing.rectangle(frame, strokeAttributes(HAIRLINE));
  }
}

/** Round numbers, and those on either side of a run of dropped characters, as far as they fit. */
function drawCharacterNumbers(block: Drawing, numbers: readonly number[], size: CellSize): void {
  const room = widestText(numbers.map(String), NUMBER_STYLE) + 3;
  const every = [5, 10, 20].find((count) => count * size.width >= room) ?? 50;
  let taken = Number.NEGATIVE_INFINITY;
  numbers.forEach((number, column) => {
    const x = (column + 0.5) * size.width;
    const followsBreak = column === 0 ? number % every < every - 1 : numbers[column - 1] !== number - 1;
    if ((number % every !== 0 && !followsBreak) || x - textWidth(String(number), NUMBER_STYLE) / 2 < taken)
      return;
    block.line({ x, y: -2 }, { x, y: 0 }, HAIRLINE);
    taken = block.text(String(number), { x, y: -7 }, NUMBER_STYLE).right + 2;
  });
}

function drawBlock(matrix: Matrix, from: number, to: number, size: CellSize, tints: Tints): Drawing {
  const [block, painter] = [new Drawing(), new CellPainter(size, tints)];
  const frame = {
    left: 0,
    top: 0,
    right: (to - from) * size.width,
    bottom: matrix.taxa.length * size.height,
  };
  for (let position = from; position < to; position++) {
    const cells = matrix.taxa.map((taxon) => taxon.cells[position]);
    const [least, most] = extent(cells.filter((cell) => typeof cell === "number"));
    const left = (position - from) * size.width;
    cells.forEach((cell, row) => {
      const box = { left, top: row * size.height, right: left + size.width, bottom: (row + 1) * size.height };
      painter.paint(cell, box, [least ?? 0, most ?? 0]);
    });
    if (size.roomy) painter.rule(left, 0, 0, frame.bottom);
  }
  const nameStyle: TextStyle = { size: Math.min(8, size.height - 0.5), face: "taxon", anchor: "end" };
  matrix.taxa.forEach(({ name }, row) => {
    painter.rule(0, row * size.height, frame.right, 0);
    block.text(name, { x: -4, y: (row + 0.5) * size.height }, nameStyle);
  });
  painter.drawOn(block, frame);
  drawCharacterNumbers(
    block,
    matrix.characters.slice(from, to).map(({ number }) => number),
    size,
  );
  return block;
}

function legendEntries(matrix: Matrix, tints: Tints, size: CellSize): LegendEntry[] {
  const { lettered } = size;
  const entry = (label: string, ...cells: Cell[]): LegendEntry => {
    const [sample, painter] = [new Drawing(), new CellPainter({ ...size, width: 9, height: 9 }, tints)];
    for (const [index, cell] of cells.entries())
      painter.paint(cell, boxAround({ x: index * 9, y: 0 }, 9), [0, 1]);
    painter.drawOn(sample, { left: -4.5, top: -4.5, right: cells.length * 9 - 4.5, bottom: 4.5 });
    return { sample, label };
  };
  const cells = new Set<Cell>();
  for (const taxon of matrix.taxa)
    for (const cell of taxon.cells) cells.add(typeof cell === "number" ? 0 : cell);
  const joinedBy = (joiner: string): Cell | undefined =>
    [...cells].find((cell) => typeof cell === "string" && cell[1] === joiner);
  const [polymorphic, uncertain] = [joinedBy("&"), joinedBy("/")];
  const entries =
    lettered && tints.size > 0
      ? [entry("states", ...tints.keys())]
      : [...tints.keys()].map((symbol) => entry(symbol, symbol));
  if (lettered && polymorphic) entries.push(entry("polymorphic", polymorphic));
  if (lettered && uncertain) entries.push(entry("uncertain", uncertain));
  if (!lettered && (polymorphic ?? uncertain))
    entries.push(entry("several states", (polymorphic ?? uncertain) as Cell));
  if (cells.has(0)) entries.push(entry("a character's least to greatest value", 0, 0.25, 0.5, 0.75, 1));
  if (cells.has(MISSING)) entries.push(entry("missing", MISSING));
  if (cells.has(GAP)) entries.push(entry("inapplicable", GAP));
  return entries;
}

/** A long matrix is cut into blocks, one under another, so that the figure has about the shape of a page. */
function columnsInBlock(rows: number, columns: number, size: CellSize): number {
  const width = columns * size.width;
  const blocks = Math.max(
    1,
    Math.min(Math.ceil(width / 520), Math.round(Math.sqrt(width / (rows * size.height + 24)))),
  );
  return Math.min(columns, 10 * Math.ceil(columns / blocks / 10));
}

/** The cells of a matrix. Missing cells are white, and inapplicable ones dark with a dash. */
export function drawMatrix(matrix: Matrix, reporter = silentReporter): Drawing {
  const [rows, columns] = [matrix.taxa.length, matrix.characters.length];
  if (columns === 0) throw new DataError("the matrix has no characters to draw");
  checkCellCount(rows, columns, "matrix", "keep fewer taxa or characters with mx-select");
  const size = cellSizeFor(rows * columns);
  const tints = tintsOf(matrix);
  if (!size.lettered) {
    const most = MOST_LETTERED_CELLS.toLocaleString("en");
    reporter.notice(
      `above ${most} cells, states are shown by colour alone; mx-select can pick out a part to draw with its symbols`,
    );
    if (tints.size > TINTS.length) reporter.warn(`${tints.size} states share ${TINTS.length} colours`);
  }
  const drawing = new Drawing();
  const step = columnsInBlock(rows, columns, size);
  for (let from = 0; from < columns; from += step) {
    const block = drawBlock(matrix, from, Math.min(columns, from + step), size, tints);
    drawing.place(block, { x: 0, y: drawing.bounds.bottom + 22 });
  }
  drawing.placeAbove(rowLegend(legendEntries(matrix, tints, size), Math.max(240, step * size.width)), 8, 0);
  return drawing;
}
