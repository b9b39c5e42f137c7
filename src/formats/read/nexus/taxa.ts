// Reads NEXUS lists of taxa.
import { nameKey, uniquePositions, unquotedKey } from "../../../model/names.js";
import { lettersKey } from "../taxon-union.js";
import { checkDistinct } from "../text/row.js";
import type { Scanner } from "../text/scanner.js";
import { atCommandEnd, dimension, foldName, readCommands, readSettings } from "./commands.js";

/** The taxa of a TAXA or DATA block, which later blocks may call by name, in any case, or by number. */
export class TaxonList {
  private readonly exact = new Map<string, string>();
  private readonly folded = new Map<string, string | undefined>();
  private byLetters: Map<string, number | undefined> | undefined;

  constructor(
    readonly names: readonly string[],
    readonly title?: string,
  ) {
    for (const name of names) {
      this.exact.set(nameKey(name), name);
      this.folded.set(foldName(name), this.folded.has(foldName(name)) ? undefined : name);
    }
  }

  named(name: string): string | undefined {
    return this.exact.get(nameKey(name)) ?? this.folded.get(foldName(name));
  }

  /** The only name that differs by spaces and punctuation alone. */
  resembling(name: string): string | undefined {
    const keyOf = (text: string): string => lettersKey(text).toLowerCase();
    this.byLetters ??= uniquePositions(this.names, keyOf);
    return this.names[this.byLetters.get(keyOf(name)) ?? -1];
  }

  namedOrNumbered(name: string): string | undefined {
    return this.named(name) ?? (/^\d+$/.test(name) ? this.names[Number(name) - 1] : undefined);
  }
}

export function readTaxonLabels(scanner: Scanner, declared: number | undefined, start: number): string[] {
  const labels: { name: string; at: number }[] = [];
  while (!atCommandEnd(scanner)) {
    const at = scanner.at;
    const name = scanner.requireWord(";", "a taxon's name");
    if (unquotedKey(name) === "") throw scanner.error("this taxon's name is empty", at);
    labels.push({ name, at });
  }
  if (labels.length !== (declared ?? labels.length)) {
    const hint = labels.length > (declared ?? 0) ? "; a name with a space in it needs quotes" : "";
    throw scanner.error(`NTAX is ${declared}, but TAXLABELS lists ${labels.length} names${hint}`, start);
  }
  checkDistinct(scanner, labels);
  return labels.map(({ name }) => name);
}

export function readTaxaBlock(scanner: Scanner): TaxonList | undefined {
  let declared: number | undefined;
  let title: string | undefined;
  let names: string[] = [];
  readCommands(scanner, {
    title: () => {
      title = scanner.word(";");
    },
    dimensions: (at) => {
      declared = dimension(scanner, readSettings(scanner), "ntax", at);
    },
    taxlabels: (at) => {
      names = readTaxonLabels(scanner, declared, at);
    },
  });
  return names.length > 0 ? new TaxonList(names, title) : undefined;
}

/** The list that a LINK command names, or else the latest. */
export function linkedTaxa(lists: readonly TaxonList[], title: string | undefined): TaxonList | undefined {
  const linked =
    title === undefined
      ? undefined
      : lists.findLast((list) => foldName(list.title ?? "") === foldName(title));
  return linked ?? lists.at(-1);
}
