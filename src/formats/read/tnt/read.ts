// Reads a TNT file, command by command.
import { taxonNames } from "../../../model/matrix.js";
import type { FileContents, ReadOptions } from "../contents.js";
import type { Scanner } from "../text/scanner.js";
import { isCommandNext, restOfCommand, skipCommand } from "./commands.js";
import { CharacterSettings } from "./settings.js";
import { TntTrees } from "./tread.js";
import { ImpliedWeighting } from "./weighting.js";
import { type BlockKind, kindNamed, readXread, warnOfGapSetting } from "./xread.js";

/** A command may be cut to any length down to the bar. */
const COMMANDS = [
  "xr|ead",
  "tr|ead",
  "cc|ode",
  "cn|ames",
  "xg|roup",
  "cos|ts",
  "sm|atrix",
  "ns|tates",
  "p|rocedure",
  "anc|states",
  "cs|tree",
  "fo|rce",
  "ou|tgroup",
  "pi|we",
  "xpi|we",
  "taxc|ode",
  "tt|ags",
  "ag|roup",
  "bl|ocks",
  "xi|nact",
  "col|lapse",
  "dm|erge",
].map((entry) => ({ shortest: entry.split("|")[0], name: entry.replace("|", "") }));

const SETTERS = new Map<string, (settings: CharacterSettings) => void>([
  ["ccode", (settings) => settings.ccode()],
  ["cnames", (settings) => settings.cnames()],
  ["xgroup", (settings) => settings.xgroup()],
  ["costs", (settings) => settings.costsOfCharacters()],
  ["smatrix", (settings) => settings.smatrix()],
]);

const NOT_APPLIED = new Map([
  ["ancstates", "ancestral states are not fixed in advance"],
  ["cstree", "write the state tree as costs"],
  ["force", "searches are not constrained"],
  ["outgroup", "use --outgroup in the analysis"],
  ["xinact", "use mx-select to drop uninformative characters"],
  ["dmerge", "use mx-read --concatenate"],
  ["taxcode", "use mx-select --drop-taxa"],
  ["procedure", "give that file to mx-read too"],
]);

/** These name things, and change no result. */
const NOT_KEPT = new Map([
  ["agroup", "groups of taxa"],
  ["blocks", "blocks of characters"],
]);

/** After `proc`, where it is not the start of a path. */
const END_OF_FILE = /-|\/(?!\w+[/.])/y;

/** WinClada keeps its labels and trees after the end of what TNT reads. */
const AFTER_THE_END =
  /(?<=[;\n#$])[ \t]*(?=cn(?:ames?)?\s*\{|tr(?:ead)?\s*['(]|tt(?:ags?)?\s*[-+*]|(xread|ccode|cc)\s*[-+'([\d])/gi;

class TntReader {
  private settings: CharacterSettings | undefined;
  private taxa: string[] | undefined;
  private kind: BlockKind = "numeric";
  private readonly trees: TntTrees;
  private readonly weighting: ImpliedWeighting;

  constructor(
    private readonly scanner: Scanner,
    private readonly options: ReadOptions,
  ) {
    this.trees = new TntTrees(scanner);
    this.weighting = new ImpliedWeighting(scanner);
  }

  read(): FileContents {
    const { scanner } = this;
    while (scanner.peek() !== "") {
      // Tree files that were joined with cat each end in this way.
      if (this.readCommand() === "end" && this.settings !== undefined) this.readAfterTheEnd();
    }
    this.weighting.warn();
    return { matrix: this.settings?.finish(), trees: this.trees.trees, treeFaults: this.trees.faults };
  }

  private readCommand(): "end" | undefined {
    const { scanner, settings } = this;
    scanner.match(/#nexus/iy);
    const at = scanner.nextStart();
    const word = scanner.match(/[a-z]+/iy)?.toLowerCase() ?? "";
    const command =
      COMMANDS.find(({ shortest, name }) => word.startsWith(shortest) && name.startsWith(word))?.name ?? "";
    const setter = SETTERS.get(command);
    const wantsTrees = this.options.trees !== false || settings === undefined;
    if (command === "procedure" && scanner.match(END_OF_FILE)) return "end";
    if (command === "xread") this.readMatrix(at);
    else if (command === "tread" && wantsTrees) this.trees.tread(this.taxa);
    else if (command === "ttags" && wantsTrees) this.trees.ttags(at);
    else if (setter !== undefined && settings !== undefined) {
      setter(settings);
      if (command === "cnames") return undefined;
      if (scanner.peek() === "") throw scanner.expected(`";" to end ${command}`);
      if (isCommandNext(scanner)) scanner.warn(`${command} lacks its closing ";"`, at);
      else skipCommand(scanner);
    } else this.readOther(command, word, at);
    return undefined;
  }

  private readMatrix(at: number): void {
    const { scanner } = this;
    if (this.settings !== undefined)
      throw scanner.error("the file has a second xread; give each matrix a file of its own", at);
    const matrix = readXread(scanner, this.kind);
    this.taxa = taxonNames(matrix);
    this.settings = new CharacterSettings(scanner, matrix);
  }

  private readOther(command: string, word: string, at: number): void {
    const { scanner } = this;
    const { words, isClosed } = restOfCommand(scanner);
    if (!isClosed && /^(nstates|x?piwe)$/.test(command)) scanner.warn(`${command} lacks its closing ";"`, at);
    const remedy = SETTERS.has(command) ? "it has no matrix before it" : NOT_APPLIED.get(command);
    if (command === "piwe" || command === "xpiwe") this.weighting[command](words, at);
    else if (command === "nstates") {
      this.kind = kindNamed(words) ?? this.kind;
      warnOfGapSetting(scanner, words, at);
      if (/\bstand/i.test(words))
        scanner.warn("nstates stand is not applied: use --continuous rescale in the analysis", at);
    } else if (word === "" && /^\{\s*\d/.test(words)) scanner.warn("names outside cnames are not kept", at);
    else if (words === "" && command !== "xinact") return;
    else if (remedy !== undefined) scanner.warn(`${command} is not applied: ${remedy}`, at);
    else if (NOT_KEPT.has(command))
      scanner.notice(`the ${NOT_KEPT.get(command)} (${command}) are not kept`, at);
    else if (command === "collapse" && /^\w/.test(words))
      scanner.notice("the rule for collapsing branches is not kept", at);
    else if (word !== "") scanner.detail(`passed over ${word}`, at);
  }

  private readAfterTheEnd(): void {
    const { scanner } = this;
    for (;;) {
      AFTER_THE_END.lastIndex = scanner.at;
      const found = AFTER_THE_END.exec(scanner.text);
      if (found === null) break;
      scanner.at = found.index + found[0].length;
      const [start, unread] = [scanner.at, found[1]];
      if (unread) scanner.warn(`${unread} comes after "proc /;", which ends the file, and is not read`);
      // What follows a second matrix speaks of that one.
      if (unread?.toLowerCase() === "xread") break;
      const fault = unread ? undefined : scanner.attempt(() => this.readCommand());
      if (fault) scanner.reporter.warn(`${fault.message}. The rest of these labels are passed over`);
      scanner.at = Math.max(scanner.at, start + 1);
    }
    scanner.at = scanner.text.length;
  }
}

export function readTnt(scanner: Scanner, options: ReadOptions): FileContents {
  return new TntReader(scanner, options).read();
}
