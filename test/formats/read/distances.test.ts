import { expect, test } from "vitest";
import { fixture, read } from "./helpers.js";

test.for([
  ["a square", ",A,B,C\nA,0,0.5,NA\nB,0.5,0,2\nC,NA,2,0\n"],
  ["columns in another order", "x;C;A;B\nA;;0;0,5\nB;2;0,5;0\nC;0;;2\n"],
  ["R's write.table", '"A" "B" "C"\n"A" 0 0.5 NA\n"B" 0.5 0 2\n"C" NA 2 0\n'],
  ["names only down the side", "A,0,0.5,NA\nB,0.5,0,2\nC,NA,2,0\n"],
  ["names only along the top", "A,B,C\n0,0.5,NA\n0.5,0,2\nNA,2,0\n"],
  ["an upper triangle", ",A,B,C\nA,,0.5,NA\nB,,,2\nC,,,\n"],
  ["a ragged lower triangle", "A\nB,0.5\nC,NA,2\n"],
  ["a ragged lower triangle under a header", ",A,B,C\nA,0\nB,0.5,0\nC,NA,2,0\n"],
  ["PHYLIP, wrapped", "  3\nA 0 0.5\n NA\nB 0.5 0\n 2\nC NA 2\n 0\n"],
  ["PHYLIP's lower triangle", "3\nA\nB 0.5\nC NA 2\n"],
])("%s", async ([, text]) => {
  expect((await read(text, { from: "distances" })).distances).toEqual({
    A: [0, 0.5, null],
    B: [0.5, 0, 2],
    C: [null, 2, 0],
  });
});

test("distances are recognised by content, and a square of cells is not taken for them", async () => {
  const { distances } = await read(fixture("fish-distances.csv"));
  expect(distances.Gadus).toEqual([null, 1.5, 0.125, 0]);
  expect((await read(fixture("fish-distances.phy"))).distances).toEqual(distances);
  expect((await read("taxon,1,2\n1,0,1\n2,1,0\n")).taxa).toHaveLength(2);
});

test("trees take the spellings of the rows", async () => {
  expect((await read([fixture("fish-distances.csv"), "('Amia',Salmo,(Müller,Gadus));"])).trees).toEqual([
    "(Amia,Salmo,(Müller,Gadus));",
  ]);
});

test.for([
  [",A,B\nA,0,1\nB,2,0\n", 'line 3, column 2: the distance from "B" to "A" is 2, but the other way it is 1'],
  [",A,B\nA,1,0.5\nB,0.5,1\n", 'from "A" to itself is 1, expected 0'],
  [",A,B\nA,0,-1\nB,-1,0\n", 'line 2, column 3: the row of "A": expected a distance of 0 or more'],
  [",A,B\nA,0,1\nC,1,0\n", 'the row of "C" has no column of its own'],
  [",A,B,C\nA,0,1,1\nB,1,0,1\n", "expected a square matrix"],
  ["0,1,2\n1,0,3\n2,3,0\n", "the distances have no names"],
  ["3\nA 0 1 2\nB 1 0\nC 2 3 0\n", 'line 3, column 6: the row of "B" has 2 distances, expected 3'],
  ["2\nA 0 1\nA 1 0\n", '"A" occurs twice'],
])("an error: %j", async ([text, message]) => {
  await expect(read(text, { from: "distances" })).rejects.toThrow(message);
});
