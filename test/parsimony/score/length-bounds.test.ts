import { expect, test } from "vitest";
import { greatestLength, leastLength, lengthCost } from "../../../src/index.js";
import { taxonNames } from "../../../src/model/matrix.js";
import { NameIndex } from "../../../src/model/names.js";
import { randomBelow, randomFor } from "../../../src/model/random.js";
import { codeMatrix } from "../../../src/parsimony/characters/coding.js";
import { DEFAULT_CRITERION } from "../../../src/parsimony/criterion.js";
import { characterLengths } from "../../../src/parsimony/score/character-lengths.js";
import { flattenTree } from "../../../src/parsimony/score/flat-tree.js";
import { plainLeastLengths } from "../../support/plain-scorer.js";
import { allTrees, matrixFromRows, randomTree } from "../../support/samples.js";
import { randomCriterion, randomMatrix, randomSteps } from "./random-cases.js";

function coded(column, settings = {}, criterion = {}) {
  const rows = Object.fromEntries(column.split(" ").map((cell, row) => [`t${row}`, cell]));
  return codeMatrix(matrixFromRows(rows, settings), { ...DEFAULT_CRITERION, ...criterion })[0];
}

test.each(["inapplicable", "missing", "state"])("the bounds hold on all trees of 7 taxa, gaps %s", (gap) => {
  const matrix = randomMatrix(randomFor(1, gap), 7, 300, 5);
  const names = taxonNames(matrix);
  const characters = codeMatrix(matrix, { ...DEFAULT_CRITERION, gap });
  const lengths = allTrees(names).map((tree) =>
    characterLengths(characters, flattenTree(tree, new NameIndex(names))),
  );
  characters.forEach((character, at) => {
    const all = lengths.map((ofTree) => ofTree[at]);
    const cells = matrix.taxa.map((taxon) => taxon.cells[character.position]).join(" ");
    const label = `${character.model} ${cells}`;
    expect(leastLength(character), label).toBeLessThanOrEqual(Math.min(...all));
    expect(greatestLength(character), label).toBeGreaterThanOrEqual(Math.max(...all));
    if (character.model !== "steps" && !cells.includes("-/")) {
      expect(leastLength(character), label).toBe(Math.min(...all));
    }
    if (character.model === "unordered" && !/[/&]/.test(cells)) {
      expect(greatestLength(character), label).toBe(Math.max(...all));
    }
  });
});

test("least lengths are the plain scorer's", () => {
  for (let seed = 0; seed < 100; seed++) {
    const random = randomFor(seed, "least");
    const matrix = randomMatrix(random, 2 + randomBelow(random, 14), 10, 6);
    const criterion = randomCriterion(random, matrix);
    const plain = plainLeastLengths(matrix, randomTree(taxonNames(matrix), random), criterion);
    expect(codeMatrix(matrix, criterion).map(leastLength)).toEqual(plain.filter((least) => least !== null));
  }
});

test("the fewest states are found where the greedy choice is wrong", () => {
  expect(leastLength(coded("0/1 0/2 0/3 1/4 2/5 3/6"))).toBe(2);
});

test("three gaps let an ordered character leap between two regions", () => {
  expect(leastLength(coded("0 0 5 5 - -", { ordered: true }))).toBe(5);
  expect(leastLength(coded("0 0 5 5 - - -", { ordered: true }))).toBe(1);
});

test("a step matrix too large to enumerate gets a bound that the exact value confirms", () => {
  for (let seed = 0; seed < 30; seed++) {
    const small = randomSteps(randomFor(seed, "large"), 6);
    const symbols = "0123456789ABCDEF";
    const costs = [...symbols].map((_, from) =>
      [...symbols].map((_, to) => (from === to ? 0 : (small.costs[from]?.[to] ?? null))),
    );
    const bound = leastLength(coded("0 1 2/3 4", { steps: { symbols, costs } }));
    expect(bound).toBeGreaterThan(0);
    expect(bound).toBeLessThanOrEqual(leastLength(coded("0 1 2/3 4", { steps: small })));
  }
});

test.each(["implied", "profile"])(
  "%s costs are 0 up to the least length, then rise and stay finite",
  (name) => {
    const criterion = { ...DEFAULT_CRITERION, criterion: name };
    const cost = lengthCost(coded("0 0 0 0 1 1 1 2 2 3 ?", {}, criterion), criterion);
    expect([0, 1, 2, 3].map(cost)).toEqual([0, 0, 0, 0]);
    for (const length of [4, 5, 6]) expect(cost(length)).toBeGreaterThan(cost(length - 1));
    expect(cost(1000)).toBeGreaterThanOrEqual(cost(6));
    expect(cost(1000)).toBeLessThan(Infinity);
  },
);
