// Dating, against strap and paleotree and against the plain definitions.
import { describe, expect, test } from "vitest";
import { dateDataset, datedReplicates } from "../../src/dating/index.js";
import { datedAges } from "../../src/dating/node-ages.js";
import { resolvedAtRandom } from "../../src/dating/resolve.js";
import { parseNewick } from "../../src/model/newick.js";
import { randomBelow, randomFor } from "../../src/model/random.js";
import { foldTree, parentsOf, preorder, tipsOf } from "../../src/model/tree.js";
import { recordsOf, treesOf } from "../../src/stream/dataset.js";
import { agesIn, listening, REFERENCE, rangesFrom, withTrees } from "./support.js";

const date = (newick, ages, options = {}, reporter?) =>
  dateDataset(withTrees(newick), { ranges: rangesFrom(ages), permutations: 0, ...options }, reporter).dataset;
const fitOf = (dataset, field = "value") =>
  Object.fromEntries(recordsOf(dataset, "stratigraphy").map((record) => [record.measure, record[field]]));

describe.each(REFERENCE.map((each, place) => [place + 1, each]))(
  "reference tree %i",
  (_, { tree, ages, nodeAges, congruence, dated }) => {
    test.each([
      ["basic", {}],
      ["equal", { rootLength: 2 }],
      ["mbl", { minLength: 1 }],
    ])("%s", (method, options) => {
      const found = agesIn(date(tree, ages, { method, ...options }));
      for (const [node, age] of Object.entries(nodeAges[method])) expect(found[node]).toBeCloseTo(age, 5);
      for (const [tip, [fad]] of Object.entries(ages)) expect(found[tip]).toBeCloseTo(fad, 7);
    });

    test("fit to the record", () => {
      const { MIG: mig, GER: ger, "MSM*": msm, RCI: rci, SCI: sci } = fitOf(date(tree, ages));
      for (const [measure, value] of Object.entries({ mig, ger, msm, rci, sci }))
        expect(value).toBeCloseTo(congruence[measure], 5);
    });

    test("dated elsewhere, it is placed by its tips' first appearances", () => {
      const found = agesIn(date(dated, ages));
      for (const [node, age] of Object.entries(nodeAges.equal)) expect(found[node]).toBeCloseTo(age, 5);
    });
  },
);

/** The definition of `equal`, which looks afresh for the deepest branch of length 0 each time. */
function plainEqual(root, tipAge) {
  const [nodes, parents] = [preorder(root), parentsOf(root)];
  const ages = new Map(
    nodes.map((node) => [node, Math.max(...tipsOf(node).map(tipAge)) + Number(node === root)]),
  );
  const depth = (node) => (node === root ? 0 : 1 + depth(parents.get(node)));
  const isEmpty = (node) => ages.get(node) === ages.get(parents.get(node));
  while (nodes.some(isEmpty)) {
    const path = [nodes.filter(isEmpty).reduce((best, node) => (depth(node) > depth(best) ? node : best))];
    while (isEmpty(path.at(-1))) path.push(parents.get(path.at(-1)));
    const [young, old] = [ages.get(path[0]), ages.get(parents.get(path.at(-1)))];
    for (const [step, node] of path.entries()) ages.set(node, young + (step * (old - young)) / path.length);
  }
  return ages;
}

test("equal follows its definition with polytomies and tied ages", () => {
  for (let seed = 0; seed < 200; seed++) {
    const random = randomFor(seed);
    const clades = Array.from({ length: 3 + randomBelow(random, 14) }, () => ({
      age: randomBelow(random, 4),
      children: [],
    }));
    while (clades.length > 1)
      clades.push({
        children: clades.splice(randomBelow(random, clades.length - 1), 2 + randomBelow(random, 2)),
      });
    const found = datedAges(clades[0], (tip) => tip.age, {});
    for (const [node, age] of plainEqual(clades[0], (tip) => tip.age))
      expect(found.get(node)).toBeCloseTo(age, 10);
  }
});

test("a ladder of 10,000 tips keeps its tips' ages", () => {
  const names = Array.from({ length: 10_000 }, (_, tip) => `t${tip}`);
  const newick = `${"(".repeat(9_999)}t0,${names.slice(1).join("),")});`;
  const [tree] = treesOf(
    date(newick, Object.fromEntries(names.map((name, tip) => [name, tip === 0 ? 100 : 0]))),
    "dated",
  );
  const lengths = preorder(parseNewick(tree.newick))
    .slice(1)
    .map(({ length }) => length);
  expect(lengths.every((length) => length > 0)).toBe(true);
  expect(lengths.slice(0, 9_999).reduce((sum, length) => sum + length)).toBeCloseTo(tree.rootAge - 100, 8);
});

describe("fit to the record", () => {
  test("p-values are the share of all orders of the ages that fit as well", () => {
    // Of the 24 orders, 2 have the least MIG. Both clades are consistent only in those same 2.
    const p = fitOf(
      date("(A,(B,(C,D)));", { A: [40, 35], B: 30, C: 20, D: 10 }, { permutations: 20_000 }),
      "p",
    );
    for (const value of Object.values(p)) expect(value).toBeCloseTo(2 / 24, 2);
  });

  test("what the ages leave undefined is null", () => {
    expect(fitOf(date("(A,B);", { A: 5, B: 5 }))).toEqual({
      MIG: 0,
      GER: null,
      "MSM*": null,
      RCI: null,
      SCI: null,
    });
  });
});

