import { expect, test } from "vitest";
import { lengthCost } from "../../../src/index.js";
import { NameIndex } from "../../../src/model/names.js";
import { randomBelow, randomFor } from "../../../src/model/random.js";
import { codeMatrix } from "../../../src/parsimony/characters/coding.js";
import { bitsFromShares, profileBits } from "../../../src/parsimony/characters/profile/bits.js";
import { estimatedShares } from "../../../src/parsimony/characters/profile/estimate.js";
import { exactShares } from "../../../src/parsimony/characters/profile/exact.js";
import { twoStateShares } from "../../../src/parsimony/characters/profile/two-states.js";
import { DEFAULT_CRITERION } from "../../../src/parsimony/criterion.js";
import { characterLengths } from "../../../src/parsimony/score/character-lengths.js";
import { flattenTree } from "../../../src/parsimony/score/flat-tree.js";
import { allTrees, matrixFromRows } from "../../support/samples.js";

const PROFILE = { ...DEFAULT_CRITERION, criterion: "profile" };
const largestGap = (a, b) => Math.max(...a.map((value, at) => Math.abs(value - b[at])));

test.each(["00001111", "00011122", "00112233", "00001122", "0011223", "0001123", "0123456", "00?11-22"])(
  "the bits of %s are those of enumeration",
  (column) => {
    const rows = Object.fromEntries([...column].map((cell, row) => [`t${row}`, cell]));
    const [character] = codeMatrix(matrixFromRows(rows), PROFILE);
    const names = new NameIndex(Object.keys(rows));
    const trees = allTrees(names.names.filter((name) => /\d/.test(rows[name])));
    const lengths = trees.map((tree) => characterLengths([character], flattenTree(tree, names))[0]);
    const atMost = (limit) => lengths.filter((length) => length <= limit).length;
    const least = Math.min(...lengths);
    const cost = lengthCost(character, PROFILE);
    for (let length = least; length <= column.length; length++) {
      expect(cost(length)).toBeCloseTo(Math.log2(atMost(length) / atMost(least)), 10);
    }
  },
);

test("the two-state formula agrees with counting", () => {
  expect(largestGap(twoStateShares(17, 11), exactShares([17, 11]))).toBeLessThan(1e-10);
});

test.each([[[10, 9, 8]], [[25, 8, 4]], [[60, 2, 2]], [[5, 5, 5, 5]], [[10, 5, 3, 3]], [[4, 3, 3, 3, 2]]])(
  "the estimate for %j is within a quarter of a bit at every length",
  (counts) => {
    const [estimate, exact] = [estimatedShares(counts), exactShares(counts)].map(bitsFromShares);
    expect(estimate.length).toBe(exact.length);
    expect(largestGap(estimate, exact)).toBeLessThan(0.25);
    expect(estimate.at(-1)).toBeCloseTo(exact.at(-1), 8);
  },
);

test.each([[[300, 300, 300]], [[500, 250, 100, 50]]])(
  "the first extra steps of %j cost what they must",
  (counts) => {
    // On many taxa, an extra step is a small clade of one state on any of the 2(n − count) branches of the others.
    const tips = counts.reduce((a, b) => a + b);
    const places = 2 * tips * (counts.length - 1);
    const bits = profileBits(counts);
    expect(Math.abs(bits[1] - Math.log2(places))).toBeLessThan(0.2);
    expect(Math.abs(bits[3] - Math.log2(places ** 3 / 6))).toBeLessThan(0.6);
  },
);

test("bits are finite, never fall, and rise at every step until few trees are longer", () => {
  const random = randomFor(1, "rising");
  for (let round = 0; round < 60; round++) {
    const states = [3, 4, 6, 10, 31, 62][round % 6];
    const counts = Array.from({ length: states }, () => 2 + randomBelow(random, (400 / states) * random()));
    const bits = profileBits(counts);
    const rises = (value, extra) =>
      extra === 0
        ? value === 0
        : value > bits[extra - 1] || (value === bits[extra - 1] && bits.at(-1) - value < 1e-9);
    expect(bits.every(Number.isFinite) && bits.every(rises), counts.join()).toBe(true);
  }
});
