// Reads lists of characters as users type them.
import { DataError, UsageError } from "./errors.js";
import type { Matrix } from "./matrix.js";
import { unquotedKey } from "./names.js";
import { suggestion } from "./wording.js";

const RANGE = /^(\d+|\.)(?:-(\d+|\.)(?:\\(\d+))?)?$/;

/**
 * The positions, ascending, of the characters in a list such as `1,7,21-30`, `1 7 21`, `5-.`, `1-.\3`, `all` or a
 * CHARSET's name. The list speaks of character numbers, which a range may skip where characters were dropped.
 * `source` names the list in messages.
 */
export function parseCharacterList(list: string, matrix: Matrix, source: string): number[] {
  const numbers = matrix.characters.map((character) => character.number);
  const present = new Set(numbers);
  const last = numbers.reduce((a, b) => Math.max(a, b), 0);
  const charsetNamed = (name: string): number[] | undefined =>
    matrix.charsets.find((set) => unquotedKey(set.name).toLowerCase() === unquotedKey(name).toLowerCase())
      ?.characters;

  function expand(item: string): number[] {
    const charset = charsetNamed(item);
    const range = RANGE.exec(item);
    if (range === null) {
      if (charset !== undefined) return charset;
      if (item.toLowerCase() === "all") return numbers;
      const names = matrix.charsets.map((set) => set.name);
      throw new UsageError(
        `${source}: "${item}" is not a character number, a range such as 21-30, "all" or a CHARSET's name` +
          suggestion(item, names),
      );
    }
    const [from, to] = [range[1], range[2] ?? range[1]].map((end) => (end === "." ? last : Number(end)));
    const stride = Number(range[3] ?? 1);
    if (from < 1 || stride < 1) throw new UsageError(`${source}: in "${item}", characters count from 1`);
    if (Math.max(from, to) > last) {
      throw new DataError(`${source}: there is no character ${Math.max(from, to)}; the last is ${last}`);
    }
    if (from > to) throw new UsageError(`${source}: the range "${item}" runs backwards`);
    if (from === to) {
      if (!present.has(from))
        throw new DataError(`${source}: character ${from} has been dropped from the matrix`);
      return [from];
    }
    return numbers.filter((number) => number >= from && number <= to && (number - from) % stride === 0);
  }

  const itemsOf = (part: string): string[] =>
    charsetNamed(part) ? [part] : part.replace(/\s*([-\\])\s*/g, "$1").split(/\s+/);
  const items = list
    .split(/[,\n]/)
    .flatMap((part) => itemsOf(part.trim()))
    .filter((item) => item !== "");
  if (items.length === 0) throw new UsageError(`${source}: the list of characters is empty`);
  const chosen = new Set(items.flatMap(expand));
  return numbers.flatMap((number, position) => (chosen.has(number) ? [position] : []));
}
