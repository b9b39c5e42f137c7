// Makes records of a file's trees.
import { DataError } from "../../../model/errors.js";
import { NameIndex, nameKey } from "../../../model/names.js";
import { formatNewick } from "../../../model/newick.js";
import type { Reporter } from "../../../model/reporter.js";
import { isTip, preorder, pruneTree, type TreeNode } from "../../../model/tree.js";
import { counted, listed } from "../../../model/wording.js";
import type { TreeRecord } from "../../../stream/records/index.js";
import type { FileTree } from "../contents.js";
import { placeTags } from "./tags.js";
import { TipMatcher } from "./tips.js";

function checkTips(tree: FileTree, keys: readonly string[], names: readonly string[]): void {
  if (keys.length < 2) throw new DataError(`${tree.where()}: the tree has only one tip, "${names[0]}"`);
  const seen = new Set<string>();
  keys.forEach((key, tip) => {
    if (seen.has(key))
      throw new DataError(`${tree.where()}: the tree has taxon "${names[tip]}" twice; remove one`);
    seen.add(key);
  });
}

/** The number that TNT gave each tip, and the number of its taxa, if the file or the matrix shows them. */
function tntNumbering(
  written: readonly string[],
  names: readonly string[],
  taxa: readonly string[] | undefined,
): { numbers: number[]; count: number } | undefined {
  const index = new NameIndex(taxa ?? []);
  const areNumbers = written.every((name) => /^\d+$/.test(name));
  const numbers = areNumbers ? written.map(Number) : names.map((name) => index.find(name));
  if (!numbers.every((number) => number !== undefined)) return undefined;
  return { numbers, count: taxa?.length ?? numbers.reduce((a, b) => Math.max(a, b)) + 1 };
}

function recordOf(tree: FileTree, taxa: readonly string[] | undefined, matcher: TipMatcher): TreeRecord {
  const nodes = preorder(tree.root);
  const labels = nodes.map((node) => node.name);
  const tips = nodes.filter(isTip);
  const written = tips.map((tip) => tip.name ?? "");
  const names = matcher.namesFor(tree, written);
  checkTips(tree, taxa ? names : names.map(nameKey), names);
  for (const [index, tip] of tips.entries()) tip.name = names[index];
  if (tree.tags?.size) {
    const numbering = tntNumbering(written, names, tree.numbered ?? taxa);
    const lost = numbering && placeTags(tree.root, tree.tags, numbering.numbers, numbering.count);
    if (lost === undefined)
      matcher.warnOnce(
        "tags",
        tree,
        () => "ttags are not kept, as their numbers follow the matrix; use: mx-read MATRIX TREES",
      );
    else if (lost.length > 0)
      matcher.warnOnce("tags", tree, () => `ttags that are not on inner nodes are not kept: ${listed(lost)}`);
  }
  const unary = nodes.filter((node) => node.children.length === 1);
  const dropped = unary.flatMap(({ name }) => name ?? []);
  if (dropped.length > 0)
    matcher.warnOnce(
      "unary",
      tree,
      () => `nodes with one child are dissolved, and their labels not kept: ${listed(dropped)}`,
    );
  const newick = formatNewick(unary.length > 0 ? (pruneTree(tree.root, () => true) as TreeNode) : tree.root);
  // The same tree may yet be joined to the next dataset of a stream.
  for (const [index, node] of nodes.entries()) node.name = labels[index];
  return { type: "tree", role: "input", ...(tree.name === undefined ? {} : { name: tree.name }), newick };
}

/** One warning for the trees beside a matrix that cannot be used. */
export function warnOfLostTrees(faults: readonly DataError[], reporter: Reporter): void {
  if (faults.length === 0) return;
  const others = faults.length > 1 ? `, with ${counted(faults.length - 1, "other")} that cannot be used` : "";
  reporter.warn(`${faults[0].message}. The tree is passed over${others}`);
}

/** `input` trees with no unary nodes, whose tips are distinct and spelled as `taxa` are. */
export function inputTreeRecords(
  trees: readonly FileTree[],
  taxa: readonly string[] | undefined,
  reporter: Reporter,
): TreeRecord[] {
  if (trees.length === 0) return [];
  const matcher = new TipMatcher(taxa, reporter);
  const faults: DataError[] = [];
  const usable = trees.flatMap((tree) => {
    try {
      return { file: tree.file, record: recordOf(tree, taxa, matcher) };
    } catch (error) {
      if (!(tree.isIncidental && error instanceof DataError)) throw error;
      faults.push(error);
      return [];
    }
  });
  warnOfLostTrees(faults, reporter);
  // Each file may be a run of its own, with its own burn-in.
  const files = [...new Set(usable.map(({ file }) => file))];
  return usable.map(({ file, record }) =>
    files.length > 1 ? { ...record, file: files.indexOf(file) + 1 } : record,
  );
}
