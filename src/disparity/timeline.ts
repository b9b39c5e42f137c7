// Places the points of a space in time, by the dated tree and the taxa's ranges.
import { nodeAges, type TaxonRange } from "../model/ages.js";
import { DataError } from "../model/errors.js";
import { listedWithSlips } from "../model/groups.js";
import { NameIndex, nameKey } from "../model/names.js";
import { parseNewick } from "../model/newick.js";
import type { Reporter } from "../model/reporter.js";
import { isTip, numberNodes, preorder, type TreeNode } from "../model/tree.js";
import { counted, listed } from "../model/wording.js";
import { type Dataset, treesOf } from "../stream/dataset.js";
import type { Space } from "./space.js";

export interface PlacedTree {
  root: TreeNode;
  ages: Map<TreeNode, number>;
  /** The place in the space of each tip and ancestor that has one. */
  points: Map<TreeNode, number>;
}

export interface Timeline {
  /** For each point, when it lived: its range, or else its age in the tree. */
  spans: (Omit<TaxonRange, "name"> | undefined)[];
  tree?: PlacedTree;
}

/** Two trees of the same outline number their nodes alike. */
function outline(root: TreeNode): string {
  return JSON.stringify(
    preorder(root).map((node) => (isTip(node) ? nameKey(node.name ?? "") : node.children.length)),
  );
}

function placedTree(dataset: Dataset, { names, nodes }: Space): PlacedTree | undefined {
  const trees = treesOf(dataset);
  const ancestral = trees.find((tree) => tree.ancestors);
  const dated = trees.findLast((tree) => tree.rootAge !== undefined);
  if (dated === undefined) return undefined;
  const root = parseNewick(dated.newick);
  const hasAncestors = nodes.some((node) => node !== undefined);
  if (
    hasAncestors &&
    ancestral !== dated &&
    (!ancestral || outline(parseNewick(ancestral.newick)) !== outline(root))
  )
    throw new DataError("the ancestors are not those of the dated tree; run mx-date before mx-anc");
  const byName = new NameIndex(names);
  const byNumber = new Map(nodes.map((number, point) => [number, point]));
  const points = new Map<TreeNode, number>();
  for (const [node, number] of numberNodes(root)) {
    const point = isTip(node) ? byName.find(node.name ?? "") : byNumber.get(number);
    if (point !== undefined) points.set(node, point);
  }
  return { root, ages: nodeAges(root, dated.rootAge as number), points };
}

export function timelineOf(
  dataset: Dataset,
  space: Space,
  ranges: readonly TaxonRange[],
  reporter: Reporter,
): Timeline {
  const tree = placedTree(dataset, space);
  if (tree === undefined && ranges.length === 0)
    throw new DataError(
      "nothing here has an age; pipe it through mx-date first, or for --bins give --ages FILE",
    );
  const index = new NameIndex(ranges.map(({ name }) => name));
  const taxa = [...space.names.keys()].filter((point) => space.nodes[point] === undefined);
  const spans: Timeline["spans"] = space.names.map(() => undefined);
  for (const [node, point] of tree?.points ?? []) {
    const age = tree?.ages.get(node) as number;
    spans[point] = { fad: age, lad: age };
  }
  for (const point of taxa) spans[point] = ranges[index.find(space.names[point]) ?? -1] ?? spans[point];

  const ageless = taxa.filter((point) => spans[point] === undefined).map((point) => space.names[point]);
  if (ageless.length > 0 && tree === undefined) {
    const present = new Set(space.names.map(nameKey));
    const unused = index.names.filter((name) => !present.has(nameKey(name)));
    throw new DataError(
      `${counted(ageless.length, "taxon has", "taxa have")} no age: ${listedWithSlips(ageless, unused)}; add each to the table, or drop it with mx-select`,
    );
  }
  if (ageless.length > 0)
    reporter.warn(`left out, with no range and no place in the dated tree: ${listed(ageless)}`);
  if (tree === undefined && taxa.length < spans.length)
    reporter.warn("the ancestors have no ages, and are left out; mx-date would give them some");
  return { spans, tree };
}
