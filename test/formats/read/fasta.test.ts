// FASTA, of morphology and of molecules.
import { expect, test } from "vitest";
import { read } from "./helpers.js";

test("wrapped rows, comments, sets of states and names with spaces", async () => {
  const { rows } = await read("; made up\n>Aus bus \n0(01)\n?-\n\n>B\n{12} 1 A0\n; the end");
  expect(rows).toEqual({ "Aus bus": "0 0&1 ? -", B: "1/2 1 A 0" });
});

test("digits in the names do not make DNA morphology", async () => {
  const text = ">t1 1.5\nacgt\n>t2\nAC-R\n";
  expect((await read(text)).rows.t2).toBe("A C - A/G");
  expect((await read(text, { datatype: "standard" })).rows.t2).toBe("A C - R");
});

test.for([
  [">A\n01\n>B\n0\n>C\n11", 'line 3, column 1: taxon "B" has 1 cell, expected 2'],
  [">A\n>B\n0\n>C\n1", 'taxon "A" has 0 cells'],
  [">A\n01\n>A\n01", "occurs twice"],
  [">\n01", "name is empty"],
  [">A\n0*", 'line 2, column 2: taxon "A", character 2'],
])("an error: %j", async ([text, message]) => {
  await expect(read(text)).rejects.toThrow(message);
});
