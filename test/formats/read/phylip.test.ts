import { expect, test } from "vitest";
import { read } from "./helpers.js";

test.for([
  ["sequential", " 2 4\nAus_bus 01(01)a\nCus 0?A-\n"],
  ["wrapped", "2 4\nAus_bus 01\n(01)a\nCus 0?\nA-\n"],
  ["interleaved", "2 4 I\nAus_bus 01\nCus 0?\n\n(01) a\nA -\n"],
  ["interleaved, with the names repeated", "2 4\nAus_bus 01\nCus 0?\n\nAus_bus (01)a\nCus A-\n"],
])("%s", async ([, text]) => {
  expect((await read(text)).rows).toEqual({ Aus_bus: "0 1 0&1 a", Cus: "0 ? A -" });
});

test("strict names", async () => {
  expect((await read("2 3\nHomo sapie010\nPan t.    101\n")).rows).toEqual({
    "Homo sapie": "0 1 0",
    "Pan t.": "1 0 1",
  });
});

test("the kind of data is judged from the cells, unless it is given", async () => {
  const dna = "2 8\nA acgtacgR\nB ACGTACG-\n";
  expect((await read(dna)).rows.A).toBe("A C G T A C G A/G");
  expect((await read(dna, { datatype: "standard" })).rows.A).toBe("a c g t a c g R");
  expect((await read("2 2\nA AB\nB BC\n")).rows).toEqual({ A: "A B", B: "B C" });
  expect((await read("1 3\nA 1.5 -2 ?\n")).taxa[0].cells).toEqual([1.5, -2, "?"]);
  expect((await read("1 2 M 0 0\nA 10 2\n")).taxa[0].cells).toEqual([10, 2]);
});

test.for([
  ["3 4\nAus 0101\nBus 010\nCus 0101\n", 'line 3, column 8: taxon "Bus" has 3 cells, expected 4'],
  ["3 4\nAus 01\nBus 01\nCus 01\n\n01\n0\n01\n", 'line 7, column 1: taxon "Bus" has 3 cells, expected 4'],
  ["3 4\nAus 0101\nBus 0101\n", "declares 3 taxa, but the matrix has 2 rows"],
  ["2 1\nAus 0\nAus 1\n", 'taxon "Aus" occurs twice'],
  ["2 12\nA 0101010101\nB 1101010101\n", 'taxon "A" has 10 cells, expected 12'],
  ["2 3\nAus_buscus 0101\nBus_buscus 0101\n", 'taxon "Aus_buscus" has 4 cells, expected 3'],
  ["2 3\nAus     0101\nBus     0101\n", 'taxon "Aus" has 4 cells, expected 3'],
  ["2 2\nAus     0101\nBus     0101\n", 'taxon "Aus" has 4 cells, expected 2'],
  ["5 1000000000\nA 0\n", "characters are too many"],
])("an error: %j", async ([text, message]) => {
  await expect(read(text)).rejects.toThrow(message);
});
