// Reads a NeXML <characters> element, whose rows are cells or sequences.
import { type Cell, GAP, MISSING } from "../../../model/cells.js";
import type { Character, Matrix, Taxon } from "../../../model/matrix.js";
import { counted } from "../../../model/wording.js";
import { sizeProblem } from "../limits.js";
import { Alphabet } from "../text/alphabet.js";
import { excerpt, parseDecimal } from "../text/scanner.js";
import { childrenNamed, type XmlElement } from "../xml.js";
import type { NexmlDocument } from "./document.js";
import { readStates } from "./states.js";

const TYPE = /(standard|restriction|continuous|dna|rna|protein)(cells|seqs)$/i;

/** One kind of character, and the cell for a <cell>'s state or for a word of a <seq>. */
interface Column {
  fields: Partial<Character>;
  ofState(state: string): Cell | undefined;
  ofSymbol(symbol: string): Cell | undefined;
}

const markOrUndefined = (text: string): string | undefined =>
  text === MISSING || text === GAP ? text : undefined;

function columnFor(document: NexmlDocument, type: string, element: XmlElement | undefined): Column {
  if (type === "continuous") {
    const read = (text: string): Cell | undefined =>
      parseDecimal(text) ?? (text === "NaN" ? MISSING : markOrUndefined(text));
    return { fields: { kind: "continuous" }, ofState: read, ofSymbol: read };
  }
  const datatype = (["dna", "rna", "protein"] as const).find((molecule) => molecule === type);
  if (datatype === undefined && element !== undefined) {
    const { cellsById, cellsBySymbol, labels } = readStates(document, element);
    return {
      fields: Object.keys(labels).length > 0 ? { stateLabels: labels } : {},
      ofState: (state) => cellsById.get(state),
      ofSymbol: (symbol) => cellsBySymbol.get(symbol) ?? markOrUndefined(symbol),
    };
  }
  const alphabet = new Alphabet(datatype ? { datatype } : { symbols: "0123456789" });
  const symbols = new Map(element?.children.map(({ attributes }) => [attributes.id, attributes.symbol]));
  const ofSymbol = (symbol: string): Cell | undefined =>
    alphabet.declares(symbol) ? alphabet.meaningOf(symbol, 0) : undefined;
  return {
    fields: alphabet.characterFields(),
    ofState: (state) => ofSymbol(symbols.get(state) ?? ""),
    ofSymbol,
  };
}

const WORD = /[({][^)}]*[)}]|[^\s({]+/g;
const LETTER = /[({][^)}]*[)}]|\S/g;

/** Standard states and measurements have blanks between them, though some writers leave those of states out. */
function wordsOf(sequence: XmlElement, type: string, width: number): string[] {
  const words = sequence.text.match(WORD) ?? [];
  return type === "continuous" || (type === "standard" && words.length === width)
    ? words
    : (sequence.text.match(LETTER) ?? []);
}

