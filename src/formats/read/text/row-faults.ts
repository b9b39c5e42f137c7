// Runs only once a matrix has failed to read, so its guesses can change a message and never a result.
import type { Cell } from "../../../model/cells.js";
import type { DataError } from "../../../model/errors.js";
import type { CellReader } from "./alphabet.js";
import {
  atMatrixEnd,
  atWordEnd,
  badCellError,
  type Layout,
  type Row,
  readCells,
  readRestOfLine,
  startRow,
  widthProblem,
} from "./row.js";
import type { Scanner } from "./scanner.js";

const ROWS_SAMPLED = 20;

class RowExaminer {
  private readonly readers: readonly CellReader[];
  private readonly row: Row;
  private lastCellEnd: number;

  constructor(
    private readonly scanner: Scanner,
    private readonly layout: Layout,
    private readonly index: number,
    /** The cells of earlier rows, which show what letters are states. */
    private readonly seen: ReadonlySet<Cell>,
  ) {
    this.readers = layout.readers(index);
    this.row = startRow(scanner, layout, index);
    this.lastCellEnd = scanner.at;
  }

  fault(): DataError | undefined {
    const { scanner, layout, row } = this;
    while (row.cells.length < layout.width) {
      const onNewLine = scanner.skipBlank();
      const isFirst = row.cells.length === 0;
      if (atMatrixEnd(scanner, layout)) return this.short();
      if (isFirst && !onNewLine && /^\p{L}[\p{Ll}.]+$/u.test(this.nextWord()) && this.nameIsNext()) {
        return scanner.error(
          `expected the cells of "${row.name}", found "${this.nextWord()}"; a name needs _ in place of a space`,
        );
      }
      if ((onNewLine || (!isFirst && this.nextWord().length > 1)) && this.nameIsNext()) return this.short();
      if (onNewLine && !isFirst && this.lineIsAnotherRow()) return this.short();
      if (!readCells(scanner, this.readers, row.cells, layout.width))
        return badCellError(scanner, layout, this.index, row);
      this.lastCellEnd = scanner.at;
    }
    return this.long();
  }

  private nextWord(): string {
    const { text, at } = this.scanner;
    return /^'[^'\n]*'|^[^\s;]*/.exec(text.slice(at, at + 100))?.[0] ?? "";
  }

  private nameIsNext(): boolean {
    const word = this.nextWord();
    if (/^['"‘]|_/.test(word) || (/\p{L}/u.test(word) && this.layout.isListed?.(word))) return true;
    const reader = this.readers[Math.min(this.row.cells.length, this.readers.length - 1)];
    const foreign = [...word].filter(
      (letter) => /\p{L}/u.test(letter) && !reader.declares(letter) && !this.seen.has(letter),
    );
    return foreign.length > 0 && foreign.length * 2 >= word.length;
  }

  /** A line that is too long to go on with this row, but as long as a row once its first word is set aside. */
  private lineIsAnotherRow(): boolean {
    const { scanner, layout, row } = this;
    const start = scanner.at;
    const word = this.nextWord();
    const rest: Cell[] = [];
    scanner.at += word.length;
    readRestOfLine(scanner, layout, this.readers, rest);
    scanner.at = start;
    const overflows = row.cells.length + rest.length + word.length > layout.width;
    return overflows && rest.length > 0 && (rest.length >= row.cells.length || /^\p{L}/u.test(word));
  }

  private short(): DataError {
    const { scanner, layout, row } = this;
    const written = scanner.text.slice(row.at, scanner.at);
    const hint =
      scanner.dialect === "nexus" && /[\d?-]\[[\d ,]{2,9}\]/.test(written)
        ? "; in NEXUS [01] is a comment: write (01)"
        : "";
    return scanner.error(widthProblem(layout, row.name, row.cells.length) + hint, this.lastCellEnd);
  }

  private long(): DataError | undefined {
    const { scanner, layout, row } = this;
    const touches = !atWordEnd(scanner) && !(layout.namesMayTouch && this.nameIsNext());
    if (scanner.skipBlank() || atMatrixEnd(scanner, layout)) return undefined;
    if (!touches && this.nextWord().length > 1 && this.nameIsNext()) return undefined;
    const start = scanner.at;
    readCells(scanner, this.readers, row.cells);
    while (!scanner.skipBlank() && !atMatrixEnd(scanner, layout) && !this.nameIsNext()) {
      if (!readCells(scanner, this.readers, row.cells)) break;
    }
    if (row.cells.length === layout.width) return badCellError(scanner, layout, this.index, row);
    // Enough for a further row: this may be a one-line matrix whose names could be cells.
    if (!touches && row.cells.length > 2 * layout.width && this.index > 0) return undefined;
    return scanner.error(widthProblem(layout, row.name, row.cells.length), start);
  }
}

function startsLine(scanner: Scanner, at: number): boolean {
  return /(^|\n)[ \t]*$/.test(scanner.text.slice(Math.max(0, at - 80), at));
}

/** The first row that is short or long, or that has something other than a cell in it. */
export function findFault(scanner: Scanner, layout: Layout, rows: readonly Row[]): DataError | undefined {
  const seen = new Set<Cell>();
  for (const [index, row] of rows.entries()) {
    const next = rows[index + 1];
    const fillsItsLines = next !== undefined && startsLine(scanner, next.at) && /\p{L}/u.test(next.name);
    if (!fillsItsLines) {
      scanner.at = row.at;
      const fault = new RowExaminer(scanner, layout, index, seen).fault();
      if (fault !== undefined) return fault;
    }
    if (index < ROWS_SAMPLED) for (const cell of row.cells) seen.add(cell);
  }
  return undefined;
}
