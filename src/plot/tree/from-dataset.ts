// Gathers from a dataset all that a tree figure shows.
import { reconstructAncestors } from "../../ancestors/parsimony.js";
import { MISSING } from "../../model/cells.js";
import { parseCharacterList } from "../../model/character-list.js";
import { UsageError } from "../../model/errors.js";
import type { Matrix } from "../../model/matrix.js";
import { NameIndex, nameKey } from "../../model/names.js";
import { parseNewick } from "../../model/newick.js";
import { outgroupRooting, rootingWarnings } from "../../model/outgroup.js";
import type { Reporter } from "../../model/reporter.js";
import { isTip, preorder, type TreeNode, tipNames, tipsOf } from "../../model/tree.js";
import { counted } from "../../model/wording.js";
import { type Criterion, DEFAULT_CRITERION } from "../../parsimony/criterion.js";
import { type Dataset, latestTrees, matrixOf, recordsOf, treesOf } from "../../stream/dataset.js";
import type { FossilRecord, TreeRecord } from "../../stream/records/index.js";
import { chooseTree, historyTree, type TreeChoice } from "../choose.js";
import type { BranchMark } from "./branch-marks.js";
import { type CharacterMap, mapCharacter, mapHistory, mapProbabilities } from "./character-map.js";
import { type CladeRequest, chosenClades } from "./clades.js";
import type { TreeOptions } from "./draw-tree.js";
import { withConsensusToDraw } from "./implied-consensus.js";
import { type MarkRequest, rogueMarks, synapomorphyMarks } from "./marks-from-dataset.js";
import { nodeValues, type SupportRequest } from "./node-values.js";
import type { TreeAges } from "./scale.js";

export interface TreeRequest
  extends TreeChoice,
    SupportRequest,
    CladeRequest,
    MarkRequest,
    Pick<TreeOptions, "layout" | "ladderize" | "dataAttributes">,
    Pick<TreeAges, "periods"> {
  /** The number of the character whose states colour the tree. */
  character?: number;
  /** Root the drawing on this taxon, or on several between commas. */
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
  return record.ancestors && record.states === undefined && record.role !== "dated" ? "steps" : undefined;
}

/** A new root leaves the lengths of a dated tree, but they no longer give ages. */
function rootedTree(
  record: TreeRecord,
  outgroup: string | undefined,
  reporter: Reporter,
): { root: TreeNode; rootAge?: number } {
  const [root, { rootAge }] = [parseNewick(record.newick), record];
  if (outgroup === undefined) return { root, rootAge };
  const rooting = outgroupRooting(root, outgroup);
  for (const warning of rootingWarnings(rooting)) reporter.warn(warning);
  if (rootAge !== undefined && !rooting.moved) return { root, rootAge };
  if (rootAge !== undefined)
    reporter.warn("the tree was dated with another root, so it is drawn without its ages");
  return { root: rooting.root };
}

function rangesOf(dataset: Dataset, root: TreeNode): TreeAges["ranges"] {
  const [tips, names] = [tipsOf(root), new NameIndex(tipNames(root))];
  const ranges = recordsOf(dataset, "range").filter(({ name }) => names.has(name));
  return new Map(ranges.map((range) => [tips[names.find(range.name) as number], range]));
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
  const isContinuous = character.kind === "continuous";
  if (isContinuous && (criterion.continuous ?? "exclude") === "exclude") {
    reporter.notice(
      `character ${character.number} is continuous, so only the tips are coloured; --continuous raw reconstructs its ancestors`,
    );
    return map;
  }
  const alone = {
    characters: [{ ...character, excluded: false, weight: 1 }],
    taxa: matrix.taxa.map((taxon) => ({ ...taxon, cells: [taxon.cells[position]] })),
    charsets: [],
  };
  for (const [node, [cell]] of reconstructAncestors(alone, root, criterion).cells) map.states.set(node, cell);
  const how = isContinuous ? "each at the middle of its interval" : `with --gap ${criterion.gap}`;
  reporter.notice(`ancestral states by parsimony, ${how}`);
  return map;
}

