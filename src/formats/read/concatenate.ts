// Joins matrices side by side.
import { type Cell, MISSING } from "../../model/cells.js";
import { renumberRanges } from "../../model/columns.js";
import { DataError } from "../../model/errors.js";
import { type Matrix, type Taxon, taxonNames } from "../../model/matrix.js";
import type { Reporter } from "../../model/reporter.js";
import { counted, listed } from "../../model/wording.js";
import { sizeProblem } from "./limits.js";
import { TaxonUnion } from "./taxon-union.js";

export interface MatrixPart {
  matrix: Matrix;
  /** Names the part in messages. */
  source: string;
  /** If given, the part's characters become a character set of this name. */
  title?: string;
}

/** The part's row for each of `names`. `places` has the position there of each of its own taxa. */
function rowsOf(
  part: MatrixPart,
  places: readonly number[],
  names: readonly string[],
  reporter: Reporter,
): Taxon[] {
  const rows = new Map(part.matrix.taxa.map((taxon, row) => [places[row], taxon]));
  const absent = names.filter((_, place) => !rows.has(place));
  if (absent.length > 0) {
    const taxa = counted(absent.length, "taxon", "taxa");
    reporter.warn(
      `${part.source} has no row for ${taxa}, whose cells are read as missing: ${listed(absent)}`,
    );
  }
  return names.map(
    (name, place) => rows.get(place) ?? { name, cells: part.matrix.characters.map(() => MISSING) },
  );
}

function joinedRow(name: string, pieces: readonly Taxon[], offsets: readonly number[]): Taxon {
  const cells =
    pieces.length === 1 ? pieces[0].cells : ([] as Cell[]).concat(...pieces.map((piece) => piece.cells));
  const ranges = pieces.flatMap((piece, part) =>
    Object.entries(renumberRanges(piece, (number) => number + offsets[part]).ranges ?? {}),
  );
  return ranges.length === 0 ? { name, cells } : { name, cells, ranges: Object.fromEntries(ranges) };
}

/** The parts side by side, their characters numbered on from each other. The taxa in `order` come first. */
export function concatenate(
  parts: readonly MatrixPart[],
  reporter: Reporter,
  order: readonly string[] = [],
): Matrix {
  const union = new TaxonUnion();
  union.add(order);
  const places = parts.map(({ matrix }) => union.add(taxonNames(matrix)));
  const { names } = union;
  const width = parts.reduce((sum, part) => sum + part.matrix.characters.length, 0);
  const tooLarge = sizeProblem(names.length, width);
  if (tooLarge !== undefined) throw new DataError(`${parts[parts.length - 1].source}: ${tooLarge}`);

  const joined: Matrix = { characters: [], taxa: [], charsets: [] };
  const setNames = new Set<string>();
  const addSet = (name: string, characters: number[]): void => {
    let unique = name;
    for (let copy = 2; setNames.has(unique.toLowerCase()); copy++) unique = `${name}_${copy}`;
    setNames.add(unique.toLowerCase());
    joined.charsets.push({ name: unique, characters });
  };
  const offsets: number[] = [];
  for (const { matrix, title } of parts) {
    const offset = joined.characters.at(-1)?.number ?? 0;
    offsets.push(offset);
    const characters = matrix.characters.map((character) => ({
      ...character,
      number: character.number + offset,
    }));
    joined.characters = joined.characters.concat(characters);
    for (const set of matrix.charsets)
      addSet(
        set.name,
        set.characters.map((number) => number + offset),
      );
    if (title !== undefined && parts.length > 1)
      addSet(
        title,
        characters.map(({ number }) => number),
      );
  }
  const blocks = parts.map((part, index) => rowsOf(part, places[index], names, reporter));
  joined.taxa = names.map((name, row) =>
    joinedRow(
      name,
      blocks.map((block) => block[row]),
      offsets,
    ),
  );
  return joined;
}
