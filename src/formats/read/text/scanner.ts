// Steps through a file's text, and says where a fault lies.
import { DataError } from "../../../model/errors.js";
import type { Reporter } from "../../../model/reporter.js";

const LINE_FEED = 10;
const OPEN_BRACKET = 91;
const CLOSE_BRACKET = 93;

/** Includes the spaces that word processors and web pages leave, and the byte-order mark of a joined file. */
export function isBlank(code: number): boolean {
  if (code < 0xa0) return code <= 32;
  return code === 0xa0 || code === 0xfeff || code === 0x202f || (code >= 0x2000 && code <= 0x200b);
}

/** What word processors, PDF files and East Asian keyboards make of "-". */
export const DASHES = "\u00ad\u2010\u2011\u2012\u2013\u2014\u2015\u2043\u2212\ufe58\ufe63\uff0d";
const ANY_DASH = new RegExp(`[${DASHES}]`, "g");

export function withPlainDashes(text: string): string {
  return text.replace(ANY_DASH, "-");
}

// Number() also takes "", "0x1f" and "Infinity".
const DECIMAL = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;

export function parseDecimal(text: string): number | undefined {
  const value = DECIMAL.test(text) ? Number(text) : Number.NaN;
  return Number.isFinite(value) ? value : undefined;
}

/** A piece of a file, in quotes and short enough for a message. */
export function excerpt(text: string): string {
  return `"${text.length > 40 ? `${text.slice(0, 40)}…` : text}"`;
}

/** A position in a file's text. It reads words and marks, and words messages that say where it stands. */
export class Scanner {
  at = 0;
  /** Whether the last word was in quotes. */
  wasQuoted = false;
  /** While set, gathers the text of each comment that is passed. */
  comments: string[] | undefined;
  private readonly told = new Set<string>();
  private lineStarts: number[] | undefined;

  constructor(
    readonly file: string,
    readonly text: string,
    readonly reporter: Reporter,
    /** NEXUS and Newick have [comments] and 'quoted words'. In TNT and PHYLIP those marks mean other things. */
    readonly dialect: "nexus" | "plain",
  ) {}

