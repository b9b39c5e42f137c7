// Reads a list of taxa, as typed after a flag or kept in a file.
import type { NameIndex } from "./names.js";

// A quote opens a name only at its start, so the apostrophe in O'Brien is a letter.
const ITEM = /[ ]*(?:"(?:[^"]|"")*"|'(?:[^']|'')*')[ ]*(?=[,;\t]|$)|[^,;\t]+/g;

export function linesOf(list: string): string[] {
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

/** The names in a list, whether or not they are among `taxa`, which only help to tell where a name ends. */
export function namesInList(list: string, taxa: NameIndex): string[] {
  return linesOf(list).flatMap((line) => namesInLine(line, taxa));
}

/** The positions of the taxa in a list: a name on each line, or names between commas, or between spaces if they have none. */
export function parseTaxonList(list: string, taxa: NameIndex, source: string, home?: string): number[] {
  return taxa.findAll(namesInList(list, taxa), source, home);
}

/** A list that `parseTaxonList` reads as these taxa. */
export function formatTaxonList(positions: readonly number[], taxa: NameIndex): string {
  const names = positions.map((position) => taxa.names[position]);
  const line = names.join(",");
  const isPlain = names.every((name) => !/[,;\t]|^["'#]/.test(name)) && taxa.find(line) === undefined;
  return isPlain ? line : names.join("\n");
}
