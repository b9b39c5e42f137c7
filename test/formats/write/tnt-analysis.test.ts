import fc from "fast-check";
import { expect, test } from "vitest";
import { matrixOf } from "../../../src/stream/dataset.js";
import { matrixFromRows } from "../../support/samples.js";
import { datasetOf, distinctNames, measuredMatrix, readBack, run, written } from "./support.js";

const MATRIX = matrixFromRows({ a: "0", b: "0", c: "1", d: "1" });
const after = (options, matrix = MATRIX) =>
  written(datasetOf(matrix, [run("mx-search", options)]), { to: "tnt" });

test("names start with a letter and hold only letters, digits, _ and a full stop, in the matrix and a tree file alike", () =>
  fc.assert(
    fc.asyncProperty(distinctNames(2, 8), async (names) => {
      const matrix = matrixFromRows(Object.fromEntries(names.map((name) => [name, "0"])));
      const newick = `(${matrix.taxa.map(({ name }) => `'${name.replaceAll("'", "''")}'`)});`;
      const dataset = datasetOf(matrix, [{ type: "tree", role: "best", newick }]);
      const rows = [...(await written(dataset, { to: "tnt" })).text.matchAll(/^(\S+) {2,}0$/gm)].map(
        ([, name]) => name,
      );
      expect(new Set(rows.map((name) => name.toLowerCase())).size).toBe(names.length);
      for (const name of rows) expect(name).toMatch(/^[A-Za-z][\w.]*$/);
      expect((await written(dataset, { to: "tnt", what: "trees" })).text).toContain(`(${rows.join(" ")});`);
    }),
    { seed: 1, numRuns: 50 },
  ));

test("RNA becomes DNA, with a warning", async () => {
  const dataset = datasetOf(matrixFromRows({ a: "U C/U", b: "A G" }, { datatype: "rna", symbols: "ACGU" }));
  expect((await written(dataset, { to: "tnt" })).warnings).toContain("TNT has no RNA");
  expect(matrixOf(await readBack(dataset, { to: "tnt" })).taxa[0].cells).toEqual(["T", "C/T"]);
});

test("implied weights are set before the matrix, and extended after it", async () => {
  expect((await after({ criterion: "equal" })).text).not.toContain("piwe");
  expect((await after({ criterion: "implied", concavity: 3 })).text).toContain("piwe =3;\nxread");
  const { text } = await after({ criterion: "extended", concavity: 12, missingShare: 0.25, maxRatio: 4 });
  expect(text).toMatch(/piwe =12;\nxpiwe =;\nxread.*\nxpiwe \(\*0\.25 <4 \/12;/s);
  expect((await after({ criterion: "profile" })).warnings).toContain("no profile parsimony");
});

test("the outgroup is set, and one of several taxa is a group too", async () => {
  expect((await after({ outgroup: "a" })).text).not.toContain("outgroup");
  expect((await after({ outgroup: "c" })).text).toContain("\noutgroup 2;");
  expect((await after({ outgroup: "d,gone,b" })).text).toContain("agroup =0 (outgroup) 3 1;\noutgroup 3;");
});

test.each([
  ["raw", ["0.0-1.0 2.0", "4.0 3.5"], "1 character (1) are shifted"],
  ["rescale", ["0.0-0.25 0.0", "1.0 1.0"], "rescaled"],
  ["exclude", ["-2.0--1.0 2.0", "2.0 3.5"], "which the analysis left out"],
])("measurements follow --continuous %s", async (continuous, [a, b], warning) => {
  const matrix = measuredMatrix({ a: [[-2, -1], 2], b: [2, 3.5] });
  const { text, warnings } = await after({ criterion: "equal", continuous }, matrix);
  expect(text).toContain(`nstates cont;\nxread\n2 2\n&[continuous]\na  ${a}\nb  ${b}\n`);
  expect(warnings).toContain(warning);
});
