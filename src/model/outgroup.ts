// Reads an outgroup of one taxon or several, and roots trees on it.
import { DataError } from "./errors.js";
import { NameIndex } from "./names.js";
import type { Reporter } from "./reporter.js";
import { rootAtNode, rootOnBranch } from "./reroot.js";
import { formatTaxonList, namesInList, parseTaxonList } from "./taxon-list.js";
import { parentsOf, pruneTree, type TreeNode, tipNames, tipsOf } from "./tree.js";
import { listed } from "./wording.js";

/** The positions of the outgroup's taxa, each once, in the order given. There is at least one. */
export function outgroupPositions(outgroup: string, taxa: NameIndex, home?: string): number[] {
  const positions = [...new Set(parseTaxonList(outgroup, taxa, "--outgroup", home))];
  if (positions.length === 0) throw new DataError("--outgroup names no taxon; name one, or several as A,B");
  if (positions.length > 1 && positions.length === taxa.names.length) {
    throw new DataError("--outgroup names every taxon; leave out those of the ingroup");
  }
  return positions;
}

/** The outgroup as a run record has it: in the spelling of `taxa`, and for one taxon just its name. */
export function recordedOutgroup(outgroup: string, taxa: NameIndex, home?: string): string {
  return formatTaxonList(outgroupPositions(outgroup, taxa, home), taxa);
}

/** What is left among `taxa` of a recorded outgroup, if anything. If no ingroup is left, its first taxon. */
export function remainingOutgroup(outgroup: unknown, taxa: NameIndex): string | undefined {
  if (typeof outgroup !== "string") return undefined;
  const present = namesInList(outgroup, taxa).filter((name) => taxa.has(name));
  const positions = [...new Set(taxa.findAll(present, "the outgroup"))];
  if (positions.length === 0) return undefined;
  return formatTaxonList(positions.length === taxa.names.length ? [positions[0]] : positions, taxa);
}

export interface Rooting {
  /** A copy of the tree, with the outgroup first. */
  root: TreeNode;
  /** One branch parts the outgroup from the other taxa. */
  isGroup: boolean;
  /** The outgroup taxa that stand at the root: all of them, unless the tree contradicts the outgroup. */
  rootedOn: string[];
  /** The outgroup taxa that lie among the others. */
  strays: string[];
  /** The names of the clades that the new root breaks. */
  droppedNames: string[];
  /** The tree was rooted elsewhere. */
  moved: boolean;
}

/** The parts of a tree that meet at one node and hold outgroup taxa alone. */
interface Junction {
  hub: TreeNode;
  parts: TreeNode[];
  tips: TreeNode[];
}

/** The junction with the most outgroup taxa, or on a tie the one named first. The tree's root has no say in it. */
function bestJunction(root: TreeNode, parents: Map<TreeNode, TreeNode>, outgroup: TreeNode[]): Junction {
  const inOutgroup = new Set(outgroup);
  // Seen from a tip of the ingroup, every such part lies beyond its hub.
  const order = [tipsOf(root).find((tip) => !inOutgroup.has(tip)) as TreeNode];
  const nearer = new Map<TreeNode, TreeNode>();
  for (const node of order) {
    for (const next of [...node.children, parents.get(node)]) {
      if (next === undefined || next === nearer.get(node)) continue;
      nearer.set(next, node);
      order.push(next);
    }
  }
  const mixed = new Set<TreeNode | undefined>();
  for (const node of order.toReversed()) {
    if (mixed.has(node) || (node.children.length === 0 && !inOutgroup.has(node))) {
      mixed.add(node).add(nearer.get(node));
    }
  }
  const junctions = new Map<TreeNode, Junction>();
  for (const node of order) {
    if (mixed.has(node)) continue;
    const hub = nearer.get(node) as TreeNode;
    const junction = junctions.get(hub) ?? { hub, parts: [], tips: [] };
    if (mixed.has(hub)) junction.parts.push(node);
    junctions.set(hub, junction).set(node, junction);
  }
  const ofTips = outgroup.map((tip) => junctions.get(tip) as Junction);
  for (const [rank, junction] of ofTips.entries()) junction.tips.push(outgroup[rank]);
  return ofTips.reduce((best, junction) => (junction.tips.length > best.tips.length ? junction : best));
}

/**
 * Roots a copy of the tree between the outgroup and the rest. Where no branch parts them, the root goes by the
 * largest part that holds outgroup taxa alone, or into the polytomy where such parts meet: no group is made up.
 */
export function outgroupRooting(tree: TreeNode, outgroup: string, home = "the tree"): Rooting {
  const copy = pruneTree(tree, () => true) as TreeNode;
  const tips = tipsOf(copy);
  const named = outgroupPositions(outgroup, new NameIndex(tipNames(copy)), home).map((at) => tips[at]);
  const namesOf = (nodes: TreeNode[]): string[] => nodes.map((tip) => tip.name ?? "");
  if (tips.length === 1) {
    return {
      root: copy,
      isGroup: true,
      rootedOn: namesOf(named),
      strays: [],
      droppedNames: [],
      moved: false,
    };
  }
  const parents = parentsOf(copy);
  const { hub, parts, tips: atRoot } = bestJunction(copy, parents, named);
  const chosen = new Set(atRoot);
  const isBelow = parents.get(parts[0]) === hub;
  const { root, droppedNames, moved } =
    parts.length > 1 ? rootAtNode(copy, hub) : rootOnBranch(copy, isBelow ? parts[0] : hub);
  const chosenNames = new Set(namesOf(atRoot));
  const isOutgroup = (child: TreeNode): boolean => tipNames(child).every((name) => chosenNames.has(name));
  root.children = [
    ...root.children.filter(isOutgroup),
    ...root.children.filter((child) => !isOutgroup(child)),
  ];
  const strays = namesOf(named.filter((tip) => !chosen.has(tip)));
  const isGroup = parts.length === 1 && strays.length === 0;
  return { root, isGroup, rootedOn: namesOf(atRoot), strays, droppedNames, moved };
}

/** What the user should hear of a rooting. `source` names the tree: "the consensus", "tree 3". */
export function rootingWarnings(rooting: Rooting, source = "the tree"): string[] {
  const { isGroup, rootedOn, strays, droppedNames } = rooting;
  const warnings: string[] = [];
  if (!isGroup) {
    const outcome =
      strays.length === 0
        ? "its taxa meet others in a polytomy, and the root is put there"
        : `it is rooted on ${listed(rootedOn)}, with ${listed(strays)} among the other taxa`;
    warnings.push(`the outgroup is not a group in ${source}: ${outcome}`);
  }
  if (droppedNames.length > 0) {
    warnings.push(
      `the new root of ${source} breaks these clades, so their names are dropped: ${listed(droppedNames)}`,
    );
  }
  return warnings;
}

/** `outgroupRooting`, with its warnings given. */
export function rootOnOutgroup(
  tree: TreeNode,
  outgroup: string,
  reporter: Pick<Reporter, "warn">,
  source = "the tree",
): TreeNode {
  const rooting = outgroupRooting(tree, outgroup, source);
  for (const warning of rootingWarnings(rooting, source)) reporter.warn(warning);
  return rooting.root;
}
