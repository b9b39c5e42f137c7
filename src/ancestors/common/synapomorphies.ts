// Lists the unambiguous changes that many trees have on the branches of their consensus, as TNT's "apo [" does.
import type { Matrix } from "../../model/matrix.js";
import type { NameIndex } from "../../model/names.js";
import type { TreeNode } from "../../model/tree.js";
import type { CodedCharacter } from "../../parsimony/characters/coding.js";
import { roundScore } from "../../parsimony/criterion.js";
import type { FlatTree } from "../../parsimony/score/flat-tree.js";
import type { SynapomorphyRecord } from "../../stream/records/ancestors.js";
import { linkTree } from "../linked-tree.js";
import { forbiddenError, statesLabel, statesText } from "../state-names.js";
import { packBlocks } from "./blocks.js";
import { ConsensusBranches } from "./branches.js";
import { IntervalTally } from "./interval-tally.js";
import { type BranchSightings, type Sighting, StateTally } from "./state-tally.js";

/** A matrix, as a `TreeScorer` holds it. */
export interface CodedMatrix {
  matrix: Matrix;
  characters: readonly CodedCharacter[];
  names: NameIndex;
}

export interface NamedTree {
  /** Rooted as it is scored, if any step matrix is asymmetric. */
  tree: FlatTree;
  source: string;
}

type Judged = Sighting & { homoplastic: boolean };

function union(a: readonly number[], b: readonly number[]): number[] {
  return [...new Set([...a, ...b])].sort((x, y) => x - y);
}

function commonestFirst(a: Sighting, b: Sighting): number {
  return b.trees - a.trees || (`${a.from} ${a.to}` < `${b.from} ${b.to}` ? -1 : 1);
}

/** 0 → 1 in some trees and 0 → 2 in the others is 0 → 1/2 in all. Changes stay apart if their sets would then overlap. */
function merged(sightings: Judged[]): Judged[] {
  const kept: Judged[] = [];
  for (const next of sightings.sort(commonestFirst)) {
    const alike = kept.find(
      ({ from, to }) =>
        !from.some((state) => next.to.includes(state)) && !to.some((state) => next.from.includes(state)),
    );
    if (alike === undefined) {
      kept.push(next);
      continue;
    }
    alike.from = union(alike.from, next.from);
    alike.to = union(alike.to, next.to);
    alike.trees += next.trees;
    alike.homoplastic ||= next.homoplastic;
  }
  return kept;
}

/** Tests of whether a cell surely has the ancestral state, and the derived one. In an ordered series, to lie beyond is to have it. */
function cellTests(
  { model }: CodedCharacter,
  { from, to }: Sighting,
): ((cell: readonly number[]) => boolean)[] {
  if (model === "unordered" || model === "steps") {
    return [from, to].map((states) => (cell) => cell.every((state) => states.includes(state)));
  }
  const atMost = (states: number[]) => (cell: readonly number[]) =>
    cell[cell.length - 1] <= states[states.length - 1];
  const atLeast = (states: number[]) => (cell: readonly number[]) => cell[0] >= states[0];
  return from[0] < to[0] ? [atMost(from), atLeast(to)] : [atLeast(from), atMost(to)];
}

function isHomoplastic(
  { branch, character }: BranchSightings,
  sighting: Sighting,
  branches: ConsensusBranches,
): boolean {
  const [isAncestral, isDerived] = cellTests(character, sighting);
  const [start, end] = [branches.starts[branch], branches.ends[branch]];
  return branches.tips.some((row, turn) => {
    const cell = character.states[row];
    return cell.length > 0 && (turn >= start && turn < end ? isAncestral(cell) : isDerived(cell));
  });
}

/**
 * Each of `trees` is optimised, with all its taxa; `consensus` only says which branches to report, and which way
 * they point. The records are in its preorder, and then in the order of the matrix.
 */
export function findSynapomorphies(
  { matrix, characters, names }: CodedMatrix,
  consensus: TreeNode,
  trees: Iterable<NamedTree>,
): SynapomorphyRecord[] {
  const branches = new ConsensusBranches(consensus, names);
  let inHand = "";
  let total = 0;
  const blocks = packBlocks(
    characters.filter(({ model }) => model !== "continuous"),
    ({ position, weight }) => {
      if (weight > 0) throw forbiddenError(matrix.characters[position].number, inHand);
    },
  );
  const continuous = characters.filter(({ model }) => model === "continuous");
  const tallies = [
    ...blocks.map((block) => new StateTally(block, branches.count)),
    new IntervalTally(continuous, branches.count),
  ];
  for (const { tree, source } of trees) {
    inHand = source;
    total++;
    const linked = linkTree(tree);
    const ends = branches.endsIn(tree, source);
    for (const tally of tallies) tally.add(linked, ends);
  }

  const found = tallies.flatMap((tally) => tally.finish());
  found.sort((a, b) => a.branch - b.branch || a.character.position - b.character.position);
  let group = { branch: 0, taxa: [] as string[] };
  return found.flatMap((own) => {
    const { branch, character } = own;
    if (branch !== group.branch) {
      const rows = branches.tips.slice(branches.starts[branch], branches.ends[branch]).sort((a, b) => a - b);
      group = { branch, taxa: rows.map((row) => names.names[row]) };
    }
    const { number, label } = matrix.characters[character.position];
    const judged = own.sightings.map((sighting) => ({
      ...sighting,
      homoplastic: isHomoplastic(own, sighting, branches),
    }));
    return merged(judged).map(
      ({ from, to, trees, homoplastic }): SynapomorphyRecord => ({
        type: "synapomorphy",
        taxa: group.taxa,
        character: number,
        from: statesText(matrix, character, from),
        to: statesText(matrix, character, to),
        trees: trees === total ? "all" : "some",
        share: roundScore(trees / total),
        homoplastic,
        label,
        fromLabel: statesLabel(matrix, character, from),
        toLabel: statesLabel(matrix, character, to),
      }),
    );
  });
}
