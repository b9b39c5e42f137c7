// What one field of a table may be.
import { type Cell, GAP, MISSING, STANDARD_SYMBOLS } from "../../../model/cells.js";
import { parseRange, rangeCell } from "../ranges.js";
import { parseDecimal, withPlainDashes } from "../text/scanner.js";

export type Field =
  /** Missing or inapplicable, which suits any column. */
  | { kind: "blank"; cell: string }
  /** `value` is set where it is a single digit, and so could be a measurement. */
  | { kind: "states"; cell: string; value?: number }
  /** Two or more digits: a count, a high state, or states run together. */
  | { kind: "digits"; value: number; asStates?: string }
  /** `asStates` is set for such as 0,1. */
  | { kind: "decimal"; value: number; mark?: "." | ","; asStates?: string }
  /** `isWhole` is set for such as 1-2, which could as well be states. */
  | { kind: "range"; cell: Cell; isWhole: boolean }
  | { kind: "date" }
  | { kind: "word" }
  | { kind: "other" };

/** Marks that may be states, as SYMBOLS makes them in NEXUS. To many, "+", "." and "*" mean other things. */
export const MARKS = "!#$%@^~";
const SYMBOL = `[0-9A-Za-z?${MARKS}-]`;
const SYMBOLS = new RegExp(`^${SYMBOL}+$`);
const JOINED_SYMBOLS = new RegExp(`^${SYMBOL}(?:([&/])${SYMBOL}(?:\\1${SYMBOL})*)?$`);
const MISSING_WORDS = /^(|\?|NA|N\/A|#N\/A|NaN|null)$/i;
const MONTH = "(jan|feb|m[aä]r|mrz|apr|ma[iy]|jun|jul|aug|sep|o[ck]t|nov|de[cz])[a-z]*\\.?";
const DATE = new RegExp(
  `^(\\d{1,4}([-/.])\\d\\d?\\2\\d{2,4}|\\d\\d?[-/. ]+${MONTH}([-/. ]+\\d+)?|${MONTH}[-/. ]+\\d+(,? \\d+)?|#DATE!)([ T]\\d\\d?:.*)?$`,
  "i",
);

function joined(symbols: Iterable<string>, joiner: string): string {
  const distinct = new Set(symbols);
  if (distinct.has(MISSING)) return MISSING;
  const list = GAP + STANDARD_SYMBOLS + MARKS;
  return [...distinct].sort((a, b) => list.indexOf(a) - list.indexOf(b)).join(joiner);
}

function statesOf(text: string): string | undefined {
  const bracketed = /^(?:\((.+)\)|\{(.+)\}|\[(.+)\])$/.exec(text);
  if (bracketed !== null) {
    const inside = bracketed[1] ?? bracketed[2] ?? bracketed[3];
    const symbols = inside.replace(/[\s,&/]/g, "");
    const joiner = text[0] === "{" || inside.includes("/") ? "/" : "&";
    return SYMBOLS.test(symbols) && !/[a-z]{4}|~/.test(inside) ? joined(symbols, joiner) : undefined;
  }
  const compact = text
    .replace(/\s+or\s+/g, "/")
    .replace(/\s+and\s+|(?<=\w\s*)\+/g, "&")
    .replace(/\s*([&/])\s*/g, "$1");
  const parts = JOINED_SYMBOLS.exec(compact);
  return parts ? joined(compact.replace(/[&/]/g, ""), parts[1] ?? "") : undefined;
}

/** Distinct digits in rising order, as people write several states. */
function risingStates(text: string): string | undefined {
  const digits = [...text.replaceAll(",", "")];
  return digits.every((digit, index) => index === 0 || digit > digits[index - 1])
    ? digits.join("&")
    : undefined;
}

export function classifyField(written: string): Field {
  const text = withPlainDashes(written.trim()).replace(/[０-９？]/g, (wide) => wide.normalize("NFKC"));
  if (text === GAP) return { kind: "blank", cell: GAP };
  // "N/A" is not a choice between states N and A, which would be written in order.
  if (MISSING_WORDS.test(text)) return { kind: "blank", cell: MISSING };
  const cell = statesOf(text);
  if (cell !== undefined)
    return { kind: "states", cell, value: /^\d$/.test(text) ? Number(text) : undefined };
  if (DATE.test(text)) return { kind: "date" };
  const value = parseDecimal(text.replace(",", "."));
  if (value !== undefined && /^\d+$/.test(text))
    return { kind: "digits", value, asStates: joined(text, "&") };
  if (value !== undefined) {
    const mark = text.includes(",") ? "," : text.includes(".") ? "." : undefined;
    return { kind: "decimal", value, mark, asStates: /^\d,\d$/.test(text) ? risingStates(text) : undefined };
  }
  // 1,200-1,400 may be in thousands.
  const ends = /(^|[-\s])[1-9]\d{0,2},\d{3}\b/.test(text) ? undefined : parseRange(text.replaceAll(",", "."));
  if (ends !== undefined) return { kind: "range", cell: rangeCell(ends), isWhole: !/[.,]|e/i.test(text) };
  if (/^\d([\s,]+\d)+$/.test(text)) return { kind: "states", cell: joined(text.replace(/[\s,]/g, ""), "&") };
  return { kind: /^\p{L}[^&/]*$/u.test(text) ? "word" : "other" };
}
