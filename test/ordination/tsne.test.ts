import { expect, test } from "vitest";
import { randomFor } from "../../src/model/random.js";
import { neighbourProbabilities } from "../../src/ordination/affinities.js";
import { tsne } from "../../src/ordination/index.js";
import { BarnesHut, exactRepulsion } from "../../src/ordination/repulsion.js";
import { distanceStream, distancesFrom, drawnRows, euclideanRows, expectClose } from "../distance/support.js";
import { output, parseRecords, shell } from "../support/run.js";

/** Row i belongs to group i % 3. */
function threeGroups(size) {
  const random = randomFor(size);
  const point = (_, row) => Array.from({ length: 6 }, (_, axis) => random() + (axis === row % 3 ? 10 : 0));
  return euclideanRows(Array.from({ length: size }, point));
}

function plainRepulsion(flat) {
  const points = Array.from({ length: flat.length / 3 }, (_, point) => [
    ...flat.slice(3 * point, 3 * point + 3),
  ]);
  const q = euclideanRows(points).map((row, i) =>
    row.map((distance, j) => (i === j ? 0 : 1 / (1 + distance ** 2))),
  );
  const forces = points.map((own, i) =>
    own.map((place, axis) => points.reduce((sum, other, j) => sum + q[i][j] ** 2 * (place - other[axis]), 0)),
  );
  return [q.flat().reduce((a, b) => a + b), ...forces.flat()];
}

test.each([
  [12, {}],
  [60, {}],
  [60, { dimensions: 3, perplexity: 12 }],
  [150, { theta: 0.5 }],
  [90, { theta: 0.5, dimensions: 3, perplexity: 20 }],
])("keeps well-separated groups of %i rows apart with %j", (size, options) => {
  const { coordinates } = tsne(distancesFrom(threeGroups(size)), { ...options, seed: 1 });
  expect(coordinates[0]).toHaveLength(options.dimensions ?? 2);
  const pairs = (together) =>
    euclideanRows(coordinates).flatMap((row, i) => row.filter((_, j) => (i % 3 === j % 3) === together));
  expect(Math.max(...pairs(true))).toBeLessThan(Math.min(...pairs(false)));
});

test("the result is a minimum of the divergence that it reports", () => {
  const random = randomFor(3);
  const rows = euclideanRows(Array.from({ length: 25 }, () => [random(), random(), random(), random()]));
  const given = rows.map((row, i) =>
    [...neighbourProbabilities(Float64Array.from(row.toSpliced(i, 1)), 8)].toSpliced(i, 0, 0),
  );
  const p = given.flatMap((row, i) => row.map((value, j) => (value + given[j][i]) / (2 * rows.length)));
  const divergenceAt = (points) => {
    const q = euclideanRows(points).flatMap((row, i) => row.map((d, j) => (i === j ? 0 : 1 / (1 + d * d))));
    const total = q.reduce((a, b) => a + b);
    return p.reduce(
      (sum, value, at) => (value > 0 ? sum + value * Math.log((value * total) / q[at]) : sum),
      0,
    );
  };
  const { coordinates, divergence } = tsne(distancesFrom(rows), { perplexity: 8 });
  expect(divergenceAt(coordinates)).toBeCloseTo(divergence, 9);
  for (let trial = 0; trial < 20; trial++) {
    const nudged = coordinates.map((point) => point.map((place) => place + 0.05 * (random() - 0.5)));
    expect(divergenceAt(nudged)).toBeGreaterThan(divergence);
  }
});

test("each row's neighbours have the perplexity asked for, at any scale", () => {
  for (const scale of [1e-6, 1, 1e6]) {
    const distances = Float64Array.from({ length: 50 }, randomFor(1)).map((distance) => scale * distance);
    const entropy = neighbourProbabilities(distances, 7).reduce(
      (sum, p) => (p > 0 ? sum - p * Math.log(p) : sum),
      0,
    );
    expect(Math.exp(entropy)).toBeCloseTo(7, 4);
  }
});

test("both ways to sum the repulsion agree with its definition, coincident points included", () => {
  for (let seed = 0; seed < 20; seed++) {
    const random = randomFor(seed);
    const size = 5 + 4 * seed;
    const points = Float64Array.from({ length: 3 * size }, () =>
      seed % 2 ? 20 * random() : Math.floor(3 * random()),
    );
    const by = (method, forces = new Float64Array(3 * size)) => [method(points, forces), ...forces];
    const treeWith = (theta) => (points, forces) => new BarnesHut(size, theta).repulsion(points, forces);
    const plain = plainRepulsion(points);
    expectClose(by(exactRepulsion), plain);
    expectClose(by(treeWith(1e-9)), plain);
    const [total, ...forces] = by(treeWith(0.5));
    const errors = forces.map((force, at) => force - plain[at + 1]);
    expectClose([total], [plain[0]], 0.03);
    expect(Math.hypot(...errors)).toBeLessThan(0.05 * Math.hypot(...forces));
  }
});

test.each([0, 0.5])("identical rows get finite coordinates (theta %d)", (theta) => {
  const { coordinates, divergence } = tsne(distancesFrom(drawnRows(10, () => 0)), { theta });
  expect([...coordinates.flat(), divergence].every(Number.isFinite)).toBe(true);
});

test("mx-ord lowers a perplexity that is too large, and repeats itself with the seed that it drew", () => {
  const input = distanceStream(threeGroups(16));
  const { stdout, stderr } = shell("mx-ord --method tsne", { input });
  expect(stderr).toContain("a perplexity of 30 is too large for 16 rows; lowered to 5");
  expect(parseRecords(stdout, "ordination")).toMatchObject([{ method: "tsne", perplexity: 5 }]);
  const [{ seed }] = parseRecords(stdout, "run");
  expect(output(`mx-ord --method tsne --seed ${seed}`, { input })).toBe(stdout);
  const other = output(`mx-ord --method tsne --seed ${seed + 1}`, { input });
  expect(parseRecords(other, "coordinates")).not.toEqual(parseRecords(stdout, "coordinates"));
});
