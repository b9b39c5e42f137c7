// Chooses the taxa and characters that a selection keeps.
import { type Cell, GAP, MISSING } from "../model/cells.js";
import { distinctCells, keepColumns, statesIn } from "../model/columns.js";
import { DataError } from "../model/errors.js";
import { isInformative, isVariable } from "../model/informative.js";
import { type Matrix, taxonNames } from "../model/matrix.js";
import { NameIndex } from "../model/names.js";
import { parseTaxonList } from "../model/taxon-list.js";
import { condensedColumns } from "./condensed.js";
import { listedCharacters, parseStateCounts } from "./lists.js";
import type { Selection } from "./selection.js";

function listFilter(
  keep: readonly number[] | undefined,
  drop: readonly number[] | undefined,
): (position: number) => boolean {
  const [kept, dropped] = [keep && new Set(keep), new Set(drop)];
  return (position) => (kept?.has(position) ?? true) && !dropped.has(position);
}

function nonEmpty<Item>(items: Item[], what: string, cause: string): Item[] {
  if (items.length === 0) throw new DataError(`no ${what} is left after ${cause}`);
  return items;
}

/** The positions of the names that --taxa and --drop-taxa leave. */
export function namedTaxa(names: readonly string[], { taxa, dropTaxa }: Selection, home?: string): number[] {
  const index = new NameIndex(names);
  const parse = (list: string | undefined, flag: string): number[] | undefined =>
    list === undefined ? undefined : parseTaxonList(list, index, flag, home);
  const stays = listFilter(parse(taxa, "--taxa"), parse(dropTaxa, "--drop-taxa"));
  return nonEmpty(
    [...names.keys()].filter(stays),
    "taxon",
    dropTaxa === undefined ? "--taxa" : "--drop-taxa",
  );
}

/** The taxa and characters that the lists leave. */
export function applyLists(matrix: Matrix, selection: Selection): Matrix {
  const { characters, dropCharacters } = selection;
  const parse = (list: string | undefined, flag: string): number[] | undefined =>
    list === undefined ? undefined : listedCharacters(list, matrix, flag);
  const stays = listFilter(parse(characters, "--characters"), parse(dropCharacters, "--drop-characters"));
  const cause = dropCharacters === undefined ? "--characters" : "--drop-characters";
  const taxa = namedTaxa(taxonNames(matrix), selection).map((row) => matrix.taxa[row]);
  return keepColumns(
    { ...matrix, taxa },
    nonEmpty([...matrix.characters.keys()].filter(stays), "character", cause),
  );
}

function missingTest({ gap }: Selection): (cell: Cell) => boolean {
  return gap === "missing" ? (cell) => cell === MISSING || cell === GAP : (cell) => cell === MISSING;
}

/** Excluded characters do not count for or against a taxon, unless there are no others. */
export function dropSparseTaxa(matrix: Matrix, selection: Selection): Matrix {
  const { maxMissing } = selection;
  if (maxMissing === undefined) return matrix;
  const isMissing = missingTest(selection);
  const all = [...matrix.characters.keys()];
  const active = all.filter((position) => !matrix.characters[position].excluded);
  const counted = active.length > 0 ? active : all;
  const taxa = matrix.taxa.filter(
    ({ cells }) =>
      counted.reduce((sum, position) => sum + Number(isMissing(cells[position])), 0) / counted.length <=
      maxMissing,
  );
  return { ...matrix, taxa: nonEmpty(taxa, "taxon", `--max-missing ${maxMissing}`) };
}

function missingShares({ characters, taxa }: Matrix, isMissing: (cell: Cell) => boolean): Float64Array {
  const counts = new Float64Array(characters.length);
  for (const { cells } of taxa) {
    for (let position = 0; position < cells.length; position++)
      if (isMissing(cells[position])) counts[position]++;
  }
  return counts.map((count) => count / taxa.length);
}

/** The characters that pass every test of their cells. */
export function filterCharacters(matrix: Matrix, selection: Selection): Matrix {
  const { maxMissingCharacters, variable, informative, states, gap } = selection;
  let positions = [...matrix.characters.keys()];
  const keep = (flag: string, test: (position: number) => boolean): void => {
    positions = nonEmpty(positions.filter(test), "character", flag);
  };
  if (maxMissingCharacters !== undefined) {
    const shares = missingShares(matrix, missingTest(selection));
    keep(
      `--max-missing-characters ${maxMissingCharacters}`,
      (position) => shares[position] <= maxMissingCharacters,
    );
  }
  const columns = variable || informative ? condensedColumns(matrix) : [];
  const column = (position: number): [Matrix, number] =>
    matrix.characters[position].kind === "discrete" ? [columns[position], 0] : [matrix, position];
  if (variable) keep("--variable", (position) => isVariable(...column(position)));
  if (informative)
    keep("--informative", (position) => isInformative(...column(position), gap === "missing" ? gap : "any"));
  if (states !== undefined) {
    const [wanted, cells] = [parseStateCounts(states), distinctCells(matrix)];
    keep(
      `--states ${states}`,
      (position) =>
        matrix.characters[position].kind === "discrete" && wanted(statesIn(cells[position]).length),
    );
  }
  return keepColumns(matrix, positions);
}
