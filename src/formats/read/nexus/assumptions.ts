// The ASSUMPTIONS, SETS, PAUP and MRBAYES blocks, which borrow each other's commands freely.
import type { StepMatrix } from "../../../model/matrix.js";
import { listed } from "../../../model/wording.js";
import { excerpt, parseDecimal, type Scanner } from "../text/scanner.js";
import type { Assumption, CharacterBlock, NamedSet } from "./character-block.js";
import { type ListScope, readCharacterList, readCommaList } from "./character-list.js";
import { readStateTree, readStepMatrix } from "./character-types.js";
import { warnOfOptions } from "./characters.js";
import { atCommandEnd, type CommandReaders, foldName, readCommands, readSettings } from "./commands.js";

const NOT_APPLIED = new Map([
  ["ancstates", "ancestral states are not fixed in advance"],
  ["constraint", "searches are not constrained"],
  ["constraints", "searches are not constrained"],
  ["delete", "use mx-select --drop-taxa"],
  ["outgroup", "use --outgroup in the analysis"],
  ["reweight", "use mx-select --weight"],
  ["execute", "give that file to mx-read too"],
]);
const HARMLESS =
  /^(title|blockid|ids|(tax|tree|state|change)set|(char|tax|tree)partition|codonposset|codeset)$/;

interface Heading {
  name: string;
  starred: boolean;
  settings: Map<string, string>;
}

type ValueReader<Value> = (word: string, at: number) => Value;

class AssumptionsReader {
  private linkedTitle: string | undefined;

  constructor(
    private readonly scanner: Scanner,
    private readonly blocks: readonly CharacterBlock[],
    private readonly userTypes: Map<string, StepMatrix>,
  ) {}

  commandReaders(): CommandReaders {
    const { scanner } = this;
    const type: ValueReader<string> = (word) => word;
    const weight: ValueReader<number> = (word, at) => {
      const value = parseDecimal(word);
      if (value !== undefined && value >= 0) return value;
      throw scanner.error(`expected a weight of 0 or more, found ${excerpt(word)}`, at);
    };
    const weights = (at: number): void => this.change(at, (block) => block.weights, weight);
    return {
      link: () => {
        this.linkedTitle = readSettings(scanner).get("characters") ?? this.linkedTitle;
      },
      options: (at) => this.readOptions(at),
      pset: (at) => this.readOptions(at),
      usertype: () => this.readUserType(),
      charset: (at) => this.readCharset(at),
      typeset: (at) => this.readSet(at, (block) => block.types, type),
      wtset: (at) => this.readSet(at, (block) => block.weights, weight),
      exset: (at) => this.readSet(at, (block) => block.exclusions),
      ctype: (at) => this.change(at, (block) => block.types, type),
      weights,
      weight: weights,
      wts: weights,
      exclude: (at) => this.exclude(at, true),
      include: (at) => this.exclude(at, false),
      assume: (at) => this.assume(at),
    };
  }

  private blockFor(at: number, title = this.linkedTitle): CharacterBlock {
    const { blocks, scanner } = this;
    const latest = blocks[blocks.length - 1];
    if (blocks.length === 1) return latest;
    if (title === undefined) {
      scanner.warn(
        "this command does not say which matrix it means, and is applied to the one before it",
        at,
      );
      return latest;
    }
    const block = blocks.findLast(({ origin }) => foldName(origin.title ?? "") === foldName(title));
    if (block === undefined) throw scanner.error(`no block of characters has the title "${title}"`, at);
    return block;
  }

  private readHeading(): Heading {
    const { scanner } = this;
    const starred = scanner.take("*");
    const words: string[] = [];
    while (!"(=;".includes(scanner.peek())) words.push(scanner.word("(=;") ?? "");
    let settings = new Map<string, string>();
    if (scanner.take("(")) {
      settings = readSettings(scanner, ")");
      scanner.expect(")", "after the set's options");
    }
    // The standard's first edition gave a USERTYPE's form without brackets.
    if (words.length > 1 && /^(stepmatrix|realmatrix|cstree|vector)$/i.test(words[words.length - 1]))
      settings.set((words.pop() as string).toLowerCase(), "");
    scanner.expect("=", "after the name");
    return { name: words.join(" ") || "untitled", starred, settings };
  }

  private readOptions(at: number): void {
    const settings = readSettings(this.scanner);
    warnOfOptions(this.scanner, settings, at);
    const type = settings.get("deftype");
    if (!type) return;
    for (const block of this.linkedTitle === undefined ? this.blocks : [this.blockFor(at)])
      block.defaultType = type;
  }

  private readUserType(): void {
    const { name, settings } = this.readHeading();
    const steps = (settings.has("cstree") ? readStateTree : readStepMatrix)(this.scanner, name);
    if (steps !== undefined) this.userTypes.set(foldName(name), steps);
  }

