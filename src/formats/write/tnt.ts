// Writes TNT files.

import { GAP, MISSING } from "../../model/cells.js";
import { keepColumns } from "../../model/columns.js";
import { type Character, type Matrix, taxonNames } from "../../model/matrix.js";
import { NameIndex } from "../../model/names.js";
import { parseNewick } from "../../model/newick.js";
import { type Reporter, silentReporter } from "../../model/reporter.js";
import { preorder, tipNames } from "../../model/tree.js";
import type { TreeRecord } from "../../stream/records/index.js";
import { taxaOfTrees } from "../../stream/tree-taxa.js";
import { alphabetSize, fitToAlphabet, isMorphology } from "./alphabet.js";
import { warnOfCharacters } from "./losses.js";
import { renameTaxa } from "./names.js";
import { runsBy } from "./ranges.js";
import { charactersWithSets, matrixRows, type SetStyle } from "./rows.js";
import { tntSettings } from "./tnt-settings.js";
import { bracketed } from "./trees.js";

const MOST_STATES = 32;
const USUAL_NAME_LENGTH = 31;
const GREATEST_MEASUREMENT = 65;

/** TNT has no quotes. A semicolon ends the matrix, "@" begins a classification and "&" a block. */
function rowName(name: string): string {
  return name
    .replace(/[\s;@]/g, "_")
    .replace(/^['"‘’“”]+/, "")
    .replace(/^(?=&)/, "t");
}

/** In a tree, brackets and signs have a meaning too, and digits are a taxon's number. */
function tipName(name: string): string {
  return rowName(name)
    .replace(/[()[\]{}*,:=/'"]/g, "_")
    .replace(/^(?=[\d.])/, "t");
}

const tntSet: SetStyle = (states) => (states.includes(GAP) ? MISSING : `[${states}]`);

function blockType({ kind, datatype }: Character): string {
  if (kind === "continuous") return "continuous";
  return datatype === undefined ? "numeric" : datatype === "protein" ? "proteins" : "dna";
}

function warnOfCells(matrix: Matrix, reporter: Reporter): void {
  const { characters, taxa } = matrix;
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
  const isOutside = (cell: unknown): boolean =>
    typeof cell === "number" && (cell < 0 || cell > GREATEST_MEASUREMENT);
  const outside = characters.filter(
    ({ kind }, position) => kind === "continuous" && taxa.some(({ cells }) => isOutside(cells[position])),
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
    : MOST_STATES;
  const longest = names.reduce((most, name) => Math.max(most, Buffer.byteLength(name)), 0);
  return `${longest > USUAL_NAME_LENGTH ? `taxname +${longest + 1};\n` : ""}nstates ${states};\n`;
}

function treadCommand(
  trees: readonly TreeRecord[],
  taxa: readonly string[],
  tips: readonly string[],
  reporter: Reporter,
): string {
  const index = new NameIndex(taxa);
  const roots = trees.map((tree) => parseNewick(tree.newick));
  if (
    roots.some((root) =>
      preorder(root).some((node) => node.length !== undefined || (node.name && node.children.length > 0)),
    )
  ) {
    reporter.warn("TNT's trees have no branch lengths or support values, so those are left out");
  }
  const texts = roots.map((root, at) => {
    index.findAll(tipNames(root), `tree ${at + 1}`);
    return bracketed(root, " ", (tip) => tips[index.find(tip.name ?? "") as number]);
  });
  return `tread\n${texts.join("*\n")};\n`;
}

/** A TNT file of a matrix, and of trees on its taxa. */
export function* tntFile(
  original: Matrix,
  trees: readonly TreeRecord[] = [],
  reporter: Reporter = silentReporter,
): Generator<string> {
  const matrix = fitToAlphabet(original, MOST_STATES, "TNT", reporter);
  const taxa = taxonNames(matrix);
  const names = taxa.map(renameTaxa(taxa, rowName, reporter));
  const runs = runsBy(matrix, blockType);
  warnOfCells(matrix, reporter);
  yield `${preamble(matrix, names)}xread\n${matrix.characters.length} ${taxa.length}\n`;
  for (const { key, positions } of runs) {
    if (runs.length > 1 || key !== "numeric") yield `&[${key}]\n`;
    yield* matrixRows(keepColumns(matrix, positions), names, tntSet);
  }
  yield `;\n\n${tntSettings(matrix, reporter)}`;
  if (trees.length > 0) yield `\n${treadCommand(trees, taxa, Object.keys(taxa), reporter)}`;
  yield "\nproc /;\n";
}

/** A TNT tree file, with taxa by name. */
export function tntTrees(trees: readonly TreeRecord[], reporter: Reporter = silentReporter): string {
  const taxa = taxaOfTrees(trees);
  return `${treadCommand(trees, taxa, taxa.map(renameTaxa(taxa, tipName, reporter)), reporter)}proc /;\n`;
}
