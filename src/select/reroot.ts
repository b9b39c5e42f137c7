// Roots a dataset's trees on an outgroup, and keeps true what hangs on them.
import { DataError } from "../model/errors.js";
import { GroupFinder } from "../model/group-finder.js";
import { NameIndex } from "../model/names.js";
import { formatNewick, parseNewick } from "../model/newick.js";
import {
  outgroupRooting,
  type Rooting,
  recordedOutgroup,
  remainingOutgroup,
  rootingWarnings,
} from "../model/outgroup.js";
import type { Reporter } from "../model/reporter.js";
import { preorder, tipNames } from "../model/tree.js";
import { counted } from "../model/wording.js";
import { type Dataset, datasetId, hasMatrix, recordsOf, treesOf, withoutRecords } from "../stream/dataset.js";
import { withoutDistances } from "../stream/distances.js";
import type { StreamRecord, TreeRecord } from "../stream/records/index.js";
import { reconstructedTree, withoutAncestors } from "../stream/stale.js";
import { taxaOfTrees } from "../stream/tree-taxa.js";

/** On as much of the outgroup as the tree has. */
function rootingOf(newick: string, outgroup: string): Rooting | undefined {
  const root = parseNewick(newick);
  const present = remainingOutgroup(outgroup, new NameIndex(tipNames(root)));
  return present === undefined ? undefined : outgroupRooting(root, present);
}

/** Ages and simulated histories start from the root. */
function hasFixedRoot(tree: TreeRecord): boolean {
  return tree.role === "dated" || tree.role === "true" || tree.rootAge !== undefined;
}

/** Gives each kind of warning once, for the first tree that earns it, with the number of the others. */
class TreeWarnings {
  private readonly kinds = new Map<string, { message: string; others: number }>();

  add(kind: string, message: string): void {
    const earlier = this.kinds.get(kind);
    if (earlier === undefined) this.kinds.set(kind, { message, others: 0 });
    else earlier.others++;
  }

  report(reporter: Reporter): void {
    for (const { message, others } of this.kinds.values()) {
      reporter.warn(
        others === 0 ? message : `${message} (and likewise for ${counted(others, "other tree")})`,
      );
    }
  }
}

/** The very same record if its root stays. */
function rerooted(tree: TreeRecord, outgroup: string, source: string, warnings: TreeWarnings): TreeRecord {
  const rooting = rootingOf(tree.newick, outgroup);
  if (rooting === undefined) warnings.add("absent", `${source} lacks the outgroup, and keeps its root`);
  else if (rooting.moved && hasFixedRoot(tree)) {
    warnings.add("fixed", `${source} keeps its root, from which its ages or its history start`);
  } else {
    for (const message of rootingWarnings({ ...rooting, droppedNames: [] }, source))
      warnings.add("group", message);
    for (const message of rootingWarnings({ ...rooting, isGroup: true }, source))
      warnings.add("names", message);
    if (!rooting.moved) return tree;
    const result = { ...tree, newick: formatNewick(rooting.root) };
    for (const form of ["resolved", "collapsed"] as const) {
      const other = tree[form] && rootingOf(tree[form], outgroup);
      if (other) result[form] = formatNewick(other.root);
    }
    return result;
  }
  return tree;
}

/** The records of a type with their taxa on the side away from the tree's root, in the tree's preorder. */
function turnedTo(
  records: StreamRecord[],
  type: "group" | "bremer",
  tree: TreeRecord | undefined,
): StreamRecord[] {
  const groups = records.flatMap((record) => (record.type === type ? record : []));
  if (groups.length === 0 || tree === undefined) return records;
  const root = parseNewick(tree.newick);
  const finder = new GroupFinder(root);
  const turns = new Map(preorder(root).map((node, turn) => [node, turn]));
  const turned = groups
    .map((group) => {
      const found = finder.find(group.taxa);
      if (found === undefined) return { group, turn: turns.size };
      // A root of two branches makes one split of two nodes, and the ingroup speaks for it.
      const isOutgroup = root.children.length === 2 && found.node === root.children[0];
      const node = isOutgroup ? root.children[1] : found.node;
      const taxa = found.below === isOutgroup ? tipNames(node) : group.taxa;
      return { group: { ...group, taxa }, turn: turns.get(node) as number };
    })
    .sort((a, b) => a.turn - b.turn);
  let next = 0;
  return records.map((record) => (record.type === type ? turned[next++].group : record));
}

/** The dataset with its trees rooted on the outgroup, and the outgroup as the run record should have it. */
export function rerootDataset(
  given: Dataset,
  asked: string,
  reporter: Reporter,
): { dataset: Dataset; outgroup: string } {
  if (treesOf(given).length === 0) {
    throw new DataError(
      `dataset "${given.header.name}" has no trees for --outgroup to root; read some, or give it to mx-search`,
    );
  }
  const outgroup = hasMatrix(given)
    ? recordedOutgroup(asked, new NameIndex(recordsOf(given, "taxon").map(({ name }) => name)))
    : recordedOutgroup(asked, new NameIndex(taxaOfTrees(treesOf(given))), "the trees");

  let dataset = given;
  const marked = reconstructedTree(given);
  if (marked && !hasFixedRoot(marked) && rootingOf(marked.newick, outgroup)?.moved) {
    reporter.warn("the inferred ancestors were for the old root, and are dropped; run mx-anc after this");
    dataset = withoutAncestors(dataset);
    if (recordsOf(dataset, "distance").some((row) => row.node !== undefined))
      dataset = withoutDistances(dataset);
  }

  const warnings = new TreeWarnings();
  const numbers = new Map<string, number>();
  const moved = new Set<string>();
  let records = dataset.records.map((record) => {
    if (record.type !== "tree") return record;
    numbers.set(record.role, (numbers.get(record.role) ?? 0) + 1);
    const tree = rerooted(record, outgroup, `${record.role} tree ${numbers.get(record.role)}`, warnings);
    if (tree !== record) moved.add(tree.role);
    return tree;
  });
  warnings.report(reporter);
  dataset = { ...dataset, records };
  if (moved.has("consensus")) records = turnedTo(records, "group", treesOf(dataset, "consensus").at(-1));
  if (moved.has("best")) records = turnedTo(records, "bremer", treesOf(dataset, "best")[0]);
  const id = hasMatrix(dataset) || moved.size === 0 ? dataset.header.id : datasetId(records);
  dataset = { header: { ...dataset.header, id }, records };
  if ((moved.has("consensus") || moved.has("best")) && recordsOf(dataset, "synapomorphy").length > 0) {
    reporter.warn(
      "the synapomorphies were for the old root, and are dropped; run mx-anc --common after this",
    );
    dataset = withoutRecords(dataset, ({ type }) => type === "synapomorphy");
  }
  return { dataset, outgroup };
}
