// The ASSUMPTIONS, SETS, PAUP and MRBAYES blocks, which borrow each other's commands freely.
import { GAP } from "../../../model/cells.js";
import { excerpt, parseDecimal, type Scanner } from "../text/scanner.js";
import type { Assumption, CharacterBlock, NamedSet, NexusFile } from "./character-block.js";
import { readCommaList } from "./character-list.js";
import { readStateTree, readStepMatrix } from "./character-types.js";
import { type CommandReaders, foldName, keyword, readCommands, readSettings } from "./commands.js";
import { warnOfOptions } from "./options.js";
import { faultOf, readGroups, readHeading, readMembers, readVector, type ValueReader } from "./sets.js";

const NOT_APPLIED = new Map([
  ["ancstates", "ancestral states are not fixed in advance"],
  ["constraint", "searches are not constrained"],
  ["constraints", "searches are not constrained"],
  ["delete", "use mx-select --drop-taxa"],
  ["outgroup", "use --outgroup in the analysis"],
  ["reweight", "use mx-select --weight"],
  ["execute", "give that file to mx-read too"],
]);
/** These name things, and change no result. */
const NOT_KEPT = /^((tax|tree|state|change)set|(char|tax|tree)?partition|codonposset|codeset)$/;
const HARMLESS = /^(title|blockid|ids)$/;
/** PAUP* and MrBayes take these cut down to three letters. */
const ABBREVIATED = ["ctype", "exclude", "include", "weights", "assume", "delete", "outgroup"];

/** Whether the command describes characters, and is followed wherever it stands. */
export function isAssumption(name: string): boolean {
  return /^((type|wt|ex|char)set|usertype|ctype|weights?|wts|exclude|include|assume|options|pset)$/.test(
    name,
  );
}

class AssumptionsReader {
  private linkedTitle: string | undefined;

  constructor(
    private readonly scanner: Scanner,
    private readonly file: NexusFile,
    private readonly blocks: readonly CharacterBlock[] = file.blocks,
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
      usertype: (at) => this.readUserType(at),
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

  /** Whether a set speaks of a block that has no characters, and so of nothing. */
  private isOfEmptyBlock(title = this.linkedTitle): boolean {
    const isTitle = (other: string | undefined): boolean =>
      title !== undefined && other !== undefined && foldName(other) === foldName(title);
    return this.file.emptyTitles.some(isTitle) && !this.blocks.some(({ origin }) => isTitle(origin.title));
  }

  private readOptions(at: number): void {
    const settings = readSettings(this.scanner);
    const hasGaps = (): boolean =>
      this.blocks.some(({ matrix }) => matrix.taxa.some(({ cells }) => cells.includes(GAP)));
    warnOfOptions(this.scanner, settings, at, hasGaps);
    const type = settings.get("deftype");
    if (!type || this.isOfEmptyBlock()) return;
    for (const block of this.linkedTitle === undefined ? this.blocks : [this.blockFor(at)])
      block.defaultType = type;
  }

  private readUserType(at: number): void {
    const { scanner, file } = this;
    const heading = readHeading(scanner);
    const { name, settings } = heading;
    const fault = faultOf(scanner, heading, at, () => {
      const steps = (settings.has("cstree") ? readStateTree : readStepMatrix)(scanner, name);
      if (steps !== undefined) file.userTypes.set(foldName(name), steps);
    });
    if (fault !== undefined) file.userTypes.set(foldName(name), fault);
  }

  private readCharset(at: number): void {
    const { scanner } = this;
    const heading = readHeading(scanner);
    const { name, settings } = heading;
    if (this.isOfEmptyBlock(settings.get("characters"))) return;
    const fault = faultOf(scanner, heading, at, () => {
      const block = this.blockFor(at, settings.get("characters"));
      const positions = readMembers(scanner, block.scope(), settings.has("vector"));
      block.charsets.set(foldName(name), { name, characters: positions.map((position) => position + 1) });
    });
    if (fault !== undefined) scanner.reporter.warn(`${fault.message}. This CHARSET, ${name}, is passed over`);
  }

  /** Without `value`, the set is a plain list of characters. */
  private readSet<Value>(
    at: number,
    choose: (block: CharacterBlock) => Assumption<Value>,
    value?: ValueReader<Value>,
  ): void {
    const { scanner } = this;
    const heading = readHeading(scanner);
    const { name, starred, settings } = heading;
    if (this.isOfEmptyBlock(settings.get("characters"))) return;
    const block = this.blockFor(at, settings.get("characters"));
    const set: NamedSet<Value> = { name, at, values: new Map(), problems: [] };
    const scope = block.scope((message, where) => set.problems.push([message, where]));
    const isVector = settings.has("vector");
    set.fault = faultOf(scanner, heading, at, () => {
      if (value === undefined)
        set.values = new Map(
          readMembers(scanner, scope, isVector).map((position) => [position, true as Value]),
        );
      else if (isVector) set.values = readVector(scanner, scope, value, settings.has("notokens"));
      else set.values = readGroups(scanner, scope, value);
    });
    choose(block).define(set, starred);
  }

  private change<Value>(
    at: number,
    choose: (block: CharacterBlock) => Assumption<Value>,
    value: ValueReader<Value>,
  ): void {
    const block = this.blockFor(at);
    for (const [position, changed] of readGroups(this.scanner, block.scope(), value))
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

function inFull(name: string): string {
  return (name.length >= 3 && ABBREVIATED.find((full) => full.startsWith(name))) || name;
}

/** A program's block (`isScript`) is full of commands about its own analysis, which pass without remark. */
export function readAssumptionsBlock(scanner: Scanner, file: NexusFile, isScript: boolean): void {
  const readers = new AssumptionsReader(scanner, file).commandReaders();
  const { link, usertype, options, pset } = readers;
  const hasMatrix = file.blocks.length > 0;
  readCommands(scanner, hasMatrix ? readers : { link, usertype, options, pset }, (written, at) => {
    const name = inFull(written);
    const command = name.toUpperCase();
    if (Object.hasOwn(readers, name)) {
      if (hasMatrix) readers[name](at);
      else if (file.emptyTitles.length === 0)
        scanner.warn(`${command} has no matrix before it, and is passed over`, at);
    } else if (NOT_APPLIED.has(name)) scanner.warn(`${command} is not applied: ${NOT_APPLIED.get(name)}`, at);
    else if (NOT_KEPT.test(name)) scanner.notice(`${command} is not kept`, at);
    else if (isScript) scanner.detail(`passed over ${command}`, at);
    else if (!HARMLESS.test(name)) scanner.warn(`${command} is not understood, and is passed over`, at);
  });
}

/** Follows a command that stands outside ASSUMPTIONS or a program's block. `block` is the one that it stands in. */
export function readStrayCommand(scanner: Scanner, file: NexusFile, block?: CharacterBlock): void {
  const at = scanner.nextStart();
  const name = keyword(scanner) ?? "";
  if (file.blocks.length === 0)
    scanner.warn(`${name.toUpperCase()} has no matrix before it, and is passed over`, at);
  else new AssumptionsReader(scanner, file, block ? [block] : file.blocks).commandReaders()[name](at);
}
