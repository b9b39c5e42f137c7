// Matches taxon names across files.
import { DataError } from "./errors.js";
import { listed, suggestion } from "./wording.js";

/** Two names of one list are the same taxon when their keys are equal: space against underscore does not count. */
export function nameKey(name: string): string {
  return name.normalize("NFC").replace(/[‘’]/g, "'").replace(/[“”]/g, '"').replaceAll("_", " ").trim();
}

/** Quotes do not count either. Files differ in them, but one matrix may hold both Aus bus and Aus "bus". */
export function unquotedKey(name: string): string {
  return nameKey(name).replace(/['"]/g, "").trim();
}

/** By key, the position of the one name that has it. A key that several share finds none. */
export function uniquePositions(
  names: readonly string[],
  keyOf: (name: string) => string,
): Map<string, number | undefined> {
  const positions = new Map<string, number | undefined>();
  names.forEach((name, position) => {
    const key = keyOf(name);
    positions.set(key, positions.has(key) ? undefined : position);
  });
  return positions;
}

const MOST_NAMES_LISTED = 8;

/** Finds a taxon's position from any spelling of its name. */
export class NameIndex {
  private readonly positions = new Map<string, number>();
  // Thousands of trees repeat a few spellings, and making a key is slow.
  private readonly spellings = new Map<string, number>();
  private unquoted: Map<string, number | undefined> | undefined;

  constructor(readonly names: readonly string[]) {
    names.forEach((name, position) => {
      const key = nameKey(name);
      const earlier = this.positions.get(key);
      if (earlier !== undefined) {
        const spelling = names[earlier] === name ? "" : ` (also as "${names[earlier]}")`;
        throw new DataError(`taxon "${name}" occurs twice${spelling}; rename or remove one`);
      }
      this.positions.set(key, position);
    });
  }

  /** Whether this very taxon is here, quotes and all. Ask this where the list is only a part of the taxa. */
  has(name: string): boolean {
    return this.positions.has(nameKey(name));
  }

  /** The name with the same quotes, or else the only one that differs by quotes alone. */
  find(name: string): number | undefined {
    const known = this.spellings.get(name);
    if (known !== undefined) return known;
    const position = this.positions.get(nameKey(name)) ?? this.findUnquoted(name);
    if (position !== undefined) this.spellings.set(name, position);
    return position;
  }

  private findUnquoted(name: string): number | undefined {
    this.unquoted ??= uniquePositions(this.names, unquotedKey);
    return this.unquoted.get(unquotedKey(name));
  }

  /** The position of every name, or an error that lists the names on each side. `source` is "tree 2", "--taxa", … */
  findAll(names: readonly string[], source: string, home = "the matrix"): number[] {
    const positions = names.map((name) => this.find(name));
    const strangers = names.filter((_, index) => positions[index] === undefined);
    if (strangers.length === 0) return positions as number[];

    const matched = new Set(positions);
    const unmatched = this.names.filter((_, position) => !matched.has(position));
    const described = strangers.map((name, index) =>
      index < MOST_NAMES_LISTED ? `"${name}"${suggestion(name, unmatched)}` : name,
    );
    const otherSide =
      unmatched.length > 0 && unmatched.length <= matched.size
        ? `. Only in ${home}: ${listed(unmatched.map((name) => `"${name}"`))}`
        : "";
    throw new DataError(
      `${source} names taxa that are not in ${home}: ${listed(described, MOST_NAMES_LISTED)}${otherSide}. ` +
        "Spell them alike on both sides",
    );
  }
}
