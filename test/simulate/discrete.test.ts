import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parseNewick } from "../../src/model/newick.js";
import { gammaRates, lognormalRates } from "../../src/simulate/index.js";
import { matrixOf, recordsOf } from "../../src/stream/dataset.js";
import { reference } from "../support/samples.js";
import { cellsOf, expectMean, expectShare, expectWithinError, mean, simulate, sum } from "./helpers.js";
import { patternProbability, replayHistory, transitionMatrix } from "./plain.js";

const FOUR_TIPS = "((A:0.3,B:0.1):0.2,(C:0.9,D:0.05):0.45);";
const USER_Q = [
  [-0.7, 0.5, 0.2],
  [0, -2, 2],
  [0.1, 0, -0.1],
];
const fileOf = (q) => ({ q: "q", files: { q: q.map(String) } });

function columns(dataset) {
  const taxa = recordsOf(dataset, "taxon");
  return taxa[0].cells.map((_, at) => taxa.map(({ cells }) => cells[at]));
}

function expectTransitions(starts, ends, q, time) {
  const chances = transitionMatrix(q, time);
  for (const from of q.keys()) {
    const reached = ends.filter((_, at) => starts[at] === String(from));
    for (const to of q.keys()) {
      expectShare(reached.filter((state) => state === String(to)).length, reached.length, chances[from][to]);
    }
  }
}

describe("transition frequencies match exp(Qt)", () => {
  const mk = (k, rate) =>
    Array.from({ length: k }, (_, a) =>
      Array.from({ length: k }, (_, b) => (a === b ? (1 - k) * rate : rate)),
    );
  const stepwise = [
    [-1, 1, 0, 0],
    [1, -2, 1, 0],
    [0, 1, -2, 1],
    [0, 0, 1, -1],
  ];
  test.each([
    ["binary Mk", {}, mk(2, 1)],
    ["Mk with four states", { states: "4" }, mk(4, 1 / 3)],
    ["MorphSim's scale", { states: "3", qScale: "morphsim" }, mk(3, 1 / 3)],
    ["an ordered Q", { states: "4", q: "ordered" }, stepwise.map((row) => row.map((rate) => (rate * 2) / 3))],
    ["a user's Q", fileOf(USER_Q), USER_Q],
  ])("%s", async (_, settings, q) => {
    const dataset = await simulate({ newick: FOUR_TIPS, characters: 30_000, ...settings });
    expect(recordsOf(dataset, "model")[0].q.flat()).toEqual(q.flat().map((rate) => expect.closeTo(rate, 12)));
    expectTransitions(cellsOf(dataset, 5), cellsOf(dataset, 6), q, 0.2);
    expectTransitions(cellsOf(dataset, 7), cellsOf(dataset, "C"), q, 0.9);
    expectTransitions(cellsOf(dataset, 5), cellsOf(dataset, "D"), q, 0.5);
  });

  test("at each category's rate", async () => {
    const dataset = await simulate({
      newick: FOUR_TIPS,
      characters: 30_000,
      rates: "user",
      rateValues: "0,0.5,3",
    });
    const characters = recordsOf(dataset, "character");
    for (const [at, rate] of [0, 0.5, 3].entries()) {
      const only = (values) => values.filter((_, position) => characters[position].category === at + 1);
      expect(new Set(only(characters).map((character) => character.rate))).toEqual(new Set([rate]));
      expectShare(only(characters).length, 30_000, 1 / 3);
      expectTransitions(only(cellsOf(dataset, 6)), only(cellsOf(dataset, "A")), mk(2, 1), 0.3 * rate);
    }
  });

  test("on either side of a fossil", async () => {
    const files = { f: ["branch,age", "C,0.6"] };
    const dataset = await simulate({ newick: FOUR_TIPS, characters: 30_000, fossils: "f", files });
    expectTransitions(cellsOf(dataset, 7), cellsOf(dataset, "fossil_1"), mk(2, 1), 0.3);
    expectTransitions(cellsOf(dataset, "fossil_1"), cellsOf(dataset, "C"), mk(2, 1), 0.6);
  });
});

