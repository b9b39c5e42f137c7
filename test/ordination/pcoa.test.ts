import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { expect, test } from "vitest";
import { randomBelow, randomFor } from "../../src/model/random.js";
import { pcoa } from "../../src/ordination/index.js";
import { symmetricEigen } from "../../src/ordination/symmetric-eigen.js";
import { distanceStream, distancesFrom, drawnRows, euclideanRows, expectClose } from "../distance/support.js";
import { output, parseRecords, shell } from "../support/run.js";
import { reference } from "../support/samples.js";

const SPARSE = "mx-read test/reference/sparse.nex | mx-dist";
const offDiagonal = (rows, change) =>
  rows.map((row, i) => row.map((value, j) => (i === j ? 0 : change(value))));

function gowerMatrix(rows) {
  const centring = Matrix.eye(rows.length).sub(1 / rows.length);
  return centring.mmul(new Matrix(rows).mul(-0.5)).mmul(centring);
}

/** As Cailliez states it: the largest eigenvalue of a matrix of twice the size. */
function plainCailliez(rows) {
  const size = rows.length;
  const block = Matrix.zeros(2 * size, 2 * size)
    .setSubMatrix(gowerMatrix(offDiagonal(rows, (d) => d * d)).mul(2), 0, size)
    .setSubMatrix(Matrix.eye(size).mul(-1), size, 0)
    .setSubMatrix(gowerMatrix(rows).mul(-4), size, size);
  return Math.max(...new EigenvalueDecomposition(block).realEigenvalues);
}

test("the eigensolver agrees with ml-matrix, and its vectors are orthonormal and rebuild the matrix", () => {
  for (let seed = 0; seed < 90; seed++) {
    const random = randomFor(seed);
    const draw = [() => random() - 0.5, () => Number(random() < 0.1), () => 1][seed % 3];
    const rows = drawnRows(1 + randomBelow(random, 25), draw);
    const { values, vectors } = symmetricEigen(rows.map((row) => Float64Array.from(row)));
    expectClose(
      values,
      new EigenvalueDecomposition(rows).realEigenvalues.sort((a, b) => b - a),
      1e-11,
    );
    const basis = new Matrix(vectors);
    expectClose(basis.mmul(basis.transpose()).to1DArray(), Matrix.eye(rows.length).to1DArray(), 1e-11);
    expectClose(basis.transpose().mmul(Matrix.diag(values)).mmul(basis).to1DArray(), rows, 1e-11);
  }
});

test.each(["none", "cailliez", "lingoes"])(
  "Euclidean distances come back, in as few axes, under %s",
  (correction) => {
    for (const size of [2, 3, 4, 9, 30, 70]) {
      const random = randomFor(size);
      const rows = euclideanRows(Array.from({ length: size }, () => [random(), random(), random()]));
      const { coordinates, shares, constant } = pcoa(distancesFrom(rows), { correction });
      expect(constant).toBe(0);
      expect(shares).toHaveLength(Math.min(3, size - 1));
      expectClose(euclideanRows(coordinates), rows);
      expect(shares.reduce((a, b) => a + b)).toBeCloseTo(1, 12);
    }
  },
);

test("corrected coordinates have the corrected distances, and Cailliez's constant is his", () => {
  for (let seed = 0; seed < 40; seed++) {
    const random = randomFor(seed);
    const rows = drawnRows(8 + seed, seed % 2 ? random : () => randomBelow(random, 4));
    const cailliez = pcoa(distancesFrom(rows), { correction: "cailliez" });
    expectClose([cailliez.constant], [plainCailliez(rows)]);
    expectClose(
      euclideanRows(cailliez.coordinates),
      offDiagonal(rows, (d) => d + cailliez.constant),
    );
    expect(cailliez.eigenvalues.slice(-2)).toEqual([0, 0]);
    const lingoes = pcoa(distancesFrom(rows), { correction: "lingoes" });
    expectClose(
      euclideanRows(lingoes.coordinates),
      offDiagonal(rows, (d) => Math.sqrt(d * d + 2 * lingoes.constant)),
    );
  }
});

test.each(Object.entries(reference("other.json").pcoa.eigenvalues))(
  "has ape's eigenvalues under %s",
  (correction, wanted) => {
    const stream = output(`${SPARSE} | mx-trim | mx-ord --correction ${correction}`);
    const [{ eigenvalues, shares }] = parseRecords(stream, "ordination");
    expectClose(eigenvalues, wanted);
    const positive = wanted.filter((value) => value > 0);
    expectClose(
      shares,
      positive.map((value) => value / positive.reduce((a, b) => a + b)),
    );
    expect(parseRecords(stream, "coordinates").map(({ values }) => values.length)).toEqual(
      Array(13).fill(positive.length),
    );
  },
);

test("an incomplete matrix points to mx-trim, or is filled in on request", () => {
  expect(shell(`${SPARSE} | mx-ord`)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("through mx-trim"),
  });
  const { stdout, stderr } = shell(`${SPARSE} | mx-ord --incomparable max`);
  expect(parseRecords(stdout, "coordinates")).toHaveLength(20);
  expect(stderr).toMatch(/\d+ incomparable pairs took the largest distance/);
  expect(stderr).toMatch(/negative eigenvalues/);
});

test("a second run replaces the first, and clusters stay", () => {
  const input = distanceStream(
    euclideanRows([
      [0, 0],
      [1, 0],
      [0, 2],
      [9, 9],
    ]),
  );
  const stream = output("mx-ord | mx-cluster | mx-ord --dimensions 1", { input });
  expect(parseRecords(stream, "coordinates").map(({ values }) => values.length)).toEqual([1, 1, 1, 1]);
  expect(parseRecords(stream, "ordination")).toHaveLength(1);
  expect(parseRecords(stream, "cluster")).toHaveLength(4);
});

test.each(["none", "cailliez"])("identical rows alone have no axes (%s)", (correction) => {
  expect(() => pcoa(distancesFrom(drawnRows(3, () => 0)), { correction })).toThrow(/every distance is 0/);
});

test.each([
  "--perplexity 5",
  "--seed 1",
  "--method tsne --correction lingoes",
  "--method tsne --dimensions 4",
])("refuses %s", (flags) => expect(shell(`mx-ord ${flags}`).status).toBe(2));
