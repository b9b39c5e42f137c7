// A table does not declare its characters, so each column is judged by its fields. What is ambiguous is an error.
import { type Cell, MAX_STATES, STANDARD_SYMBOLS } from "../../../model/cells.js";
import type { Character } from "../../../model/matrix.js";
import type { ReadOptions } from "../contents.js";
import { type Field, MARKS } from "./fields.js";

/** A column's distinct fields, each with the number of taxa that have it. */
export type Tally = Map<string, { field: Field; count: number }>;

export interface Column {
  character: Pick<Character, "kind" | "stateLabels" | "symbols">;
  cells: Map<string, Cell>;
  /** The guess that the user should know of. */
  remark?: keyof typeof REMARKS;
}

export const REMARKS = {
  measurements: "read as continuous",
  counts: "whole numbers above 9 are read as continuous (--digits reads them as states)",
  strays:
    "a few decimals among single digits make these continuous; check that a cell such as 1/2 has not become 0.5",
  wholes: "cells such as 1.0 are read as continuous (--digits state reads them as states)",
  zeros: "cells such as 01 are read as polymorphisms",
  marks: "marks such as % are read as states; for a missing cell, write ?",
  words: "words are read as states, numbered as they first appear",
};

/** Raises the error for the first taxon with this field. */
export type Complain = (text: string, problem: string) => never;

function ofKind<Kind extends Field["kind"]>(
  tally: Tally,
  kind: Kind,
): { text: string; field: Extract<Field, { kind: Kind }>; count: number }[] {
  return [...tally].flatMap(([text, { field, count }]) =>
    field.kind === kind ? [{ text, field: field as Extract<Field, { kind: Kind }>, count }] : [],
  );
}

const total = (entries: readonly { count: number }[]): number =>
  entries.reduce((sum, { count }) => sum + count, 0);

function continuousColumn(tally: Tally, complain: Complain, remark?: Column["remark"]): Column {
  const cells = new Map<string, Cell>();
  for (const [text, { field }] of tally) {
    const cell =
      field.kind === "blank" || field.kind === "range"
        ? field.cell
        : "value" in field
          ? field.value
          : undefined;
    cells.set(text, cell ?? complain(text, "is not a number, though this character is continuous"));
  }
  return { character: { kind: "continuous" }, cells, remark };
}

function discreteColumn(
  tally: Tally,
  digits: ReadOptions["digits"],
  complain: Complain,
  remark?: Column["remark"],
): Column {
  const cellOf = (text: string, field: Field): string | undefined => {
    if (field.kind === "blank" || field.kind === "states") return field.cell;
    if (field.kind !== "digits" && field.kind !== "decimal") return undefined;
    if (digits !== "state") return field.asStates;
    return STANDARD_SYMBOLS[field.value] ?? complain(text, `is above the last state, ${MAX_STATES - 1}`);
  };
  const expected = "is not a cell: expected a state such as 1, 0&1 or 0/1, a number, ? or -";
  const cells = new Map(
    Array.from(tally, ([text, { field }]) => [text, cellOf(text, field) ?? complain(text, expected)]),
  );
  const used = [...cells.values()].join("");
  const marks = [...MARKS].filter((mark) => used.includes(mark)).join("");
  if (marks === "") return { character: { kind: "discrete" }, cells, remark };
  const last = [...STANDARD_SYMBOLS].findLastIndex((symbol) => used.includes(symbol));
  const symbols = STANDARD_SYMBOLS.slice(0, last + 1) + marks;
  return { character: { kind: "discrete", symbols }, cells, remark: "marks" };
}

function wordColumn(tally: Tally, complain: Complain): Column {
  const cells = new Map<string, Cell>();
  const symbols = new Map<string, string>();
  const stateLabels: Record<string, string> = {};
  for (const [text, { field }] of tally) {
    const key = text.trim().toLowerCase();
    if (field.kind !== "blank" && !symbols.has(key)) {
      const symbol =
        STANDARD_SYMBOLS[symbols.size] ??
        complain(text, `would be a state beyond the limit of ${MAX_STATES}`);
      symbols.set(key, symbol);
      stateLabels[symbol] = text.trim();
    }
    cells.set(text, field.kind === "blank" ? field.cell : (symbols.get(key) as string));
  }
  return { character: { kind: "discrete", stateLabels }, cells, remark: "words" };
}

