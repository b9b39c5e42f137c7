// The options that give other programs' readings of a matrix, and scaled distances between trees.
import { expect, test } from "vitest";
import { matrixDistances, treeDistances } from "../../src/distance/index.js";
import { parseNewick } from "../../src/model/newick.js";
import { output, parseRecords, shell } from "../support/run.js";
import { matrixFromRows } from "../support/samples.js";
import { expectClose, recordsFrom, rowsOf } from "./support.js";

test("EvoPhylo's Gower distance is the share of taxa whose cells are written differently", () => {
  const stream = output("mx-read examples/fish.nex");
  const rows = parseRecords(stream, "taxon").map(({ cells }) => cells);
  const places = [...rows[0].keys()];
  const expected = places.map((a) =>
    places.map((b) => rows.filter((cells) => cells[a] !== cells[b]).length / rows.length),
  );
  const gower = (flags) =>
    recordsFrom(
      `mx-dist --by character --metric gower --missing state --gap state ${flags}`,
      "distance",
      stream,
    ).map(({ values }) => values);
  expectClose(gower("--polymorphism state --uncertainty state"), expected);
  const differing = gower("").flatMap((row, a) =>
    row.filter((value, b) => b < a && value !== expected[a][b]),
  );
  expect(differing.length).toBe(470);
});

test("a cell that is a state of its own equals only the same states, and has no place in an order", () => {
  const rows = { a: "0/1", b: "0&1", c: "0", d: "0/2" };
  const options = { metric: "manhattan", polymorphism: "state", uncertainty: "state" };
  expect(rowsOf(matrixDistances(matrixFromRows(rows), options))[0]).toEqual([0, 0, 1, 1]);
  expect(rowsOf(matrixDistances(matrixFromRows(rows, { ordered: true }), options))[2]).toEqual([
    null,
    null,
    0,
    null,
  ]);
});

test("between characters, each taxon has its own ordering", () => {
  const matrix = matrixFromRows({ a: "0 3", b: "1 A", c: "4 2" });
  const apart = (orderedTaxa) =>
    matrixDistances(matrix, { by: "character", metric: "manhattan", translate: false, orderedTaxa })
      .values[1];
  expect([[], ["a"], ["b"], "a,c", "a,b,c"].map(apart)).toEqual([3, 5, 11, 6, 14]);
  expect(() => apart("x")).toThrow(/--ordered-taxa names taxa that are not in the matrix/);
  expect(shell("mx-dist --ordered-taxa a")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/between taxa/),
  });
});

test("scaled Robinson-Foulds distances divide by the splits that the two trees have", () => {
  const newicks = [
    "(a,b,(c,(d,e)));",
    "((a,b),(d,(c,e)));",
    "(a,d,(c,(b,e)));",
    "(a,b,(c,d,e));",
    "(a,b,c,d,e);",
    "(e,d,c,b,a);",
  ];
  const trees = newicks.map((newick, place) => ({ name: `${place}`, root: () => parseNewick(newick) }));
  const rows = rowsOf(treeDistances(trees, undefined, { scaled: true }));
  expect(rows[0]).toEqual([0, 0.5, 1, 1 / 3, 1, 1]);
  expect(rows[4][5]).toBe(0);
  expect(
    recordsFrom("mx-read | mx-dist --by tree --scaled", "distance", newicks.join("\n"))[0].values,
  ).toEqual(rows[0]);
});
