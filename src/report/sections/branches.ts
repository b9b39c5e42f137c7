// Gathers what is known of each branch of the tree that a report shows.
import { GroupFinder } from "../../model/group-finder.js";
import { isSupportLabel } from "../../model/reroot.js";
import { foldTree, isTip, numberNodes, parentsOf, type TreeNode } from "../../model/tree.js";
import { bremerOnTree } from "../../stream/bremer-on-tree.js";
import { type Dataset, latestRun, recordsOf, treesOf } from "../../stream/dataset.js";
import type { SynapomorphyRecord, TreeRecord } from "../../stream/records/index.js";
import type { Study } from "../study.js";
import { decimal, named, percent } from "../wording.js";

export interface Branch {
  node: TreeNode;
  /** As the figure numbers it. */
  number: number;
  parent?: number;
  name: string;
  size: number;
  /** By what they are: "Bremer support". */
  values: Record<string, string>;
  /** Those in all the trees first. */
  changes: SynapomorphyRecord[];
}

/** A tip's taxon. For a group, its first and last taxa, as it is the smallest that holds both. */
export function spanName(node: TreeNode): string {
  let [first, last] = [node, node];
  while (!isTip(first)) first = first.children[0];
  while (!isTip(last)) last = last.children[last.children.length - 1];
  return [...new Set([first, last])].map(({ name = "" }) => name.replaceAll("_", " ")).join(" + ");
}

function supportName(dataset: Dataset, { role }: TreeRecord): string {
  if (role !== "consensus") return "Support";
  if (treesOf(dataset, "replicate").length === 0) return "Frequency (%)";
  const methods = { bootstrap: "Bootstrap", jackknife: "Jackknife", symmetric: "Symmetric resampling" };
  const method = named(methods, latestRun(dataset, "mx-boot")?.options.method ?? "Resampling");
  return `${method} ${latestRun(dataset, "mx-consensus")?.options.support === "gc" ? "GC" : "(%)"}`;
}

/** Returns how many have no branch on this tree. */
function placeChanges(dataset: Dataset, root: TreeNode, branches: Map<TreeNode, Branch>): number {
  const finder = new GroupFinder(root);
  const records = recordsOf(dataset, "synapomorphy");
  let [lost, taxa, branch] = [0, [] as string[], undefined as Branch | undefined];
  for (const change of records) {
    // A branch's changes come together.
    if (change.taxa.length !== taxa.length || change.taxa.some((name, at) => name !== taxa[at])) {
      taxa = change.taxa;
      const found = taxa.every((name) => finder.has(name)) ? finder.find(taxa) : undefined;
      branch = found?.below ? branches.get(found.node) : undefined;
    }
    if (branch === undefined) lost++;
    else branch.changes.push(change);
  }
  for (const { changes } of branches.values())
    changes.sort((a, b) => Number(a.trees === "some") - Number(b.trees === "some"));
  return lost;
}

/** In the order of their numbers: the tips, then the groups from the root. */
export function branchesOf(
  { dataset, matrix, completeness }: Study,
  tree: TreeRecord,
  root: TreeNode,
): { branches: Branch[]; lost: number } {
  const [numbers, parents, bremer] = [numberNodes(root), parentsOf(root), bremerOnTree(dataset, root)];

  const unscored = new Map(
    completeness.map(({ name, missing, inapplicable }) => [
      name.replaceAll("_", " "),
      missing + inapplicable,
    ]),
  );
  const support = supportName(dataset, tree);
  const branches = new Map<TreeNode, Branch>();
  foldTree<number>(root, (node, sizes) => {
    const [name, size] = [spanName(node), isTip(node) ? 1 : sizes.reduce((a, b) => a + b)];
    const values: Branch["values"] = {};
    const lacking = isTip(node) ? unscored.get(name) : undefined;
    if (matrix && lacking !== undefined)
      values["Characters scored"] = percent(1 - lacking / Math.max(1, matrix.characters.length));
    if (!isTip(node) && node.name) values[isSupportLabel(node.name) ? support : "Label"] = node.name;
    const decay = bremer.get(node);
    if (decay)
      values["Bremer support"] =
        decay.value === null ? "constrained" : `${decay.incomplete ? "≤ " : ""}${decimal(decay.value)}`;
    if (typeof decay?.relative === "number") values["Relative Bremer"] = decay.relative.toFixed(2);
    const parent = numbers.get(parents.get(node) as TreeNode);

    branches.set(node, {
      node,
      number: numbers.get(node) as number,
      parent,
      name,
      size,
      values,
      changes: [],
    });
    return size;
  });
  const lost = placeChanges(dataset, root, branches);
  return { branches: [...branches.values()].sort((a, b) => a.number - b.number), lost };
}
