// Reads TNT's matrix.
import { type Cell, MISSING } from "../../../model/cells.js";
import type { Matrix } from "../../../model/matrix.js";
import { counted, listed } from "../../../model/wording.js";
import { sizeProblem } from "../limits.js";
import { TaxonUnion } from "../taxon-union.js";
import { Alphabet } from "../text/alphabet.js";
import { type Coding, matrixOfRows } from "../text/characters.js";
import { type Piece, readPiece, usualWidth } from "../text/interleaved.js";
import { Measurements } from "../text/measurements.js";
import {
  atMatrixEnd,
  checkDistinct,
  heightError,
  type Layout,
  type Row,
  startRow,
  widthProblem,
} from "../text/row.js";
import type { Scanner } from "../text/scanner.js";
import { readSequential } from "../text/sequential.js";
import { isCommandNext, skipTitle } from "./commands.js";

export type BlockKind = "numeric" | "continuous" | "dna" | "protein";

/** The kind that `nstates` or an &[…] heading names, if it names one. */
export function kindNamed(words: string): BlockKind | undefined {
  if (/\bcont/i.test(words)) return "continuous";
  if (/\bdna/i.test(words)) return "dna";
  if (/\bprot/i.test(words)) return "protein";
  return /\bnum|\b\d+\b/i.test(words) ? "numeric" : undefined;
}

/** For the words of `nstates` or of an &[…] heading. */
export function warnOfGapSetting(scanner: Scanner, words: string, at: number): void {
  const setting = /\b(no)?gaps\b/i.exec(words);
  if (setting)
    scanner.warn(
      `${setting[0]} is not applied: use --gap ${setting[1] ? "missing" : "state"} in the analysis`,
      at,
    );
}

class XreadReader {
  private readonly codings = new Map<BlockKind, Coding>();

  constructor(
    private readonly scanner: Scanner,
    private readonly width: number,
    private readonly height: number,
    private readonly defaultKind: BlockKind,
  ) {}

  read(): Matrix {
    const { scanner } = this;
    const end = scanner.text.indexOf(";", scanner.nextStart());
    const inBlocks = /\s&/.test(scanner.text.slice(scanner.at, end < 0 ? undefined : end));
    const { rows, columns } = inBlocks ? this.readBlocks() : this.readWhole();
    if (!scanner.take(";")) scanner.warn('the matrix lacks its closing ";"');
    for (const coding of this.codings.values())
      if (coding instanceof Measurements) coding.warnOfLosses(scanner);
    return matrixOfRows(columns, rows);
  }