test("carrying a wait across branches gives the pattern probabilities of pruning, for any Q", async () => {
  const tenths = (least, count) =>
    fc.array(
      fc.integer({ min: least, max: 15 }).map((n) => n / 10),
      { minLength: count, maxLength: count },
    );
  const property = fc.asyncProperty(tenths(0, 4), tenths(2, 6), async ([a, b, c, d], [p, r, s, t, u, v]) => {
    const newick = `((A:${a},B:${b}):${c},C:${d});`;
    const q = [
      [-p - r, p, r],
      [s, -s - t, t],
      [u, v, -u - v],
    ];
    const found = columns(await simulate({ newick, characters: 10_000, ...fileOf(q) })).map((column) =>
      column.join(""),
    );
    for (let code = 0; code < 27; code++) {
      const pattern = code.toString(3).padStart(3, "0");
      const [A, B, C] = [...pattern].map(Number);
      expectShare(
        found.filter((one) => one === pattern).length,
        10_000,
        patternProbability(parseNewick(newick), q, { A, B, C }),
      );
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 6 });
});

test.each([
  [{}, 2],
  [{ states: "5" }, 2],
  [{ states: "5", q: "ordered" }, 2],
  [{ rates: "gamma", gammaShape: 0.5 }, 2],
  [{ states: "4", qScale: "morphsim" }, 1.5],
  [{ timeTree: true }, 0.2],
])("the number of changes matches the tree's length with %j", async (settings, expected) => {
  const changes = recordsOf(
    await simulate({ newick: FOUR_TIPS, characters: 20_000, history: true, ...settings }),
    "change",
  );
  const counts = new Array(20_000).fill(0);
  for (const { character } of changes) counts[character - 1]++;
  expectMean(counts, expected);
  expectMean(
    changes.map(({ position }) => position),
    0.5,
  );
  expectShare(changes.filter(({ branch }) => branch === 3).length, changes.length, 0.45);
});

test("root states are uniform, unless given", async () => {
  const roots = cellsOf(await simulate({ newick: FOUR_TIPS, states: "5", characters: 20_000 }), 5);
  for (const state of "01234") expectShare(roots.filter((root) => root === state).length, 20_000, 0.2);
  expect(cellsOf(await simulate({ newick: FOUR_TIPS, characters: 3, rootState: "1" }), 5)).toEqual([
    "1",
    "1",
    "1",
  ]);
  expect(cellsOf(await simulate({ newick: FOUR_TIPS, states: "62", rootState: "10,z,0" }), 5)).toEqual([
    "A",
    "z",
    "0",
  ]);
});

test("category rates match the reference values", async () => {
  const { gamma, lognormal } = reference("other.json");
  const close = (rates) => rates.map((rate) => expect.closeTo(rate, 9));
  for (const { alpha, categories, rates } of gamma)
    expect(await gammaRates(alpha, categories)).toEqual(close(rates));
  for (const { sdlog, categories, rates } of lognormal)
    expect(await lognormalRates(sdlog, categories)).toEqual(close(rates));
});

test("category rates rise and have mean 1 at the extremes too", async () => {
  for (const categories of [1, 2, 7, 300]) {
    const gammas = [0.001, 0.02, 1, 500].map((shape) => gammaRates(shape, categories));
    for (const rates of await Promise.all([
      ...gammas,
      lognormalRates(0, categories),
      lognormalRates(900, categories),
    ])) {
      expect(mean(rates)).toBeCloseTo(1, 9);
      expect(rates.every((rate, at) => rate >= 0 && rate + 1e-15 >= (rates[at - 1] ?? 0))).toBe(true);
    }
  }
});

test("partitions have their own states, models and charsets", async () => {
  const dataset = await simulate({ tips: 200, states: "2,3,4", partitions: "10,5,5", q: "ordered" });
  const symbols = (from, to) => [...new Set(columns(dataset).slice(from, to).flat())].sort().join("");
  expect([symbols(0, 10), symbols(10, 15), symbols(15, 20)]).toEqual(["01", "012", "0123"]);
  expect(recordsOf(dataset, "model").map(({ partition, states }) => [partition, states])).toEqual([
    [1, 2],
    [2, 3],
    [3, 4],
  ]);
  const { charsets, characters } = matrixOf(dataset);
  expect(charsets[1]).toEqual({ name: "partition2", characters: [11, 12, 13, 14, 15] });
  expect(characters[15]).toMatchObject({ partition: 3, ordered: true });
});

test("replaying the history from the root gives every node, tip and fossil", async () => {
  const settings = fc.record({
    seed: fc.nat(),
    tips: fc.integer({ min: 4, max: 12 }),
    states: fc.constantFrom("2", "3", "7"),
    q: fc.constantFrom(undefined, "ordered"),
    rates: fc.constantFrom("equal", "gamma"),
    clockSdlog: fc.constantFrom(undefined, 1),
    fossilTaxa: fc.boolean(),
    informative: fc.boolean(),
  });
  const property = fc.asyncProperty(settings, async (chosen) => {
    const dataset = await simulate({
      ...chosen,
      characters: 8,
      branchRates: "0.8",
      fossilRate: 1.5,
      history: true,
    });
    const rows = dataset.records.filter((record) => record.cells);
    expect(new Map(rows.map((row) => [`${row.type} ${row.name ?? row.number}`, row.cells]))).toEqual(
      replayHistory(dataset),
    );
  });
  await fc.assert(property, { seed: 1, numRuns: 60 });
});

test("asking for more or less of the past does not change the matrix", async () => {
  const ids = [];
  for (const extra of [{}, { history: true }, { ancestors: false }, { fossilRate: 2 }]) {
    ids.push((await simulate({ tips: 15, states: "3", ...extra })).header.id);
  }
  expect(new Set(ids).size).toBe(1);
});

describe("conditions", () => {
  const sharedStates = (column, sharers) =>
    [...new Set(column)].filter(
      (state) => state !== "?" && column.filter((cell) => cell === state).length >= sharers,
    ).length;

  test("--variable redraws the category too, so fast categories gain", async () => {
    const dataset = await simulate({
      newick: "(A:0.1,B:0.1);",
      characters: 10_000,
      rates: "user",
      rateValues: "0.2,2",
      variable: true,
    });
    expect(columns(dataset).every(([a, b]) => a !== b)).toBe(true);
    const [slow, fast] = [0.2, 2].map((rate) => 1 - Math.exp(-0.4 * rate));
    expectShare(
      recordsOf(dataset, "character").filter(({ rate }) => rate === 2).length,
      10_000,
      fast / (slow + fast),
    );
  });

  test.each([
    ["variable", 1],
    ["informative", 2],
  ])("--%s holds among the cells that are not missing", async (condition, sharers) => {
    const found = columns(
      await simulate({ tips: 10, states: "3", characters: 300, missingShare: 0.55, [condition]: true }),
    );
    expect(found.every((column) => sharedStates(column, sharers) >= 2)).toBe(true);
    expect(found.flat().filter((cell) => cell === "?")).toHaveLength(1650);
  });

  test.each([
    [{ newick: "(A:0,B:0);", variable: true }, /can never change/],
    [{ newick: FOUR_TIPS, variable: true, rates: "user", rateValues: "0,0" }, /can never change/],
    [
      {
        newick: FOUR_TIPS,
        variable: true,
        rootState: "1",
        ...fileOf([
          [-1, 1],
          [0, 0],
        ]),
      },
      /can never change/,
    ],
    [{ tips: 3, informative: true }, /at least 4 taxa, but the tree has 3/],
    [
      { newick: "(A:0,B:0,C:0,D:1);", informative: true },
      /character 1 was not informative in any of \d+ draws/,
    ],
    [{ tips: 5, informative: true, missingShare: 0.5 }, /leaves fewer than the 4 scored taxa/],
    [{ newick: "(A:1e9,B:1);" }, /about 1.0e\+11 changes/],
  ])("%j is refused", async (settings, message) => {
    await expect(simulate(settings)).rejects.toThrow(message);
  });
});

test("--missing-share hides that share of the cells, evenly, and changes no other", async () => {
  const whole = await simulate({ tips: 10, characters: 2000 });
  const holed = await simulate({ tips: 10, characters: 2000, missingShare: 0.3 });
  const counts = recordsOf(holed, "taxon").map(({ name, cells }) => {
    const truth = cellsOf(whole, name);
    expect(cells.every((cell, at) => cell === "?" || cell === truth[at])).toBe(true);
    return cells.filter((cell) => cell === "?").length;
  });
  expect(sum(counts)).toBe(6000);
  for (const count of counts) expectWithinError(count, 600, Math.sqrt(2000 * 0.3 * 0.7));
  expect(recordsOf(holed, "node")).toEqual(recordsOf(whole, "node"));
});
