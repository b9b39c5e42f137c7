// Reads a MATRIX command.
import { type Cell, GAP } from "../../../model/cells.js";
import { DataError } from "../../../model/errors.js";
import type { Matrix, Taxon } from "../../../model/matrix.js";
import { suggestion } from "../../../model/wording.js";
import { Alphabet, type CellReader, MATCH } from "../text/alphabet.js";
import { type Coding, matrixOfRows } from "../text/characters.js";
import { readInterleaved } from "../text/interleaved.js";
import { Measurements } from "../text/measurements.js";
import { checkDistinct, type Layout, type Row } from "../text/row.js";
import type { Scanner } from "../text/scanner.js";
import { readSequential } from "../text/sequential.js";
import { readCharacterList } from "./character-list.js";
import { alphabetFor, type Datatype, type Format, measurementsFor } from "./format.js";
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
  const common = { ends: ";" as const, readName: format.labels === false ? unlabelled : undefined };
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
  const isListed = (name: string): boolean => taxa?.named(name) !== undefined;
  return { ...common, height: taxonCount, width: characterCount, readers: () => readers, isListed };
}

/** Reads the rows as FORMAT says they are laid out, or failing that the other way, which must then fit exactly. */
function readRows(scanner: Scanner, plan: MatrixPlan): { rows: Row[]; codings: Coding[] } {
  const start = scanner.at;
  const attempt = (interleaved: boolean): { rows: Row[]; codings: Coding[] } => {
    scanner.at = start;
    const codings = codingsOf(scanner, plan);
    const layout = layoutOf(scanner, plan, codings);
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
    try {
      const result = attempt(!declared);
      scanner.warn(`the matrix is ${declared ? "not " : ""}interleaved, though FORMAT says otherwise`, start);
      return result;
    } catch {
      throw error;
    }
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
  const named = rows.map((row) => {
    const name = taxa.namedOrNumbered(row.name);
    if (name !== undefined) return { ...row, name };
    const hint = suggestion(row.name, taxa.names);
    throw scanner.error(`taxon "${row.name}" is not among the TAXLABELS${hint}; spell them alike`, row.at);
  });
  checkDistinct(scanner, named);
  return named.map(({ name, cells }) => ({ name, cells }));
}

function resolveMatches(scanner: Scanner, taxa: Taxon[], at: number): void {
  const first: Cell[] = taxa[0].cells;
  if (first.includes(MATCH)) {
    const where = `taxon "${taxa[0].name}", character ${first.indexOf(MATCH) + 1}`;
    throw scanner.error(`${where}: the first taxon cannot use MATCHCHAR, having nothing to match`, at);
  }
  for (const { cells } of taxa) {
    for (let position = 0; position < cells.length; position++)
      if (cells[position] === MATCH) cells[position] = first[position];
  }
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
    else if (coding.undeclared.size > 0 && !(format.tokens && format.symbols === undefined)) {
      const symbols = [...coding.undeclared.keys()].sort().join(" ");
      const at = Math.min(...coding.undeclared.values());
      scanner.warn(`symbols that SYMBOLS does not declare are read as states: ${symbols}`, at);
    }
  }
  if (format.gap !== undefined && format.gap === format.missing) {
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
  if (plan.format.matchchar) resolveMatches(scanner, taxa, start);
  warnOfLiberties(scanner, plan.format, new Set(codings), taxa, scanner.text.slice(start, scanner.at));
  return matrixOfRows(codings, taxa);
}
