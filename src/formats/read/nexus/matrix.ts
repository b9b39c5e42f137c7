// Reads a MATRIX command.
import { type Cell, GAP, MISSING } from "../../../model/cells.js";
import { DataError } from "../../../model/errors.js";
import type { Matrix, Taxon } from "../../../model/matrix.js";
import { listed, suggestion } from "../../../model/wording.js";
import { Alphabet, type CellReader, MATCH } from "../text/alphabet.js";
import { type Coding, matrixOfRows } from "../text/characters.js";
import { readInterleaved } from "../text/interleaved.js";
import { Measurements } from "../text/measurements.js";
import { checkDistinct, type Layout, type Row } from "../text/row.js";
import type { Scanner } from "../text/scanner.js";
import { readSequential } from "../text/sequential.js";
import { readCharacterList } from "./character-list.js";
import { atBlockEnd } from "./commands.js";
import {
  alphabetFor,
  type Datatype,
  type Format,
  mayMatchByDot,
  measurementsFor,
  reversesGap,
} from "./format.js";
import type { Labels } from "./labels.js";
import type { TaxonList } from "./taxa.js";
import { StateWords } from "./tokens.js";

/** What a block has said by the time that its MATRIX comes. */
export interface MatrixPlan {
  taxonCount?: number;
  characterCount: number;
  format: Format;
  labels: Labels;
  /** The taxa that the rows must be among, if the block does not bring its own. */
  taxa?: TaxonList;
}

function codingsOf(scanner: Scanner, { format, characterCount }: MatrixPlan): Coding[] {
  const made = new Map<Datatype, Coding>();
  const codingFor = (datatype: Datatype): Coding => {
    const coding =
      made.get(datatype) ??
      (datatype === "continuous" ? measurementsFor(scanner, format) : alphabetFor(scanner, format, datatype));
    made.set(datatype, coding);
    return coding;
  };
  if (format.mixed === undefined) return new Array(characterCount).fill(codingFor(format.datatype));

  const resumeAt = scanner.at;
  const codings = new Array<Coding | undefined>(characterCount).fill(undefined);
  const problem = (message: string, at: number): never => {
    throw scanner.error(`in mixed(...), ${message}`, at);
  };
  for (const { datatype, listAt } of format.mixed) {
    scanner.at = listAt;
    const positions = readCharacterList(scanner, { count: characterCount, named: () => undefined, problem });
    for (const position of positions) codings[position] = codingFor(datatype);
  }
  if (codings.includes(undefined))
    problem(`character ${codings.indexOf(undefined) + 1} has no type`, format.at);
  scanner.at = resumeAt;
  return codings as Coding[];
}

function layoutOf(scanner: Scanner, plan: MatrixPlan, codings: readonly Coding[]): Layout {
  const { format, taxa, taxonCount, characterCount } = plan;
  const readers: readonly CellReader[] = codings.map((coding, position) =>
    format.tokens && coding instanceof Alphabet
      ? new StateWords(coding, plan.labels.states.get(position) ?? [])
      : coding,
  );
  if ((format.transpose || format.labels === false) && taxa === undefined)
    throw scanner.error("this matrix does not name its taxa, so it needs TAXLABELS before it");
  const unlabelled = (row: number): string => (!format.transpose && taxa?.names[row]) || String(row + 1);
  const common = {
    ends: ";" as const,
    readName: format.labels === false ? unlabelled : undefined,
    isCommandNext: () => atBlockEnd(scanner),
  };
  if (format.transpose) {
    const readersOf = (row: number): CellReader[] => [readers[Math.min(row, characterCount - 1)]];
    return {
      ...common,
      height: characterCount,
      width: taxonCount ?? 0,
      readers: readersOf,
      transposed: true,
    };
  }
  const isListed = taxa && ((name: string): boolean => taxa.named(name) !== undefined);
  return { ...common, height: taxonCount, width: characterCount, readers: () => readers, isListed };
}

/** Reads the rows as FORMAT says they are laid out, or failing that the other way, which must then fit exactly. */
function readRows(scanner: Scanner, plan: MatrixPlan): { rows: Row[]; codings: Coding[] } {
  const start = scanner.at;
  const attempt = (interleaved: boolean, namesMayHaveSpaces = false): { rows: Row[]; codings: Coding[] } => {
    scanner.at = start;
    const codings = codingsOf(scanner, plan);
    const layout = { ...layoutOf(scanner, plan, codings), namesMayHaveSpaces };
    return {
      rows: interleaved ? readInterleaved(scanner, layout) : readSequential(scanner, layout),
      codings,
    };
  };
  const declared = plan.format.interleave === true;
  try {
    return attempt(declared);
  } catch (error) {
    if (!(error instanceof DataError) || plan.taxonCount === undefined || plan.format.labels === false)
      throw error;
    for (const [interleaved, namesMayHaveSpaces] of declared ? [[false], [true, true]] : [[true]]) {
      let result: ReturnType<typeof attempt> | undefined;
      scanner.attempt(() => {
        result = attempt(interleaved, namesMayHaveSpaces);
      });
      if (result === undefined) continue;
      if (interleaved !== declared)
        scanner.warn(
          `the matrix is ${declared ? "not " : ""}interleaved, though FORMAT says otherwise`,
          start,
        );
      return result;
    }
    throw error;
  }
}

