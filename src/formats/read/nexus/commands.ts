// The grammar that all NEXUS blocks share (Maddison, Swofford and Maddison 1997, Syst. Biol. 46: 590).
import { unquotedKey } from "../../../model/names.js";
import type { Scanner } from "../text/scanner.js";

export const PUNCTUATION = '(){},;:=*"';

/** Reads a command from after its name. It may leave the semicolon, and anything else that it does not need. */
export type CommandReaders = Record<string, (at: number) => void>;

/** NEXUS names are the same whatever their case. */
export function foldName(name: string): string {
  return unquotedKey(name).toLowerCase();
}

export function keyword(scanner: Scanner): string | undefined {
  return scanner.word(`${PUNCTUATION}'`)?.toLowerCase();
}

export function atCommandEnd(scanner: Scanner): boolean {
  return ";".includes(scanner.peek());
}

const SKIPPED_QUOTE = /'[^']*'|"[^"\n;]*"/y;
const SKIPPED_WORD = /[^\s;['"=(,][^\s;[=(,]*|./sy;
const BLOCK_END = /end(block)?\s*;/iy;

/** Passes a word of text that nobody vouches for: a stray quote in it must not hide the blocks that follow. */
function skipWord(scanner: Scanner): void {
  const at = scanner.nextStart();
  const quoted = scanner.match(SKIPPED_QUOTE);
  if (quoted !== undefined && !/\bend(block)?\s*;\s*begin\s/i.test(quoted)) return;
  scanner.at = at;
  scanner.match(SKIPPED_WORD);
}

export function skipCommand(scanner: Scanner): void {
  while (!atCommandEnd(scanner)) skipWord(scanner);
  scanner.take(";");
}

const NEXT_BLOCK = /begin\s+\w+\s*;/iy;

function atNextBlock(scanner: Scanner): boolean {
  return scanner.sees(NEXT_BLOCK);
}

export function atBlockEnd(scanner: Scanner): boolean {
  return scanner.sees(BLOCK_END) || atNextBlock(scanner);
}

const AFTER_SETTINGS =
  /(matrix|format|dimensions|options|eliminate|(tax|char|state|charstate)labels)(?=[\s[])(?!\s*=)/iy;

/** Whether FORMAT or DIMENSIONS is over, with its semicolon or without. */
export function atSettingsEnd(scanner: Scanner): boolean {
  return atCommandEnd(scanner) || scanner.sees(AFTER_SETTINGS);
}

export function skipBlock(scanner: Scanner): void {
  while (scanner.peek() !== "" && !atNextBlock(scanner) && !scanner.match(BLOCK_END)) skipWord(scanner);
}

/** Reads commands up to the block's END. */
export function readCommands(
  scanner: Scanner,
  readers: CommandReaders,
  unknown?: (name: string, at: number) => void,
): void {
  for (;;) {
    if (scanner.peek() === "" || atNextBlock(scanner)) {
      scanner.warn("a block has no END; check that the file is whole");
      return;
    }
    const at = scanner.at;
    const name = keyword(scanner) ?? "";
    if (name === "end" || name === "endblock") {
      scanner.take(";");
      return;
    }
    if (Object.hasOwn(readers, name)) {
      readers[name](at);
      // A matrix or a tree shows by itself that it is whole. A list does not.
      if (scanner.peek() === "" && name !== "matrix" && name !== "tree")
        throw scanner.expected(`";" to end ${name.toUpperCase()}`);
    } else if (name !== "") unknown?.(name, at);
    // A MATRIX that lacks its semicolon stops at END.
    if (name === "matrix" && atBlockEnd(scanner)) continue;
    if (/^(format|dimensions|options)$/.test(name) && scanner.sees(AFTER_SETTINGS))
      scanner.warn(`${name.toUpperCase()} lacks its closing ";"`, at);
    else skipCommand(scanner);
  }
}

/** `key` and `key = value` items, up to `end`. */
export function readSettings(scanner: Scanner, end = ";"): Map<string, string> {
  const settings = new Map<string, string>();
  while (!atSettingsEnd(scanner) && scanner.peek() !== end) {
    const key = keyword(scanner);
    if (key === undefined) skipWord(scanner);
    else settings.set(key, scanner.take("=") ? (scanner.word("(),;=") ?? "") : "");
  }
  return settings;
}

/** A count from DIMENSIONS. */
export function dimension(
  scanner: Scanner,
  settings: Map<string, string>,
  key: string,
  at: number,
): number | undefined {
  // NTAXA and NCHARS are common slips.
  const value = [...settings].find(([written]) => written.startsWith(key))?.[1];
  if (value === undefined) return undefined;
  if (/^\d+$/.test(value)) return Number(value);
  throw scanner.error(`${key.toUpperCase()} must be a whole number, not "${value}"`, at);
}
