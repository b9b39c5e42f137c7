// Support values in comments, and names as other programs respell them.
import { expect, test } from "vitest";
import { treesOf } from "../../../../src/stream/dataset.js";
import { read } from "../helpers.js";

test.for([
  ["[&height_95%_HPD={1,2},posterior=0.5,rate=1]:1", "0.5"],
  ['[&prob=9.50000000e-01,prob_stddev=0,prob(percent)="95"]:1[&length_mean=1]', "0.95"],
  ['[&label="88/70"]:1', "88/70"],
  ['[&"Consensus support(%)"=75.0]:1', "75"],
  [":1[&&NHX:S=human:B=99]", "99"],
  ["[100]:1", "100"],
  ["95[&prob=0.951]:1", "95"],
  [":1[a remark]", ""],
])("the support in %s", async ([ending, label]) => {
  const { trees, warnings } = await read(`[&R] (A[&prob=1],(B,C)${ending});`);
  expect([trees, warnings]).toEqual([[`(A,(B,C)${label}:1);`], ""]);
});

test.for([
  ["(A,(B,C)Bidae[&posterior=0.9]);", "(A,(B,C)Bidae);", /not kept: posterior/],
  ["(A,(B,C)[&bootstrap=70,prob=0.9]);", "(A,(B,C)0.9);", /not kept: bootstrap/],
  ["(A,(B,C))[0.5000];", "(A,(B,C));", /tree weights are not kept/],
  ["(A,((B,C))90);", "(A,(B,C));", /labels not kept: 90/],
])("what a tree cannot hold is named: %s", async ([text, tree, warning]) => {
  expect(await read(text)).toMatchObject({ trees: [tree], warnings: expect.stringMatching(warning) });
});

const table = (...names) => `taxon\ta\n${names.map((name) => `${name}\t0\n`).join("")}`;

test("safe names come home, those that were numbered apart among them", async () => {
  const matrix = table("Aus bus", 'Aus "bus"', "Sørensenia", "17 (juv.)");
  expect(await read([matrix, "(Aus_bus_2,Aus_bus,(Sorensenia,t17_juv));"])).toMatchObject({
    trees: [`('Aus "bus"',Aus_bus,(Sørensenia,'17 (juv.)'));`],
    warnings: "",
  });
});

test("letters and digits match a name only if they fit one taxon", async () => {
  const { trees, warnings } = await read([table("A", "QX 17"), "(A,QX17);"]);
  expect([trees, warnings]).toEqual([["(A,QX_17);"], expect.stringContaining("QX17 as QX 17")]);
  await expect(read([table("A", "QX 17", "Q X17"), "(A,QX17);"])).rejects.toThrow("not in the matrix");
});

test("across files quotes do not count, unless one file has the name both ways", async () => {
  const { dataset, trees } = await read([`('"A" b',C,D);`, "(A_b,D,C);"]);
  expect([trees[1], treesOf(dataset).map(({ file }) => file)]).toEqual([`('"A" b',D,C);`, [1, 2]]);
  const joined = await read([table("A 'b'", "C 'd'"), table("C d", "A b", "A 'b'")], { concatenate: true });
  expect(joined.rows).toEqual({ "A 'b'": "0 0", "C 'd'": "0 0", "A b": "? 0" });
});