function taxaOfRows(scanner: Scanner, plan: MatrixPlan, rows: Row[]): Taxon[] {
  const { taxa } = plan;
  if (taxa === undefined) return rows.map(({ name, cells }) => ({ name, cells }));
  if (plan.format.transpose) {
    rows.forEach(({ name }, position) => {
      if (name !== String(position + 1) && !plan.labels.characters.has(position))
        plan.labels.characters.set(position, name.replaceAll("_", " "));
    });
    return taxa.names
      .slice(0, plan.taxonCount)
      .map((name, column) => ({ name, cells: rows.map((row) => row.cells[column]) }));
  }
  const respelled: string[] = [];
  const named = rows.map((row) => {
    const exact = taxa.namedOrNumbered(row.name);
    const name = exact ?? taxa.resembling(row.name);
    if (name !== exact) respelled.push(`${row.name} as ${name}`);
    if (name !== undefined) return { ...row, name };
    const hint = suggestion(row.name, taxa.names);
    throw scanner.error(`taxon "${row.name}" is not among the TAXLABELS${hint}; spell them alike`, row.at);
  });
  checkDistinct(scanner, named);
  if (respelled.length > 0)
    scanner.warn(
      `rows are matched with TAXLABELS by their letters and digits: ${listed(respelled, 3)}`,
      rows[0].at,
    );
  return named.map(({ name, cells }) => ({ name, cells }));
}

function resolveMatches(scanner: Scanner, format: Format, taxa: Taxon[], at: number): void {
  if (!taxa.some(({ cells }) => cells.includes(MATCH))) return;
  const first: Cell[] = taxa[0].cells;
  if (first.includes(MATCH)) {
    const where = `taxon "${taxa[0].name}", character ${first.indexOf(MATCH) + 1}`;
    const problem = format.matchchar
      ? "the first taxon cannot use MATCHCHAR, having nothing to match"
      : `expected a state's symbol, ? or -, found "."; FORMAT must say what that is`;
    throw scanner.error(`${where}: ${problem}`, at);
  }
  if (!format.matchchar)
    scanner.warn('FORMAT declares no MATCHCHAR, but "." is read as the state of the first taxon', format.at);
  for (const { cells } of taxa) {
    for (let position = 0; position < cells.length; position++)
      if (cells[position] === MATCH) cells[position] = first[position];
  }
}

/** Digits need no SYMBOLS. One that a list leaves out may be a slip, and a letter may stand for missing. */
function warnOfUndeclared(scanner: Scanner, format: Format, alphabet: Alphabet): void {
  const doubtful = [...alphabet.undeclared].filter(
    ([symbol]) => format.symbols !== undefined || !(format.tokens || /\d/.test(symbol)),
  );
  if (doubtful.length === 0) return;
  const symbols = doubtful.map(([symbol]) => symbol).sort();
  const at = Math.min(...doubtful.map(([, place]) => place));
  scanner.warn(`symbols that SYMBOLS does not declare are read as states: ${symbols.join(" ")}`, at);
}

function warnOfLiberties(
  scanner: Scanner,
  format: Format,
  codings: Set<Coding>,
  taxa: Taxon[],
  written: string,
): void {
  for (const coding of codings) {
    if (coding instanceof Measurements) coding.warnOfLosses(scanner);
    else warnOfUndeclared(scanner, format, coding);
  }
  if (reversesGap(format)) {
    const reading = `? is read as inapplicable${format.missing ? ` and ${format.missing} as missing` : ""}`;
    if (taxa.some(({ cells }) => cells.includes(GAP) || cells.includes(MISSING)))
      scanner.warn(
        `as FORMAT says, ${reading}. That is the reverse of the usual, and changes tree lengths; --swap-gap-missing swaps them`,
        format.at,
      );
  } else if (format.gap !== undefined && format.gap === format.missing) {
    scanner.warn(`GAP and MISSING are both ${format.gap}, which is read as missing`, format.at);
  } else if (format.gap !== GAP && format.missing !== GAP && !format.symbols?.includes("+")) {
    const declared = format.gap === undefined ? "FORMAT declares no GAP" : `GAP is ${format.gap}`;
    const hasDash =
      taxa.some(({ cells }) => cells.includes(GAP)) &&
      (format.gap === undefined || /[\d?]-|-[\d?]/.test(written));
    if (hasDash) scanner.warn(`- is read as inapplicable, though ${declared}`, format.at);
  }
}

/** Reads a MATRIX command. The characters have yet to be given their labels, types and weights. */
export function readMatrix(scanner: Scanner, plan: MatrixPlan): Matrix {
  const start = scanner.nextStart();
  const { rows, codings } = readRows(scanner, plan);
  if (rows.length === 0) throw scanner.error("the matrix has no rows", start);
  const taxa = taxaOfRows(scanner, plan, rows);
  const { format } = plan;
  const written = scanner.text.slice(start, scanner.at);
  if (format.matchchar || (mayMatchByDot(format) && written.includes(".")))
    resolveMatches(scanner, format, taxa, start);
  warnOfLiberties(scanner, format, new Set(codings), taxa, written);
  return matrixOfRows(codings, taxa);
}
