// Disparity, against dispRity and vegan and against the plain definitions.
import { describe, expect, test } from "vitest";
import { measureDisparity, poolDisparity } from "../../src/disparity/index.js";
import { DISPARITY_METRICS, prepareMetric } from "../../src/disparity/metrics.js";
import { randomBelow, randomFor } from "../../src/model/random.js";
import { createDataset, recordsOf } from "../../src/stream/dataset.js";
import { listening, REFERENCE, rangesFrom } from "../dating/support.js";

const sum = (values) => values.reduce((a, b) => a + b, 0);
const mean = (values) => sum(values) / values.length;
const apart = (a, b) => Math.hypot(...a.map((value, axis) => value - b[axis]));
const membersFrom = (groups) => Object.entries(groups).map(([name, group]) => ({ name, group }));

function spaceFrom(points, others = []) {
  const entries = Object.entries(points);
  return createDataset("space", [
    ...others,
    ...entries.map(([name, own]) => ({
      type: "distance",
      name,
      node: Number(name) || undefined,
      values: entries.map(([, other]) => apart(own, other)),
    })),
    ...entries.map(([name, values]) => ({ type: "coordinates", name, values })),
  ]);
}

const measured = (dataset, options, reporter?, type = "disparity") =>
  recordsOf(measureDisparity(dataset, { bootstraps: 0, ...options }, reporter).dataset, type);

test.each(REFERENCE.map((each, place) => [place + 1, each]))(
  "reference space %i",
  (_, { points, groups, disparity, permanova }) => {
    const options = { groups: membersFrom(groups), metrics: Object.keys(disparity.a), permutations: 0 };
    const records = measured(spaceFrom(points), options);
    expect(records.length).toBe(5 * Object.keys(disparity).length);
    for (const { group, metric, value } of records) expect(value).toBeCloseTo(disparity[group][metric], 5);
    for (const metric of ["sum-of-variances", "mean-distance"]) {
      const [{ f, r2 }] = measured(
        spaceFrom(points),
        { ...options, metrics: [metric] },
        undefined,
        "permanova",
      );
      expect(f).toBeCloseTo(permanova.f, 5);
      expect(r2).toBeCloseTo(permanova.r2, 5);
    }
  },
);

/** Each metric on the drawn points written out, copies and all. */
function plainMetrics(coordinates, distance, weight, drawn) {
  const points = drawn.map((point) => coordinates[point]);
  const axes = points[0].map((_, axis) => points.map((point) => point[axis]));
  const centroid = axes.map(mean);
  const pairs = drawn.flatMap((a, place) => drawn.slice(0, place).map((b) => [a, b]));
  const known = pairs.filter(([a, b]) => !Number.isNaN(distance(a, b)));
  return {
    "sum-of-variances": sum(
      axes.map((values) => sum(values.map((value) => (value - mean(values)) ** 2)) / (drawn.length - 1)),
    ),
    "sum-of-ranges": sum(axes.map((values) => Math.max(...values) - Math.min(...values))),
    "centroid-distance": mean(points.map((point) => apart(point, centroid))),
    "pairwise-distance": mean(pairs.map(([a, b]) => apart(coordinates[a], coordinates[b]))),
    displacement:
      new Set(drawn).size === 1
        ? Number.NaN
        : mean(points.map((point) => Math.hypot(...point) / apart(point, centroid))),
    "mean-distance": mean(known.map(([a, b]) => distance(a, b))),
    "weighted-mean-distance":
      sum(known.map(([a, b]) => weight(a, b) * distance(a, b))) / sum(known.map(([a, b]) => weight(a, b))),
  };
}

