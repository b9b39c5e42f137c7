import fc from "fast-check";
import { expect, test } from "vitest";
import { matrixCorrelation, simulatedDataset, uniformCorrelation } from "../../src/simulate/index.js";
import { recordsOf } from "../../src/stream/dataset.js";
import { cellsOf, expectCovariance, expectMean, expectShare, simulate, simulations } from "./helpers.js";

const TREE = "((A:0.3,B:1.1):0.7,C:0.5);";
const FOSSIL = { fossils: "f", files: { f: ["branch,age,name", "B,0.5,F"] } };
// The length that each two specimens share from the root.
const SHARED = {
  A: { A: 1, B: 0.7, C: 0, F: 0.7 },
  B: { B: 1.8, C: 0, F: 1.3 },
  C: { C: 0.5, F: 0 },
  F: { F: 1.3 },
};
const PAIRS = Object.entries(SHARED).flatMap(([a, row]) =>
  Object.entries(row).map(([b, shared]) => [a, b, shared]),
);

test("Brownian covariances are σ² times the shared length, and noise adds to the variances alone", async () => {
  for (const noise of [0, 0.8]) {
    const settings = { model: "bm", sigma: 2, root: 5, noise: noise ? String(noise) : undefined };
    const dataset = await simulate({ newick: TREE, characters: 40_000, ...FOSSIL, ...settings });
    for (const [a, b, shared] of PAIRS) {
      expectMean(cellsOf(dataset, a), 5);
      expectCovariance(cellsOf(dataset, a), cellsOf(dataset, b), 4 * shared + (a === b ? noise : 0));
    }
    expectCovariance(cellsOf(dataset, 5), cellsOf(dataset, 5), 4 * 0.7);
    expect(new Set(cellsOf(dataset, 4))).toEqual(new Set([5]));
  }
});

test("Ornstein–Uhlenbeck means and covariances match theory", async () => {
  const [sigma, alpha, theta, root] = [1.5, 0.8, 3, -1];
  const dataset = await simulate({
    newick: TREE,
    characters: 40_000,
    ...FOSSIL,
    model: "ou",
    sigma,
    alpha,
    theta,
    root,
  });
  for (const [a, b, shared] of PAIRS) {
    const apart = SHARED[a][a] + SHARED[b][b] - 2 * shared;
    const expected =
      (sigma ** 2 / (2 * alpha)) * Math.exp(-alpha * apart) * (1 - Math.exp(-2 * alpha * shared));
    expectCovariance(cellsOf(dataset, a), cellsOf(dataset, b), expected);
    expectMean(cellsOf(dataset, a), theta + (root - theta) * Math.exp(-alpha * SHARED[a][a]));
  }
});

test("without a pull, Ornstein–Uhlenbeck is Brownian motion", async () => {
  const brownian = cellsOf(await simulate({ newick: TREE, model: "bm" }), "B");
  for (const alpha of [0, 1e-14]) {
    const cells = cellsOf(await simulate({ newick: TREE, model: "ou", alpha, theta: 9 }), "B");
    expect(cells).toEqual(brownian.map((value) => expect.closeTo(value, 8)));
  }
});

test("steps are normal into the tails", async () => {
  const values = cellsOf(await simulate({ newick: TREE, model: "bm", characters: 100_000 }), "A");
  for (const [limit, chance] of [
    [-3, 0.0013499],
    [-1, 0.1586553],
    [0.5, 0.6914625],
    [2, 0.9772499],
  ]) {
    expectShare(values.filter((value) => value < limit).length, values.length, chance);
  }
});

test.each([
  [
    "-0.3",
    [
      [1, -0.3, -0.3],
      [-0.3, 1, -0.3],
      [-0.3, -0.3, 1],
    ],
  ],
  [
    "file",
    [
      [1, 0.8, -0.2],
      [0.8, 1, 0.1],
      [-0.2, 0.1, 1],
    ],
  ],
])(
  "with --correlation %s, each character keeps its root and noise, and the correlations come back",
  async (correlation, r) => {
    const noise = [0.25, 4, 1];
    const settings = {
      model: "bm",
      root: 7,
      noise: String(noise),
      correlation,
      files: { file: r.map(String) },
    };
    const datasets = (await simulations({ newick: "(A:2,B:0);", replicates: 5000, ...settings })).map(
      simulatedDataset,
    );
    const across = (name, at) => datasets.map((dataset) => cellsOf(dataset, name)[at]);
    for (const a of r.keys()) {
      expectMean(across("A", a), 7);
      for (const b of r.keys()) {
        const ofNoise = r[a][b] * Math.sqrt(noise[a] * noise[b]);
        expectCovariance(across("B", a), across("B", b), ofNoise);
        expectCovariance(across("A", a), across("A", b), 2 * r[a][b] + ofNoise);
      }
    }
    expect(recordsOf(datasets[0], "model")).toMatchObject([
      { model: "bm", noise, correlation: correlation === "file" ? r : -0.3 },
    ]);
    expect(recordsOf(datasets[0], "character")[1]).toMatchObject({ kind: "continuous", root: 7, noise: 4 });
  },
);

test("the running sum for one ρ is the product with the full Cholesky factor", async () => {
  const rows = fc.array(fc.double({ min: -5, max: 5, noNaN: true }), { minLength: 2, maxLength: 25 });
  const property = fc.asyncProperty(rows, fc.integer({ min: -95, max: 95 }), async (row, percent) => {
    const rho = percent / 100 / (percent < 0 ? row.length - 1 : 1);
    const matrix = row.map((_, a) => row.map((_, b) => (a === b ? 1 : rho)));
    const [fast, full] = [Float64Array.from(row), Float64Array.from(row)];
    uniformCorrelation(rho, row.length).apply(fast);
    (await matrixCorrelation(matrix, row.length, "R")).apply(full);
    expect([...fast]).toEqual([...full].map((value) => expect.closeTo(value, 9)));
  });
  await fc.assert(property, { seed: 1, numRuns: 50 });
});

test.each([
  [["1,0.5", "0.4,1"], 2, /not symmetric: row 1, column 2 has 0.5, but row 2, column 1 has 0.4/],
  [["1,0.9,-0.9", "0.9,1,0.9", "-0.9,0.9,1"], 3, /not positive definite.*first 3 characters/],
  [["1,1", "1,1"], 2, /not positive definite/],
  [["1,0.6,0.8", "0.6,1,0", "0.8,0,1"], 3, /not positive definite/],
  [["1,0", "0,1"], 3, /wrong size, 2 × 2, for 3 characters/],
  [["1,0,0", "0,1"], 2, /must be square/],
  [["2,0", "0,1"], 2, /needs 1 on its diagonal/],
])("the correlation matrix %j is refused", async (file, characters, message) => {
  await expect(
    simulate({ tips: 3, model: "bm", characters, correlation: "file", files: { file } }),
  ).rejects.toThrow(message);
});

test("a fossil that is a taxon is one specimen, with one draw of noise", async () => {
  const dataset = await simulate({ newick: TREE, model: "bm", noise: "1", ...FOSSIL, fossilTaxa: true });
  expect(recordsOf(dataset, "fossil")[0].cells).toEqual(recordsOf(dataset, "taxon")[3].cells);
});