/** A set of states that is written in a <seq> as NEXUS writes it. */
function bracketedCell(word: string, column: Column): Cell | undefined {
  if (!/^[({]./.test(word) || column.fields.kind === "continuous") return undefined;
  const cells = Array.from(word.slice(1, -1).replace(/[\s,]/g, ""), (symbol) => column.ofSymbol(symbol));
  if (cells.length === 0 || !cells.every((cell) => typeof cell === "string" && cell.length === 1))
    return undefined;
  return cells.includes(MISSING) ? MISSING : [...new Set(cells)].sort().join(word[0] === "(" ? "&" : "/");
}

class CharactersReader {
  private readonly chars: XmlElement[];
  private readonly positions: Map<string | undefined, number>;
  private readonly columns: Column[];

  constructor(
    private readonly document: NexmlDocument,
    private readonly type: string,
    private readonly format: XmlElement | undefined,
    private readonly rows: readonly XmlElement[],
  ) {
    const read = (states?: XmlElement): Column => columnFor(document, type, states);
    const byStates = new Map(
      childrenNamed(format, "states").map((states) => [states.attributes.id, read(states)]),
    );
    const usual = byStates.size === 1 ? [...byStates.values()][0] : read();
    this.chars = childrenNamed(format, "char");
    this.positions = new Map(this.chars.map(({ attributes }, position) => [attributes.id, position]));
    // Sequences need not list their characters.
    const [sequence] = this.chars.length > 0 ? [] : childrenNamed(rows[0], "seq");
    this.columns = sequence
      ? wordsOf(sequence, type, 0).map(() => usual)
      : this.chars.map(({ attributes }) => byStates.get(attributes.states) ?? usual);
  }

  read(): Matrix | undefined {
    const { document, rows, columns } = this;
    if (rows.length === 0 || rows.every(({ children }) => columns.length + children.length === 0))
      return undefined;
    const tooLarge = sizeProblem(rows.length, columns.length);
    if (tooLarge !== undefined) throw document.error(rows[0], tooLarge);
    const characters = columns.map(({ fields }, position): Character => {
      const label = this.chars[position]?.attributes.label?.trim();
      return {
        number: position + 1,
        kind: "discrete",
        ordered: false,
        weight: 1,
        ...fields,
        ...(label && { label }),
      };
    });
    const seen = new Set<string>();
    const taxa = rows.map((row): Taxon => {
      const name = document.taxonOf(row);
      if (seen.has(name)) throw document.error(row, `taxon "${name}" has two rows; remove one`);
      seen.add(name);
      const [sequence] = childrenNamed(row, "seq");
      return { name, cells: sequence ? this.sequenceCells(sequence, name) : this.listedCells(row, name) };
    });
    const charsets = childrenNamed(this.format, "set").flatMap((set) => {
      const numbers = set.attributes.char?.match(/\S+/g)?.map((id) => this.positionOf(set, id) + 1);
      const name = set.attributes.label || set.attributes.id;
      return numbers && name ? { name, characters: numbers.sort((a, b) => a - b) } : [];
    });
    return { characters, taxa, charsets };
  }

  private positionOf(element: XmlElement, id = ""): number {
    const position = this.positions.get(id);
    if (position === undefined) throw this.document.error(element, `there is no <char> with the id "${id}"`);
    return position;
  }

  private refuse(element: XmlElement, name: string, position: number, problem: string): never {
    throw this.document.error(element, `taxon "${name}", character ${position + 1}: ${problem}`);
  }

  private sequenceCells(sequence: XmlElement, name: string): Cell[] {
    const { columns } = this;
    const words = wordsOf(sequence, this.type, columns.length);
    if (words.length < columns.length && columns[0].fields.datatype) {
      this.document.warn(
        sequence,
        "sequences with fewer sites than there are characters are filled up with ?",
      );
      while (words.length < columns.length) words.push(MISSING);
    }
    if (words.length !== columns.length)
      throw this.document.error(
        sequence,
        `taxon "${name}" has ${counted(words.length, "cell")}, expected ${columns.length}`,
      );
    return words.map(
      (word, position) =>
        columns[position].ofSymbol(word) ??
        bracketedCell(word, columns[position]) ??
        this.refuse(sequence, name, position, `${excerpt(word)} is not one of its states`),
    );
  }

  /** A cell that is left out is missing. */
  private listedCells(row: XmlElement, name: string): Cell[] {
    const cells = new Array<Cell | undefined>(this.columns.length).fill(undefined);
    for (const element of childrenNamed(row, "cell")) {
      const { char, state } = element.attributes;
      const position = this.positionOf(element, char);
      const cell = state === undefined ? MISSING : this.columns[position].ofState(state);
      if (cell === undefined)
        this.refuse(element, name, position, `${excerpt(state ?? "")} is not one of its states`);
      if ((cells[position] ?? cell) !== cell)
        this.refuse(element, name, position, "it has two cells; remove one");
      cells[position] = cell;
    }
    return cells.map((cell) => cell ?? MISSING);
  }
}

/** Undefined if it has no rows or no characters. */
export function readCharacters(document: NexmlDocument, element: XmlElement): Matrix | undefined {
  const written = element.attributes.type ?? "";
  const type = TYPE.exec(written)?.[1].toLowerCase();
  if (type === undefined)
    throw document.error(
      element,
      `characters of the type "${written}" cannot be read; expected one such as StandardCells`,
    );
  const rows = childrenNamed(element, "matrix").flatMap((matrix) => childrenNamed(matrix, "row"));
  return new CharactersReader(document, type, childrenNamed(element, "format")[0], rows).read();
}
