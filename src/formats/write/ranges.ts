// Writes lists of characters as ranges.
import type { Character, Matrix } from "../../model/matrix.js";

/** Ascending numbers as "1-3 7 9-12". */
export function formatRanges(numbers: readonly number[], dash = "-"): string {
  const parts: string[] = [];
  for (let first = 0, last = 0; first < numbers.length; first = ++last) {
    while (numbers[last + 1] === numbers[last] + 1) last++;
    parts.push(first === last ? String(numbers[first]) : `${numbers[first]}${dash}${numbers[last]}`);
  }
  return parts.join(" ");
}

/** Positions as NEXUS lists them, from 1. */
export function nexusList(positions: readonly number[]): string {
  return formatRanges(positions.map((position) => position + 1));
}

export function positionsWhere(
  { characters }: Matrix,
  test: (character: Character, position: number) => unknown,
): number[] {
  return characters.flatMap((character, position) => (test(character, position) ? [position] : []));
}

/** The positions of the characters under each key; those whose key is undefined are left out. */
export function positionsBy<Key>(
  { characters }: Matrix,
  keyOf: (character: Character, position: number) => Key | undefined,
): Map<Key, number[]> {
  const groups = new Map<Key, number[]>();
  characters.forEach((character, position) => {
    const key = keyOf(character, position);
    if (key === undefined) return;
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)?.push(position);
  });
  return groups;
}

/** The character sets that have members, by position, since a written file numbers its columns afresh. */
export function charsetPositions(matrix: Matrix): { name: string; positions: number[] }[] {
  const positionOf = new Map(matrix.characters.map(({ number }, position) => [number, position]));
  return matrix.charsets
    .map(({ name, characters }) => ({
      name,
      positions: [...new Set(characters)]
        .flatMap((number) => positionOf.get(number) ?? [])
        .sort((a, b) => a - b),
    }))
    .filter(({ positions }) => positions.length > 0);
}

/** Stretches of neighbouring characters that share a key, as positions. */
export function runsBy<Key>(
  { characters }: Matrix,
  keyOf: (character: Character) => Key,
): { key: Key; positions: number[] }[] {
  const runs: { key: Key; positions: number[] }[] = [];
  characters.forEach((character, position) => {
    const key = keyOf(character);
    if (position === 0 || runs[runs.length - 1].key !== key) runs.push({ key, positions: [] });
    runs[runs.length - 1].positions.push(position);
  });
  return runs;
}