  private readCharset(at: number): void {
    const { name, settings } = this.readHeading();
    const block = this.blockFor(at, settings.get("characters"));
    const positions = this.readMembers(block.scope(), settings.has("vector"));
    block.charsets.set(foldName(name), { name, characters: positions.map((position) => position + 1) });
  }

  private readMembers(scope: ListScope, isVector: boolean): number[] {
    if (!isVector) return readCommaList(this.scanner, scope);
    const values = this.readVector(scope, (word) => word === "1", true);
    return [...values].flatMap(([position, isMember]) => (isMember ? position : []));
  }

  /** Without `value`, the set is a plain list of characters. */
  private readSet<Value>(
    at: number,
    choose: (block: CharacterBlock) => Assumption<Value>,
    value?: ValueReader<Value>,
  ): void {
    const { name, starred, settings } = this.readHeading();
    const block = this.blockFor(at, settings.get("characters"));
    const problems: NamedSet<Value>["problems"] = [];
    const scope = block.scope((message, where) => problems.push([message, where]));
    const isVector = settings.has("vector");
    let values: Map<number, Value>;
    if (value === undefined)
      values = new Map(this.readMembers(scope, isVector).map((position) => [position, true as Value]));
    else
      values = isVector
        ? this.readVector(scope, value, settings.has("notokens"))
        : this.readGroups(scope, value);
    choose(block).define({ name, at, values, problems }, starred);
  }

  private readVector<Value>(
    scope: ListScope,
    value: ValueReader<Value>,
    byLetter: boolean,
  ): Map<number, Value> {
    const { scanner } = this;
    const start = scanner.nextStart();
    const values = new Map<number, Value>();
    while (!atCommandEnd(scanner)) {
      const at = scanner.at;
      const word = (byLetter ? scanner.match(/[^;]/y) : scanner.word(";")) ?? "";
      values.set(values.size, value(word, at));
    }
    if (values.size === scope.count) return values;
    throw scanner.error(`the vector has ${values.size} values, expected ${scope.count}`, start);
  }

  /** `value: list, value: list`. */
  private readGroups<Value>(scope: ListScope, value: ValueReader<Value>): Map<number, Value> {
    const { scanner } = this;
    const start = scanner.nextStart();
    const values = new Map<number, Value>();
    const twice = new Set<number>();
    let current: Value | undefined;
    while (!atCommandEnd(scanner)) {
      if (scanner.take(",")) continue;
      const at = scanner.at;
      if (scanner.take("/")) {
        scanner.warn('the options after "/" are not applied', at);
        break;
      }
      const word = scanner.requireWord(",;:/)", "a type or weight, a colon and a list of characters");
      if (scanner.take(":")) current = value(word, at);
      else if (current === undefined) throw scanner.expected(`":" after ${excerpt(word)}`);
      else scanner.at = at;
      for (const position of readCharacterList(scanner, scope)) {
        if (values.has(position)) twice.add(position + 1);
        values.set(position, current);
      }
    }
    if (twice.size > 0)
      scope.problem(`characters are listed twice, and the last wins: ${listed([...twice])}`, start);
    return values;
  }

  private change<Value>(
    at: number,
    choose: (block: CharacterBlock) => Assumption<Value>,
    value: ValueReader<Value>,
  ): void {
    const block = this.blockFor(at);
    for (const [position, changed] of this.readGroups(block.scope(), value))
      choose(block).changes.set(position, changed);
  }

  private exclude(at: number, excluded: boolean): void {
    const block = this.blockFor(at);
    const positions = readCommaList(this.scanner, block.scope());
    const { changes } = block.exclusions;
    if (this.scanner.match(/\/\s*only/iy))
      for (const position of block.matrix.characters.keys()) changes.set(position, !excluded);
    for (const position of positions) changes.set(position, excluded);
  }

  private assume(at: number): void {
    for (const [command, name] of readSettings(this.scanner)) {
      const assumption = this.blockFor(at).assumptions.find(
        (candidate) => candidate.command === command.toUpperCase(),
      );
      if (!assumption?.assume(name))
        this.scanner.warn(`ASSUME ${command.toUpperCase()}=${name} is not applied`, at);
    }
  }
}

/** A program's block (`isScript`) is full of commands about its own analysis, which pass without remark. */
export function readAssumptionsBlock(
  scanner: Scanner,
  blocks: readonly CharacterBlock[],
  userTypes: Map<string, StepMatrix>,
  isScript: boolean,
): void {
  const readers = new AssumptionsReader(scanner, blocks, userTypes).commandReaders();
  const { link, usertype } = readers;
  readCommands(scanner, blocks.length > 0 ? readers : { link, usertype }, (name, at) => {
    const command = name.toUpperCase();
    if (Object.hasOwn(readers, name))
      scanner.warn(`${command} has no matrix before it, and is passed over`, at);
    else if (NOT_APPLIED.has(name)) scanner.warn(`${command} is not applied: ${NOT_APPLIED.get(name)}`, at);
    else if (!isScript && !HARMLESS.test(name))
      scanner.warn(`${command} is not understood, and is passed over`, at);
  });
}
