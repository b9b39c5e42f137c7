// Tabulates ages, the fit to the fossil record, and disparity.
import { nodeAges } from "../../../model/ages.js";
import { parseNewick } from "../../../model/newick.js";
import { numberNodes } from "../../../model/tree.js";
import { recordsOf, treesOf } from "../../../stream/dataset.js";
import type { PooledDisparity } from "../../../stream/pool-disparity.js";
import type { TreeRecord } from "../../../stream/records/index.js";
import { eachRow, type Table, type TableSource } from "./table.js";
import { branchEnds } from "./tree-tables.js";

export function rangeTable({ dataset }: TableSource): Table {
  return {
    columns: ["taxon", "fad", "lad"],
    rows: eachRow(recordsOf(dataset, "range"), ({ name, fad, lad }) => [name, fad, lad]),
  };
}

export function ageTable({ dataset }: TableSource): Table {
  const tree = treesOf(dataset).findLast(({ rootAge }) => rootAge !== undefined) as Required<TreeRecord>;
  const root = parseNewick(tree.newick);
  const [ages, ends] = [nodeAges(root, tree.rootAge), branchEnds(dataset, root)];
  return {
    columns: ["node", "parent", "taxon", "age"],
    rows: eachRow([...numberNodes(root)], ([node, number]) => [
      number,
      ...(ends.get(number) ?? []),
      ages.get(node),
    ]),
  };
}

export function stratigraphyTable({ dataset }: TableSource): Table {
  return {
    columns: ["measure", "value", "p"],
    rows: eachRow(recordsOf(dataset, "stratigraphy"), ({ measure, value, p }) => [measure, value, p]),
  };
}

const DISPARITY_COLUMNS = [
  "group",
  "metric",
  "value",
  "median",
  "lower",
  "upper",
  "size",
  "rarefied",
  "age",
  "from",
  "to",
  "replicates",
] as const;

export function disparityTable({ dataset }: TableSource): Table {
  const records: Partial<PooledDisparity>[] = recordsOf(dataset, "disparity");
  return {
    columns: [...DISPARITY_COLUMNS],
    rows: eachRow(records, (record) => DISPARITY_COLUMNS.map((column) => record[column])),
  };
}

export function permanovaTable({ dataset }: TableSource): Table {
  return {
    columns: ["groups", "f", "r2", "p", "permutations"],
    rows: eachRow(recordsOf(dataset, "permanova"), ({ groups, f, r2, p, permutations }) => [
      groups.join("; "),
      f,
      r2,
      p,
      permutations,
    ]),
  };
}
