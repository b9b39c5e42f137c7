import fc from "fast-check";
import { expect, test } from "vitest";
import { isInformative, isVariable } from "../../src/model/informative.js";
import { condensedColumns } from "../../src/select/condensed.js";
import { matrixFromRows } from "../support/samples.js";

const STEPS = {
  symbols: "012",
  costs: [
    [0, 1, 3],
    [2, 0, 1],
    [1, 1, 0],
  ],
};
const verdicts = (matrix) => [
  isVariable(matrix, 0),
  isInformative(matrix, 0),
  isInformative(matrix, 0, "missing"),
];

test("a condensed column is judged as the whole one is", () => {
  const cell = fc.constantFrom("0", "1", "2", "?", "-", "0&1", "1/2", "-/1");
  const runs = fc.array(fc.tuple(cell, fc.integer({ min: 1, max: 9 })), { minLength: 1, maxLength: 4 });
  fc.assert(
    fc.property(runs, fc.constantFrom({}, { ordered: true }, { steps: STEPS }), (counted, settings) => {
      const cells = counted.flatMap(([text, copies]) => new Array(copies).fill(text));
      const matrix = matrixFromRows(Object.fromEntries(cells.map((text, at) => [`t${at}`, text])), settings);
      expect(verdicts(condensedColumns(matrix)[0])).toEqual(verdicts(matrix));
    }),
    { seed: 1, numRuns: 1000 },
  );
});
