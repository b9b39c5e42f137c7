import { expect, test } from "vitest";
import { tableOf } from "../../src/formats/read/table/side-table.js";
import { numberList, numberMatrix } from "../../src/model/table.js";
import { fossilFinds } from "../../src/simulate/tables.js";

const read = (text, encoding = "utf8") => tableOf({ name: "file", bytes: Buffer.from(text, encoding) });

test.each([
  ["bare", "-1.5,1.5\n2,-2\n"],
  ["in columns of blanks", " -1.5   1.5\n  2    -2\n"],
  ["with a comment", "# 2 states\n-1.5 1.5\n2 -2\n"],
  ["by R's write.csv", '"","V1","V2"\n"1",-1.5,1.5\n"2",2,-2\n'],
  ["by R's write.csv2", '"";"0";"1"\n"0";-1,5;1,5\n"1";2;-2\n'],
  ["by R's write.table", '"0" "1"\n"0" -1.5 1.5\n"1" 2 -2\n'],
  ["with states above", "0,1\n-1.5,1.5\n2,-2\n"],
  ["with a labelled corner", "from,0,1\n0,-1.5,1.5\n1,2,-2\n"],
  ["with named rows", "absent\t−1.5\t1.5\npresent\t2\t−2\n"],
  ["in the middle of a sheet", ",,,\n,Rates,,\n,-1.5,1.5,\n,2,-2,\n"],
])("a square matrix is read %s", async (_, text) => {
  expect(numberMatrix(await read(text))).toEqual([
    [-1.5, 1.5],
    [2, -2],
  ]);
});

test.each([
  ["-1,1\n1,x\n", /file, line 2: expected a number, found "x"/],
  ["-1,,1\n1,-1,0\n0,0,0\n", /line 1: expected a number, found nothing/],
  [",1,1\n1,-2,1\n1,1,-2\n", /line 1: expected a number, found nothing/],
  ["-1,234;1,234\n1;-1\n", /could be -1.234 or -1234/],
  ["a,b\n", /no rows of numbers/],
])("the matrix %j is refused", async (text, message) => {
  const table = await read(text);
  expect(() => numberMatrix(table)).toThrow(message);
});

test.each([
  "0.5,2,3",
  "0.5\n2\n3",
  "noise\n0.5\n2\n3",
  '"","x"\n"1",0.5\n"2",2\n"3",3',
  "a 0.5\nb 2\nc 3",
  "a;b;c\n0,5;2;3",
])("the list %j is read", async (text) => {
  expect(numberList(await read(text), "a rate")).toEqual([0.5, 2, 3]);
});

test.each([
  "0.5\nNA\n3",
  "NA\n0.5\n3",
  "O.5\n2\n3",
  "noise\nn/a\n3",
  "noise\n#DIV/0!\n3",
  "0,5\n1,5\n2,5",
  "noise\n0,5\n1,5\n2,5",
  "1\n-1",
])("the list %j is refused", async (text) => {
  const table = await read(text);
  expect(() => numberList(table, "a rate")).toThrow(/file, line \d/);
});

test("fossils are read from UTF-16 with a title and decimal commas", async () => {
  const table = await read(
    "\ufeffFinds\r\nBranch;Age;Name\r\nAmia\u00a0calva;1,5;Père\r\n7;2;\r\n",
    "utf16le",
  );
  expect(fossilFinds(table).map(({ branch, age, name }) => [branch.text, age, name])).toEqual([
    ["Amia calva", 1.5, "Père"],
    ["7", 2, undefined],
  ]);
});

test("a decimal comma between commas is not taken for a column of row names", async () => {
  const table = await read("branch,age\n1,2,5\n2,3,5\n");
  expect(() => fossilFinds(table)).toThrow(/more cells than headings/);
});
