// Renames taxa for a file, and lays their names out.
import type { Matrix } from "../../model/matrix.js";
import { unquotedKey } from "../../model/names.js";
import type { Reporter } from "../../model/reporter.js";
import { counted, listed } from "../../model/wording.js";
import { distinctSpellings, ENDS_BLOCK, type Renaming } from "../spellings.js";

/** As `distinctSpellings`, and tells of the taxa whose names no longer match the original. */
export function renameTaxa(names: readonly string[], spell: Renaming, reporter: Reporter): Renaming {
  const rename = distinctSpellings(names, spell);
  const changes = names
    .filter((name) => unquotedKey(rename(name)) !== unquotedKey(name))
    .map((name) => `"${name}" to ${rename(name)}`);
  if (changes.length > 0) {
    reporter.warn(`renamed ${counted(changes.length, "taxon", "taxa")}: ${listed(changes, 4)}`);
    for (const change of changes.slice(4)) reporter.detail(`renamed ${change}`);
  }
  return rename;
}

/** The matrix with its taxa and character sets respelled. */
export function withSpelling(matrix: Matrix, spell: Renaming, reporter: Reporter): Matrix {
  const namesOf = (items: readonly { name: string }[]): string[] => items.map(({ name }) => name);
  const taxonName = renameTaxa(namesOf(matrix.taxa), spell, reporter);
  const setName = distinctSpellings(namesOf(matrix.charsets), spell);
  return {
    ...matrix,
    taxa: matrix.taxa.map((taxon) => ({ ...taxon, name: taxonName(taxon.name) })),
    charsets: matrix.charsets.map((set) => ({ ...set, name: setName(set.name) })),
  };
}

/** One NEXUS token that reads back as this very text. */
export function nexusToken(text: string): string {
  return /^[A-Za-z][\w.]*$/.test(text) && !ENDS_BLOCK.test(text) ? text : `'${text.replaceAll("'", "''")}'`;
}

// One very long name should not push every row off the screen.
const WIDEST_NAME_COLUMN = 60;

/** Each name, padded so that what follows lines up, with at least two spaces. */
export function nameColumn(names: readonly string[]): string[] {
  const longest = names.reduce((most, name) => Math.max(most, name.length), 0);
  return names.map((name) => `${name.padEnd(Math.min(longest, WIDEST_NAME_COLUMN))}  `);
}