test("a sample kept as counts measures as its points written out", () => {
  const rows = [...Array(9).keys()];
  const distance = (a, b) => (a === b ? 0 : (a + b) % 5 === 0 ? Number.NaN : Math.sqrt(a * b + 1));
  const weight = (a, b) => 1 + ((a * b) % 4);
  for (let seed = 0; seed < 100; seed++) {
    const random = randomFor(seed);
    const coordinates = rows.map(() => [random(), random() - 3, random()]);
    const space = {
      names: rows,
      coordinates: coordinates.map((point) => Float64Array.from(point)),
      distances: { names: rows, values: rows.flatMap((a) => rows.map((b) => distance(a, b))) },
      comparable: rows.map((a) => rows.map((b) => weight(a, b))),
    };
    const subset = [1, 2, 4, 6, 8];
    const places = Array.from({ length: 2 + randomBelow(random, 6) }, () => randomBelow(random, 5));
    const counts = subset.map((_, place) => places.filter((each) => each === place).length);
    const sample = { drawn: Int32Array.from(new Set(places)).sort(), counts, size: places.length };
    const plain = plainMetrics(
      coordinates,
      distance,
      weight,
      places.map((place) => subset[place]),
    );
    for (const metric of DISPARITY_METRICS) {
      const value = prepareMetric(metric, space, subset)(sample);
      if (Number.isNaN(plain[metric])) expect(value).toBeNaN();
      else expect(value).toBeCloseTo(plain[metric], 9);
    }
  }
});

describe("resampling", () => {
  const line = spaceFrom(
    Object.fromEntries(Array.from({ length: 100 }, (_, place) => [`t${place}`, [place % 2]])),
  );

  test("the interval is that of the binomial", () => {
    // With k ones among 100, the variance is k (100 − k) / 9900. |k − 50| has median 3, and 97.5% quantile 11.
    const [{ value, median, lower, upper }] = measured(line, { bootstraps: 5000 });
    for (const [found, k] of [
      [value, 50],
      [upper, 50],
      [median, 47],
      [lower, 39],
    ])
      expect(found).toBeCloseTo((k * (100 - k)) / 9900, 10);
  });

  test("rarefaction draws the common size, and small subsets get warnings", () => {
    const groups = membersFrom(
      Object.fromEntries(Array.from({ length: 100 }, (_, place) => [`t${place}`, "xyyzzz"[place] ?? "w"])),
    );
    const reporter = listening();
    const [x, y, z, w] = measured(line, { groups, bootstraps: 500, rarefy: "smallest" }, reporter);
    expect(x).toMatchObject({ value: null, size: 1, median: null });
    expect(y).toMatchObject({ value: 0.5, median: null, rarefied: 3 });
    expect([z.size, w.size, w.lower]).toEqual([3, 94, 0]);
    expect(w.upper).toBeCloseTo(1 / 3, 10);
    expect(reporter.text()).toMatch(/too small to measure.*: x\n.*too small to rarefy.*: y/);
  });

  test("PERMANOVA's p is the share of all divisions that are as sharp", () => {
    const space = spaceFrom({ a: [0], b: [1], c: [2], d: [10], e: [11], f: [12] });
    const groups = membersFrom({ a: "x", b: "x", c: "x", d: "y", e: "y", f: "y" });
    expect(measured(space, { groups, permutations: 20_000 }, undefined, "permanova")[0].p).toBeCloseTo(
      2 / 20,
      2,
    );
  });
});

test("groups that differ only in case get a warning, and so do taxa in none", () => {
  const reporter = listening();
  measured(
    spaceFrom({ a: [0], b: [1], c: [2] }),
    { groups: membersFrom({ a: "Aves", b: "aves" }) },
    reporter,
  );
  expect(reporter.text()).toMatch(/"Aves" and "aves" count as two groups.*in no group: "c"/s);
});

