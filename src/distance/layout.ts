// Lays a matrix out as rows to compare, by taxon or by character.
import { DataError } from "../model/errors.js";
import type { Character, Matrix } from "../model/matrix.js";
import type { Reporter } from "../model/reporter.js";
import { counted, listed } from "../model/wording.js";
import { CellRules } from "./cell-rules.js";
import { type DistanceSettings, usesWeights } from "./options.js";
import { CharacterReader } from "./read-character.js";
import { type Position, positionOf } from "./readings.js";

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

function reportRules(
  characters: readonly Character[],
  readers: readonly CharacterReader[],
  rules: CellRules,
  reporter: Reporter,
): void {
  for (const symbol of new Set(readers.flatMap((reader) => [...reader.unplaced]))) {
    const affected = characters.filter((_, index) => readers[index].unplaced.has(symbol));
    reporter.warn(
      `"${symbol}" has no place among ordered states or numbers, so it is skipped in ${describe(affected)}`,
    );
  }
  for (const symbol of Object.keys(rules.settings.tokens)) {
    if (!rules.met.has(symbol)) reporter.warn(`--token names "${symbol}", which is in no cell`);
  }
}

export function layOut(matrix: Matrix, settings: DistanceSettings, reporter: Reporter): Layout {
  const characters = comparedCharacters(matrix, settings);
  if (characters.length === 0) throw new DataError("there are no characters to compare, or all are excluded");
  reportCharacters(matrix, characters, settings, reporter);

  const { by, numeric } = settings;
  const isOrdered = (character: Character): boolean =>
    numeric || isContinuous(character) || (by === "taxon" ? character.ordered : settings.ordered);
  const places = new Map(matrix.characters.map((character, place) => [character, place]));
  const rules = new CellRules(settings);
  const readers = characters.map((character) => {
    const place = places.get(character) as number;
    const cells = matrix.taxa.map((taxon) => taxon.cells[place]);
    return new CharacterReader(character, cells, isOrdered(character), rules);
  });
  const columns = readers.map((reader) => reader.readings());
  reportRules(characters, readers, rules, reporter);

  if (by === "taxon") {
    const positions = characters.map((character, index) =>
      positionOf(columns[index], isOrdered(character), usesWeights(settings.metric) ? character.weight : 1),
    );
    return { names: matrix.taxa.map((taxon) => taxon.name), positions, characters };
  }
  const positions = matrix.taxa.map((_, taxon) => {
    const readings = columns.map((column) => column[taxon]);
    return positionOf(readings, isOrdered(characters[0]), 1);
  });
  return { names: characters.map(({ number }) => String(number)), positions, characters };
}
