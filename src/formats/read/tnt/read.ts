// Reads a TNT file, command by command.
import { taxonNames } from "../../../model/matrix.js";
import type { FileContents, FileTree, ReadOptions } from "../contents.js";
import type { Scanner } from "../text/scanner.js";
import { skipCommand } from "./commands.js";
import { CharacterSettings } from "./settings.js";
import { readTread } from "./tread.js";
import { type BlockKind, kindNamed, readXread } from "./xread.js";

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
  ["piwe", "ask for implied weights in the analysis"],
  ["xpiwe", "implied weights are not extended"],
  ["taxcode", "use mx-select --drop-taxa"],
  ["procedure", "give that file to mx-read too"],
]);

function nextCommand(scanner: Scanner): string | undefined {
  scanner.match(/#nexus/iy);
  const word = scanner.match(/[a-z]+/iy)?.toLowerCase() ?? "";
  return COMMANDS.find(({ shortest, name }) => word.startsWith(shortest) && name.startsWith(word))?.name;
}

/** A stray line with no semicolon, such as a heading, must not hide the command on the line below. */
function skipUnknown(scanner: Scanner): void {
  const start = scanner.at;
  const hidden = /\n[ \t]*(xread|tread|ccode)\b/i.exec(skipCommand(scanner));
  if (hidden !== null) scanner.at = scanner.text.indexOf(hidden[0], start);
}

function warnOfUnread(scanner: Scanner): void {
  const later = /[;\n][ \t]*(xread|tread|ccode|cc)\s*[-+'([\d]/i.exec(scanner.text.slice(scanner.at));
  if (later !== null)
    scanner.warn(
      `${later[1]} comes after "proc /;", which ends the file, and is not read`,
      scanner.at + later.index + 1,
    );
}

export function readTnt(scanner: Scanner, options: ReadOptions): FileContents {
  let settings: CharacterSettings | undefined;
  let taxa: string[] | undefined;
  let trees: FileTree[] = [];
  let kind: BlockKind = "numeric";
  while (scanner.peek() !== "") {
    const at = scanner.at;
    const command = nextCommand(scanner) ?? "";
    const setter = SETTERS.get(command);
    if (command === "xread") {
      if (settings !== undefined)
        throw scanner.error("the file has a second xread; give each matrix a file of its own", at);
      const matrix = readXread(scanner, kind);
      taxa = taxonNames(matrix);
      settings = new CharacterSettings(scanner, matrix);
    } else if (command === "tread" && (options.trees !== false || taxa === undefined))
      trees = trees.concat(readTread(scanner, taxa));
    else if (command === "nstates") kind = kindNamed(skipCommand(scanner)) ?? kind;
    else if (command === "procedure" && /[-/]/.test(scanner.peek())) {
      // Tree files that were joined with cat each end in this way.
      if (settings === undefined) continue;
      warnOfUnread(scanner);
      break;
    } else if (setter !== undefined && settings !== undefined) {
      setter(settings);
      if (command === "cnames") continue;
      if (scanner.peek() === "") throw scanner.expected(`";" to end ${command}`);
      skipCommand(scanner);
    } else {
      const remedy = setter === undefined ? NOT_APPLIED.get(command) : "it has no matrix before it";
      const turnsOff = scanner.peek() === "-" && command.endsWith("piwe");
      if (remedy !== undefined && !turnsOff) scanner.warn(`${command} is not applied: ${remedy}`, at);
      skipUnknown(scanner);
    }
  }
  return { matrix: settings?.finish(), trees };
}
