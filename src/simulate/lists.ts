// Options whose value is a list of numbers.
import { UsageError } from "../model/errors.js";
import { parseNumber } from "../model/table.js";

export function listItems(text: string): string[] {
  return text.trim().split(/\s*,\s*|\s+/);
}

export function wholeNumbers(text: string, flag: string, least: number, most: number): number[] {
  return listItems(text).map((item) => {
    if (/^\d+$/.test(item) && Number(item) >= least && Number(item) <= most) return Number(item);
    throw new UsageError(
      `${flag} takes whole numbers from ${least} to ${most}, joined by commas, not "${item}"`,
    );
  });
}

export function amounts(text: string, flag: string): number[] {
  return listItems(text).map((item) => {
    const value = parseNumber(item);
    if (value !== undefined && value >= 0) return value;
    throw new UsageError(`${flag} takes numbers of 0 or more, joined by commas, not "${item}"`);
  });
}

/** As against a list, which begins with a number and has no extension. */
export function namesFile(text: string): boolean {
  return parseNumber(listItems(text)[0]) === undefined || /\.[a-z]+$/i.test(text);
}
