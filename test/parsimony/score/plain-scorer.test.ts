import { expect, test } from "vitest";
import { parseNewick } from "../../../src/formats/newick.js";
import { plainLengths, plainScore } from "../../support/plain-scorer.js";
import { matrixFromRows, reference } from "../../support/samples.js";

test.each(["inapplicable", "missing", "state"])(
  "the plain scorer has the reference lengths, gaps %s",
  (gap) => {
    for (const sample of reference("lengths.json")) {
      expect(plainLengths(matrixFromRows(sample.rows), parseNewick(sample.tree), { gap })).toEqual(
        sample[gap],
      );
    }
  },
);

test("the plain scorer has the reference lengths of ordered characters", () => {
  for (const { rows, tree, ordered } of reference("lengths.json")) {
    const matrix = matrixFromRows(rows, { ordered: true });
    expect(plainLengths(matrix, parseNewick(tree), { gap: "missing" })).toEqual(ordered);
  }
});

test("the plain scorer has the reference scores under implied weights", () => {
  for (const { rows, tree, implied = {} } of reference("lengths.json")) {
    for (const [setting, score] of Object.entries(implied)) {
      const [gap, k] = setting.split(",k=");
      const criterion = { gap, criterion: "implied", concavity: Number(k) };
      expect(plainScore(matrixFromRows(rows), parseNewick(tree), criterion)).toBeCloseTo(score, 9);
    }
  }
});

test("the plain scorer has the reference profile scores", () => {
  for (const { rows, tree, profile } of reference("profile.json")) {
    const score = plainScore(matrixFromRows(rows), parseNewick(tree), { criterion: "profile" });
    expect(score).toBeCloseTo(profile, 8);
  }
});