function columnWithDecimals(tally: Tally, digits: ReadOptions["digits"], complain: Complain): Column {
  const decimals = ofKind(tally, "decimal");
  const states = ofKind(tally, "states");
  const couldBeStates = decimals.every(({ field }) => field.asStates !== undefined);
  if (couldBeStates && (digits === "polymorphism" || states.some(({ field }) => field.value === undefined)))
    return discreteColumn(tally, "polymorphism", complain);
  const occursAlone = (digit: string): boolean => tally.has(digit);
  if (couldBeStates && decimals.every(({ text }) => text.trim().split(",").every(occursAlone)))
    complain(
      decimals[0].text,
      "may be a decimal or two states; use --continuous LIST or --digits polymorphism",
    );
  const marks = new Set(decimals.map(({ field }) => field.mark));
  const withComma = decimals.filter(({ field }) => field.mark === ",");
  const mayBeThousands = withComma.every(({ text }) => /^-?[1-9]\d{0,2},\d{3}$/.test(text.trim()));
  if (withComma.length > 0 && mayBeThousands && (marks.has(".") || ofKind(tally, "digits").length > 0))
    complain(
      withComma[0].text,
      "may have a decimal comma or a thousands mark; remove it, or for a decimal use --continuous LIST",
    );
  const isState = (value: number): boolean => STANDARD_SYMBOLS[value] !== undefined;
  // pandas writes 1.0 for 1 in any column that has a missing value.
  if (decimals.every(({ text, field }) => isState(field.value) && !/[.,]\d*[1-9]\d*$/.test(text))) {
    return digits === "state"
      ? discreteColumn(tally, digits, complain)
      : continuousColumn(tally, complain, "wholes");
  }
  const fewStrays = total(decimals) * 4 <= total(states) && ofKind(tally, "digits").length === 0;
  return continuousColumn(tally, complain, fewStrays ? "strays" : "measurements");
}

function columnWithDigits(tally: Tally, complain: Complain): Column {
  const long = ofKind(tally, "digits");
  const states = ofKind(tally, "states");
  if (long.every(({ text }) => /^0[1-9]+$/.test(text.trim())))
    return discreteColumn(tally, "polymorphism", complain, "zeros");
  const allNumbers =
    states.every(({ field }) => field.value !== undefined) &&
    long.every(({ text }) => !text.trim().startsWith("0"));
  // Spreadsheets count days from 1900, so a date that has lost its format is a number of this size.
  const serial = long.find(({ field }) => field.value > 36_000 && field.value < 60_000);
  if (allNumbers && total(long) > total(states) && (!serial || states.length === 0))
    return continuousColumn(tally, complain, "counts");
  if (serial)
    complain(
      serial.text,
      "looks like a date that a spreadsheet made of a cell such as 1/2; retype it as text",
    );
  return complain(
    long[0].text,
    "may be several states, one state or a measurement; use --digits polymorphism, --digits state or --continuous LIST",
  );
}

export function judgeColumn(
  tally: Tally,
  isContinuous: boolean,
  digits: ReadOptions["digits"],
  complain: Complain,
): Column {
  const kinds = new Set(Array.from(tally.values(), ({ field }) => field.kind));
  if (kinds.has("date")) {
    const problem =
      "is a date, which a spreadsheet may have made of a cell such as 1/2; format the cell as text and retype it";
    complain(ofKind(tally, "date")[0].text, problem);
  }
  if (isContinuous) return continuousColumn(tally, complain);
  const ranges = ofKind(tally, "range");
  if (ranges.some(({ field }) => !field.isWhole)) return continuousColumn(tally, complain, "measurements");
  if (kinds.has("decimal")) return columnWithDecimals(tally, digits, complain);
  if (ranges.length > 0)
    complain(
      ranges[0].text,
      "may be several states or a range; write states as 1&2 or 1/2, or use --continuous LIST",
    );
  if (kinds.has("word") && [...kinds].every((kind) => kind === "word" || kind === "blank"))
    return wordColumn(tally, complain);
  if (kinds.has("digits") && digits === undefined && !kinds.has("word") && !kinds.has("other"))
    return columnWithDigits(tally, complain);
  return discreteColumn(tally, digits, complain);
}
