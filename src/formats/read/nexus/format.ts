// Reads a FORMAT command, which says how cells are written.
import { GAP, MAX_STATES, MISSING, STANDARD_SYMBOLS } from "../../../model/cells.js";
import { Alphabet, expandSymbolRanges, MATCH } from "../text/alphabet.js";
import { type Items, Measurements } from "../text/measurements.js";
import { Scanner, withPlainDashes } from "../text/scanner.js";
import { atSettingsEnd, keyword } from "./commands.js";

export type Datatype = "standard" | "dna" | "rna" | "protein" | "continuous";

/** What a FORMAT command says. */
export interface Format {
  at: number;
  datatype: Datatype;
  /** The parts of mixed(...), each with the place of its character list. */
  mixed?: { datatype: Datatype; listAt: number }[];
  symbols?: string;
  missing?: string;
  gap?: string;
  matchchar?: string;
  equate?: string;
  items?: string[];
  respectcase?: boolean;
  interleave?: boolean;
  transpose?: boolean;
  tokens?: boolean;
  labels?: boolean;
}

const DATATYPES = new Map<string, Datatype>([
  ["standard", "standard"],
  ["restriction", "standard"],
  ["binary", "standard"],
  ["dna", "dna"],
  ["nucleotide", "dna"],
  ["rna", "rna"],
  ["protein", "protein"],
  ["continuous", "continuous"],
]);
const SWITCHES = ["interleave", "transpose", "tokens", "labels", "respectcase"] as const;
const LETTERS = ["missing", "gap", "matchchar"] as const;
const KEYS = ["datatype", "symbols", "equate", "items", "statesformat", ...LETTERS, ...SWITCHES] as const;

