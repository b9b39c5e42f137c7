// Reads continuous cells from a matrix's text.
import { type Cell, GAP, MISSING } from "../../../model/cells.js";
import { parseRange, rangeCell } from "../ranges.js";
import { type CellReader, emptyQuickTable } from "./alphabet.js";
import { parseDecimal, type Scanner, withPlainDashes } from "./scanner.js";

/** The places, in a bracketed cell, of the values that give its number and of those that give its range. */
export interface Items {
  centre?: number;
  ends: readonly number[];
}

/** Continuous cells. A range or a sample gives its mean and its ends. */
export class Measurements implements CellReader {
  readonly quick = emptyQuickTable();
  readonly expectation = "a number, ? or -";
  /** The words that are not numbers. */
  readonly words = new Map<string, Cell>([
    [MISSING, MISSING],
    [GAP, GAP],
    ["NA", MISSING],
  ]);
  private readonly losses = new Map<string, number>();

  /** Without `items`, all the values in a bracketed cell are a sample. */
  constructor(private readonly items?: Items) {}

  declares(letter: string): boolean {
    return /[-+.\deE?]/.test(letter);
  }

  read(scanner: Scanner): Cell | undefined {
    const start = scanner.at;
    const cell = scanner.take("(")
      ? this.bracketed(scanner, start)
      : this.cellOf(this.valuesOf(scanner.word(";(") ?? "") ?? [], start);
    if (cell === undefined) scanner.at = start;
    return cell;
  }

  /** To be called once the matrix is known to be read rightly. */
  warnOfLosses(scanner: Scanner): void {
    for (const [loss, at] of this.losses) scanner.warn(loss, at);
  }

  private note(loss: string, at: number): void {
    if (!this.losses.has(loss)) this.losses.set(loss, at);
  }

  private valuesOf(word: string): Cell[] | undefined {
    const value = parseDecimal(word) ?? this.words.get(word);
    if (value !== undefined) return [value];
    const plain = withPlainDashes(word);
    return plain === word ? parseRange(word) : this.valuesOf(plain);
  }

  private cellOf(values: readonly Cell[], at: number, centre?: Cell): Cell | undefined {
    const numbers = values.filter((value) => typeof value === "number");
    if (numbers.length === 0) return centre ?? values[0];
    if (numbers.length > 2) this.note("of a cell's several values, only the mean and the range are kept", at);
    if (typeof centre !== "number") return numbers.length === 1 ? numbers[0] : rangeCell(numbers);
    if (numbers.length < 2) return centre;
    if (numbers.some((end) => end <= centre) && numbers.some((end) => end >= centre))
      return rangeCell(numbers, centre);
    this.note("a cell's value lies outside its MIN and MAX, so that range is not kept", at);
    return centre;
  }

  private bracketed(scanner: Scanner, at: number): Cell | undefined {
    const written: Cell[][] = [];
    while (!scanner.take(")")) {
      const values = this.valuesOf(scanner.word(";(),") ?? "");
      if (values === undefined) return undefined;
      written.push(values);
      scanner.take(",");
    }
    const { items } = this;
    if (items === undefined) return this.cellOf(written.flat(), at);
    const ends = items.ends.flatMap((place) => written[place] ?? []);
    const centre = written[items.centre ?? -1] ?? [];
    return ends.length === 0 ? this.cellOf(centre, at) : this.cellOf(ends, at, centre[0]);
  }
}
