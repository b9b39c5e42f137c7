// Tabulates trees and what is known of their branches.
import { DataError } from "../../../model/errors.js";
import { NameIndex } from "../../../model/names.js";
import { parseNewick } from "../../../model/newick.js";
import { numberNodes, parentsOf } from "../../../model/tree.js";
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
  return {
    columns: [...SCORE_COLUMNS, "newick"],
    rows: eachRow(trees(), (tree, index) => [...scoreRow(tree, index), tree.newick]),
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

export function groupTable({ dataset }: TableSource): Table {
  return {
    columns: ["group", "size", "support", "frequency", "gc", "taxa"],
    rows: eachRow(recordsOf(dataset, "group"), ({ taxa, support, frequency, gc }, index) => [
      index + 1,
      taxa.length,
      support,
      frequency,
      gc,
      taxa.join("; "),
    ]),
  };
}

/** For each node's number, its parent's number and, at a tip, its taxon. */
function branchEnds(dataset: Dataset): Map<number, Field[]> {
  const tree = treesOf(dataset).find(({ ancestors }) => ancestors);
  if (tree === undefined) return new Map();
  const root = parseNewick(tree.newick);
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

export function changeTable({ dataset }: TableSource): Table {
  const ends = branchEnds(dataset);
  return {
    columns: ["character", "branch", "parent", "taxon", "from", "to", "steps", "ambiguous", "position"],
    rows: eachRow(
      recordsOf(dataset, "change"),
      ({ character, branch, from, to, steps, ambiguous, position }) => [
        character,
        branch,
        ...(ends.get(branch) ?? [null, null]),
        from,
        to,
        steps,
        ambiguous,
        position,
      ],
    ),
  };
}
