// Reads discrete cells from a matrix's text.

import { type Cell, GAP, MISSING, STANDARD_SYMBOLS } from "../../../model/cells.js";
import type { Character } from "../../../model/matrix.js";
import { BASES_OF_CODE } from "../../nucleotides.js";
import { DASHES, type Scanner } from "./scanner.js";

/** Reads the cells of one kind of character from a matrix's text. */
export interface CellReader {
  /** By character code, the cells that are one letter long. */
  readonly quick: readonly (Cell | undefined)[];
  /** Any other cell. If there is none here, the scanner stays where it is. */
  read(scanner: Scanner): Cell | undefined;
  /** Whether the file has said that this letter may stand in a cell. */
  declares(letter: string): boolean;
  /** What a cell may be, for messages. */
  readonly expectation: string;
}

export function emptyQuickTable(): (Cell | undefined)[] {
  return new Array(128).fill(undefined);
}

const NUCLEOTIDE_CODES = [...BASES_OF_CODE, ["X", "ACGT"], ["U", "T"]]
  .map((pair) => pair.join("="))
  .join(" ");

/** The IUPAC symbols and ambiguity codes. */
const MOLECULES = {
  dna: { symbols: "ACGT", codes: NUCLEOTIDE_CODES },
  rna: { symbols: "ACGU", codes: NUCLEOTIDE_CODES.replaceAll("T", "U").replace("U=U", "T=U") },
  protein: { symbols: "ACDEFGHIKLMNPQRSTVWY*", codes: "B=DN Z=EQ J=IL X=?" },
};

const CLOSERS: Record<string, string> = { "(": ")", "{": "}", "[": "]" };
const LOOKALIKES: Record<string, string> = { [GAP]: DASHES, [MISSING]: "？" };
const LONGEST_SET = 400;

export interface AlphabetRules {
  datatype?: Character["datatype"];
  /** As declared. Those of a molecule come first without saying. */
  symbols?: string;
  respectCase?: boolean;
}

/** One-letter states. Letters and digits that were not declared are taken as states too, and remembered. */
export class Alphabet implements CellReader {
  readonly quick = emptyQuickTable();
  readonly declared: string;
  /** Each undeclared symbol, with the place of its first use. */
  readonly undeclared = new Map<string, number>();
  readonly expectation: string;
  private readonly meanings = new Map<string, string>();
  private readonly sets = new Map<string, string>();

  constructor(private readonly rules: AlphabetRules) {
    const molecule = rules.datatype && MOLECULES[rules.datatype];
    const own = molecule?.symbols ?? "";
    const further = [...(rules.symbols ?? "")].filter((symbol) => !own.includes(symbol.toUpperCase()));
    this.declared = own + [...new Set(further)].join("");
    this.expectation = molecule ? `a ${rules.datatype} symbol` : "a state's symbol, ? or -";
    for (const symbol of this.declared + MISSING + GAP) this.define(symbol, symbol);
    for (const [code, states] of molecule?.codes.split(" ").map((entry) => entry.split("=")) ?? []) {
      if (!this.meanings.has(code)) this.define(code, this.join([...states], "/"));
    }
  }

  define(letter: string, cell: string): void {
    const respectCase = this.rules.respectCase && this.rules.datatype === undefined;
    const forms = respectCase ? [letter] : [letter, letter.toLowerCase(), letter.toUpperCase()];
    for (const form of [...forms, ...(LOOKALIKES[letter] ?? "")]) {
      this.meanings.set(form, cell);
      if (form.charCodeAt(0) < this.quick.length) this.quick[form.charCodeAt(0)] = cell;
    }
  }

  declares(letter: string): boolean {
    const meaning = this.meanings.get(letter);
    return meaning !== undefined && !this.undeclared.has(meaning);
  }

  read(scanner: Scanner): string | undefined {
    const { text, at } = scanner;
    const closer = CLOSERS[text[at]];
    if (closer === undefined) {
      const cell = this.meaningOf(text.charAt(at), at);
      if (cell !== undefined) scanner.at++;
      return cell;
    }
    const length = text.slice(at, at + LONGEST_SET).indexOf(closer);
    if (length < 0) return undefined;
    const written = text.slice(at, at + length);
    const cell = this.sets.get(written) ?? this.readSet(written, at);
    if (cell === undefined) return undefined;
    this.sets.set(written, cell);
    scanner.at += length + 1;
    return cell;
  }

  /** One cell from several, with the gap first and the states in order. */
  join(cells: readonly string[], joiner: string): string {
    if (cells.includes(MISSING)) return MISSING;
    if (cells.length === 1) return cells[0];
    const list = GAP + this.symbols();
    const states = [...new Set(cells.flatMap((cell) => cell.split(/[&/]/)))];
    return states.sort((a, b) => list.indexOf(a) - list.indexOf(b)).join(joiner);
  }

  /** The symbol list, with the undeclared symbols in their natural places. */
  symbols(): string {
    if (this.undeclared.size === 0) return this.declared;
    const rank = (symbol: string): number =>
      STANDARD_SYMBOLS.indexOf(this.rules.respectCase ? symbol : symbol.toUpperCase());
    const ranks = [...this.declared].map(rank);
    const added = [...this.undeclared.keys()].sort((a, b) => rank(a) - rank(b));
    const all = [...this.declared, ...added];
    if (ranks.every((value, index) => value === index)) {
      // States that no taxon has keep their places, so that 1 and 3 stay two steps apart.
      const filled = [...STANDARD_SYMBOLS.slice(0, Math.max(...all.map(rank)) + 1)];
      for (const symbol of all) filled[rank(symbol)] = symbol;
      return filled.join("");
    }
    const ascending = ranks.every((value, index) => value > (ranks[index - 1] ?? -1));
    return (ascending ? all.sort((a, b) => rank(a) - rank(b)) : all).join("");
  }

  /** What a character that was read with this alphabet says of it. */
  characterFields(): Pick<Character, "symbols" | "datatype"> {
    const symbols = this.symbols();
    const { datatype } = this.rules;
    return { ...(STANDARD_SYMBOLS.startsWith(symbols) ? {} : { symbols }), ...(datatype && { datatype }) };
  }

  /** The cell that a letter stands for. `at` is its place in the file. */
  meaningOf(letter: string, at: number): string | undefined {
    const known = this.meanings.get(letter);
    if (known !== undefined || this.rules.datatype || !/^[0-9A-Za-z]$/.test(letter)) return known;
    this.undeclared.set(letter, at);
    this.define(letter, letter);
    return letter;
  }

  /** `written` runs from the opening bracket to just before the closing one. */
  private readSet(written: string, at: number): string | undefined {
    const inside = written.slice(1).replace(/\[[^[\]]*\]|[\s,]/g, "");
    const letters = [...expandSymbolRanges(inside, this.declared).replace(/[&/]/g, "")];
    const cells = letters.map((letter) => this.meaningOf(letter, at));
    if (cells.length === 0 || cells.some((cell) => cell === undefined || cell === MATCH)) return undefined;
    return this.join(cells as string[], written[0] === "{" || inside.includes("/") ? "/" : "&");
  }
}

/** Stands for "as in the first taxon" until the whole matrix is read. */
export const MATCH = "(match)";

/** "0~3" is "0123". */
export function expandSymbolRanges(text: string, declared = ""): string {
  return text.replace(/(.)~(.)/g, (written, from, to) => {
    const list = declared.includes(from) && declared.includes(to) ? declared : STANDARD_SYMBOLS;
    const [first, last] = [list.indexOf(from), list.indexOf(to)];
    return first >= 0 && last >= first ? list.slice(first, last + 1) : written;
  });
}
