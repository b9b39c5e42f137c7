// Writes TNT files.

import { GAP, MISSING } from "../../model/cells.js";
import { keepColumns, recodeCharacter, recodeMatrix } from "../../model/columns.js";
import { type Character, type Matrix, symbolsOf, taxonNames } from "../../model/matrix.js";
import { type Reporter, silentReporter } from "../../model/reporter.js";
import type { TreeRecord } from "../../stream/records/index.js";
import { taxaOfTrees } from "../../stream/tree-taxa.js";
import { tntSpelling } from "../spellings.js";
import { alphabetSize, fitToAlphabet, isMorphology } from "./alphabet.js";
import { warnOfCharacters } from "./losses.js";
import { dashedRange, warnOfLostMeans } from "./measurements.js";
import { renameTaxa } from "./names.js";
import { runsBy } from "./ranges.js";
import { charactersWithSets, matrixRows, type SetStyle } from "./rows.js";
import {
  type Analysis,
  commandsAfterMatrix,
  commandsBeforeMatrix,
  extentOf,
  GREATEST_MEASUREMENT,
  withAnalysedMeasurements,
} from "./tnt-analysis.js";
import { tntSettings } from "./tnt-settings.js";
import { treeCommands } from "./tnt-trees.js";

const MOST_STATES = 32;
const USUAL_NAME_LENGTH = 31;

const tntSet: SetStyle = (states) => (states.includes(GAP) ? MISSING : `[${states}]`);

function blockType({ kind, datatype }: Character): string {
  if (kind === "continuous") return "continuous";
  return datatype === undefined ? "numeric" : datatype === "protein" ? "proteins" : "dna";
}

function withRnaAsDna(matrix: Matrix, reporter: Reporter): Matrix {
  const rna = matrix.characters.filter(({ datatype }) => datatype === "rna");
  warnOfCharacters(reporter, rna, (which) => `TNT has no RNA: writing as DNA, with T for U, ${which}`);
  const recodings = matrix.characters.map((old) => {
    if (old.datatype !== "rna") return undefined;
    const symbols = symbolsOf(old).replace("U", "T");
    const renamed = new Map([...symbolsOf(old)].map((base, at) => [base, symbols[at]]));
    const { character, cell } = recodeCharacter(old, renamed, symbols);
    return { character: { ...character, datatype: "dna" as const }, cell };
  });
  return recodeMatrix(matrix, recodings);
}

function warnOfCells(matrix: Matrix, reporter: Reporter): void {
  const mayBeGap = charactersWithSets(matrix, (cell) => cell.includes(GAP));
  warnOfCharacters(
    reporter,
    mayBeGap,
    (which) => `TNT has no cell that may be a gap or a state: writing "?" for those in ${which}`,
  );
  const kinds = ["&", "/"].map((joiner) =>
    charactersWithSets(matrix, (cell, character) => cell[1] === joiner && isMorphology(character)),
  );
  if (kinds.every((found) => found.length > 0)) {
    reporter.warn("TNT does not tell polymorphism (0&1) from uncertainty (0/1): both are written [01]");
  }
  warnOfLostMeans(matrix, "TNT", reporter);
  const isOutside = ([least, greatest]: number[]): boolean => least < 0 || greatest > GREATEST_MEASUREMENT;
  const outside = matrix.characters.filter(
    ({ kind }, position) => kind === "continuous" && isOutside(extentOf(matrix, position)),
  );
  warnOfCharacters(
    reporter,
    outside,
    (which) =>
      `TNT takes measurements from 0 to ${GREATEST_MEASUREMENT} only: rescale ${which} before running it`,
  );
}

function preamble(matrix: Matrix, names: readonly string[]): string {
  const states = matrix.characters.every(isMorphology)
    ? `num ${Math.max(alphabetSize(matrix), 8)}`
    : matrix.characters.every(({ kind }) => kind === "continuous")
      ? "cont"
      : MOST_STATES;
  const longest = names.reduce((most, name) => Math.max(most, Buffer.byteLength(name)), 0);
  return `${longest > USUAL_NAME_LENGTH ? `taxname +${longest + 1};\n` : ""}nstates ${states};\n`;
}

/** A TNT file of a matrix, and of trees on its taxa. */
export function* tntFile(
  original: Matrix,
  trees: readonly TreeRecord[] = [],
  analysis: Analysis = {},
  reporter: Reporter = silentReporter,
): Generator<string> {
  const analysed = withAnalysedMeasurements(original, analysis, reporter);
  const matrix = fitToAlphabet(withRnaAsDna(analysed, reporter), MOST_STATES, "TNT", reporter);
  const taxa = taxonNames(matrix);
  const names = taxa.map(renameTaxa(taxa, tntSpelling, reporter));
  const runs = runsBy(matrix, blockType);
  warnOfCells(matrix, reporter);
  yield preamble(matrix, names) + commandsBeforeMatrix(analysis, reporter);
  yield `xread\n${matrix.characters.length} ${taxa.length}\n`;
  for (const { key, positions } of runs) {
    if (runs.length > 1 || key !== "numeric") yield `&[${key}]\n`;
    yield* matrixRows(keepColumns(matrix, positions), names, tntSet, { measure: dashedRange });
  }
  yield `;\n\n${tntSettings(matrix, reporter)}${commandsAfterMatrix(analysis, matrix, reporter)}`;
  if (trees.length > 0)
    yield `\n${treeCommands(trees, { names: taxa, tips: Object.keys(taxa), ofMatrix: true }, reporter)}`;
  yield "\nproc /;\n";
}

/** A TNT tree file, with taxa by name. `matrixTaxa` are those of the matrix that TNT will have read, if known. */
export function tntTrees(
  trees: readonly TreeRecord[],
  matrixTaxa: readonly string[],
  reporter: Reporter = silentReporter,
): string {
  const ofMatrix = matrixTaxa.length > 0;
  const names = ofMatrix ? matrixTaxa : taxaOfTrees(trees);
  const tips = names.map(renameTaxa(names, tntSpelling, reporter));
  return `${treeCommands(trees, { names, tips, ofMatrix }, reporter)}proc /;\n`;
}
