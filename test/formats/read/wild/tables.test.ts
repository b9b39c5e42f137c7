// Headers of several rows, marks as states, and formulas that failed.
import { expect, test } from "vitest";
import { read } from "../helpers.js";
import { workbook } from "../table/workbook.js";

const BODY = "Aa,0,0,1\nBb,0,1,1\n";

test.for([
  ["No.,2,5,9\ntaxon,Horn,Crest,Spike\n", [2, 5, 9], /^$/],
  ["taxon,Horn,Crest,Spike\n,1,2,3\n", [1, 2, 3], /^$/],
  ["Region,Skull,Skull,Tail\nFeature,Horn,Crest,Spike\n", [1, 2, 3], /^$/],
  ["taxon,Horn,Crest,Spike\ntype,ord,unord,ord\n", [1, 2, 3], /line 2.*"ord".*not kept/],
])("a header of two rows: %j", async ([header, numbers, warning]) => {
  const { rows, column, warnings } = await read(header + BODY);
  expect([Object.keys(rows), column("label"), column("number")]).toEqual([
    ["Aa", "Bb"],
    ["Horn", "Crest", "Spike"],
    numbers,
  ]);
  expect(warnings).toMatch(warning);
});

test("a first taxon with words or states of its own is no header", async () => {
  expect((await read("taxon,a,b\nAa,red,big\nBb,blue,small\nCc,blue,small\n")).taxa).toHaveLength(3);
  expect((await read(`taxon,a,b,c\nZz,1,2,3\n${BODY}`)).taxa).toHaveLength(3);
});

test("a mark is a state", async () => {
  const { rows, column, warnings } = await read("taxon,a,b\nA,0,1\nB,%,1\nC,%/2,0\n");
  expect([rows, column("symbols")]).toEqual([{ A: "0 1", B: "% 1", C: "2/% 0" }, ["012%", undefined]]);
  expect(warnings).toMatch(/marks such as % are read as states/);
});

test("a formula with no value is missing, with a warning, in the sheet that is read", async () => {
  const sheet = (...cells) => [
    ["taxon", "a", "b"],
    ["A", ...cells],
    ["B", 0, 1],
  ];
  const book = workbook({ Good: sheet(1, 1), Bad: sheet({ error: "#DIV/0!" }, { formula: "B3" }) });
  const { rows, warnings } = await read(book, { sheet: "Bad" });
  expect([rows.A, warnings]).toEqual(["? ?", expect.stringContaining("B2 (#DIV/0!), C2 (never calculated)")]);
  expect((await read(book, { sheet: "Good" })).warnings).toBe("");
});
