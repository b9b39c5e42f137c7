// Reads a NEXUS file, block by block.
import { DataError, UsageError } from "../../../model/errors.js";
import type { Matrix } from "../../../model/matrix.js";
import { suggestion } from "../../../model/wording.js";
import { concatenate } from "../concatenate.js";
import type { FileContents, FileTree, ReadOptions } from "../contents.js";
import type { Scanner } from "../text/scanner.js";
import { readAssumptionsBlock, readStrayCommand } from "./assumptions.js";
import type { CharacterBlock, NexusFile } from "./character-block.js";
import { readCharactersBlock } from "./characters.js";
import { keyword, skipBlock } from "./commands.js";
import { readTaxaBlock } from "./taxa.js";
import { readTreesBlock } from "./trees.js";

/** Text between blocks may be prose, so only what has the form of a command is followed. */
const STRAY_ASSUMPTION = new RegExp(
  [
    /((type|wt|ex|char)set|usertype|options|pset|assume)\s[^;=\n]{1,120}=[^;]*;/,
    /(ctype|weights?|wts)\s+[^\s:;]+\s*:[^;]*;/,
    /(exclude|include)\s(uninf|constant|all|[\d\s,.\\-])+(\/\s*only\s*)?;/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "iy",
);
const STRAY_COMMAND =
  /^(typeset|wtset|exset|usertype|charset|ctype|matrix|tree|ccode|(char|state|charstate)labels)$/;
const STRAY_SETTING = /(outgroup|delete|constraints?|exclude|weights?|wts|cc)\s[^;\n]*;/iy;

function followStray(scanner: Scanner, file: NexusFile): void {
  const at = scanner.at;
  const command = /\w+/.exec(scanner.text.slice(at, at + 20))?.[0].toUpperCase();
  const fault = scanner.attempt(() => readStrayCommand(scanner, file));
  if (fault === undefined) scanner.warn(`${command} is outside any block, but is read as if in one`, at);
  else {
    scanner.reporter.warn(`${fault.message}. This ${command} is outside any block, and is passed over`);
    keyword(scanner);
  }
}

/** Moves past the next BEGIN command, and gives the block's name. */
function nextBlock(scanner: Scanner, file: NexusFile): string | undefined {
  while (scanner.peek() !== "") {
    const at = scanner.at;
    if (file.blocks.length > 0 && scanner.sees(STRAY_ASSUMPTION)) {
      followStray(scanner, file);
      continue;
    }
    const isSetting = scanner.sees(STRAY_SETTING);
    const word = keyword(scanner);
    if (word === undefined) scanner.at++;
    else if (word === "begin") {
      const name = scanner.word(";")?.toLowerCase() ?? "";
      scanner.take(";");
      return name;
    } else if (isSetting || STRAY_COMMAND.test(word))
      scanner.warn(`${word.toUpperCase()} is outside any block, and is passed over`, at);
  }
  return undefined;
}

function addTaxa(scanner: Scanner, file: NexusFile): void {
  const at = scanner.at;
  const taxa = readTaxaBlock(scanner);
  if (taxa === undefined) return;
  const earlier = file.blocks.at(-1)?.origin.taxa;
  if (earlier !== undefined && taxa.names.every((name) => earlier.named(name) !== undefined))
    scanner.detail(
      "a TAXA block repeats the taxa of the matrix before it; they are read as the same taxa",
      at,
    );
  file.taxonLists.push(taxa);
}

function assume(scanner: Scanner, blocks: readonly CharacterBlock[], name: string): void {
  const assumptions = blocks.flatMap((block) => block.assumptions);
  if (assumptions.filter((assumption) => assumption.assume(name)).length > 0) return;
  const names = assumptions.flatMap(({ sets }) => [...sets.values()].map((set) => set.name));
  throw new UsageError(
    `--assume: ${scanner.file} has no TYPESET, WTSET or EXSET "${name}"${suggestion(name, names)}`,
  );
}

function joinBlocks(scanner: Scanner, blocks: readonly CharacterBlock[]): Matrix {
  const parts = blocks.map((block) => ({
    matrix: block.settle(),
    title: block.origin.title,
    source: `${scanner.file}, line ${scanner.lineOf(block.origin.at)}: the matrix`,
  }));
  return concatenate(parts, scanner.reporter, blocks[0].origin.taxa.names);
}

export function readNexus(scanner: Scanner, options: ReadOptions): FileContents {
  const { swapGapMissing } = options;
  const file: NexusFile = {
    taxonLists: [],
    blocks: [],
    emptyTitles: [],
    userTypes: new Map(),
    swapGapMissing,
  };
  const treeFaults: DataError[] = [];
  let trees: FileTree[] = [];
  for (let name = nextBlock(scanner, file); name !== undefined; name = nextBlock(scanner, file)) {
    if (name === "taxa") addTaxa(scanner, file);
    else if (name === "data" || name === "characters") readCharactersBlock(scanner, file, name === "data");
    else if (/^(assumption|set)s?$/.test(name)) readAssumptionsBlock(scanner, file, false);
    else if ((name === "paup" || name === "mrbayes") && file.blocks.length > 0)
      readAssumptionsBlock(scanner, file, true);
    else if (name === "trees" && (options.trees !== false || file.blocks.length === 0))
      trees = trees.concat(readTreesBlock(scanner, file.taxonLists, treeFaults));
    else {
      if (/^(distances|unaligned|continuous|tnt|hennig|nona)$/.test(name))
        scanner.warn(`the ${name.toUpperCase()} block is not read`);
      else scanner.reporter.detail(`${scanner.where()}: passed over the ${name.toUpperCase()} block`);
      skipBlock(scanner);
    }
  }
  for (const name of file.blocks.length > 0 ? (options.assume ?? []) : []) assume(scanner, file.blocks, name);
  const matrix = file.blocks.length > 0 ? joinBlocks(scanner, file.blocks) : undefined;
  for (const type of file.userTypes.values())
    if (type instanceof DataError)
      scanner.reporter.warn(`${type.message}. No character has this USERTYPE, so it is passed over`);
  return { matrix, trees, treeFaults, reversesGap: file.reversesGap };
}
