// Writes TNT's commands that read trees and label their nodes.
import { NameIndex } from "../../model/names.js";
import { parseNewick } from "../../model/newick.js";
import type { Reporter } from "../../model/reporter.js";
import { isTip, parentsOf, preorder, type TreeNode, tipNames, tipsOf } from "../../model/tree.js";
import type { TreeRecord } from "../../stream/records/index.js";
import { bracketed } from "./trees.js";

export interface TntTaxa {
  names: readonly string[];
  /** What stands for each in a tree. */
  tips: readonly string[];
  /** The names are a matrix's, in its order, on which TNT's node numbers depend. */
  ofMatrix: boolean;
}

function hasLabels(root: TreeNode): boolean {
  return preorder(root).some((node) => node.name && !isTip(node));
}

/** The root follows the taxa. Then each taxon in turn numbers the nodes above it that have no number yet. */
function innerNumbers(root: TreeNode, taxa: NameIndex): Map<TreeNode, number> {
  const parents = parentsOf(root);
  const numbers = new Map([[root, taxa.names.length]]);
  const positionOf = (tip: TreeNode): number => taxa.find(tip.name ?? "") as number;
  for (const tip of tipsOf(root).sort((a, b) => positionOf(a) - positionOf(b))) {
    for (let node = parents.get(tip); node && !numbers.has(node); node = parents.get(node))
      numbers.set(node, taxa.names.length + numbers.size);
  }
  return numbers;
}

/** For the tree that was read last. */
function tagCommands(root: TreeNode, taxa: NameIndex): string {
  const tags = [...innerNumbers(root, taxa)].flatMap(([{ name }, number]) =>
    name ? [`ttags +${number} ${name.replace(/[\s;]/g, "_")};\n`] : [],
  );
  return `ttags -;\nttags *!;\n${tags.join("")}`;
}

export function treeCommands(trees: readonly TreeRecord[], taxa: TntTaxa, reporter: Reporter): string {
  const index = new NameIndex(taxa.names);
  const roots = trees.map((tree) => parseNewick(tree.newick));
  const texts = roots.map((root, at) => {
    index.findAll(tipNames(root), `tree ${at + 1}`);
    return bracketed(root, " ", (tip) => taxa.tips[index.find(tip.name ?? "") as number]);
  });
  if (roots.some((root) => preorder(root).some(({ length }) => length !== undefined)))
    reporter.warn("TNT's trees have no branch lengths, so those are left out");
  const last = roots[roots.length - 1];
  const isTagged = taxa.ofMatrix && hasLabels(last);
  if (roots.some((root) => (root !== last || !isTagged) && hasLabels(root))) {
    reporter.warn(
      taxa.ofMatrix
        ? "TNT holds the support values of one tree, so only the last tree's are written"
        : "TNT numbers nodes by the order of a matrix, and there is none, so support values are left out",
    );
  }
  return `tread\n${texts.join("*\n")};\n${isTagged ? tagCommands(last, index) : ""}`;
}
