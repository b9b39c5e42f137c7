// Matches taxon names across files.
import { DataError } from "./errors.js";
import { listed, suggestion } from "./wording.js";

/** Two names are the same taxon when their keys are equal: quotes, and space against underscore, do not count. */
export function nameKey(name: string): string {
  return name
    .normalize("NFC")
    .replace(/['"‘’“”]/g, "")
    .replaceAll("_", " ")
    .trim();
}

const MOST_NAMES_LISTED = 8;

/** Finds a taxon's position from any spelling of its name. */
export class NameIndex {
  private readonly positions = new Map<string, number>();
  // Thousands of trees repeat a few spellings, and making a key is slow.
  private readonly spellings = new Map<string, number>();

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

  find(name: string): number | undefined {
    const known = this.spellings.get(name);
    if (known !== undefined) return known;
    const position = this.positions.get(nameKey(name));
    if (position !== undefined) this.spellings.set(name, position);
    return position;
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
