// Splits delimited text into fields.

import { DataError } from "../../../model/errors.js";
import type { TableRow } from "../../../model/table.js";
import { MOST_CELLS, MOST_CHARACTERS } from "../limits.js";
import { isBlank } from "../text/scanner.js";

/** Stands for any run of spaces and tabs. */
const BLANKS = " ";
const LINES_SAMPLED = 30;
const QUOTE = 34;
// Twice the limits of a matrix, either way round, leaves room for any margins.
const MOST_IN_A_LINE = 2 * MOST_CHARACTERS;

/** The delimiter that splits most lines alike. On a tie the comma loses, since it may be a decimal mark. */
export function findDelimiter(text: string, among?: string): string {
  const lines = text
    .slice(0, 1 << 21)
    .replace(/"[^"]*"/g, "q")
    .split(/[\n\r]+/, LINES_SAMPLED)
    .filter((line) => line.trim() !== "" && !line.startsWith("#"));
  const candidates = [...(among ?? "\t;,")];
  let best = { delimiter: BLANKS, agreeing: lines.length / 3 };
  for (const delimiter of candidates) {
    const tally = new Map<number, number>();
    for (const line of lines) {
      const count = line.split(delimiter).length;
      if (count > 1) tally.set(count, (tally.get(count) ?? 0) + 1);
    }
    const agreeing = Math.max(0, ...tally.values());
    if (agreeing > best.agreeing) best = { delimiter, agreeing };
  }
  if (best.delimiter !== BLANKS) return best.delimiter;
  // Ragged rows, such as those of a triangle of distances.
  const isInMost = (delimiter: string): boolean =>
    lines.filter((line) => line.includes(delimiter)).length * 2 > lines.length;
  return candidates.find(isInMost) ?? among?.at(-1) ?? BLANKS;
}

/** RFC 4180, with blanks trimmed outside quotes. csv-parse, which the tests hold it to, is too slow for ten million cells. */
class Splitter {
  private at = 0;
  private line = 1;
  private readonly delimiter: number;

  constructor(
    private readonly file: string,
    private readonly text: string,
    delimiter: string,
  ) {
    this.delimiter = delimiter.charCodeAt(0);
  }

  rows(): TableRow[] {
    const rows: TableRow[] = [];
    // One list is filled again and again, since growing a list for each row costs more than the splitting.
    const fields: string[] = [];
    let total = 0;
    for (; this.at < this.text.length; this.at++, this.line++) {
      const { line } = this;
      let count = 0;
      do {
        count = this.takeShortFields(fields, count);
        fields[count] = this.field(count + 1);
        if (++count > MOST_IN_A_LINE) throw this.tooLarge();
      } while (this.takeDelimiter());
      total += count;
      if (rows.length > MOST_IN_A_LINE || total > MOST_CELLS + MOST_IN_A_LINE) throw this.tooLarge();
      rows.push({ line, fields: fields.slice(0, count) });
    }
    return rows;
  }

  private tooLarge(): DataError {
    const [side, cells] = [MOST_CHARACTERS, MOST_CELLS].map((most) => most.toLocaleString("en-US"));
    return new DataError(
      `${this.file}, line ${this.line}: the table is too large: the limits are ${side} rows or columns and ${cells} cells`,
    );
  }

  /** Takes a run of one-letter fields, quoted or not, with their delimiters. Gives the new count. */
  private takeShortFields(fields: string[], from: number): number {
    const { text, delimiter } = this;
    let { at } = this;
    let count = from;
    while (delimiter !== 32 && at + 3 < text.length && count < MOST_IN_A_LINE) {
      const quotes = text.charCodeAt(at) === QUOTE && text.charCodeAt(at + 2) === QUOTE ? 1 : 0;
      const code = text.charCodeAt(at + quotes);
      const end = at + 1 + 2 * quotes;
      if (code <= QUOTE || code > 127 || code === delimiter || text.charCodeAt(end) !== delimiter) break;
      fields[count++] = text[at + quotes];
      at = end + 1;
    }
    this.at = at;
    return count;
  }

  private endsField(code: number): boolean {
    return code === this.delimiter || code === 10 || code === 13 || (this.delimiter === 32 && isBlank(code));
  }

  private skipPadding(): void {
    for (; this.at < this.text.length; this.at++) {
      const code = this.text.charCodeAt(this.at);
      if (!isBlank(code) || code === 10 || code === 13 || (code === this.delimiter && code !== 32)) return;
    }
  }

  private takeDelimiter(): boolean {
    if (this.delimiter === 32) {
      this.skipPadding();
      return this.at < this.text.length && !this.endsField(this.text.charCodeAt(this.at));
    }
    if (this.text.charCodeAt(this.at) !== this.delimiter) return false;
    this.at++;
    return true;
  }

  private field(column: number): string {
    const { text } = this;
    this.skipPadding();
    const start = this.at;
    const quoted = text.charCodeAt(start) === QUOTE ? this.quotedField(column) : undefined;
    if (quoted !== undefined) return quoted;
    let end = start;
    while (end < text.length && !this.endsField(text.charCodeAt(end))) end++;
    this.at = end;
    while (end > start && isBlank(text.charCodeAt(end - 1))) end--;
    return end === start + 1 ? text[start] : text.slice(start, end);
  }

  /** Undefined where the quotes are only part of the field, as in "Ptychodus" sp. */
  private quotedField(column: number): string | undefined {
    const { text, at: start } = this;
    let end = text.indexOf('"', start + 1);
    while (end >= 0 && text[end + 1] === '"') end = text.indexOf('"', end + 2);
    if (end < 0)
      throw new DataError(
        `${this.file}, line ${this.line}, column ${column}: a quote is never closed: add its "`,
      );
    this.at = end + 1;
    if (this.delimiter !== 32) this.skipPadding();
    if (this.at < text.length && !this.endsField(text.charCodeAt(this.at))) return undefined;
    const inside = text.slice(start + 1, end);
    if (inside.length === 1 && inside !== "\n") return inside;
    this.line += inside.split("\n").length - 1;
    return inside.replaceAll('""', '"');
  }
}

export function splitRows(file: string, text: string, delimiter: string): TableRow[] {
  return new Splitter(file, text, delimiter).rows();
}
