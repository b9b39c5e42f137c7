// Reads continuous cells from a matrix's text.
import { type Cell, GAP, MISSING } from "../../../model/cells.js";
import { type CellReader, emptyQuickTable } from "./alphabet.js";
import { parseDecimal, type Scanner } from "./scanner.js";

const RANGE = /^(-?[\d.]+)-(-?[\d.]+)$/;

/** Continuous cells. A cell holds one number, so a range or a sample gives its mean. */
export class Measurements implements CellReader {
  readonly quick = emptyQuickTable();
  readonly expectation = "a number, ? or -";
  /** The words that are not numbers. */
  readonly words = new Map<string, Cell>([
    [MISSING, MISSING],
    [GAP, GAP],
    ["NA", MISSING],
  ]);
  private firstAveragedAt: number | undefined;

  /** `items` are the places, in a bracketed cell, of the values to use. Default: all. */
  constructor(private readonly items?: readonly number[]) {}

  declares(letter: string): boolean {
    return /[-+.\deE?]/.test(letter);
  }

  read(scanner: Scanner): Cell | undefined {
    const start = scanner.at;
    const values = scanner.take("(") ? this.bracketed(scanner) : this.valuesOf(scanner.word(";(") ?? "");
    if (values === undefined || values.length === 0) {
      scanner.at = start;
      return undefined;
    }
    if (values.length === 1) return values[0];
    const numbers = values.filter((value) => typeof value === "number");
    if (numbers.length <= 1) return numbers[0] ?? values[0];
    this.firstAveragedAt ??= start;
    return Number(numbers.reduce((sum, value) => sum + value / numbers.length, 0).toPrecision(15));
  }

  warnOfAverages(scanner: Scanner): void {
    if (this.firstAveragedAt === undefined) return;
    scanner.warn(
      "continuous cells with a range or several values are read as their mean",
      this.firstAveragedAt,
    );
  }

  private valuesOf(word: string): Cell[] | undefined {
    const value = parseDecimal(word) ?? this.words.get(word);
    if (value !== undefined) return [value];
    const ends = RANGE.exec(word)?.slice(1).map(parseDecimal);
    return ends?.every((end) => end !== undefined) ? ends : undefined;
  }

  private bracketed(scanner: Scanner): Cell[] | undefined {
    const items: Cell[][] = [];
    while (!scanner.take(")")) {
      const values = this.valuesOf(scanner.word(";(),") ?? "");
      if (values === undefined) return undefined;
      items.push(values);
      scanner.take(",");
    }
    return items.filter((_, place) => this.items?.includes(place) ?? true).flat();
  }
}
