import { expect, test } from "vitest";
import { isInformative, isVariable } from "../../src/model/informative.js";
import { taxonNames } from "../../src/model/matrix.js";
import { randomFor } from "../../src/model/random.js";
import { pick, randomSteps } from "../parsimony/score/random-cases.js";
import { plainLengths } from "../support/plain-scorer.js";
import { allTrees, matrixFromRows } from "../support/samples.js";

function column(cells, settings = {}) {
  return matrixFromRows(Object.fromEntries(cells.split(" ").map((cell, row) => [`t${row}`, cell])), settings);
}

test.for([
  ["0 0 ? -", false],
  ["0 0/1 0", false],
  ["0 0&1 0", true],
  ["0/1 1/2 0/2", true],
  ["0 1", true],
  ["? ?", false],
])("%s is variable: %s", ([cells, variable]) => {
  expect(isVariable(column(cells), 0)).toBe(variable);
});

test.for([
  ["0 0 1 1", false, true],
  ["0 0 0 1 2", false, false],
  ["0 0 0 1 2", true, true],
  ["0 1 1 1 2", true, false],
  ["0 0 1 1/2", false, true],
  ["0 0 1 0/1", false, false],
  ["0 1 0/2 1&2", false, true],
  ["0 0 - -", false, true],
  ["0 0 0 -", false, false],
])("%s, ordered %s, is informative: %s", ([cells, ordered, informative]) => {
  expect(isInformative(column(cells, { ordered }), 0)).toBe(informative);
});

test("continuous characters", () => {
  const measured = (...values) => ({
    ...column("0", { kind: "continuous" }),
    taxa: values.map((value) => ({ name: "t", cells: [value] })),
  });
  expect([isVariable(measured(1, 1, "?"), 0), isVariable(measured(1, 2), 0)]).toEqual([false, true]);
  expect([isInformative(measured(1, 2, 2, 3), 0), isInformative(measured(1, 2, 3, 10), 0)]).toEqual([
    false,
    true,
  ]);
});

test("a character that is called uninformative has one length on every tree", () => {
  const random = randomFor(1);
  const cells = ["0", "0", "0", "0", "1", "1", "2", "?", "-", "0/1", "1&2", "0/2", "-/1", "-/0"];
  const rows = Object.fromEntries(
    [..."abcde"].map((name) => [name, Array.from({ length: 400 }, () => pick(random, cells)).join(" ")]),
  );
  const matrix = matrixFromRows(
    rows,
    (position) => [{}, { ordered: true }, {}, { steps: randomSteps(random, 3) }][position % 4],
  );
  const trees = [...allTrees(taxonNames(matrix))];
  for (const gap of ["missing", "inapplicable", "state"]) {
    const lengths = trees.map((tree) => plainLengths(matrix, tree, { gap }));
    const idle = [...matrix.characters.keys()].filter(
      (position) => !isInformative(matrix, position, gap === "missing" ? gap : "any"),
    );
    expect(idle.length).toBeGreaterThan(50);
    for (const position of idle) {
      const description = `${gap}, ${position % 4}: ${matrix.taxa.map((taxon) => taxon.cells[position])}`;
      expect(new Set(lengths.map((each) => each[position])).size, description).toBe(1);
    }
  }
});
