// Reads the lists that mx-select takes.
import { parseCharacterList } from "../model/character-list.js";
import { UsageError } from "../model/errors.js";
import type { Matrix } from "../model/matrix.js";
import { linesOf } from "../model/taxon-list.js";

/** A character list as a file may hold it: on many lines, with comments, and with a spreadsheet's separators and quotes. */
export function tidyCharacterList(list: string): string {
  const lines = linesOf(list).filter((line) => !line.startsWith("#"));
  return lines
    .join("\n")
    .replace(/[;\t]/g, ",")
    .replaceAll('"', "")
    .replace(/(?<=\d) ?[–—] ?(?=\d)/g, "-");
}

/** The positions of the characters in a list, which may be empty. */
export function listedCharacters(list: string, matrix: Matrix, source: string): number[] {
  const tidy = tidyCharacterList(list);
  return /^[\s,]*$/.test(tidy) ? [] : parseCharacterList(tidy, matrix, source);
}

/** A test of a number of states against a list such as `2`, `2,3` or `3-.`. */
export function parseStateCounts(list: string): (count: number) => boolean {
  const ranges = list.split(/[\s,]+/).map((item) => {
    const [, from, to = from] = /^(\d+)(?:-(\d+|\.))?$/.exec(item) ?? [];
    if (from === undefined || Number(to) < Number(from)) {
      throw new UsageError(`--states takes a number of states, or a list such as 2,3 or 4-., not "${list}"`);
    }
    return [Number(from), to === "." ? Number.POSITIVE_INFINITY : Number(to)];
  });
  return (count) => ranges.some(([from, to]) => count >= from && count <= to);
}
