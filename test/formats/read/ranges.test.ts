// Continuous ranges, from each format to the matrix.
import { expect, test } from "vitest";
import { keepColumns } from "../../../src/model/columns.js";
import { cellInterval, checkMatrix } from "../../../src/model/matrix.js";
import { nexus, read } from "./helpers.js";

const TNT = "xread 2 2\n&[cont]\nA 5 1.2-1.4\nB -3--1 ?\n;";
const TAXA = [
  { name: "A", cells: [5, 1.3], ranges: { 2: [1.2, 1.4] } },
  { name: "B", cells: [-2, "?"], ranges: { 1: [-3, -1] } },
];
const continuous = (format, rows) => nexus(2, 2, `datatype=continuous ${format}`, rows);

test.each([
  TNT,
  "2 2\nA 5.0 1.2-1.4\nB -3--1 ?\n",
  continuous("", "A 5 1.2-1.4\nB (-1 -3) ?"),
  continuous("items=(min max)", "A (5 5) (1.2 1.4)\nB (-3 -1) (? ?)"),
  continuous("items=(max average min) interleave", "A (? 5 ?)\nB (-1 -2 -3)\nA (1.4 1.3 1.2)\nB ?"),
  "taxon,a,b\nA,5,1.2-1.4\nB,-3.0 to -1,?\n",
  "taxon;a;b\nA;5;1,2 – 1,4\nB;-3,0--1;\n",
])("a range keeps its ends, with no warning: %j", async (text) => {
  expect(await read(text)).toMatchObject({ taxa: TAXA, warnings: "" });
});

test("an average is the cell, and a sample says what it loses", async () => {
  const { taxa } = await read(continuous("items=(average min max)", "A (2 1 9) 1\nB 1 1"));
  expect(taxa[0]).toEqual({ name: "A", cells: [2, 1], ranges: { 1: [1, 9] } });
  const sample = await read(continuous("", "A (1 2 9) 1\nB 1 1"));
  expect(sample.taxa[0]).toEqual({ name: "A", cells: [4, 1], ranges: { 1: [1, 9] } });
  expect(sample.warnings).toMatch(/only the mean and the range/);
});

test("in a table, 1-2 is a range only among measurements", async () => {
  const table = "taxon,a\nA,1-2\nB,0\n";
  await expect(read(table)).rejects.toThrow(/may be several states or a range/);
  expect((await read(table, { continuous: "1" })).taxa[0].ranges).toEqual({ 1: [1, 2] });
});

test("ranges follow their characters when matrices are joined or cut", async () => {
  const joined = await read([TNT, TNT], { concatenate: true });
  expect(joined.taxa[0].ranges).toEqual({ 2: [1.2, 1.4], 4: [1.2, 1.4] });
  const cut = keepColumns(joined, [3]);
  expect(cut.taxa).toEqual([
    { name: "A", cells: [1.3], ranges: { 4: [1.2, 1.4] } },
    { name: "B", cells: ["?"] },
  ]);
  expect(cut.taxa.map((taxon) => cellInterval(cut, taxon, 0))).toEqual([[1.2, 1.4], undefined]);
  expect(cellInterval(joined, joined.taxa[0], 0)).toEqual([5, 5]);
});

test("a range enters the id, and must lie around its number", async () => {
  const [wide, narrow] = [await read(TNT), await read(TNT.replace("1.2-1.4", "1.25-1.35"))];
  expect(wide.dataset.header.id).not.toBe(narrow.dataset.header.id);
  for (const ends of [[1.4, 1.2], [2, 3], [1], "1-2"]) {
    const taxa = [{ ...TAXA[0], ranges: { 2: ends } }];
    expect(() => checkMatrix({ ...wide, taxa })).toThrow(/taxon "A", character 2: expected a range/);
  }
});
