// Gathers from a dataset all that a tree figure shows.

import { reconstructAncestors } from "../../ancestors/parsimony.js";
import { MISSING } from "../../model/cells.js";
import { parseCharacterList } from "../../model/character-list.js";
import type { Matrix } from "../../model/matrix.js";
import { NameIndex, nameKey } from "../../model/names.js";
import { parseNewick } from "../../model/newick.js";
import type { Reporter } from "../../model/reporter.js";
import { isTip, preorder, rerootTree, type TreeNode, tipNames, tipsOf } from "../../model/tree.js";
import { counted } from "../../model/wording.js";
import { type Criterion, DEFAULT_CRITERION } from "../../parsimony/criterion.js";
import { type Dataset, latestTrees, matrixOf, recordsOf, treesOf } from "../../stream/dataset.js";
import type { FossilRecord, TreeRecord } from "../../stream/records/index.js";
import { chooseTree, historyTree, type TreeChoice } from "../choose.js";
import { type CharacterMap, mapCharacter, mapHistory } from "./character-map.js";
import type { TreeOptions } from "./draw-tree.js";
import type { TreeShapeOptions } from "./shape.js";

export interface TreeRequest extends TreeChoice, Omit<TreeShapeOptions, "unit"> {
  /** The number of the character whose states colour the tree. */
  character?: number;
  /** Root the drawing on this taxon. */
  outgroup?: string;
  /** For reconstructing ancestors. */
  criterion?: Criterion;
  /** Reconstruct ancestors even if the stream has them. */
  reconstruct?: boolean;
}

/** A tree, and all that says how to draw it. */
export interface TreeScene {
  root: TreeNode;
  options: TreeOptions;
}

const EXPECTED_CHANGES = "expected changes per character";

function unitOf(record: TreeRecord): string | undefined {
  if (record.role === "true") return EXPECTED_CHANGES;
  return record.ancestors ? "steps" : undefined;
}

function rootedOn(root: TreeNode, outgroup: string | undefined): TreeNode {
  if (outgroup === undefined) return root;
  const [tip] = new NameIndex(tipNames(root)).findAll([outgroup], "--outgroup", "the tree");
  return rerootTree(root, tipsOf(root)[tip]);
}

function positionOf(number: number, matrix: Matrix): number {
  return parseCharacterList(String(number), matrix, "--character")[0];
}

function reconstructed(
  root: TreeNode,
  matrix: Matrix,
  position: number,
  criterion: Criterion,
  reporter: Reporter,
): CharacterMap {
  const map = mapCharacter(root, matrix, position, []);
  const { character } = map;
  if (character.kind === "continuous") {
    reporter.notice(`character ${character.number} is continuous, so only the tips are coloured`);
    return map;
  }
  const alone = {
    characters: [{ ...character, excluded: false, weight: 1 }],
    taxa: matrix.taxa.map(({ name, cells }) => ({ name, cells: [cells[position]] })),
    charsets: [],
  };
  for (const [node, [cell]] of reconstructAncestors(alone, root, criterion).cells) map.states.set(node, cell);
  reporter.notice(`ancestral states by parsimony, with --gap ${criterion.gap}`);
  return map;
}

function warnOfNegativeLengths(root: TreeNode, reporter: Reporter): void {
  const count = preorder(root).filter((node) => node !== root && (node.length ?? 0) < 0).length;
  if (count > 0)
    reporter.warn(`${counted(count, "branch", "branches")} of negative length drawn with length 0`);
}

export function treeScene(dataset: Dataset, request: TreeRequest, reporter: Reporter): TreeScene {
  const ancestors = recordsOf(dataset, "node");
  const mayUseStored =
    request.character !== undefined &&
    ancestors.length > 0 &&
    !request.reconstruct &&
    request.outgroup === undefined;
  const marked = (mayUseStored ? treesOf(dataset) : latestTrees(dataset)).find((tree) => tree.ancestors);
  const record = chooseTree(dataset, request, reporter, marked);
  const root = rootedOn(parseNewick(record.newick), request.outgroup);
  if (record.incomplete)
    reporter.warn("the search that gave this tree was interrupted, so shorter trees may exist");
  // Branches of no length would hide the states at their nodes.
  const layout = request.layout ?? (request.character === undefined ? undefined : "cladogram");
  if (layout !== "cladogram") warnOfNegativeLengths(root, reporter);
  const options = { ...request, layout, unit: unitOf(record) };
  if (request.character === undefined) return { root, options };

  const matrix = matrixOf(dataset);
  const position = positionOf(request.character, matrix);
  // An excluded character has node records that say nothing.
  const isStored =
    mayUseStored && record === marked && ancestors.some(({ cells }) => cells[position] !== MISSING);
  const map = isStored
    ? mapCharacter(root, matrix, position, ancestors)
    : reconstructed(root, matrix, position, request.criterion ?? DEFAULT_CRITERION, reporter);
  return { root, options: { ...options, map } };
}

/** A fossil that is also a taxon hangs from its lineage by a branch of no length. It is drawn once, on the lineage. */
function dropFossilTips(root: TreeNode, fossils: readonly FossilRecord[]): void {
  const names = new Set(fossils.map(({ name }) => nameKey(name)));
  for (const node of preorder(root)) {
    const kept = node.children.filter(
      (child) => !(isTip(child) && child.length === 0 && names.has(nameKey(child.name ?? ""))),
    );
    if (kept.length > 0) node.children = kept;
  }
}

export function historyScene(
  dataset: Dataset,
  request: Pick<TreeRequest, "character" | "ladderize">,
  reporter: Reporter,
): TreeScene {
  const { newick, timeNewick } = historyTree(dataset) as TreeRecord;
  const matrix = matrixOf(dataset);
  const position = request.character === undefined ? 0 : positionOf(request.character, matrix);
  if (request.character === undefined && matrix.characters.length > 1) {
    reporter.notice(
      `drawing the history of character ${matrix.characters[0].number}; --character N draws another`,
    );
  }
  const root = parseNewick(timeNewick ?? newick);
  const fossils = recordsOf(dataset, "fossil");
  const map = mapHistory(root, matrix, position, {
    ancestors: recordsOf(dataset, "node"),
    changes: recordsOf(dataset, "change"),
    fossils,
  });
  dropFossilTips(root, fossils);
  const dated = timeNewick !== undefined;
  return {
    root,
    options: { ladderize: request.ladderize, support: false, map, dated, unit: EXPECTED_CHANGES },
  };
}
