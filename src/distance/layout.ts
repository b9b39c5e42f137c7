// Lays a matrix out as rows to compare, by taxon or by character.
import { type Cell, MISSING } from "../model/cells.js";
import { DataError } from "../model/errors.js";
import { type Character, type Matrix, taxonNames } from "../model/matrix.js";
import { NameIndex } from "../model/names.js";
import type { Reporter } from "../model/reporter.js";
import { parseTaxonList } from "../model/taxon-list.js";
import { counted, listed } from "../model/wording.js";
import { CellRules } from "./cell-rules.js";
import { type DistanceSettings, usesWeights } from "./options.js";
import { CharacterReader } from "./read-character.js";
import { type Position, positionOf, type Reading } from "./readings.js";

/** A matrix as rows to be compared, and the positions at which to compare them. */
export interface Layout {
  names: string[];
  positions: Position[];
  /** The characters that take part: one for each position between taxa, and one for each row otherwise. */
  characters: Character[];
}

function describe(characters: readonly Character[]): string {
  return `${counted(characters.length, "character")} (${listed(characters.map(({ number }) => number))})`;
}

function isContinuous(character: Character): boolean {
  return character.kind === "continuous";
}

/** The characters that take part. A measurement and a symbol can be compared only if both count as numbers. */
export function comparedCharacters(matrix: Matrix, { by, numeric }: DistanceSettings): Character[] {
  const included = matrix.characters.filter((character) => !character.excluded);
  if (by === "taxon" || numeric || included.every(isContinuous)) return included;
  return included.filter((character) => !isContinuous(character));
}

function reportCharacters(
  matrix: Matrix,
  characters: readonly Character[],
  { by, metric, numeric }: DistanceSettings,
  reporter: Reporter,
): void {
  const compared = new Set(characters);
  const leftOut = matrix.characters.filter((character) => !character.excluded && !compared.has(character));
  if (leftOut.length > 0) {
    reporter.warn(
      `left out as continuous: ${describe(leftOut)}; only --metric gower --numeric compares them with discrete ones`,
    );
  }
  if (by !== "taxon" || numeric) return;
  const stepped = characters.filter((character) => character.steps !== undefined);
  if (stepped.length > 0) reporter.warn(`distances make no use of the step matrices of ${describe(stepped)}`);
  const measured = characters.filter(isContinuous);
  if (metric === "gower" && measured.length > 0) {
    reporter.warn(
      `without --numeric, gower does not divide by the range of continuous ${describe(measured)}`,
    );
  }
}

function reportRules(readers: readonly CharacterReader[], rules: CellRules, reporter: Reporter): void {
  for (const symbol of new Set(readers.flatMap((reader) => [...reader.unplaced]))) {
    const affected = readers.filter(({ unplaced }) => unplaced.has(symbol)).map(({ character }) => character);
    reporter.warn(
      `"${symbol}" has no place among ordered states or numbers, so it is skipped in ${describe(affected)}`,
    );
  }
  for (const symbol of Object.keys(rules.settings.tokens)) {
    if (!rules.met.has(symbol)) reporter.warn(`--token names "${symbol}", which is in no cell`);
  }
}

const COLUMNS_AT_ONCE = 32;

/** Gives any character's cells. Reaching a taxon's row costs more than reading from it, so several are read at once. */
function columnReader({ taxa, characters }: Matrix): (place: number) => Cell[] {
  let first = 0;
  let columns: Cell[][] = [];
  return (place) => {
    if (columns[place - first] !== undefined) return columns[place - first];
    first = place;
    columns = characters
      .slice(first, first + COLUMNS_AT_ONCE)
      .map(() => new Array(taxa.length).fill(MISSING));
    for (let row = 0; row < taxa.length; row++) {
      const { cells } = taxa[row];
      for (let column = 0; column < columns.length; column++) columns[column][row] = cells[first + column];
    }
    return columns[0];
  };
}

/** Between characters: whether states differ by |x − y| at each taxon. */
function orderingOfTaxa(matrix: Matrix, { ordered, orderedTaxa = [] }: DistanceSettings): boolean[] {
  const taxa = new NameIndex(taxonNames(matrix));
  const named = new Set(
    typeof orderedTaxa === "string"
      ? parseTaxonList(orderedTaxa, taxa, "--ordered-taxa")
      : taxa.findAll(orderedTaxa, "orderedTaxa"),
  );
  return matrix.taxa.map((_, taxon) => ordered || named.has(taxon));
}

export function layOut(matrix: Matrix, settings: DistanceSettings, reporter: Reporter): Layout {
  const characters = comparedCharacters(matrix, settings);
  if (characters.length === 0) throw new DataError("there are no characters to compare, or all are excluded");
  reportCharacters(matrix, characters, settings, reporter);

  const isOrdered = (character: Character, asked: boolean): boolean =>
    settings.numeric || isContinuous(character) || asked;
  const places = new Map(matrix.characters.map((character, place) => [character, place]));
  const cellsAt = columnReader(matrix);
  const rules = new CellRules(settings);
  const readers: CharacterReader[] = [];
  const read = (character: Character, asked: boolean): Reading[] => {
    const cells = cellsAt(places.get(character) as number);
    const reader = new CharacterReader(character, cells, isOrdered(character, asked), rules);
    readers.push(reader);
    return reader.readings();
  };

  if (settings.by === "taxon") {
    const positions = characters.map((character) =>
      positionOf(
        read(character, character.ordered),
        isOrdered(character, character.ordered),
        usesWeights(settings.metric) ? character.weight : 1,
      ),
    );
    reportRules(readers, rules, reporter);
    return { names: taxonNames(matrix), positions, characters };
  }
  const ordering = orderingOfTaxa(matrix, settings);
  // A state's number depends on whether it is to be ordered, so each ordering in use has a reading of its own.
  const columns = new Map(
    [...new Set(ordering)].map((asked) => [asked, characters.map((character) => read(character, asked))]),
  );
  reportRules(readers, rules, reporter);
  const positions = ordering.map((asked, taxon) => {
    const readings = (columns.get(asked) as Reading[][]).map((column) => column[taxon]);
    return positionOf(readings, isOrdered(characters[0], asked), 1);
  });
  return { names: characters.map(({ number }) => String(number)), positions, characters };
}
