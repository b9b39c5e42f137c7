// Writes trees as Newick and NEXUS files.

import { NameIndex } from "../../model/names.js";
import { parseNewick, quoteName } from "../../model/newick.js";
import { foldTree, isTip, type TreeNode, tipNames } from "../../model/tree.js";
import type { TreeRecord } from "../../stream/records/index.js";
import { taxaOfTrees } from "../../stream/tree-taxa.js";
import { distinctSpellings } from "../spellings.js";
import { nexusToken } from "./names.js";

export function formatTreesAsNewick(trees: readonly TreeRecord[]): string {
  return trees.map((tree) => `${tree.newick}\n`).join("");
}

/** Nested brackets around what `tipText` and `suffix` give. It adds strings, which stays linear on a ladder. */
export function bracketed(
  root: TreeNode,
  separator: string,
  tipText: (tip: TreeNode) => string,
  suffix: (node: TreeNode) => string = () => "",
): string {
  return foldTree<string>(root, (node, children) => {
    const text = isTip(node)
      ? tipText(node)
      : `(${children.reduce((left, right) => left + separator + right)})`;
    return text + suffix(node);
  });
}

function innerLabel(label: string, taxonCount: number): string {
  // The NEXUS Class Library would take a support value of 57 for taxon number 57.
  if (/^\d+$/.test(label) && Number(label) >= 1 && Number(label) <= taxonCount) return `${label}.0`;
  return /^[\d.]+$/.test(label) ? label : nexusToken(label);
}

/** Many programs that read trees cannot read quotes, and a bare underscore stands for a space. */
function tipToken(name: string): string {
  return /^[A-Za-z][A-Za-z\d.]*( [A-Za-z\d.]+)+$/.test(name) ? quoteName(name) : nexusToken(name);
}

/** A TREES block whose tips are, to a NEXUS reader, the same tokens as `taxa`. */
export function* treesBlock(trees: readonly TreeRecord[], taxa: readonly string[]): Generator<string> {
  const index = new NameIndex(taxa);
  // A name made of digits would pass for a taxon's number, unless every taxon goes by its number.
  const byNumber = taxa.some((name) => /^\d+$/.test(name));
  const tokens = taxa.map((name, at) => (byNumber ? String(at + 1) : tipToken(name)));
  const suffix = ({ name, length, children }: TreeNode): string =>
    (name === undefined || children.length === 0 ? "" : innerLabel(name, taxa.length)) +
    (length === undefined ? "" : `:${length}`);
  const nameOf = new Map(
    trees.map((tree, at) => [String(at), tree.name ?? `${tree.role}_${tree.replicate ?? at + 1}`]),
  );
  const treeName = distinctSpellings([...nameOf.keys()], (at) => nameOf.get(at) as string);

  yield "\nBEGIN TREES;\n";
  if (byNumber)
    yield `  TRANSLATE\n${taxa.map((name, at) => `    ${at + 1} ${nexusToken(name)}`).join(",\n")}\n  ;\n`;
  for (const [at, tree] of trees.entries()) {
    const root = parseNewick(tree.newick);
    index.findAll(tipNames(root), `tree ${at + 1}`);
    const text = bracketed(root, ",", (tip) => tokens[index.find(tip.name ?? "") as number], suffix);
    yield `  TREE ${nexusToken(treeName(String(at)))} = ${text};\n`;
  }
  yield "END;\n";
}

export function taxaBlock(taxa: readonly string[]): string {
  const labels = taxa.map((name) => `    ${nexusToken(name)}\n`).join("");
  return `\nBEGIN TAXA;\n  DIMENSIONS NTAX=${taxa.length};\n  TAXLABELS\n${labels}  ;\nEND;\n`;
}

/** A whole NEXUS file: the trees, and a TAXA block of their tips. */
export function formatTreesAsNexus(trees: readonly TreeRecord[]): string {
  const taxa = taxaOfTrees(trees);
  return ["#NEXUS\n", taxaBlock(taxa), ...treesBlock(trees, taxa)].join("");
}
