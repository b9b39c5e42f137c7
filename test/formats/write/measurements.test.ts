import fc from "fast-check";
import { expect, test } from "vitest";
import { matrixOf } from "../../../src/stream/dataset.js";
import { datasetOf, measuredMatrix, readBack, written } from "./support.js";

const end = fc.oneof(fc.integer({ min: -99, max: 99 }), fc.constantFrom(1.5e-9, -2e-7, 0.125, 1234.5678));
const range = fc.uniqueArray(end, { minLength: 2, maxLength: 2 }).map((ends) => ends.sort((a, b) => a - b));
const row = fc.tuple(range, fc.oneof(range, end), fc.oneof(range, end));

test.each(["nexus", "tnt", "csv", "tsv"])("%s keeps ranges", (to) =>
  fc.assert(
    fc.asyncProperty(row, row, async (a, b) => {
      const matrix = measuredMatrix({ a, b, c: ["?", 0.5, "-"] });
      expect(matrixOf(await readBack(datasetOf(matrix), { to })).taxa).toEqual(matrix.taxa);
    }),
    { seed: 1, numRuns: 40 },
  ),
);

test("only NEXUS keeps a mean that is off the middle of its range", async () => {
  const matrix = measuredMatrix({ a: [[1, 5]], b: [3.5] });
  matrix.taxa[0].cells[0] = 2;
  expect(matrixOf(await readBack(datasetOf(matrix), { to: "nexus" })).taxa).toEqual(matrix.taxa);
  for (const to of ["tnt", "csv"])
    expect((await written(datasetOf(matrix), { to })).warnings).toContain(
      "leaves out the means in 1 character (1)",
    );
});

test.each(["phylip", "mcmctree"])("%s writes the mean of a range, and says so", async (to) => {
  const { text, warnings } = await written(datasetOf(measuredMatrix({ a: [[1, 2]], b: [3.5] })), { to });
  expect(text).toMatch(/^a +1\.5$/m);
  expect(warnings).toContain("cannot hold ranges");
});
