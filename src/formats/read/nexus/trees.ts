// Reads a TREES block.
import type { DataError } from "../../../model/errors.js";
import { nameKey } from "../../../model/names.js";
import { tipsOf } from "../../../model/tree.js";
import type { FileTree } from "../contents.js";
import type { Scanner } from "../text/scanner.js";
import { Annotations } from "../trees/annotations.js";
import { readNewickTree } from "../trees/syntax.js";
import { atCommandEnd, readCommands, readSettings } from "./commands.js";
import { linkedTaxa, type TaxonList } from "./taxa.js";

function readTranslation(scanner: Scanner, table: Map<string, string>): void {
  while (!atCommandEnd(scanner)) {
    const at = scanner.at;
    const key = nameKey(scanner.requireWord(",;", "a number or name to translate"));
    let name = scanner.requireWord(",;", `the taxon that ${key} stands for`);
    while (!scanner.wasQuoted && !scanner.skipBlank() && /\p{L}/u.test(scanner.peek()))
      name += ` ${scanner.word(",;")}`;
    if ((table.get(key) ?? name) !== name) throw scanner.error(`TRANSLATE gives ${key} two meanings`, at);
    table.set(key, name);
    scanner.take(",");
  }
}

/** The trees of a TREES block, with their TRANSLATE table applied. Those that cannot be read add to `faults`. */
export function readTreesBlock(
  scanner: Scanner,
  taxonLists: readonly TaxonList[],
  faults: DataError[],
): FileTree[] {
  const trees: FileTree[] = [];
  const table = new Map<string, string>();
  const spellings = new Map<string, string>();
  let taxa = taxonLists.at(-1);
  const annotations = new Annotations(scanner);
  let tableFault: DataError | undefined;
  let weightedAt: number | undefined;

  function spell(written: string): string {
    const translation = table.get(nameKey(written));
    if (translation !== undefined) return taxa?.namedOrNumbered(translation) ?? translation;
    return (table.size > 0 ? taxa?.namedOrNumbered(written) : taxa?.named(written)) ?? written;
  }

  function readTree(at: number): void {
    scanner.take("*");
    const words: string[] = [];
    while (!"=(;".includes(scanner.peek())) words.push(scanner.word("=(;") ?? "");
    scanner.expect("=", "after the tree's name");
    if (/\[&W\s*(?!\s|1(\.0*)?\s*\])/i.test(scanner.text.slice(at, scanner.nextStart()))) weightedAt ??= at;
    const root = readNewickTree(scanner, annotations);
    if (!atCommandEnd(scanner)) throw scanner.expected('";" after the tree');
    for (const tip of tipsOf(root)) {
      const written = tip.name ?? "";
      tip.name = spellings.get(written) ?? spell(written);
      spellings.set(written, tip.name);
    }
    const where = (): string => scanner.where(at);
    trees.push({
      name: words.join(" ") || undefined,
      root,
      where,
      firstNumber: 1,
      numbered: taxa?.names,
      translated: table.size > 0,
    });
  }

  function tryTree(at: number): void {
    const fault = tableFault ?? scanner.attempt(() => readTree(at));
    if (fault !== undefined) faults.push(fault);
  }

  readCommands(
    scanner,
    {
      link: () => {
        taxa = linkedTaxa(taxonLists, readSettings(scanner).get("taxa"));
      },
      translate: () => {
        tableFault ??= scanner.attempt(() => readTranslation(scanner, table));
        spellings.clear();
      },
      tree: tryTree,
      utree: tryTree,
    },
    (name, at) => {
      if (!/^(title|id|ids|blockid|properties)$/.test(name))
        scanner.warn(`${name.toUpperCase()} is not understood, and is passed over`, at);
    },
  );
  if (tableFault !== undefined && !faults.includes(tableFault)) faults.push(tableFault);
  annotations.report();
  if (weightedAt !== undefined)
    scanner.warn("tree weights [&W] are not kept: each tree counts once", weightedAt);
  return trees;
}