describe("a tree with lengths", () => {
  const timed = "(A:10,(B:5,C:15):5);";

  test("keeps them, and gains the ranges that the table has", () => {
    const dataset = date(timed, { A: [12, 8] });
    expect(agesIn(dataset)).toEqual({ "A B C": 20, A: 10, "B C": 15, B: 10, C: 0 });
    expect(recordsOf(dataset, "range")).toEqual([{ type: "range", name: "A", fad: 12, lad: 8 }]);
    expect(fitOf(dataset).RCI).toBeNull();
  });

  test("of fossils alone is placed by the table, with a warning if that is an estimate", () => {
    const reporter = listening();
    expect(agesIn(date(timed, { A: [111, 109], B: [113, 107], C: [105, 95] }, {}, reporter))["A B C"]).toBe(
      120,
    );
    expect(reporter.text()).toMatch(/warning: .* estimated/);
    expect(agesIn(date(timed, {}, { rootAge: 50 })).C).toBe(30);
    expect(() => date(timed, {}, { rootAge: 19 })).toThrow(/in the future/);
  });

  test("is dated afresh if a method is named, or if its lengths are not times", () => {
    const ages = { A: [90, 0], B: [60, 0], C: [30, 0] };
    expect(agesIn(date(timed, ages, { method: "basic" }))["B C"]).toBe(60);
    const reporter = listening();
    expect(agesIn(date("(A:0.1,(B:0.05,C:0.15):0.05);", ages, {}, reporter))["A B C"]).toBe(91);
    expect(reporter.text()).toMatch(/warning: .*not taken as times/);
    expect(() => date("(A:0.1,(B:0.05,C:0.15):0.05);", { A: 90 })).toThrow(/not taken as times/);
  });

  test("warns of names that it lacks, and of tips outside their ranges", () => {
    const reporter = listening();
    date(
      "(Amia:10,(Beryx:5,(Cottus:10,Dalia:10):5):5);",
      { Amia: [12, 8], Dalia: 0, Beryx: 14, Cotus: 0 },
      {},
      reporter,
    );
    expect(reporter.text()).toMatch(
      /outside the range in the table: Beryx.*"Cotus" \(did you mean "Cottus"/s,
    );
  });
});

test("a taxon without an age is named, and so is the choice of a tree", () => {
  expect(() => date("(Amia,(Salmo,Perca));", { Amia: 3, Salmo: 2, Perka: 1 })).toThrow(
    /"Perca" \(did you mean "Perka"/,
  );
  const reporter = listening();
  dateDataset(withTrees("(A,B,C);", "(B,(A,C));"), { ranges: rangesFrom({ A: 3, B: 2, C: 1 }) }, reporter);
  expect(reporter.text()).toMatch(/first of 2 input trees.*polytomy at its root/s);
});

describe("replicates", () => {
  test("resolve a polytomy in every way equally often", () => {
    const random = randomFor(1);
    const counts = new Map();
    for (let draw = 0; draw < 6000; draw++) {
      const shape = foldTree(
        resolvedAtRandom(parseNewick("(A,B,C,D);"), random),
        ({ name }, below) => name ?? `(${below.sort()})`,
      );
      counts.set(shape, (counts.get(shape) ?? 0) + 1);
    }
    expect(counts.size).toBe(15);
    for (const count of counts.values()) expect(Math.abs(count - 400)).toBeLessThan(80);
  });

  test("use every tree alike, and draw ages within the ranges", () => {
    const options = { ranges: rangesFrom({ A: [30, 20], B: [25, 5], C: 0, D: 2 }), permutations: 0, seed: 1 };
    const made = [...datedReplicates(withTrees("(A,(B,C,D));", "(B,(A,C,D));"), 200, options)];
    expect(made.filter(({ tree }) => tree === 1).length).toBe(100);
    const drawn = made.map(({ dataset }, place) => {
      const ages = agesIn(dataset);
      expect([dataset.header.replicate, treesOf(dataset).length, Object.keys(ages).length, ages.C]).toEqual([
        place + 1,
        1,
        7,
        0,
      ]);
      expect(recordsOf(dataset, "range").find(({ name }) => name === "B").fad).toBeCloseTo(ages.B, 7);
      return ages.B;
    });
    expect([Math.floor(Math.min(...drawn)), Math.ceil(Math.max(...drawn))]).toEqual([5, 25]);
  });

  test("of a dated tree keep its nodes, and no tip passes its parent", () => {
    for (const { dataset } of datedReplicates(withTrees("(A:10,(B:5,C:15):5);"), 20, {
      ranges: rangesFrom({ B: [19, 9] }),
    })) {
      const { B, ...rest } = agesIn(dataset);
      expect(rest).toEqual({ "A B C": 20, A: 10, "B C": 15, C: 0 });
      expect(B >= 9 && B <= 15).toBe(true);
    }
  });
});
