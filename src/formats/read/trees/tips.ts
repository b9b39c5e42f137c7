// Matches the tips of a file's trees with the matrix's taxa.
import { DataError } from "../../../model/errors.js";
import { NameIndex, nameKey, uniquePositions, unquotedKey } from "../../../model/names.js";
import type { Reporter } from "../../../model/reporter.js";
import { counted, listed, suggestion } from "../../../model/wording.js";
import { distinctSpellings, safeSpelling, tntSpelling } from "../../spellings.js";
import type { FileTree } from "../contents.js";
import { lettersKey, TaxonUnion } from "../taxon-union.js";

/** Below this length, a name that starts another is more likely a different taxon than one cut short. */
const SHORTEST_CUT_NAME = 8;

const MOST_SUGGESTIONS = 8;

function mismatchError(tree: FileTree, strangers: readonly string[], absent: readonly string[]): DataError {
  const described = strangers.map(
    (name, index) => `"${name}"${index < MOST_SUGGESTIONS ? suggestion(name, absent) : ""}`,
  );
  const otherSide =
    absent.length > 0 ? `. Only in the matrix: ${listed(absent.map((name) => `"${name}"`))}` : "";
  return new DataError(
    `${tree.where()}: the tree names taxa that are not in the matrix: ${listed(described, MOST_SUGGESTIONS)}` +
      `${otherSide}. Spell them alike on both sides`,
  );
}

/** Gives tips the spellings of the matrix, where there is one. */
export class TipMatcher {
  private readonly index: NameIndex | undefined;
  private readonly positions = new Map<string, number | undefined>();
  private readonly union = new TaxonUnion();
  private exported: Map<string, number>[] | undefined;
  private byLetters: Map<string, number | undefined> | undefined;
  /** Each kind of warning is given for the first tree that earns it. */
  private readonly warned = new Set<string>();

  constructor(
    private readonly taxa: readonly string[] | undefined,
    private readonly reporter: Reporter,
  ) {
    this.index = taxa && new NameIndex(taxa);
  }

  namesFor(tree: FileTree, written: string[]): string[] {
    const names = tree.translated ? written : this.withoutNumbers(tree, written);
    const { taxa } = this;
    if (taxa === undefined) return this.inEarlierQuotes(names);
    let positions = names.map((name) => this.positionOf(name));
    if (positions.includes(undefined)) positions = this.positionsAsExported(taxa, names, positions);
    if (positions.includes(undefined)) this.matchRespelled(tree, taxa, names, positions);
    if (positions.includes(undefined)) this.completeCutNames(tree, taxa, names, positions);
    const spelled = positions.map((position, tip) => (position === undefined ? names[tip] : taxa[position]));
    const absent = (): string[] => {
      const present = new Set(spelled);
      return taxa.filter((taxon) => !present.has(taxon));
    };
    const strangers = names.filter((_, tip) => positions[tip] === undefined);
    if (strangers.length > 0) throw mismatchError(tree, strangers, absent());
    if (spelled.length < taxa.length) {
      const count = counted(taxa.length - spelled.length, "taxon", "taxa");
      this.warnOnce("lacks", tree, () => `the tree lacks ${count} of the matrix: ${listed(absent())}`);
    }
    return spelled;
  }

  /** With no matrix, the first tree to name a taxon settles its quotes. */
  private inEarlierQuotes(names: string[]): string[] {
    const { union } = this;
    return union.add(names).map((place, tip) => {
      const earlier = union.names[place];
      return earlier === names[tip] || nameKey(earlier) === nameKey(names[tip]) ? names[tip] : earlier;
    });
  }

  /** Names as mx-write spells them for MrBayes and TNT, which come back in those programs' trees. */
  private positionsAsExported(
    taxa: readonly string[],
    names: readonly string[],
    known: readonly (number | undefined)[],
  ): (number | undefined)[] {
    this.exported ??= [safeSpelling, tntSpelling].map((spell) => {
      const rename = distinctSpellings(taxa, (name) => spell(name));
      return new Map(taxa.map((taxon, position) => [rename(taxon).replaceAll("_", " "), position]));
    });
    const spaced = names.map((name) => name.replaceAll("_", " "));
    const readings = this.exported.map((positions) => spaced.map((name) => positions.get(name)));
    const taken = new Set(known);
    const ifFree = (tip: number): number | undefined =>
      readings.map((reading) => reading[tip]).find((position) => !taken.has(position));
    return (
      readings.find((reading) => !reading.includes(undefined)) ??
      known.map((position, tip) => position ?? ifFree(tip))
    );
  }

