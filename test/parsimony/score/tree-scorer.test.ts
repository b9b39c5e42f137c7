import { describe, expect, test } from "vitest";
import { TreeScorer } from "../../../src/index.js";
import { parseNewick } from "../../../src/model/newick.js";
import { randomBelow, randomFor, shuffle } from "../../../src/model/random.js";
import { preorder } from "../../../src/model/tree.js";
import { CRITERIA, DEFAULT_CRITERION } from "../../../src/parsimony/criterion.js";
import { plainLengths, plainScore } from "../../support/plain-scorer.js";
import { matrixFromRows, reference } from "../../support/samples.js";
import { randomCriterion, randomMatrix, untidyTree } from "./random-cases.js";

const scoreOf = (matrix, tree, settings = {}) =>
  new TreeScorer(matrix, { ...DEFAULT_CRITERION, ...settings }).score(
    typeof tree === "string" ? parseNewick(tree) : tree,
  );
const lengthsOf = (...given) => scoreOf(...given).characters.map((steps) => steps?.length ?? null);

describe.each([
  ["the scorer", lengthsOf, (...given) => scoreOf(...given).score],
  ["the plain scorer", plainLengths, plainScore],
])("%s gives the reference", (_, lengths, score) => {
  const samples = reference("lengths.json");

  test.each(["inapplicable", "missing", "state"])("lengths with gaps %s", (gap) => {
    for (const sample of samples) {
      expect(lengths(matrixFromRows(sample.rows), parseNewick(sample.tree), { gap })).toEqual(sample[gap]);
    }
  });

  test("lengths of ordered characters", () => {
    for (const { rows, tree, ordered } of samples) {
      const matrix = matrixFromRows(rows, { ordered: true });
      expect(lengths(matrix, parseNewick(tree), { gap: "missing" })).toEqual(ordered);
    }
  });

  test("scores under implied weights", () => {
    expect.assertions(90);
    for (const { rows, tree, implied = {} } of samples) {
      for (const [setting, expected] of Object.entries(implied)) {
        const [gap, k] = setting.split(",k=");
        const criterion = { gap, criterion: "implied", concavity: Number(k) };
        expect(score(matrixFromRows(rows), parseNewick(tree), criterion)).toBeCloseTo(expected, 9);
      }
    }
  });

  test("profile scores", () => {
    for (const { rows, tree, profile } of reference("profile.json")) {
      expect(score(matrixFromRows(rows), parseNewick(tree), { criterion: "profile" })).toBeCloseTo(
        profile,
        8,
      );
    }
  });
});

test.each(CRITERIA)("mixed characters on untidy trees score as in the plain scorer: %s", (name) => {
  for (let seed = 0; seed < 150; seed++) {
    const random = randomFor(seed, name);
    const matrix = randomMatrix(random, 1 + randomBelow(random, 14), 8, 5);
    const tree = untidyTree(random, matrix);
    const criterion = randomCriterion(random, matrix, name);
    expect(lengthsOf(matrix, tree, criterion), `seed ${seed}`).toEqual(plainLengths(matrix, tree, criterion));
    expect(scoreOf(matrix, tree, criterion).score, `seed ${seed}`).toBeCloseTo(
      plainScore(matrix, tree, criterion),
      9,
    );
  }
});

test("the order of a polytomy's children does not matter", () => {
  for (let seed = 0; seed < 60; seed++) {
    const random = randomFor(seed, "order");
    const matrix = randomMatrix(random, 14, 12);
    const tree = untidyTree(random, matrix);
    const criterion = randomCriterion(random, matrix);
    const before = scoreOf(matrix, tree, criterion);
    for (const node of preorder(tree)) shuffle(node.children, random);
    expect(scoreOf(matrix, tree, criterion)).toEqual(before);
  }
});

test("a tree on some of the taxa scores as on a matrix of those taxa", () => {
  for (let seed = 0; seed < 90; seed++) {
    const random = randomFor(seed, "subset");
    const matrix = randomMatrix(random, 9, 12);
    const pruned = { ...matrix, taxa: matrix.taxa.filter((_, row) => row === 4 || random() < 0.6) };
    const tree = untidyTree(random, pruned);
    const criterion = randomCriterion(random, pruned, CRITERIA[seed % 3]);
    const { taxa: _rows, ...expected } = scoreOf(pruned, tree, criterion);
    expect(scoreOf(matrix, tree, criterion), `seed ${seed}`).toMatchObject(expected);
  }
});

test("a polytomy is hard", () => {
  const matrix = matrixFromRows({ a: "0", b: "0", c: "1", d: "1", e: "1" });
  expect(lengthsOf(matrix, "(a,b,c,d,e);")).toEqual([2]);
});

test("a two-child root offers a symmetric step matrix no stepping stone", () => {
  const costs = [
    [0, 1, 9],
    [1, 0, 1],
    [9, 1, 0],
  ];
  const matrix = matrixFromRows({ a: "0", b: "0", c: "2", d: "2" }, { steps: { symbols: "012", costs } });
  for (const tree of ["((a,b),(c,d));", "(a,b,(c,d));", "(a,(b,(c,d)));", "(((a,b)),(c,d));"]) {
    expect(lengthsOf(matrix, tree)).toEqual([3]);
  }
});

test("an irreversible character is rooted on the outgroup, however the tree is written", () => {
  const costs = [
    [0, 1],
    [null, 0],
  ];
  const matrix = matrixFromRows({ a: "0", b: "1", c: "1", d: "1" }, { steps: { symbols: "01", costs } });
  expect(lengthsOf(matrix, "(d,(c,(a,b)));")).toEqual([1]);
  expect(lengthsOf(matrix, "(a,(b,(c,d)));", { outgroup: "d" })).toEqual([3]);
});

test("the indices weigh each character's steps", () => {
  // Least, actual and greatest lengths: (1, 1, 3), (1, 2, 2), (1, 1, 1) and (0, 0, 0).
  const rows = { a: "0 1 1 0", b: "0 0 0 0", c: "0 0 0 0", d: "1 0 0 0", e: "1 0 0 0", f: "1 1 0 0" };
  const matrix = matrixFromRows(rows, (position) => ({ weight: position === 1 ? 3 : 1 }));
  const { score, ci, ri, rc } = scoreOf(matrix, "((a,b),c,(d,(e,f)));");
  expect({ score, ci, ri, rc }).toEqual({ score: 8, ci: 5 / 8, ri: 2 / 5, rc: 1 / 4 });
});

test("a ladder of 10,000 tips is scored", () => {
  const names = Array.from({ length: 10_000 }, (_, row) => `t${row}`);
  const rows = Object.fromEntries(names.map((name, row) => [name, `${row % 2} ${"00---"[row % 5]}`]));
  const ladder = `${"(".repeat(names.length - 1)}${names[0]},${names.slice(1).join("),")});`;
  expect(lengthsOf(matrixFromRows(rows), ladder)[0]).toBe(5000);
});
