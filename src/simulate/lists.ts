// Options whose value is a list of numbers, or the name of a file that holds one.
import { UsageError } from "../model/errors.js";
import { numberList, parseNumber, type TableReader } from "./tables.js";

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

/** Numbers of 0 or more, or undefined if the text does not begin with a number and so names a file. */
export function inlineNumbers(text: string, flag: string): number[] | undefined {
  const items = listItems(text);
  if (parseNumber(items[0]) === undefined || /\.[a-z]+$/i.test(text)) return undefined;
  return items.map((item) => {
    const value = parseNumber(item);
    if (value !== undefined && value >= 0) return value;
    throw new UsageError(`${flag} takes numbers of 0 or more, joined by commas, not "${item}"`);
  });
}

export async function numbersOrFile(
  text: string,
  flag: string,
  what: string,
  read: TableReader,
): Promise<number[]> {
  return inlineNumbers(text, flag) ?? numberList(await read(text), what);
}
