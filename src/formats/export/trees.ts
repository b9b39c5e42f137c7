import { NameIndex, nameKey } from "../../model/names.js";
import { tipNames } from "../../model/tree.js";
import type { TreeRecord } from "../../stream/records/index.js";
import { parseNewick, quoteName } from "../newick.js";

export function formatTreesAsNewick(trees: readonly TreeRecord[]): string {
  return trees.map((tree) => `${tree.newick}\n`).join("");
}

/** A whole NEXUS file: the trees, and a TAXA block of their tips. */
export function formatTreesAsNexus(trees: readonly TreeRecord[]): string {
  const tips = trees.flatMap((tree) => tipNames(parseNewick(tree.newick)));
  const { names } = new NameIndex([...new Map(tips.map((name) => [nameKey(name), name])).values()]);
  return [
    "#NEXUS\n\nBEGIN TAXA;",
    `  DIMENSIONS NTAX=${names.length};`,
    `  TAXLABELS ${names.map(quoteName).join(" ")};`,
    "END;\n\nBEGIN TREES;",
    ...trees.map((tree, at) => `  TREE ${quoteName(tree.name ?? `${tree.role}_${at + 1}`)} = ${tree.newick}`),
    "END;\n",
  ].join("\n");
}
