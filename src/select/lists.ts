// Reads the lists that mx-select takes.
import { parseCharacterList } from "../model/character-list.js";
import { UsageError } from "../model/errors.js";
import type { Matrix } from "../model/matrix.js";
import type { NameIndex } from "../model/names.js";

// A quote opens a name only at its start, so the apostrophe in O'Brien is a letter.
const ITEM = /[ ]*(?:"(?:[^"]|"")*"|'(?:[^']|'')*')[ ]*(?=[,;\t]|$)|[^,;\t]+/g;

function linesOf(list: string): string[] {
  return list.split(/\r\n|\r|\n/).map((line) => line.trim());
}

function namesInLine(line: string, taxa: NameIndex): string[] {
  const isTaxon = (name: string): boolean => taxa.find(name) !== undefined;
  if (isTaxon(line)) return [line];
  if (line.startsWith("#")) return [];
  return (line.match(ITEM) ?? []).flatMap((item) => {
    const name = item.trim();
    if (isTaxon(name)) return [name];
    const words = name.split(/\s+/);
    return words.every(isTaxon) ? words : /^["']*$/.test(name) ? [] : [name];
  });
}

/** The positions of the taxa in a list: a name on each line, or names between commas, or between spaces if they have none. */
export function parseTaxonList(list: string, taxa: NameIndex, source: string, home?: string): number[] {
  return taxa.findAll(
    linesOf(list).flatMap((line) => namesInLine(line, taxa)),
    source,
    home,
  );
}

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
