// Writes PHYLIP matrices and distances.
import { type Matrix, taxonNames } from "../../model/matrix.js";
import { type Reporter, silentReporter } from "../../model/reporter.js";
import type { DistanceRecord } from "../../stream/records/index.js";
import { isMorphology } from "./alphabet.js";
import { ALL_FEATURES, warnOfCharacters, warnOfLosses } from "./losses.js";
import { warnOfLostRanges } from "./measurements.js";
import { nameColumn, renameTaxa } from "./names.js";
import { charactersWithSets, matrixRows, nexusSet } from "./rows.js";

// Strict PHYLIP takes the first ten columns for the name; padding to that suits both kinds of reader.
const STRICT_NAME_WIDTH = 10;

function phylipNames(names: readonly string[], reporter: Reporter): string[] {
  const oneWord = (name: string): string => name.replace(/[\s;]/g, "_").replace(/^['"]+/, "");
  const rename = renameTaxa(names, oneWord, reporter);
  return names.map((name) => rename(name).padEnd(STRICT_NAME_WIDTH));
}

/** PHYLIP cannot say which columns are sequences, and among morphology an ambiguity code would pass for a state. */
function asOneDatatype(matrix: Matrix): Matrix {
  if (new Set(matrix.characters.map(({ datatype }) => datatype)).size === 1) return matrix;
  return {
    ...matrix,
    characters: matrix.characters.map((character) => ({ ...character, datatype: undefined })),
  };
}

/** Relaxed, sequential PHYLIP. */
export function* phylipFile(original: Matrix, reporter: Reporter = silentReporter): Generator<string> {
  const matrix = asOneDatatype(original);
  warnOfLosses(matrix, "PHYLIP", ALL_FEATURES, reporter);
  warnOfLostRanges(matrix, "PHYLIP", reporter);
  warnOfCharacters(
    reporter,
    charactersWithSets(matrix, (_, character) => isMorphology(character)),
    (which) =>
      `cells of several states are written (01) or {01} in ${which}; for a program that cannot read those, ` +
      "use mx-select --polymorphism missing --uncertainty missing",
  );
  yield `${matrix.taxa.length} ${matrix.characters.length}\n`;
  yield* matrixRows(matrix, phylipNames(taxonNames(matrix), reporter), nexusSet);
}

/** A square matrix, as PHYLIP's neighbor and FastME read it. */
export function* phylipDistances(
  rows: readonly DistanceRecord[],
  reporter: Reporter = silentReporter,
): Generator<string> {
  if (rows.some(({ values }) => values.includes(null))) {
    reporter.warn(
      "incomparable pairs are written NA, which most programs refuse; mx-trim makes the matrix complete",
    );
  }
  const column = nameColumn(
    phylipNames(
      rows.map(({ name }) => name),
      reporter,
    ),
  );
  yield `${rows.length}\n`;
  for (const [at, { values }] of rows.entries())
    yield `${column[at]}${values.map((value) => value ?? "NA").join(" ")}\n`;
}