describe("through time", () => {
  // Node 4 is at 20 and node 5 at 12; A is at 15, B at 8 and C at 0. Each point has an axis of its own, so a sum names a set.
  const tree = { type: "tree", role: "dated", newick: "(A:5,(B:4,C:12):8);", rootAge: 20, ancestors: true };
  const names = ["A", "B", "C", "4", "5"];
  const points = Object.fromEntries(
    names.map((name, own) => [name, names.map((_, axis) => (axis === own ? 2 ** own : 0))]),
  );
  const dataset = spaceFrom(points, [tree, { type: "range", name: "A", fad: 15, lad: 10 }]);
  const sets = (options) =>
    measured(dataset, { metrics: ["sum-of-ranges"], ...options }).map(({ value }) =>
      names.filter((_, bit) => value & (1 << bit)).join(""),
    );

  test.each([
    ["ancestor", ["", "A4", "A5", "A5", "B5"]],
    ["descendant", ["A5", "A5", "A5", "ABC", "BC"]],
    ["nearer", ["A4", "A5", "A5", "A5", "B5"]],
  ])("slices take the %s", (sliceRule, expected) => {
    expect(sets({ slices: [17, 14, 12, 11, 8], sliceRule })).toEqual(expected);
  });

  test("a range is in the bins that it overlaps, and an age on an edge in the younger", () => {
    expect(sets({ bins: [20, 12, 10, 0] })).toEqual(["A4", "A5", "BC"]);
    expect(sets({ bins: [20, 0], taxaOnly: true })).toEqual(["ABC"]);
    expect(
      sets({
        bins: [20, 10, 0],
        groups: membersFrom({ A: "x", B: "y", C: "y" }),
        ranges: rangesFrom({ B: [11, 1] }),
      }),
    ).toEqual(["", "", "B5", "BC"]);
  });

  test("a count divides the time from the root to the youngest point", () => {
    expect(measureDisparity(dataset, { slices: 4 }).settled.slices).toEqual([15, 10, 5, 0]);
    expect(measureDisparity(dataset, { slices: 3, from: 18, to: 2 }).settled.slices).toEqual([18, 10, 2]);
    expect(measured(dataset, { bins: 2 })[0]).toMatchObject({ group: "20-10", age: 15, from: 20, to: 10 });
  });

  test("what is lacking is named", () => {
    const taxa = spaceFrom({ A: [0], B: [1] });
    expect(() => measured(taxa, { bins: 2 })).toThrow(/mx-date/);
    expect(() => measured(taxa, { bins: 2, ranges: rangesFrom({ A: 3 }) })).toThrow(/no age: "B"/);
    expect(() => measured(spaceFrom({ A: [0], B: [1] }, [tree]), { slices: 2 })).toThrow(/mx-dist --nodes/);
    expect(() => measured(taxa, { metrics: ["weighted-mean-distance"] })).toThrow(/--comparable/);
    const other = { type: "tree", role: "best", newick: "(B,(A,C));", ancestors: true };
    expect(() => measured(spaceFrom(points, [other, { ...tree, ancestors: false }]), { slices: 2 })).toThrow(
      /mx-date before mx-anc/,
    );
  });
});

describe("pooling", () => {
  const record = (value, fields = {}) => ({
    type: "disparity",
    group: "10",
    metric: "m",
    value,
    size: 5,
    age: 10,
    ...fields,
  });
  const around = (value) => [record(value, { lower: value - 1, median: value, upper: value + 1 })];

  test("replicates that agree keep their interval", () => {
    expect(poolDisparity([around(3), around(3)])).toEqual([{ ...around(3)[0], replicates: 2 }]);
  });

  test("the interval holds the doubt within replicates and between them", () => {
    // 2.5% of the whole is 5% of one replicate: 1.645 / 1.96 of its reach, were it normal.
    const [{ value, lower, upper }] = poolDisparity([around(10), around(20)]);
    expect([value, lower, upper].map((end) => Number(end.toFixed(1)))).toEqual([15, 9.2, 20.8]);
    expect(poolDisparity([[record(0)], [record(null)], [record(40)]])).toMatchObject([
      { value: 20, lower: 1, upper: 39, replicates: 2 },
    ]);
  });

  test("slices of different ages stay apart, with a warning", () => {
    const reporter = listening();
    expect(poolDisparity([[record(1)], [record(2, { age: 11 })]], reporter).length).toBe(2);
    expect(reporter.text()).toMatch(/different time bins or slices/);
  });
});
