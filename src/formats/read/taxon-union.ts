// Gathers the taxa of several lists, which may spell them differently.
import { nameKey, unquotedKey } from "../../model/names.js";

/** A name's letters and digits, without accents. Names that share only this are matched as a last resort. */
export function lettersKey(name: string): string {
  return name.normalize("NFKD").replace(/[^\p{L}\p{N}]/gu, "") || name;
}

export class TaxonUnion {
  /** Each taxon as it was first spelled. */
  readonly names: string[] = [];
  private readonly exact = new Map<string, number>();
  // Thousands of trees repeat a few spellings, and making a key is slow.
  private readonly spellings = new Map<string, number>();
  private readonly unquoted = new Map<string, number | undefined>();

  /** The position of each name. Quotes tell taxa apart only where one list has the name both ways. */
  add(names: readonly string[]): number[] {
    const known = names.map((name) => this.spellings.get(name) ?? this.exact.get(nameKey(name)));
    const taken = new Set(known);
    return names.map((name, index) => {
      const position = known[index] ?? this.exact.get(nameKey(name)) ?? this.place(name, taken);
      taken.add(position);
      if (known[index] !== undefined) this.spellings.set(name, position);
      return position;
    });
  }

  private place(name: string, taken: ReadonlySet<number | undefined>): number {
    const key = unquotedKey(name);
    const alike = this.unquoted.get(key);
    if (alike !== undefined && !taken.has(alike)) return alike;
    const position = this.names.push(name) - 1;
    this.exact.set(nameKey(name), position);
    this.unquoted.set(key, this.unquoted.has(key) ? undefined : position);
    return position;
  }
}