  private readHeading(): Coding {
    const { scanner } = this;
    const at = scanner.nextStart();
    const heading = (scanner.take("&") && scanner.match(/\[[^\];]*\]/y)) || "";
    const kind = kindNamed(heading) ?? this.defaultKind;
    if (kindNamed(heading) === undefined && !/^(\[\s*((no)?gaps)?\s*\])?$/i.test(heading))
      throw scanner.error(
        `a block of ${heading} cannot be read; expected [num], [cont], [dna] or [prot]`,
        at,
      );
    warnOfGapSetting(scanner, heading, at);
    const coding =
      this.codings.get(kind) ??
      (kind === "continuous"
        ? new Measurements()
        : new Alphabet(kind === "numeric" ? { symbols: "0123456789" } : { datatype: kind }));
    this.codings.set(kind, coding);
    return coding;
  }

  private layoutFor(coding: Coding): Layout {
    const { scanner, width, height } = this;
    const readers = [coding];
    // What follows "@" is the taxon's place in a classification.
    const readName = (): string => scanner.requireWord(";", "a name").replace(/(?<=.)_?@.*/, "");
    return {
      width,
      height,
      ends: ";&",
      readers: () => readers,
      readName,
      namesMayTouch: true,
      isCommandNext: () => isCommandNext(scanner),
    };
  }

  private readWhole(): { rows: Row[]; columns: Coding[] } {
    const coding = this.readHeading();
    return {
      rows: readSequential(this.scanner, this.layoutFor(coding)),
      columns: new Array(this.width).fill(coding),
    };
  }

  private isCommandAndNoTaxon(names: readonly string[]): boolean {
    const { scanner } = this;
    return (
      isCommandNext(scanner) &&
      !names.includes(scanner.text.slice(scanner.at, scanner.at + 200).split(/\s/)[0])
    );
  }

  /** A block does not declare its width, so each row is one line, and the rows must agree. */
  private readBlock(layout: Layout, room: number, earlier: readonly string[]): Piece[] {
    const { scanner } = this;
    const pieces: Piece[] = [];
    while (scanner.peek() !== "" && !atMatrixEnd(scanner, layout)) {
      if (earlier.length + pieces.length >= this.height && this.isCommandAndNoTaxon(earlier)) break;
      pieces.push(readPiece(scanner, layout, pieces.length, startRow(scanner, layout, pieces.length)));
    }
    checkDistinct(
      scanner,
      pieces.map(({ row }) => row),
    );
    const width = usualWidth(pieces, room);
    const odd = pieces.find((piece) => piece.width !== width);
    if (odd === undefined) return pieces;
    throw scanner.error(`${widthProblem(layout, odd.row.name, odd.width, width)} in this block`, odd.at);
  }

  private readBlocks(): { rows: Row[]; columns: Coding[] } {
    const { scanner } = this;
    const start = scanner.at;
    const rows = new Map<number, Row>();
    const union = new TaxonUnion();
    const blocks: { width: number; cells: Map<number, Cell[]> }[] = [];
    let columns: Coding[] = [];
    let layout: Layout;
    do {
      const coding = this.readHeading();
      layout = this.layoutFor(coding);
      const pieces = this.readBlock(layout, this.width - columns.length, union.names);
      if (pieces.length === 0) continue;
      const places = union.add(pieces.map(({ row }) => row.name));
      for (const [index, { row }] of pieces.entries())
        if (!rows.has(places[index])) rows.set(places[index], row);
      blocks.push({
        width: pieces[0].width,
        cells: new Map(pieces.map(({ row }, index) => [places[index], row.cells])),
      });
      columns = columns.concat(new Array(pieces[0].width).fill(coding));
    } while (scanner.peek() === "&");

    if (rows.size !== this.height) throw heightError(scanner, layout, [...rows.values()]);
    if (columns.length !== this.width) {
      const widths = listed(blocks.map(({ width }) => width));
      throw scanner.error(
        `the blocks have ${columns.length} characters (${widths}), expected ${this.width}`,
        start,
      );
    }
    const absent = [...rows]
      .filter(([key]) => blocks.some(({ cells }) => !cells.has(key)))
      .map(([, row]) => row.name);
    if (absent.length > 0) {
      const taxa = counted(absent.length, "taxon", "taxa");
      scanner.warn(
        `a block has no row for ${taxa}, whose cells there are read as missing: ${listed(absent)}`,
        start,
      );
    }
    const whole = (key: number): Cell[] =>
      ([] as Cell[]).concat(
        ...blocks.map(({ width, cells }) => cells.get(key) ?? new Array(width).fill(MISSING)),
      );
    return { rows: [...rows].map(([key, row]) => ({ ...row, cells: whole(key) })), columns };
  }
}

/** From after the word `xread` to after its semicolon. */
export function readXread(scanner: Scanner, defaultKind: BlockKind): Matrix {
  skipTitle(scanner, /\d+\s+\d/y);
  const at = scanner.nextStart();
  const width = scanner.integer("the number of characters");
  const height = scanner.integer("the number of taxa");
  const problem =
    width * height === 0 ? "a matrix needs at least one character and one taxon" : sizeProblem(height, width);
  if (problem !== undefined) throw scanner.error(problem, at);
  return new XreadReader(scanner, width, height, defaultKind).read();
}