function warnOfNegativeLengths(root: TreeNode, reporter: Reporter): void {
  const count = preorder(root).filter((node) => node !== root && (node.length ?? 0) < 0).length;
  if (count > 0)
    reporter.warn(`${counted(count, "branch", "branches")} of negative length drawn with length 0`);
}

function marksOf(
  dataset: Dataset,
  record: TreeRecord,
  root: TreeNode,
  request: TreeRequest & Pick<TreeOptions, "folded">,
  reporter: Reporter,
): Map<TreeNode, BranchMark[]> {
  const isConsensus = record.role === "consensus";
  const areImplied =
    isConsensus && request.character === undefined && recordsOf(dataset, "synapomorphy").length > 0;
  const placed = [
    ...synapomorphyMarks(dataset, root, request.synapomorphies ?? (areImplied ? "common" : "none"), reporter),
    ...(isConsensus && request.rogues !== false
      ? rogueMarks(dataset, root, request.folded ?? new Map(), reporter)
      : []),
  ];
  if (placed.length > 0 && request.layout === "phylogram") {
    throw new UsageError(
      "a phylogram has no room for marks on its branches: add --synapomorphies none and --no-rogues, or leave out --layout",
    );
  }
  const marks = new Map<TreeNode, BranchMark[]>();
  for (const [node, mark] of placed) if (!marks.get(node)?.push(mark)) marks.set(node, [mark]);
  return marks;
}

/** `stored` is the tree's record if the dataset's `node` records speak of the tree as drawn. */
function characterMap(
  dataset: Dataset,
  stored: TreeRecord | undefined,
  root: TreeNode,
  { character, criterion = DEFAULT_CRITERION }: TreeRequest,
  reporter: Reporter,
): CharacterMap | undefined {
  if (character === undefined) return undefined;
  const [matrix, ancestors] = [matrixOf(dataset), recordsOf(dataset, "node")];
  const position = positionOf(character, matrix);
  // An excluded character has node records that say nothing.
  if (stored === undefined || ancestors.every(({ cells }) => cells[position] === MISSING))
    return reconstructed(root, matrix, position, criterion, reporter);
  const map = mapCharacter(root, matrix, position, ancestors);
  const symbols = stored.states?.[position];
  return symbols ? { ...map, probabilities: mapProbabilities(root, position, symbols, ancestors) } : map;
}

export function treeScene(given: Dataset, request: TreeRequest, reporter: Reporter): TreeScene {
  const mayUseStored =
    request.character !== undefined &&
    recordsOf(given, "node").length > 0 &&
    !request.reconstruct &&
    request.outgroup === undefined;
  const dataset = mayUseStored ? given : withConsensusToDraw(given, request, reporter);
  const marked = (mayUseStored ? treesOf(dataset) : latestTrees(dataset)).find((tree) => tree.ancestors);
  const record = chooseTree(dataset, request, reporter, marked);
  const { root, rootAge } = rootedTree(record, request.outgroup, reporter);
  if (record.incomplete)
    reporter.warn("the search that gave this tree was interrupted, so shorter trees may exist");
  const { bars, folded } = chosenClades(root, request, recordsOf(dataset, "member"), reporter);
  const marks = marksOf(dataset, record, root, { ...request, folded }, reporter);
  // Branches of no length would hide the states at their nodes.
  const needsRoom = marks.size > 0 || (request.character !== undefined && rootAge === undefined);
  const layout = request.layout ?? (needsRoom ? "cladogram" : undefined);
  if (layout !== "cladogram") warnOfNegativeLengths(root, reporter);
  const options: TreeOptions = {
    ...request,
    layout,
    bars,
    folded,
    marks,
    unit: unitOf(record),
    nodeValues: nodeValues(dataset, record, root, request, reporter),
    ages:
      rootAge === undefined
        ? undefined
        : { rootAge, ranges: rangesOf(dataset, root), periods: request.periods },
    map: characterMap(
      dataset,
      mayUseStored && record === marked ? record : undefined,
      root,
      request,
      reporter,
    ),
  };
  return { root, options };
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
