// Tabulates trees and what is known of their branches.
import { DataError } from "../../../model/errors.js";
import { NameIndex } from "../../../model/names.js";
import { parseNewick } from "../../../model/newick.js";
import { numberNodes, parentsOf, type TreeNode } from "../../../model/tree.js";
import { type Dataset, matrixOf, recordsOf, treesOf } from "../../../stream/dataset.js";
import type { TreeRecord } from "../../../stream/records/index.js";
import { eachRow, type Field, type Table, type TableSource } from "./table.js";

const SCORE_COLUMNS = ["tree", "name", "role", "score", "ci", "ri", "rc"];

function scoreRow({ replicate, name, role, score, ci, ri, rc }: TreeRecord, index: number): Field[] {
  return [role === "replicate" ? (replicate ?? index + 1) : index + 1, name, role, score, ci, ri, rc];
}

export function scoreTable({ trees }: TableSource): Table {
  return { columns: SCORE_COLUMNS, rows: eachRow(trees(), scoreRow) };
}

export function treeTable({ trees }: TableSource): Table {
  const chosen = trees();
  const isDated = chosen[0].role === "dated";
  return {
    columns: [...SCORE_COLUMNS, "newick", ...(isDated ? ["root_age"] : [])],
    rows: eachRow(chosen, (tree, index) => [
      ...scoreRow(tree, index),
      tree.newick,
      ...(isDated ? [tree.rootAge] : []),
    ]),
  };
}

export function characterScoreTable({ dataset, trees }: TableSource): Table {
  const { characters } = matrixOf(dataset);
  const scored = trees();
  if (!scored.some((tree) => tree.lengths)) {
    throw new DataError(
      `the trees of dataset "${dataset.header.name}" have no per-character scores; add mx-score --per-character`,
    );
  }
  function* rows(): Generator<Field[]> {
    for (const [index, tree] of scored.entries()) {
      const { lengths, characterIndices: fit } = tree;
      const [treeNumber] = scoreRow(tree, index);
      yield* eachRow(characters, ({ number, label, weight }, at) => [
        treeNumber,
        number,
        label,
        weight,
        lengths?.[at],
        fit?.ci[at],
        fit?.ri[at],
        fit?.rc[at],
      ]);
    }
  }
  return { columns: ["tree", "character", "label", "weight", "length", "ci", "ri", "rc"], rows: rows() };
}

/** For each node's number, its parent's number and, at a tip, its taxon. */
export function branchEnds(dataset: Dataset, root: TreeNode): Map<number, Field[]> {
  const numbers = numberNodes(root);
  const parents = parentsOf(root);
  const taxa = new NameIndex(recordsOf(dataset, "taxon").map(({ name }) => name));
  return new Map(
    [...numbers].map(([node, number]) => {
      const parent = parents.get(node);
      const taxon =
        node.children.length > 0 ? null : (taxa.names[taxa.find(node.name ?? "") ?? -1] ?? node.name);
      return [number, [parent && numbers.get(parent), taxon]];
    }),
  );
}

function lengthsByNumber(newick: string): Map<number, number | undefined> {
  return new Map([...numberNodes(parseNewick(newick))].map(([{ length }, number]) => [number, length]));
}

export function changeTable({ dataset }: TableSource): Table {
  const tree = treesOf(dataset).find(({ ancestors }) => ancestors);
  const ends = tree && branchEnds(dataset, parseNewick(tree.newick));
  // A simulated change lies at a known distance along its branch, in expected changes and perhaps in time.
  const scales = Object.entries(
    tree?.role === "true" ? { distance: tree.newick, time: tree.timeNewick } : {},
  ).flatMap(([column, newick]) =>
    newick === undefined ? [] : [{ column, lengths: lengthsByNumber(newick) }],
  );
  const columns = ["character", "branch", "parent", "taxon", "from", "to", "steps", "ambiguous", "position"];
  return {
    columns: [...columns, ...scales.map(({ column }) => column)],
    rows: eachRow(
      recordsOf(dataset, "change"),
      ({ character, branch, from, to, steps, ambiguous, position }) => [
        character,
        branch,
        ...(ends?.get(branch) ?? [null, null]),
        from,
        to,
        steps,
        ambiguous,
        position,
        ...scales.map(({ lengths }) =>
          position === undefined ? null : position * (lengths.get(branch) ?? 0),
        ),
      ],
    ),
  };
}
