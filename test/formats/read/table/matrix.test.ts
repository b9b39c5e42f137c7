import fc from "fast-check";
import { expect, test } from "vitest";
import { fixture, read } from "../helpers.js";
import { workbook } from "./workbook.js";

const column = (...fields) => `taxon;c\n${fields.map((field, row) => `t${row + 1};${field}\n`).join("")}`;
const cellsOf = async (fields, options = {}) =>
  (await read(column(...fields), options)).taxa.map(({ cells }) => cells[0]);

test("a whole file", async () => {
  const { taxa, column, warnings } = await read(fixture("fish.csv"));
  expect(taxa[1]).toEqual({ name: "Salmo trutta", cells: ["0", "1", "0&1", "1", 22.25] });
  expect(taxa[2].cells[4]).toBe("?");
  expect([column("label")[0], column("kind")[4], warnings]).toEqual(["Fin rays", "continuous", ""]);
});

test.for([
  ["a title and empty rows", "Table S1\n\ntaxon,x,y\n\nA,0,1.5\n,,\nB,1,\n"],
  ["a padded title and empty margins", ",Table S1,,,\n,,x,y,\n,A,0,1.5,\n,B,1,NA,\n"],
  ["comments", "# made in R, with care\nsp,x,y\nA,0,1.5\nB,1,?\n"],
  ["semicolons and decimal commas", "Art;x;y\nA;0;1,5\nB;1;\n"],
  ["tabs", "\tx\ty\nA\t0\t1,5\nB\t1\tN/A\n"],
  ["R's write.table", '"x" "y"\n"A" 0 1.5\n"B" 1 NA\n'],
  ["R's write.csv", '"","x","y"\n"A","0",1.5\n"B","1",NA\n'],
])("%s", async ([, text]) => {
  const { rows, column } = await read(text);
  expect([rows, column("label")]).toEqual([{ A: "0 1.5", B: "1 ?" }, ["x", "y"]]);
});

test("taxa in columns", async () => {
  const { rows, column } = await read("character,A,B\nx,0,1\ny,1.5,2\n", { transpose: true });
  expect([rows, column("label")]).toEqual([{ A: "0 1.5", B: "1 2" }, ["x", "y"]]);
  await expect(read(",A,B\nx,0,1\ny,1,*\nz,1,1\n", { transpose: true })).rejects.toThrow(
    'line 3, column 3: taxon "B", character 2',
  );
});

test("a header of numbers, or none", async () => {
  expect((await read("taxon,2,5\nA,0,1\n")).characters).toMatchObject([{ number: 2 }, { number: 5 }]);
  expect((await read("Fish,1,2,3\nA,0,1,0\n")).rows).toEqual({ A: "0 1 0" });
  expect(await read("A,0,1\nB,1,1\n")).toMatchObject({
    rows: { A: "0 1", B: "1 1" },
    warnings: expect.stringContaining("--header yes"),
  });
  expect((await read("A,1,2\nB,1,1\n", { header: "yes" })).rows).toEqual({ B: "1 1" });
  expect((await read("A,1,2,3\nB,1,1,0\n", { header: "no" })).rows).toEqual({ A: "1 2 3", B: "1 1 0" });
});

test("the ways to write several states", async () => {
  const fields = ["1&0", "0 / 1", "(01)", "{0 1}", "[1,2]", "0 or 1", "0+1", "-/1", "a/A", "0,1", "–"];
  expect(await cellsOf(fields)).toEqual([
    "0&1",
    "0/1",
    "0&1",
    "0/1",
    "1&2",
    "0/1",
    "0&1",
    "-/1",
    "A/a",
    "0&1",
    "-",
  ]);
});

test("measurements, counts and high states", async () => {
  expect(await cellsOf(["1", "-2", "-", "1e-3"])).toEqual([1, -2, "-", 0.001]);
  expect(await cellsOf(["12", "30", "9"])).toEqual([12, 30, 9]);
  expect(await cellsOf(["0", "1", "01"])).toEqual(["0", "1", "0&1"]);
  expect(await cellsOf(["1", "2", "12"], { continuous: "c" })).toEqual([1, 2, 12]);
  expect(await cellsOf(["1", "2", "12"], { digits: "state" })).toEqual(["1", "2", "C"]);
  expect(await cellsOf(["1", "2", "12"], { digits: "polymorphism" })).toEqual(["1", "2", "1&2"]);
});

