import fc from "fast-check";
import { CholeskyDecomposition, determinant, inverse, Matrix } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { tableOf } from "../../../src/formats/read/table/side-table.js";
import { tipAgesOf } from "../../../src/formats/read/table/tip-ages.js";
import { whiteningFor } from "../../../src/formats/write/whitening.js";
import { selectFrom } from "../../../src/select/index.js";
import { datasetOf, measuredMatrix, written } from "./support.js";

const measured = (rows, further = []) => datasetOf(measuredMatrix(rows), further);

async function fields(dataset, options = {}) {
  const { text } = await written(dataset, { to: "mcmctree", ...options });
  return text
    .trim()
    .split("\n")
    .map((line) => line.split(/ +/).map((word) => (Number.isNaN(Number(word)) ? word : Number(word))));
}

const near = (value) => expect.closeTo(value, 10);
const ROWS = { "Amia calva": [2, 6, 1], b: [-4, 3, 0] };

test("plain measurements are written as they are", async () => {
  expect((await written(measured(ROWS), { to: "mcmctree" })).text).toBe(
    "2 3 M 0 0\nAmia_calva  2 6 1\nb           -4 3 0\n",
  );
});

test("columns are divided by the root of their noise, then multiplied by the inverse of U", async () => {
  // R = [1 0.6; 0.6 1] has U = [1 0.6; 0 0.8] and a determinant of 0.64.
  expect(await fields(measured({ a: [2, 6] }), { noise: [4, 9], correlation: 0.6 })).toEqual([
    [1, 2, "M", 1, near(Math.log(0.64))],
    ["a", 1, near((2 - 0.6) / 0.8)],
  ]);
});

test("a simulation's own scaling follows the characters that remain, and flags override it", async () => {
  const correlation = [
    [1, 0.1, 0.2],
    [0.1, 1, 0.6],
    [0.2, 0.6, 1],
  ];
  const simulated = measured({ a: [5, 2, 6] }, [
    { type: "model", model: "bm", noise: [1, 4, 9], correlation },
  ]);
  const { dataset } = selectFrom(simulated, { dropCharacters: "1" });
  expect(await fields(dataset)).toEqual([
    [1, 2, "M", 1, near(Math.log(0.64))],
    ["a", 1, near(1.75)],
  ]);
  expect(await fields(dataset, { noise: [0], correlation: 0 })).toEqual([
    [1, 2, "M", 0, 0],
    ["a", 2, 6],
  ]);
});

test("both ways of whitening agree with the plain product", () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.integer({ min: -9, max: 9 }), { minLength: 2, maxLength: 7 }),
      fc.integer({ min: -15, max: 95 }),
      async (row, percent) => {
        const rho = percent / 100;
        const full = row.map((_, a) => row.map((_, b) => (a === b ? 1 : rho)));
        const upper = new CholeskyDecomposition(full).lowerTriangularMatrix.transpose();
        const expected = Matrix.rowVector(row).mmul(inverse(upper)).getRow(0);
        for (const correlation of [rho, full]) {
          const { whiten, logDeterminant } = await whiteningFor(correlation, row.length);
          expect(whiten(row)).toEqual(expected.map(near));
          expect(logDeterminant).toBeCloseTo(Math.log(determinant(full)), 9);
        }
      },
    ),
    { seed: 1 },
  ));

describe("tip ages", () => {
  const tree = {
    type: "tree",
    role: "true",
    newick: "(Amia_calva:0.3,b:0.1)90;",
    timeNewick: "(Amia_calva:3,b:1);",
  };
  const names = async (options) =>
    (await fields(measured(ROWS, [tree]), options)).slice(1).map(([name]) => name);

  test("count forwards from the oldest, plus 0.01", async () => {
    expect(await names({ tipAges: [{ name: "b", age: 0.3 }] })).toEqual(["Amia_calva^0.31", "b^0.01"]);
    expect(await names({ tipAges: "tree" })).toEqual(["Amia_calva^2.01", "b^0.01"]);
  });

  test("are on the tree file too", async () => {
    expect(await names({ tipAges: "tree", what: "trees" })).toEqual(["(Amia_calva^2.01,b^0.01);"]);
  });

  test("must name taxa of the matrix", async () => {
    await expect(names({ tipAges: [{ name: "Amia calvo", age: 1 }] })).rejects.toThrow(
      'did you mean "Amia calva"',
    );
  });

  const read = async (text) => tipAgesOf(await tableOf({ name: "ages.csv", bytes: Buffer.from(text) }));

  test.each([
    "a,1.5\nb,0\n",
    "Ages of the fish\ntaxon;age\na;1,5\nb;0\n",
    "Age (Ma),locality,Species\n1.5,x,a\n0,y,b\n",
    '"age"\n"a" 1.5\n"b" 0\n',
    '"","taxon","age"\n"1","a",1.5\n"2","b",0\n',
  ])("are read from %j", async (text) => {
    expect(await read(text)).toEqual([
      { name: "a", age: 1.5 },
      { name: "b", age: 0 },
    ]);
  });

  test.each([
    ["taxon,age\na,NA\nb,1\n", "line 2"],
    ["taxon,age\na,1,5\nb,2,5\n", "line 2"],
    ["a,1\nb,-2\n", "line 2"],
    ["a,1\na,2\n", "already has an age"],
  ])("are refused in %j", (text, message) => expect(read(text)).rejects.toThrow(message));
});

test.each([
  [{ a: [1, "?"] }, {}, 'taxon "a" has no value for character 2'],
  [ROWS, { noise: [1, 2] }, "--noise is for 2 characters, but there are 3"],
  [ROWS, { noise: [1, 0, 2] }, "character 2 has no noise"],
  [ROWS, { correlation: -0.5 }, "not positive definite"],
])("what cannot be scaled is refused (%#)", (rows, options, message) =>
  expect(fields(measured(rows), options)).rejects.toThrow(message),
);

test("a tree from mx-date dates the names unasked, unless its tips are of one age", async () => {
  const names = async (newick) => {
    const dataset = measured({ a: [1], b: [2] }, [{ type: "tree", role: "dated", newick, rootAge: 70 }]);
    return (await fields(dataset)).slice(1).map(([name]) => name);
  };
  expect(await names("(a:1,b:4);")).toEqual(["a^0.01", "b^3.01"]);
  expect(await names("(a:70,b:70);")).toEqual(["a", "b"]);
});
