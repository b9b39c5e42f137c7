// Joins matrices side by side.
import { type Cell, MISSING } from "../../model/cells.js";
import { DataError } from "../../model/errors.js";
import type { Matrix } from "../../model/matrix.js";
import { nameKey } from "../../model/names.js";
import type { Reporter } from "../../model/reporter.js";
import { counted, listed } from "../../model/wording.js";
import { sizeProblem } from "./limits.js";

export interface MatrixPart {
  matrix: Matrix;
  /** Names the part in messages. */
  source: string;
  /** If given, the part's characters become a character set of this name. */
  title?: string;
}

function allTaxa(parts: readonly MatrixPart[], order: readonly string[]): Map<string, string> {
  const names = new Map(order.map((name) => [nameKey(name), name]));
  for (const { matrix } of parts) {
    for (const { name } of matrix.taxa) if (!names.has(nameKey(name))) names.set(nameKey(name), name);
  }
  return names;
}

function cellsByTaxon(part: MatrixPart, names: Map<string, string>, reporter: Reporter): Cell[][] {
  const rows = new Map(part.matrix.taxa.map((taxon) => [nameKey(taxon.name), taxon.cells]));
  const absent = [...names].filter(([key]) => !rows.has(key)).map(([, name]) => name);
  if (absent.length > 0) {
    const taxa = counted(absent.length, "taxon", "taxa");
    reporter.warn(
      `${part.source} has no row for ${taxa}, whose cells are read as missing: ${listed(absent)}`,
    );
  }
  return [...names.keys()].map((key) => rows.get(key) ?? part.matrix.characters.map(() => MISSING));
}

/** The parts side by side, their characters numbered on from each other. The taxa in `order` come first. */
export function concatenate(
  parts: readonly MatrixPart[],
  reporter: Reporter,
  order: readonly string[] = [],
): Matrix {
  const names = allTaxa(parts, order);
  const width = parts.reduce((sum, part) => sum + part.matrix.characters.length, 0);
  const tooLarge = sizeProblem(names.size, width);
  if (tooLarge !== undefined) throw new DataError(`${parts[parts.length - 1].source}: ${tooLarge}`);

  const joined: Matrix = { characters: [], taxa: [], charsets: [] };
  const setNames = new Set<string>();
  const addSet = (name: string, characters: number[]): void => {
    let unique = name;
    for (let copy = 2; setNames.has(unique.toLowerCase()); copy++) unique = `${name}_${copy}`;
    setNames.add(unique.toLowerCase());
    joined.charsets.push({ name: unique, characters });
  };
  for (const { matrix, title } of parts) {
    const offset = joined.characters.at(-1)?.number ?? 0;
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
  const blocks = parts.map((part) => cellsByTaxon(part, names, reporter));
  joined.taxa = [...names.values()].map((name, row) => ({
    name,
    cells: blocks.length === 1 ? blocks[0][row] : ([] as Cell[]).concat(...blocks.map((block) => block[row])),
  }));
  return joined;
}