test("the quick path for measurements gives what Number does", async () => {
  const number = fc.oneof(
    fc.double({ noNaN: true, noDefaultInfinity: true }),
    fc.integer({ min: -999, max: 999 }).map((value) => value / 8),
  );
  await fc.assert(
    fc.asyncProperty(fc.array(number), async (values) => {
      const fields = [...values, 0.5].map(String);
      expect(await cellsOf(fields)).toEqual(fields.map(Number));
    }),
    { seed: 1, numRuns: 50 },
  );
});

test("whole numbers with a decimal point", async () => {
  expect((await read(column("1.0", "0.0", ""))).warnings).toContain("--digits state");
  expect(await cellsOf(["1.0", "0.0", ""], { digits: "state" })).toEqual(["1", "0", "?"]);
});

test.for([
  ["taxon,x,y\nA,0,1\nTotal,0,1\n", '"Total" is read as a taxon'],
  ["taxon,x,y\nA,0,1\nSee the text,,\n", "though it has no cells"],
  [",B,A,C\nA,1,0,2\nB,0,1,2\nC,2,2,0\n", "use --from distances"],
])("a doubtful table gets a warning: %j", async ([text, warning]) => {
  expect((await read(text)).warnings).toContain(warning);
});

test("row numbers and spacer columns are passed over", async () => {
  expect((await read(",taxon,x,,y\n1,Aus\u00a0bus,0,,1\n2,Cus,1,,0 1\n")).rows).toEqual({
    "Aus bus": "0 1",
    Cus: "1 0&1",
  });
});

test("words are states", async () => {
  const { rows, characters } = await read(column("present", "absent", "?", "Present"));
  expect([Object.values(rows), characters[0].stateLabels]).toEqual([
    ["0", "1", "?", "0"],
    { 0: "present", 1: "absent" },
  ]);
});

test.for([
  [column("0", "01-Feb"), 'line 3, column 2: taxon "t2", character 1: "01-Feb" is a date'],
  [column("0", "1/2/2024"), "is a date"],
  [column("0", "Jan-00"), "is a date"],
  [column("0", "02. Jan"), "is a date"],
  [column("0", "45293"), "looks like a date"],
  [column("1", "2", "12"), "use --digits polymorphism, --digits state or --continuous"],
  [column("0", "1", "0,1"), "may be a decimal or two states"],
  [column("2.5", "1,234"), "decimal comma or a thousands mark"],
  [column("500", "1,000"), "decimal comma or a thousands mark"],
  [column("2.5", "0/1"), '"0/1" is not a number'],
  [column("0", "tall"), '"tall" is not a cell'],
  ["taxon,x,y\nA,0,1\nB,0\nC,1,1\n", 'line 3, column 3: the row of "B" has 1 cell, expected 2'],
  ["taxon,x,y\nA,0,1,1\nB,0,1\n", 'line 2, column 4: the row of "A" has 3 cells, expected 2'],
  ["taxon,x\nA,0\nA,1\n", 'line 3, column 1: taxon "A" occurs twice, first at line 2'],
  ["taxon,x,y\nA,0,1\n,1,1\n", "line 3, column 1: expected a taxon's name"],
  ['taxon,x\nA,0\n"B,1\n', "line 3, column 1: a quote is never closed"],
  ["taxon,x\n", "a header but no cells"],
])("an error: %j", async ([text, message]) => {
  await expect(read(text)).rejects.toThrow(message);
});

test("workbooks", async () => {
  const book = workbook({
    Cover: [["Read me"]],
    Scores: [["My matrix"], [], ["taxon", "x", "y"], ["A", 0, 1.5], ["B", "0&1", null]],
    Spoiled: [
      ["taxon", "x"],
      ["A", 0],
      ["B", { serial: 45293 }],
    ],
  });
  expect(await read(book)).toMatchObject({
    rows: { A: "0 1.5", B: "0&1 ?" },
    warnings: expect.stringContaining("--sheet"),
  });
  expect((await read(book, { sheet: "2" })).warnings).toBe("");
  await expect(read(book, { sheet: "spoiled" })).rejects.toThrow(
    'line 3, column 2: taxon "B", character 1: "2024-01-02" is a date',
  );
  await expect(read(book, { sheet: "Notes" })).rejects.toThrow('its sheets are "Cover", "Scores", "Spoiled"');
  await expect(read(book.subarray(0, 200))).rejects.toThrow("cannot be read as an xlsx workbook");
});
