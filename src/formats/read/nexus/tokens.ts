// Reads cells whose states are written as words.
import { STANDARD_SYMBOLS } from "../../../model/cells.js";
import { type Alphabet, type CellReader, emptyQuickTable, MATCH } from "../text/alphabet.js";
import type { Scanner } from "../text/scanner.js";
import { foldName } from "./commands.js";

const NO_QUICK_CELLS = emptyQuickTable();

/** Under FORMAT TOKENS, a state is a word: its label, its symbol or its number. */
export class StateWords implements CellReader {
  readonly quick = NO_QUICK_CELLS;
  readonly expectation: string;
  private readonly labels: string[];

  constructor(
    private readonly alphabet: Alphabet,
    labels: readonly string[],
  ) {
    this.labels = labels.map(foldName);
    this.expectation = labels.length > 0 ? `one of its states (${labels.join(", ")})` : alphabet.expectation;
  }

  declares(letter: string): boolean {
    return this.alphabet.declares(letter) || this.labels.some((label) => label.includes(letter));
  }

  read(scanner: Scanner): string | undefined {
    const start = scanner.at;
    const closer = scanner.take("(") ? ")" : scanner.take("{") ? "}" : undefined;
    const cells = [this.state(scanner)];
    while (closer && cells.at(-1) !== undefined && !scanner.take(closer)) {
      scanner.take(",");
      cells.push(this.state(scanner));
    }
    if (!cells.includes(undefined) && !(closer && cells.includes(MATCH)))
      return this.alphabet.join(cells as string[], closer === "}" ? "/" : "&");
    scanner.at = start;
    return undefined;
  }

  private state(scanner: Scanner): string | undefined {
    const at = scanner.nextStart();
    const word = scanner.word("(){},;");
    if (!word) return undefined;
    const labelled = this.labels.indexOf(foldName(word));
    const place = labelled < 0 && /^[1-9]\d$/.test(word) ? Number(word) : labelled;
    const symbol = place < 0 ? word : (this.alphabet.declared[place] ?? STANDARD_SYMBOLS[place]);
    return symbol?.length === 1 ? this.alphabet.meaningOf(symbol, at) : undefined;
  }
}
