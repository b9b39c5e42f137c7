// Finds where a name with spaces but no quotes ends and its cells begin.
import { Alphabet, type CellReader } from "./alphabet.js";
import type { Layout, Row } from "./row.js";
import { type Scanner, withPlainDashes } from "./scanner.js";

interface Word {
  text: string;
  end: number;
  /** The number of cells that it would be. */
  width: number;
  /** "maybe" has letters that the file has not declared as states. */
  isCells: "yes" | "maybe" | "no";
}

const WORD = /[ \t\u00a0]*((?:\[[^\]]*\]|\([^()\n;]*\)|\{[^{}\n;]*\}|[^\s;])+)/y;
const SET = /[({[][^)}\]]*[)}\]]|[^/&]([/&][^/&])+/g;
const NAME_GOES_ON = /^[ \u00a0]{1,2}(\S{1,2} )?[("'“‘]?[\p{L}&]/u;
const MOST_NAME_WORDS = 12;

function judge(text: string, reader: CellReader): Pick<Word, "width" | "isCells"> {
  const plain = withPlainDashes(text);
  if (!(reader instanceof Alphabet))
    return { width: 1, isCells: /^([-+.\d?(][^a-df-z]*|NA)$/i.test(plain) ? "yes" : "no" };
  const width = plain.replace(SET, "?").length;
  const isMark = (letter: string): boolean => /[\d\s,~&/(){}[\]]/.test(letter);
  const foreign = [...new Set(plain)].filter((letter) => !isMark(letter) && !reader.declares(letter));
  if (/\p{L}\.$/u.test(plain) || foreign.some((letter) => !/[A-Za-z]/.test(letter)))
    return { width, isCells: "no" };
  // A row of digits with the odd letter for a state above 9 is no word.
  const letters = plain.replace(/\P{L}/gu, "").length;
  return {
    width,
    isCells: foreign.length === 0 || (plain.length > 20 && letters * 2 < plain.length) ? "yes" : "maybe",
  };
}

/** Up to `most` words from `at` to the end of the line. */
function wordsOfLine(
  scanner: Scanner,
  at: number,
  reader: CellReader,
  most = Number.POSITIVE_INFINITY,
): Word[] {
  const words: Word[] = [];
  WORD.lastIndex = at;
  for (let found = WORD.exec(scanner.text); found && words.length < most; found = WORD.exec(scanner.text)) {
    const text = scanner.dialect === "nexus" ? found[1].replace(/\[[^\]]*\]/g, "") : found[1];
    if (text !== "") words.push({ text, end: WORD.lastIndex, ...judge(text, reader) });
  }
  return words;
}

const widthOf = (words: readonly Word[]): number => words.reduce((sum, { width }) => sum + width, 0);

/** The widths of the lines after `at` that hold only cells, until they are more than a row. */
function followingWidths(scanner: Scanner, at: number, reader: CellReader, most: number): number[] {
  const start = scanner.at;
  const widths: number[] = [];
  scanner.at = at;
  for (let total = 0; total <= most; total += widths[widths.length - 1]) {
    const words = wordsOfLine(scanner, scanner.nextStart(), reader);
    if (words.length === 0 || words.some(({ isCells }) => isCells !== "yes")) break;
    widths.push(widthOf(words));
    scanner.at = words[words.length - 1].end;
  }
  scanner.at = start;
  return widths;
}

/** One stray letter may as well be a cell too many. */
const isNameLike = ({ text, isCells }: Word): boolean =>
  isCells === "no" ? /[\p{L}&]/u.test(text) : isCells === "maybe" && /\p{L}{2}/u.test(text);

/** The fewest words that leave only cells on the line. */
const leastNameWords = (words: readonly Word[]): number =>
  words.findLastIndex(({ isCells }) => isCells !== "yes") + 1;

/** How many of the words belong to the name, so that exactly a row is left on this line or on this and the next. */
function nameWordsOfRow(scanner: Scanner, words: readonly Word[], reader: CellReader, width: number): number {
  const following = followingWidths(scanner, words[words.length - 1].end, reader, width);
  const below = following.reduce((sum, line) => sum + line, 0);
  const fits = (count: number): boolean => [0, below].includes(width - widthOf(words.slice(count)));
  if (fits(0) && words.every(({ isCells }) => isCells !== "no")) return 0;
  for (let count = 1; count <= Math.min(words.length, MOST_NAME_WORDS); count++) {
    const [last, first, second] = words.slice(count - 1, count + 2);
    if (!fits(count) || words.slice(count).some(({ isCells }) => isCells === "no")) continue;
    if (first !== undefined && isNameLike(first) && first.width < width) continue;
    if (count === 1 && last.width === 1 && last.isCells !== "no") continue;
    // In "sp. 1 010" the row is short, and in "sp. 1 0 1 0 1" it may be long.
    const isDoubtful =
      second && (last.isCells === "yes" ? last.width >= first.width : first.width < second.width);
    if (!isDoubtful) return count;
  }
  return 0;
}

/** How many of the words make a name that the file has listed, where the first word alone is none. */
function nameWordsOfListed(scanner: Scanner, layout: Layout, row: Row, reader: CellReader): number {
  if (layout.isListed?.(row.name) !== false || /^\d+$/.test(row.name)) return 0;
  const texts = wordsOfLine(scanner, scanner.at, reader, MOST_NAME_WORDS).map(({ text }) => text);
  return (
    texts.findLastIndex((_, last) => layout.isListed?.([row.name, ...texts.slice(0, last + 1)].join(" "))) + 1
  );
}

/** Takes the rest of an unquoted "Homo (Homo) sp. 1" into the row's name. The scanner stands after its first word. */
export function extendName(
  scanner: Scanner,
  layout: Layout,
  row: Row,
  reader: CellReader,
  isWhole: boolean,
): void {
  let count = nameWordsOfListed(scanner, layout, row, reader);
  if (count === 0) {
    // Most rows show at a glance that cells come next. A short word may come first, as in "Aus x bus".
    const opening = NAME_GOES_ON.exec(scanner.text.slice(scanner.at, scanner.at + 8));
    if (opening === null) return;
    const next = wordsOfLine(scanner, scanner.at, reader, opening[1] ? 2 : 1);
    const isLowerCase = ({ text }: Word): boolean => isWhole && /^\p{Ll}{2,20}$/u.test(text);
    if (!next.some((word) => isNameLike(word) || isLowerCase(word))) return;
    const words = wordsOfLine(scanner, scanner.at, reader);
    count = isWhole ? nameWordsOfRow(scanner, words, reader, layout.width) : leastNameWords(words);
  }
  if (count === 0) return;
  const words = wordsOfLine(scanner, scanner.at, reader, count);
  scanner.warn("names with spaces but no quotes are read up to the cells", row.at);
  row.name = [row.name, ...words.map(({ text }) => text)].join(" ");
  scanner.at = words[count - 1].end;
}