  private locate(at: number): { line: number; column: number } {
    this.lineStarts ??= [0, ...Array.from(this.text.matchAll(/\n/g), (match) => match.index + 1)];
    let [low, high] = [0, this.lineStarts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.lineStarts[middle] <= at) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: at - this.lineStarts[low] + 1 };
  }

  lineOf(at: number): number {
    return this.locate(at).line;
  }

  where(at = this.at): string {
    const { line, column } = this.locate(at);
    return `${this.file}, line ${line}, column ${column}`;
  }

  error(problem: string, at = this.at): DataError {
    return new DataError(`${this.where(at)}: ${problem}`);
  }

  /** Each problem is told once, where it first comes. */
  warn(problem: string, at = this.at): void {
    this.tell("warn", problem, at);
  }

  /** For what the user may care to know, but which cannot change a result. */
  notice(message: string, at = this.at): void {
    this.tell("notice", message, at);
  }

  detail(message: string, at = this.at): void {
    this.tell("detail", message, at);
  }

  private tell(level: "warn" | "notice" | "detail", message: string, at: number): void {
    if (this.told.has(message)) return;
    this.told.add(message);
    this.reporter[level](`${this.file}, line ${this.lineOf(at)}: ${message}`);
  }

  /** Runs `read`. If that finds a fault in the file, goes back to where it began and gives the fault. */
  attempt(read: () => void): DataError | undefined {
    const start = this.at;
    try {
      read();
      return undefined;
    } catch (error) {
      if (!(error instanceof DataError)) throw error;
      this.at = start;
      return error;
    }
  }

  /** The error for finding something other than `what` next. */
  expected(what: string): DataError {
    this.skipBlank();
    const next = /^\S+/.exec(this.text.slice(this.at, this.at + 50))?.[0];
    return this.error(`expected ${what}, found ${next ? excerpt(next) : "the end of the file"}`);
  }

  /** Passes blanks and comments, and says whether a line ended among them. */
  skipBlank(): boolean {
    let lineEnded = false;
    while (this.at < this.text.length) {
      const code = this.text.charCodeAt(this.at);
      if (isBlank(code)) {
        lineEnded ||= code === LINE_FEED;
        this.at++;
      } else if (this.opensComment(code)) this.skipComment();
      else break;
    }
    return lineEnded;
  }

  opensComment(code: number): boolean {
    return code === OPEN_BRACKET && this.dialect === "nexus";
  }

  private skipComment(): void {
    let depth = 0;
    for (let at = this.at; at < this.text.length; at++) {
      const code = this.text.charCodeAt(at);
      if (code === OPEN_BRACKET) depth++;
      else if (code === CLOSE_BRACKET && --depth === 0) {
        this.comments?.push(this.text.slice(this.at + 1, at));
        this.at = at + 1;
        return;
      }
    }
    throw this.error('this comment is never closed: add its "]"');
  }

  /** The next character that is not blank, or "" at the end of the file. */
  peek(): string {
    this.skipBlank();
    return this.text.charAt(this.at);
  }

  /** Where the next word or mark starts. */
  nextStart(): number {
    this.skipBlank();
    return this.at;
  }

  take(mark: string): boolean {
    if (this.peek() !== mark) return false;
    this.at++;
    return true;
  }

  expect(mark: string, purpose: string): void {
    if (!this.take(mark)) throw this.expected(`"${mark}" ${purpose}`);
  }

  /** Takes what a sticky pattern matches next. */
  match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.nextStart();
    const found = pattern.exec(this.text)?.[0];
    this.at += found?.length ?? 0;
    return found;
  }

  /** Whether a sticky pattern matches next. */
  sees(pattern: RegExp): boolean {
    pattern.lastIndex = this.nextStart();
    return pattern.test(this.text);
  }

  integer(what: string): number {
    const digits = this.match(/\d+/y);
    if (digits === undefined) throw this.expected(what);
    return Number(digits);
  }

  /** A quoted word, or a bare one up to a blank or one of `stops`. Undefined if one of `stops` is next. */
  word(stops: string): string | undefined {
    const first = this.peek();
    this.wasQuoted = false;
    if (first === "" || stops.includes(first)) return undefined;
    const quoted = this.quotedWord(first);
    if (quoted === undefined) return this.bareWord(stops);
    this.wasQuoted = true;
    // As in 'Ptychodus'_sp, where the quotes mark a doubtful genus.
    return this.text[this.at] === "_" ? `${first}${quoted}${first}${this.bareWord(stops)}` : quoted;
  }

  requireWord(stops: string, what: string): string {
    const word = this.word(stops);
    if (word === undefined) throw this.expected(what);
    return word;
  }

  private bareWord(stops: string): string {
    const { text } = this;
    let word = "";
    let start = this.at;
    while (this.at < text.length) {
      const code = text.charCodeAt(this.at);
      if (isBlank(code) || stops.includes(text[this.at])) break;
      if (this.opensComment(code)) {
        word += text.slice(start, this.at);
        this.skipComment();
        start = this.at;
        if (text[start] === "'") break;
      } else this.at++;
    }
    return word + text.slice(start, this.at);
  }

  private quotedWord(quote: string): string | undefined {
    // A word processor curls the quotes around a name with a space in it.
    if (quote === "‘") return this.match(/‘[^‘’'\n ]{0,99} [^‘’'\n]{0,200}’(?![^\s,;:)])/y)?.slice(1, -1);
    if (quote !== "'" && quote !== '"') return undefined;
    // These formats have no quotes, so only a pair that plainly wraps a name counts.
    if (this.dialect === "plain") return this.match(/(['"])[^'"\n;]{1,200}\1(?=\s)/y)?.slice(1, -1);
    const { text } = this;
    for (let end = text.indexOf(quote, this.at + 1); end >= 0; end = text.indexOf(quote, end + 1)) {
      if (text[end + 1] === quote) end++;
      else if (!this.isApostrophe(end)) {
        return this.quotedUpTo(end).replaceAll(quote + quote, quote);
      }
    }
    throw this.error(`this quote is never closed: add its ${quote}`);
  }

  /** A quote that stands lines later at the start of a word opens that word: this one was left unclosed. */
  private quotedUpTo(end: number): string {
    const inside = this.text.slice(this.at + 1, end);
    const lineEnd = inside.indexOf("\n");
    const isUnclosed = lineEnd >= 0 && /^\s.[\p{L}[(]/u.test(this.text.slice(end - 1, end + 2));
    if (isUnclosed) this.warn("a quote is never closed, and is read to the end of its line");
    this.at = isUnclosed ? this.at + 1 + lineEnd : end + 1;
    return isUnclosed ? inside.slice(0, lineEnd).trimEnd() : inside;
  }

  /** An undoubled apostrophe, as in 'Meckel's cartilage': between letters, and with the true end still to come. */
  private isApostrophe(at: number): boolean {
    if (!/^\p{L}'\p{L}$/u.test(this.text.slice(at - 1, at + 2))) return false;
    return /^[^'\n]*[^'\s,(]'(?![^\s,;:)/])/.test(this.text.slice(at + 1, at + 500));
  }
}
