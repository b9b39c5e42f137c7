// Reads the labels of characters and states.
import { distinctCells, statesIn } from "../../../model/columns.js";
import { type Matrix, symbolsOf } from "../../../model/matrix.js";
import { listed } from "../../../model/wording.js";
import { labelStates } from "../text/characters.js";
import type { Scanner } from "../text/scanner.js";
import { atCommandEnd, type CommandReaders } from "./commands.js";

/** By position, from 0. A state's place in its list is its place among the symbols. */
export class Labels {
  readonly characters = new Map<number, string>();
  readonly states = new Map<number, string[]>();
  private at = 0;

  constructor(private readonly scanner: Scanner) {}

  commandReaders(): CommandReaders {
    return {
      charlabels: (at) => {
        this.at = at;
        for (let position = 0; !atCommandEnd(this.scanner); position++)
          this.characters.set(position, this.label(";"));
      },
      statelabels: (at) => this.readEntries(at, false),
      charstatelabels: (at) => this.readEntries(at, true),
    };
  }

  /** Gives the labels to characters whose symbols are settled. */
  applyTo(matrix: Matrix): void {
    const { characters } = matrix;
    const beyond = [...this.characters.keys(), ...this.states.keys()].find(
      (position) => position >= characters.length,
    );
    if (beyond !== undefined) {
      const problem = `there are labels for character ${beyond + 1}, but the matrix has ${characters.length}`;
      this.scanner.warn(`${problem}; check that the labels line up`, this.at);
    }
    characters.forEach((character, position) => {
      const label = this.characters.get(position);
      if (label) character.label = label;
      if (character.kind === "discrete") labelStates(character, this.states.get(position) ?? []);
    });
    // A search for each symbol spares most matrices a look at every column.
    const labelled = new Set(characters.flatMap(({ stateLabels = {} }) => Object.keys(stateLabels)));
    if ([...labelled].some((symbol) => !matrix.taxa.some(({ cells }) => cells.includes(symbol))))
      this.warnOfIdleLabels(matrix);
  }

  /** Labels follow the order of SYMBOLS, which a file may fill with symbols that it never uses. */
  private warnOfIdleLabels(matrix: Matrix): void {
    const seen = distinctCells(matrix).map((cells, position) =>
      statesIn(cells).map((state) => symbolsOf(matrix.characters[position])[state]),
    );
    const used = new Set(seen.flat());
    const idle = new Set<string>();
    const astray = matrix.characters.filter(({ stateLabels = {} }, position) => {
      const unused = Object.keys(stateLabels).filter((symbol) => !used.has(symbol));
      if (unused.length === 0 || seen[position].every((symbol) => symbol in stateLabels)) return false;
      for (const symbol of unused) idle.add(symbol);
      return true;
    });
    if (astray.length === 0) return;
    this.scanner.warn(
      `state labels fall on symbols that no cell uses (${[...idle].join(" ")}), while states in use have none, in ` +
        `characters ${listed(astray.map(({ number }) => number))}; labels follow the order of SYMBOLS, so check it`,
      this.at,
    );
  }

  private label(stops: string): string {
    const word = this.scanner.word(stops) ?? "";
    return this.scanner.wasQuoted ? word.replace(/^\s+$/, "") : word.replaceAll("_", " ").trim();
  }

  private readEntries(at: number, named: boolean): void {
    const { scanner } = this;
    this.at = at;
    while (!atCommandEnd(scanner)) {
      if (scanner.take(",")) continue;
      const position = scanner.integer("a character's number (a label with a comma in it needs quotes)") - 1;
      if (named) {
        const words: string[] = [];
        while (!",;/".includes(scanner.peek())) words.push(this.label(",;/"));
        this.characters.set(position, words.join(" "));
        scanner.take("/");
      }
      this.states.set(position, this.readStates(position));
    }
  }

  private readStates(position: number): string[] {
    const { scanner } = this;
    const states: string[] = [];
    for (;;) {
      const afterQuoted = states.length > 0 && scanner.wasQuoted;
      const onNewLine = scanner.skipBlank();
      if (",;".includes(scanner.peek())) return states;
      const start = scanner.at;
      const label = this.label(",;");
      if (onNewLine && afterQuoted && !scanner.wasQuoted && label === String(position + 2)) {
        scanner.warn(`the labels of character ${position + 1} lack their comma`, start);
        scanner.at = start;
        return states;
      }
      states.push(label);
    }
  }
}
