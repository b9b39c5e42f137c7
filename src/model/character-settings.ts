// Reorders, reweights and excludes a matrix's characters.
import { parseCharacterList } from "./character-list.js";
import { DataError, UsageError } from "./errors.js";
import type { Character, Matrix } from "./matrix.js";

/** Changes to how characters are treated, each with a character list. */
export interface CharacterSettings {
  ordered?: string;
  unordered?: string;
  /** `W:LIST` items, applied in order. */
  weight?: readonly string[];
}

function setOrdering(characters: Character[], position: number, ordered: boolean): void {
  const { steps: _replaced, ...character } = characters[position];
  if (character.kind === "discrete") characters[position] = { ...character, ordered };
}

/** The matrix with the settings applied. Ordering replaces a step matrix; `all` gives way to the other list. */
export function applyCharacterSettings(matrix: Matrix, settings: CharacterSettings): Matrix {
  const { ordered, unordered, weight = [] } = settings;
  if (ordered === undefined && unordered === undefined && weight.length === 0) return matrix;
  const characters = [...matrix.characters];
  const isAll = (list?: string): boolean => list?.trim().toLowerCase() === "all";
  const toOrder = ordered === undefined ? [] : parseCharacterList(ordered, matrix, "--ordered");
  const toUnorder = new Set(
    unordered === undefined ? [] : parseCharacterList(unordered, matrix, "--unordered"),
  );

  const contested = toOrder.find((position) => toUnorder.has(position));
  if (contested !== undefined && isAll(ordered) === isAll(unordered)) {
    throw new DataError(`character ${characters[contested].number} is in both --ordered and --unordered`);
  }
  for (const position of toUnorder) setOrdering(characters, position, false);
  for (const position of toOrder) {
    if (!(isAll(ordered) && toUnorder.has(position))) setOrdering(characters, position, true);
  }

  for (const item of weight) {
    const parts = /^\s*(\d+\.?\d*|\.\d+)\s*:(.*)$/s.exec(item);
    if (parts === null) throw new UsageError(`--weight takes WEIGHT:LIST, such as 2:1-10, not "${item}"`);
    for (const position of parseCharacterList(parts[2], matrix, "--weight")) {
      characters[position] = { ...characters[position], weight: Number(parts[1]) };
    }
  }
  return { ...matrix, characters };
}