  /** Programs that allow few marks in a name drop the others, or put _ for them. */
  private matchRespelled(
    tree: FileTree,
    taxa: readonly string[],
    names: readonly string[],
    positions: (number | undefined)[],
  ): void {
    this.byLetters ??= uniquePositions(taxa, lettersKey);
    const taken = new Set(positions);
    const matched: string[] = [];
    for (const [tip, name] of names.entries()) {
      const position = positions[tip] ?? this.byLetters.get(lettersKey(name));
      if (position === undefined || taken.has(position)) continue;
      positions[tip] = position;
      matched.push(`${name} as ${taxa[position]}`);
    }
    if (matched.length > 0)
      this.warnOnce(
        "letters",
        tree,
        () => `names are matched by their letters and digits: ${listed(matched, 3)}`,
      );
  }

  private positionOf(name: string): number | undefined {
    if (!this.positions.has(name)) this.positions.set(name, this.index?.find(name));
    return this.positions.get(name);
  }

  /** In NEXUS and Newick, a taxon whose name is a number is called by that name. In TNT a number is a number. */
  private withoutNumbers(tree: FileTree, names: string[]): string[] {
    const isNumber = (name: string): boolean => /^\d+$/.test(name);
    if (!names.some(isNumber)) return names;
    const list = tree.numbered ?? this.taxa;
    if (list === undefined) {
      if (tree.firstNumber === 0)
        this.warnOnce("bare", tree, () => "the tips are numbers; to name them, use: mx-read MATRIX TREES");
      return names;
    }
    const own = new Set(list);
    const allNumbers = names.every(isNumber);
    if (allNumbers && tree.firstNumber === 1 && names.every((name) => own.has(name))) return names;
    const named = names.map((name) =>
      isNumber(name) && (allNumbers || !own.has(name))
        ? (list[Number(name) - tree.firstNumber] ?? name)
        : name,
    );
    if (!tree.numbered && tree.firstNumber === 1 && named.some((name, tip) => name !== names[tip]))
      this.warnOnce("numbers", tree, () => "the tips' numbers are read as rows of the matrix, from 1");
    return named;
  }

  /** TNT cuts all names at one length, so a cut name is among the longest in its tree. */
  private completeCutNames(
    tree: FileTree,
    taxa: readonly string[],
    names: readonly string[],
    positions: (number | undefined)[],
  ): void {
    const longest = names.reduce((most, name) => Math.max(most, name.length), 0);
    if (longest < SHORTEST_CUT_NAME && tree.firstNumber === 1) return;
    const taken = new Set(positions);
    const free = taxa.flatMap((taxon, position) =>
      taken.has(position) ? [] : { keys: [taxon, tntSpelling(taxon)].map(unquotedKey), position },
    );
    const completed: string[] = [];
    names.forEach((name, tip) => {
      if (positions[tip] !== undefined || name.length < longest - 1) return;
      const stem = unquotedKey(name);
      const fits = free.filter(({ keys }) => keys.some((key) => key.startsWith(stem)));
      if (fits.length > 1) {
        const candidates = listed(fits.map(({ position }) => `"${taxa[position]}"`));
        throw new DataError(
          `${tree.where()}: the tip "${name}" could be any of ${candidates}; write it in full`,
        );
      }
      positions[tip] = fits[0]?.position;
      if (fits.length === 1) completed.push(`${name} as ${taxa[fits[0].position]}`);
    });
    if (completed.length > 0)
      this.warnOnce("cut", tree, () => `names that were cut short are read in full: ${listed(completed, 3)}`);
  }

  warnOnce(kind: string, tree: FileTree, message: () => string): void {
    if (!this.warned.has(kind)) this.reporter.warn(`${tree.where()}: ${message()}`);
    this.warned.add(kind);
  }
}
