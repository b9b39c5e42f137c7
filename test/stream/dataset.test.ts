import { expect, test } from "vitest";
import { createDataset, latestTrees, matrixOf, matrixRecords, withMatrix } from "../../src/stream/dataset.js";
import { matrixFromRows } from "../support/samples.js";

const ROWS = { a: "0 1", b: "1 -" };
const datasetOf = (matrix, further = []) => createDataset("x", [...matrixRecords(matrix), ...further]);
const tree = (role) => ({ type: "tree", role, newick: "(a,b);" });

test("the id follows the data, and not its labels or results", () => {
  const idOf = (rows, settings, further) => datasetOf(matrixFromRows(rows, settings), further).header.id;
  const id = idOf(ROWS);
  expect(id).toMatch(/^[0-9a-f]{16}$/);
  expect(idOf(ROWS, { label: "Fins" }, [tree("best")])).toBe(id);
  const changed = [{ ordered: true }, { weight: 2 }, { excluded: true }].map((settings) =>
    idOf(ROWS, settings),
  );
  expect(new Set([id, ...changed, idOf({ ...ROWS, b: "1 ?" }), idOf({ a: "0 1", c: "1 -" })]).size).toBe(6);
});

test("another matrix brings another id, and keeps the other records", () => {
  const matrix = matrixFromRows({ a: "0", b: "1" });
  expect(withMatrix(datasetOf(matrixFromRows(ROWS), [tree("input")]), matrix)).toEqual(
    datasetOf(matrix, [tree("input")]),
  );
});

test("taxon records alone make a matrix", () => {
  const { characters } = matrixOf(createDataset("x", [{ type: "taxon", name: "a", cells: ["0", 2.5] }]));
  expect(characters).toEqual([
    { number: 1, kind: "discrete", ordered: false, weight: 1 },
    { number: 2, kind: "continuous", ordered: false, weight: 1 },
  ]);
});

test.each([
  [{ a: "0 1", b: "0" }, {}, /taxon "b" has 1 cells, but there are 2/],
  [{ a: "0 1", b: "0 01" }, {}, /taxon "b", character 2: expected/],
  [{ a: "0 2" }, { symbols: "01" }, /made of the symbols 01/],
  [{ a: "0" }, { kind: "continuous" }, /expected a number/],
  [{ a_b: "0", "a b": "1" }, {}, /occurs twice \(also as "a_b"\)/],
  [ROWS, { weight: -1 }, /weight must be/],
  [ROWS, { number: 1 }, /two characters have number 1/],
  [ROWS, { steps: { symbols: "01", costs: [[0, 1]] } }, /step matrix/],
])("the matrix %j with %j is refused", (rows, settings, message) => {
  expect(() => matrixOf(datasetOf(matrixFromRows(rows, settings)))).toThrow(message);
});

test("the latest trees are all those of the last role", () => {
  const dataset = createDataset("x", ["input", "best", "best"].map(tree));
  expect(latestTrees(dataset)).toEqual([tree("best"), tree("best")]);
  expect(() => matrixOf(dataset)).toThrow(/no character matrix/);
});
