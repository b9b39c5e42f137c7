// Respells names for programs that take few signs. Writers use it, and readers to know such names again.
import { nameKey, unquotedKey } from "../model/names.js";

// MrBayes stops at 99 letters; the rest is room for a suffix.
const LONGEST_SAFE_NAME = 90;

export const ENDS_BLOCK = /^end(block)?$/i;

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

/** TNT has no quotes, and takes a name that starts with a digit for a taxon's number. */
export function tntSpelling(name: string): string {
  return /^[A-Za-z][\w. ]*$/.test(name) ? name.replaceAll(" ", "_") : safeSpelling(name);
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
