// Holds a NEXUS block's characters while later blocks add to them.
import { DataError } from "../../../model/errors.js";
import type { Character, CharacterSet, Matrix, StepMatrix } from "../../../model/matrix.js";
import { listed } from "../../../model/wording.js";
import { symbolsInUse } from "../text/characters.js";
import type { Scanner } from "../text/scanner.js";
import type { ListScope } from "./character-list.js";
import { applyType } from "./character-types.js";
import { foldName } from "./commands.js";
import { predefinedSet } from "./predefined-sets.js";
import type { TaxonList } from "./taxa.js";

/** By folded name, each USERTYPE, or why it could not be read. */
export type UserTypes = Map<string, StepMatrix | DataError>;

/** What the blocks so far have defined. */
export interface NexusFile {
  taxonLists: TaxonList[];
  blocks: CharacterBlock[];
  /** Of the blocks with no characters, whose sets must not be given to another. */
  emptyTitles: (string | undefined)[];
  userTypes: UserTypes;
  /** The user's wish, and whether any block has a use for it. */
  swapGapMissing?: boolean;
  reversesGap?: boolean;
}

/** A TYPESET, WTSET or EXSET. */
export interface NamedSet<Value> {
  name: string;
  at: number;
  /** By position. */
  values: Map<number, Value>;
  /** What is wrong with it, which matters only if it is used. */
  problems: [message: string, at: number][];
  /** Why it could not be read, which is an error only if it is used. */
  fault?: DataError;
}

/** One property of the characters: the named sets that could give it, and the commands that change it directly. */
export class Assumption<Value> {
  readonly sets = new Map<string, NamedSet<Value>>();
  readonly changes = new Map<number, Value>();
  private current: NamedSet<Value> | undefined;

  constructor(
    private readonly scanner: Scanner,
    readonly command: "TYPESET" | "WTSET" | "EXSET",
  ) {}

  define(set: NamedSet<Value>, starred: boolean): void {
    this.sets.set(foldName(set.name), set);
    if (starred) this.assume(set.name);
  }

  assume(name: string): boolean {
    const set = this.sets.get(foldName(name));
    if (set === undefined) return false;
    this.current = set;
    this.changes.clear();
    return true;
  }

  /** As `settle` would give it now, but with nothing said. */
  valueSoFar(position: number): Value | undefined {
    const lone = this.sets.size === 1 ? [...this.sets.values()][0] : undefined;
    return this.changes.get(position) ?? (this.current ?? lone)?.values.get(position);
  }

  /** The value in force for each position that has one. */
  settle(): Map<number, Value> {
    if (this.current?.fault) throw this.current.fault;
    for (const { name, fault } of this.sets.values())
      if (fault)
        this.scanner.reporter.warn(
          `${fault.message}. This ${this.command}, ${name}, is not in force, and is passed over`,
        );
    const set = this.current ?? this.withoutStar();
    for (const [message, at] of set?.problems ?? [])
      this.scanner.warn(`${this.command} ${set?.name}: ${message}`, at);
    return new Map([...(set?.values ?? []), ...this.changes]);
  }

  /** Published files often leave the star off their one TYPESET or WTSET. An EXSET is more often kept in reserve. */
  private withoutStar(): NamedSet<Value> | undefined {
    const sets = [...this.sets.values()].filter((set) => set.values.size > 0);
    if (sets.length === 0) return undefined;
    const [{ name, at }] = sets;
    if (sets.length === 1 && this.command !== "EXSET") {
      this.scanner.warn(`${this.command} ${name} has no *, but is the only one, so it is applied`, at);
      return sets[0];
    }
    const names = listed(sets.map((set) => set.name));
    this.scanner.warn(
      `no ${this.command} has a *, so none is applied; to apply one of ${names}, use --assume NAME`,
      at,
    );
    return undefined;
  }
}

/** A matrix, and what later blocks say of its characters. */
export class CharacterBlock {
  readonly types: Assumption<string>;
  readonly weights: Assumption<number>;
  readonly exclusions: Assumption<boolean>;
  readonly charsets = new Map<string, CharacterSet>();
  defaultType = "unord";
  private positionsByLabel: Map<string, number[]> | undefined;

  constructor(
    private readonly scanner: Scanner,
    readonly matrix: Matrix,
    readonly origin: { at: number; title?: string; taxa: TaxonList },
    private readonly userTypes: UserTypes,
  ) {
    this.types = new Assumption(scanner, "TYPESET");
    this.weights = new Assumption(scanner, "WTSET");
    this.exclusions = new Assumption(scanner, "EXSET");
  }

  get assumptions(): Assumption<unknown>[] {
    return [this.types, this.weights, this.exclusions];
  }

  scope(problem: ListScope["problem"] = (message, at) => this.scanner.warn(message, at)): ListScope {
    const { characters } = this.matrix;
    const named = (name: string): number[] | undefined => {
      this.positionsByLabel ??= new Map(
        characters.flatMap(({ label }, position) => (label ? [[foldName(label), [position]]] : [])),
      );
      return (
        this.charsets.get(name)?.characters.map((number) => number - 1) ??
        this.positionsByLabel.get(name) ??
        predefinedSet(name, () => this.typedSoFar())
      );
    };
    return { count: characters.length, named, problem };
  }

  private typedSoFar(): Matrix {
    const characters = this.matrix.characters.map((character, position) => {
      const copy = { ...character };
      this.giveType(copy, position, this.types.valueSoFar(position));
      return copy;
    });
    return { ...this.matrix, characters };
  }

  /** Gives back the type's name if it is not known. */
  private giveType(character: Character, position: number, assumed: string | undefined): string | undefined {
    if (character.kind === "continuous") return undefined;
    const type = assumed ?? (character.datatype ? "unord" : this.defaultType);
    const steps = this.userTypes.size > 0 ? this.userTypes.get(foldName(type)) : undefined;
    if (steps instanceof DataError) throw steps;
    return applyType(character, type, steps, () => symbolsInUse(this.matrix, position)) ? undefined : type;
  }

  /** The matrix with its types, weights, exclusions and sets. */
  settle(): Matrix {
    const { characters } = this.matrix;
    const types = this.types.settle();
    const unknown = new Map<string, number[]>();
    characters.forEach((character, position) => {
      const type = this.giveType(character, position, types.get(position));
      if (type === undefined) return;
      if (!unknown.has(type)) unknown.set(type, []);
      unknown.get(type)?.push(character.number);
    });
    for (const [type, numbers] of unknown) {
      this.scanner.reporter.warn(
        `${this.scanner.file}: the character type ${type} is not understood, so these are unordered: ${listed(numbers)}`,
      );
    }
    for (const [position, weight] of this.weights.settle()) characters[position].weight = weight;
    for (const [position, excluded] of this.exclusions.settle())
      if (excluded) characters[position].excluded = true;
    return { ...this.matrix, charsets: [...this.charsets.values()] };
  }
}
