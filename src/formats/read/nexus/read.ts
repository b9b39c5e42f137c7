// Reads a NEXUS file, block by block.
import { UsageError } from "../../../model/errors.js";
import type { Matrix, StepMatrix } from "../../../model/matrix.js";
import { suggestion } from "../../../model/wording.js";
import { concatenate } from "../concatenate.js";
import type { FileContents, FileTree, ReadOptions } from "../contents.js";
import type { Scanner } from "../text/scanner.js";
import { readAssumptionsBlock } from "./assumptions.js";
import type { CharacterBlock } from "./character-block.js";
import { type NexusFile, readCharactersBlock } from "./characters.js";
import { keyword, skipBlock } from "./commands.js";
import { readTaxaBlock } from "./taxa.js";
import { readTreesBlock } from "./trees.js";

const STRAY_COMMAND = /^(typeset|wtset|exset|usertype|charset|ctype|matrix|tree)$/;

/** Moves past the next BEGIN command, and gives the block's name. */
function nextBlock(scanner: Scanner): string | undefined {
  while (scanner.peek() !== "") {
    const at = scanner.at;
    const word = keyword(scanner);
    if (word === undefined) scanner.at++;
    else if (word === "begin") {
      const name = scanner.word(";")?.toLowerCase() ?? "";
      scanner.take(";");
      return name;
    } else if (STRAY_COMMAND.test(word))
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
    scanner.warn("a TAXA block repeats the taxa of the matrix before it; they are read as the same taxa", at);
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

function joinBlocks(
  scanner: Scanner,
  blocks: readonly CharacterBlock[],
  userTypes: Map<string, StepMatrix>,
): Matrix {
  const parts = blocks.map((block) => ({
    matrix: block.settle(userTypes),
    title: block.origin.title,
    source: `${scanner.file}, line ${scanner.lineOf(block.origin.at)}: the matrix`,
  }));
  return concatenate(parts, scanner.reporter, blocks[0].origin.taxa.names);
}

export function readNexus(scanner: Scanner, options: ReadOptions): FileContents {
  const file: NexusFile = { taxonLists: [], blocks: [] };
  const userTypes = new Map<string, StepMatrix>();
  let trees: FileTree[] = [];
  for (let name = nextBlock(scanner); name !== undefined; name = nextBlock(scanner)) {
    if (name === "taxa") addTaxa(scanner, file);
    else if (name === "data" || name === "characters") readCharactersBlock(scanner, file, name === "data");
    else if (name === "assumptions" || name === "sets")
      readAssumptionsBlock(scanner, file.blocks, userTypes, false);
    else if ((name === "paup" || name === "mrbayes") && file.blocks.length > 0)
      readAssumptionsBlock(scanner, file.blocks, userTypes, true);
    else if (name === "trees" && (options.trees !== false || file.blocks.length === 0))
      trees = trees.concat(readTreesBlock(scanner, file.taxonLists));
    else {
      if (name === "distances" || name === "unaligned")
        scanner.warn(`the ${name.toUpperCase()} block is not read`);
      else scanner.reporter.detail(`${scanner.where()}: passed over the ${name.toUpperCase()} block`);
      skipBlock(scanner);
    }
  }
  if (file.blocks.length === 0) return { trees };
  for (const name of options.assume ?? []) assume(scanner, file.blocks, name);
  return { matrix: joinBlocks(scanner, file.blocks, userTypes), trees };
}