const SYMBOL_LIST =
  /(?!["']?(yes|no|true|false|left|right|statespresent|individuals|count|frequency)\b)["“”'\d]/iy;

function readDatatype(scanner: Scanner): Datatype {
  const at = scanner.nextStart();
  const name = scanner.word("(),;:")?.toLowerCase() ?? "";
  const datatype = DATATYPES.get(name);
  if (datatype !== undefined) return datatype;
  throw scanner.error(
    `DATATYPE "${name}" is not known; expected standard, dna, rna, protein, continuous or mixed`,
    at,
  );
}

function readMixed(scanner: Scanner): Format["mixed"] {
  const parts: Format["mixed"] = [];
  do {
    const datatype = readDatatype(scanner);
    scanner.expect(":", "after the type in mixed(...)");
    parts.push({ datatype, listAt: scanner.at });
    scanner.match(/[^,);]*/y);
  } while (scanner.take(","));
  scanner.expect(")", "to close mixed(...)");
  return parts;
}

/** Text between straight or curled quotes, or else one word. */
function readList(scanner: Scanner, what: string): string {
  const quoted = scanner.match(/["“”][^"“”]*["“”]|'[^']*'/y);
  return quoted?.slice(1, -1) ?? scanner.requireWord(';"', `${what} in double quotes`);
}

function readLetter(scanner: Scanner, key: string): string {
  const letter = scanner.match(/'.'|"."|[^\s;]/uy);
  if (letter === undefined) throw scanner.expected(`a symbol for ${key.toUpperCase()}`);
  return withPlainDashes(letter.length === 3 ? letter[1] : letter);
}

function readValue(scanner: Scanner, format: Format, key: (typeof KEYS)[number]): void {
  if (key === "datatype") {
    if (scanner.match(/mixed\s*\(/iy)) format.mixed = readMixed(scanner);
    else format.datatype = readDatatype(scanner);
  } else if ((key === "labels" || key === "statesformat") && scanner.sees(SYMBOL_LIST)) {
    // Some programs write labels="01" for SYMBOLS.
    const declared = format.symbols;
    readValue(scanner, format, "symbols");
    format.symbols = declared ?? format.symbols;
  } else if (key === "symbols") {
    const unquoted = scanner.match(/\w(\s+\w\b)+/y);
    format.symbols = expandSymbolRanges(
      (unquoted ?? readList(scanner, "symbols")).replace(/\[[^\]]*\]|[\s,]/g, ""),
    );
  } else if (key === "equate") format.equate = `${format.equate ?? ""} ${readList(scanner, "definitions")}`;
  else if (key === "items")
    format.items =
      scanner
        .match(/\([^);]*\)|\w+/y)
        ?.toLowerCase()
        .match(/\w+/g) ?? [];
  else if (key === "statesformat") {
    const kind = keyword(scanner) ?? "";
    if (kind === "count" || kind === "frequency")
      throw scanner.error(`STATESFORMAT=${kind} cannot be read; export the matrix with the states present`);
  } else if (key === "missing" || key === "gap" || key === "matchchar")
    format[key] = readLetter(scanner, key);
  else format[key] = !/^(no|false)$/i.test(scanner.word(",;") ?? "");
}

export function readFormat(scanner: Scanner, format: Format): void {
  format.at = scanner.at;
  while (!atSettingsEnd(scanner)) {
    if (scanner.take(",")) continue;
    const at = scanner.at;
    const written = keyword(scanner);
    if (written === undefined) throw scanner.expected("a FORMAT setting");
    const stem = written.replace(/^no/, "").replace(/^interleaved$/, "interleave");
    const key = stem.length < 3 ? undefined : KEYS.find((known) => known.startsWith(stem));
    const toggle = SWITCHES.find((known) => known === key);
    if (key === undefined) {
      if (scanner.take("=")) scanner.word(";");
      scanner.warn(`FORMAT ${written.toUpperCase()} is not understood, and is passed over`, at);
      continue;
    }
    if (key !== stem) scanner.detail(`FORMAT ${written.toUpperCase()} is read as ${key.toUpperCase()}`, at);
    if (scanner.take("=")) readValue(scanner, format, key);
    else if (toggle !== undefined) format[toggle] = stem === written || !written.startsWith("no");
    else throw scanner.expected(`"=" after ${key.toUpperCase()}`);
  }
}

function defineEquates(scanner: Scanner, format: Format, alphabet: Alphabet): void {
  const definitions = new Scanner(scanner.file, format.equate ?? "", scanner.reporter, "plain");
  while (definitions.peek() !== "") {
    const letter = definitions.match(/\S\s*=\s*/y)?.[0];
    const cell = letter && alphabet.read(definitions);
    if (!letter || !cell) throw scanner.error('EQUATE needs definitions such as "A=(01) B={12}"', format.at);
    alphabet.define(letter, cell);
    definitions.take(",");
  }
  // Their places are in the definitions, not in the file.
  for (const symbol of alphabet.undeclared.keys()) alphabet.undeclared.set(symbol, format.at);
}

/** The stream keeps ? - & and / for itself, so as states they need other symbols. "-" is one only beside "+". */
function stateSymbols(scanner: Scanner, format: Format): Map<string, string> {
  const written = format.symbols ?? "";
  const reserved = [MISSING, format.missing, format.gap, format.matchchar, written.includes("+") ? "" : GAP];
  const spare = [...STANDARD_SYMBOLS].filter(
    (symbol) => !written.toUpperCase().includes(symbol.toUpperCase()),
  );
  const symbols = new Map<string, string>();
  for (const symbol of new Set(written)) {
    if (reserved.includes(symbol)) continue;
    const usable = symbol.length === 1 && !"-&/".includes(symbol);
    symbols.set(symbol, usable ? symbol : (spare.shift() ?? ""));
    if (!usable) scanner.warn(`state ${symbol} is written ${symbols.get(symbol)} in the stream`, format.at);
  }
  if (symbols.size <= MAX_STATES) return symbols;
  throw scanner.error(`SYMBOLS lists ${symbols.size} states; the limit is ${MAX_STATES}`, format.at);
}

/** "." is the usual MATCHCHAR, and files forget to declare it. */
export function mayMatchByDot({ matchchar, symbols, gap, missing, equate }: Format): boolean {
  return matchchar === undefined && ![symbols, gap, missing, equate].some((text) => text?.includes("."));
}

/** GAP=? is nearly always a slip, with MISSING=- beside it. */
export function reversesGap({ gap, missing }: Format): boolean {
  return gap === MISSING && missing !== MISSING;
}

export function alphabetFor(
  scanner: Scanner,
  format: Format,
  datatype: Exclude<Datatype, "continuous">,
): Alphabet {
  const isStandard = datatype === "standard";
  const renamed = isStandard || !format.mixed ? stateSymbols(scanner, format) : new Map<string, string>();
  const symbols = [...renamed.values()].join("") || (isStandard ? "01" : "");
  const alphabet = new Alphabet({
    datatype: isStandard ? undefined : datatype,
    symbols,
    respectCase: format.respectcase || new Set(symbols.toLowerCase()).size < symbols.length,
  });
  for (const [written, symbol] of renamed) if (written !== symbol) alphabet.define(written, symbol);
  if (mayMatchByDot(format)) alphabet.define(".", MATCH);
  if (format.matchchar) alphabet.define(format.matchchar, MATCH);
  if (format.gap) alphabet.define(format.gap, GAP);
  if (format.missing) alphabet.define(format.missing, MISSING);
  if (isStandard || !format.mixed) defineEquates(scanner, format, alphabet);
  return alphabet;
}

function itemsOf(scanner: Scanner, { items = [], at }: Format): Items | undefined {
  if (items.length < 2) return undefined;
  const ends = items.includes("min") && items.includes("max") ? ["min", "max"] : [];
  const centre =
    ["average", "median"].find((name) => items.includes(name)) ?? (ends[0] ? undefined : items[0]);
  const used = items.filter((name) => name === centre || ends.includes(name));
  if (used.length < items.length)
    scanner.warn(`of ITEMS ${items.join(", ")}, a cell keeps only ${used.join(" and ")}`, at);
  return {
    centre: centre ? items.indexOf(centre) : undefined,
    ends: ends.map((name) => items.indexOf(name)),
  };
}

export function measurementsFor(scanner: Scanner, format: Format): Measurements {
  const measurements = new Measurements(itemsOf(scanner, format));
  if (format.matchchar) measurements.words.set(format.matchchar, MATCH);
  if (format.gap) measurements.words.set(format.gap, GAP);
  if (format.missing) measurements.words.set(format.missing, MISSING);
  return measurements;
}
