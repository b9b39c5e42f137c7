// Spells names as other programs need them.
import type { Matrix } from "../../model/matrix.js";
import { nameKey, unquotedKey } from "../../model/names.js";
import type { Reporter } from "../../model/reporter.js";
import { counted, listed } from "../../model/wording.js";

// MrBayes stops at 99 letters; the rest is room for a suffix.
const LONGEST_SAFE_NAME = 90;

const ENDS_BLOCK = /^end(block)?$/i;

// Letters that Unicode does not take apart into a base and an accent.
const SPELLED_OUT = new Map(
  "ß=ss æ=ae Æ=Ae œ=oe Œ=Oe ø=o Ø=O ł=l Ł=L đ=d Đ=D ð=d þ=th Þ=Th ı=i"
    .split(" ")
    .map((pair) => pair.split("=") as [string, string]),
);

export type Renaming = (name: string) => string;

/** ASCII letters, digits and underscores, starting with a letter. */
export function safeSpelling(name: string, longest = LONGEST_SAFE_NAME): string {
  const word = /^\w*$/.test(name) ? name : asciiWord(name);
  return (/^[A-Za-z]/.test(word) && !ENDS_BLOCK.test(word) ? word : `t${word}`).slice(0, longest);
}

function asciiWord(name: string): string {
  return name
    .normalize("NFKD")
    .replace(/[\p{M}'’]/gu, "")
    .replace(/[^\w ]/gu, (letter) => SPELLED_OUT.get(letter) ?? " ")
    .trim()
    .replace(/[ _]+/g, "_");
}

function identity(spelling: string): string {
  // NEXUS programs ignore case.
  return unquotedKey(spelling).toLowerCase();
}

/**
 * Respells names and keeps them apart with _2, _3, …. A name that needs no real change has first claim to its
 * spelling, and the order of the list does not count, so a matrix and its trees agree when written separately.
 */
export function distinctSpellings(names: readonly string[], spell: Renaming): Renaming {
  const wanted = names.map((name) => {
    const spelling = spell(name);
    return { key: nameKey(name), spelling: unquotedKey(spelling) === "" ? "t" : spelling };
  });
  const isChanged = ({ key, spelling }: (typeof wanted)[number]): number => Number(nameKey(spelling) !== key);
  wanted.sort((a, b) => isChanged(a) - isChanged(b) || Number(a.key > b.key) - Number(a.key < b.key));
  const asked = new Set(wanted.map(({ spelling }) => identity(spelling)));
  const copies = new Map<string, number>();
  const given = new Map<string, string>();
  for (const { key, spelling } of wanted) {
    if (given.has(key)) continue;
    let copy = (copies.get(identity(spelling)) ?? 0) + 1;
    while (copy > 1 && asked.has(identity(`${spelling}_${copy}`))) copy++;
    copies.set(identity(spelling), copy);
    const final = copy === 1 ? spelling : `${spelling}_${copy}`;
    asked.add(identity(final));
    given.set(key, final);
  }
  return (name) => given.get(nameKey(name)) ?? name;
}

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
