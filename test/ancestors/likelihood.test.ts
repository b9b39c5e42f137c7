import { expect, test } from "vitest";
import { estimateAncestors } from "../../src/ancestors/likelihood/estimate.js";
import { transitionOf } from "../../src/ancestors/likelihood/transitions.js";
import { parseNewick } from "../../src/model/newick.js";
import { randomBelow, randomFor } from "../../src/model/random.js";
import { silentReporter } from "../../src/model/reporter.js";
import { preorder, tipNames } from "../../src/model/tree.js";
import { pick, untidyTree } from "../parsimony/score/random-cases.js";
import { matrixFromRows, reference } from "../support/samples.js";
import { plainMarginals, plainTransitions } from "./plain-likelihood.js";

function column(cells, settings = {}) {
  const matrix = matrixFromRows(
    Object.fromEntries(Object.entries(cells).map(([name, cell]) => [name, String(cell)])),
    settings,
  );
  if (settings.kind === "continuous") for (const taxon of matrix.taxa) taxon.cells = [cells[taxon.name]];
  return matrix;
}

function estimate(cells, tree, settings = {}, options = {}) {
  const warnings = [];
  const reporter = { ...silentReporter, warn: (message) => warnings.push(message) };
  const root = typeof tree === "string" ? parseNewick(tree) : tree;
  const { nodes, fits } = estimateAncestors(column(cells, settings), root, { ...options, reporter });
  const inner = [...nodes].map(([node, own]) => ({
    node,
    cell: own.cells[0],
    probabilities: own.probabilities[0],
  }));
  return { inner, fit: fits[0], warnings };
}

const cladeOf = (node) => tipNames(node).sort().join(" ");

test("rates, likelihoods, marginals and Brownian estimates are those of phytools", () => {
  for (const { dated, characters, continuous } of reference("morphospace.json")) {
    for (const { ordered, cells, rate, logLikelihood, probabilities } of characters) {
      const { inner, fit } = estimate(cells, dated, { ordered });
      expect(fit.rate).toBeCloseTo(rate, 5);
      expect(fit.logLikelihood).toBeCloseTo(logLikelihood, 4);
      expect(inner).toHaveLength(Object.keys(probabilities).length);
      for (const own of inner) {
        const expected = probabilities[cladeOf(own.node)];
        expect(own.probabilities).toHaveLength(expected.length);
        expected.forEach((value, state) => {
          expect(Math.abs(own.probabilities[state] - value)).toBeLessThan(1e-4);
        });
      }
    }
    for (const { node, cell } of estimate(continuous.cells, dated, { kind: "continuous" }).inner) {
      expect(cell).toBeCloseTo(continuous.ancestors[cladeOf(node)], 4);
    }
  }
});

test("marginals are those of summing over all assignments, and no rate is likelier", () => {
  let fitted = 0;
  for (let seed = 0; seed < 80; seed++) {
    const random = randomFor(seed, "marginals");
    const names = [..."abcdef"].slice(0, 3 + randomBelow(random, 4));
    const kinds = pick(random, ["0 0 1", "0 0 0 1 1 2 ? -", "0 0 3 3 1 0/3 1&2 ?"]).split(" ");
    const cells = Object.fromEntries(names.map((name) => [name, pick(random, kinds)]));
    const ordered = random() < 0.5;
    const tree = untidyTree(random, column(cells));
    if (tree.children.length === 0) continue;
    for (const node of preorder(tree)) node.length = 0.01 + 10 * random() * random() * random();
    const { inner, fit } = estimate(cells, tree, { ordered }, { allNodes: true });
    if (fit === null) continue;
    const at = (rate) => plainMarginals(tree, cells, fit.symbols, ordered, rate);
    const plain = at(fit.rate);
    expect(fit.logLikelihood, `seed ${seed}`).toBeCloseTo(plain.logLikelihood, 6);
    for (const { node, probabilities } of inner) {
      plain.marginals.get(node).forEach((value, state) => {
        expect(probabilities[state], `seed ${seed}`).toBeCloseTo(value, 7);
      });
    }
    for (const rate of [0.003, 0.03, 0.3, 3, 30, fit.rate * 0.99, fit.rate * 1.01]) {
      if (fit.atBound && rate > fit.rate) continue;
      expect(at(rate).logLikelihood, `seed ${seed}`).toBeLessThan(plain.logLikelihood + 1e-6);
    }
    if (fit.rate > 0 && !fit.atBound) fitted++;
  }
  expect(fitted).toBeGreaterThan(15);
});

test("the chance of a long jump on a short branch keeps its digits", () => {
  for (const stateCount of [3, 9]) {
    for (const distance of [1e-9, 1e-3, 0.7, 12, 400]) {
      const [start, end] = [new Float64Array(stateCount).fill(1, 0, 1), new Float64Array(stateCount)];
      transitionOf({ stateCount, ordered: true })(distance, start, 0, end, 0);
      plainTransitions(stateCount, true, distance)[0].forEach((chance, state) => {
        expect(end[state] / chance).toBeCloseTo(1, 8);
      });
    }
  }
});

test("a node gets an estimate only where it joins scored taxa, unless all are asked for", () => {
  const tree = "(((a:1,b:1):1,(c:1,d:1):1):1,(e:1,f:1):1);";
  const cellsOf = (...given) => estimate(...given).inner.map(({ cell }) => cell);
  const cells = { a: "1", b: "1", c: "1", d: "?", e: "-", f: "?" };
  expect(cellsOf(cells, tree)).toEqual(["?", "1", "1", "?", "?"]);
  expect(estimate(cells, tree).inner.map(({ probabilities }) => probabilities)).toEqual([
    null,
    [1],
    [1],
    null,
    null,
  ]);
  expect(cellsOf(cells, tree, {}, { allNodes: true })).toEqual(["1", "1", "1", "1", "1"]);
  const measured = { a: 1, b: 1, c: 6, d: "?", e: "-", f: "?" };
  const [joined, pair] = [(1 / 1.5 + 6 / 2) / (1 / 1.5 + 1 / 2), 12 / 7].map((value) =>
    expect.closeTo(value, 9),
  );
  expect(cellsOf(measured, tree, { kind: "continuous" })).toEqual(["?", joined, pair, "?", "?"]);
  expect(cellsOf(measured, tree, { kind: "continuous" }, { allNodes: true })[0]).toEqual(joined);
  expect(cellsOf({ ...cells, a: "?", b: "?", c: "?" }, tree, {}, { allNodes: true })).toEqual([..."?????"]);
});

test("5,000 tips do not underflow, on a ladder or in one polytomy", () => {
  const tips = Array.from({ length: 5000 }, (_, at) => ({ name: `t${at}`, length: 1, children: [] }));
  const inRuns = Object.fromEntries(tips.map(({ name }, at) => [name, String(Math.floor(at / 10) % 3)]));
  const ladder = tips.reduce((below, tip) => ({ length: 1, children: [below, tip] }));
  const { inner, fit } = estimate(inRuns, ladder, { ordered: true });
  expect(fit.logLikelihood).toBeLessThan(-1000);
  expect(fit.logLikelihood).toBeGreaterThan(-5000 * Math.log(3));
  const midRun = inner.filter(({ node }) => node.children[1].name.endsWith("5"));
  expect(midRun.map(({ cell }) => cell)).toEqual(midRun.map(({ node }) => inRuns[node.children[1].name]));

  // The minority comes first, so its state is far ahead halfway through the product.
  const sorted = Object.fromEntries(tips.map(({ name }, at) => [name, at < 500 ? "1" : "0"]));
  for (const children of [tips, tips.toReversed()]) {
    const star = estimate(sorted, { children });
    expect(star.inner[0].probabilities).toEqual([1, 0]);
    expect(star.fit.rate).toBeCloseTo(-Math.log(0.8) / 2, 5);
  }
});

test("a branch of length 0 has no change on it, unless its taxa force one", () => {
  const tree = "((a:0,b:1):1,(c:0,d:0):1,e:1);";
  const agreeing = estimate({ a: "1", b: "0", c: "0", d: "0", e: "0" }, tree);
  expect(agreeing.inner[1].probabilities[1]).toBeCloseTo(1, 6);
  expect(agreeing.warnings[0]).toMatch(/length 0 on 3 branches of 7/);
  const differing = estimate({ a: "0", b: "0", c: "0", d: "1", e: "0" }, tree);
  expect(differing.fit.logLikelihood).toBeGreaterThan(-100);
  expect(differing.inner[2].probabilities.reduce((a, b) => a + b)).toBeCloseTo(1, 9);
  const measured = estimate({ a: 3, b: 9, c: 1, d: 2, e: 0 }, tree, { kind: "continuous" });
  expect(measured.inner.slice(1).map(({ cell }) => cell)).toEqual([
    expect.closeTo(3, 6),
    expect.closeTo(1.5, 6),
  ]);
});

test("a rate that runs to its bound is named, and claims nothing", () => {
  const { inner, fit, warnings } = estimate({ a: "0", b: "1", c: "0", d: "1" }, "((a:1,b:1):1,(c:1,d:1):1);");
  expect(fit.atBound).toBe(true);
  expect(inner.map(({ cell }) => cell)).toEqual(["0/1", "0/1", "0/1"]);
  expect(warnings).toEqual([expect.stringMatching(/upper bound for 1 character \(1\)/)]);
  const constant = estimate({ a: "0", b: "0/1", c: "0", d: "0" }, "((a:1,b:1):1,(c:1,d:1):1);");
  expect([constant.fit.rate, constant.inner[0].probabilities, constant.warnings]).toEqual([0, [1, 0], []]);
});

test.each([
  ["((a,b),c);", /has none; date it/],
  ["((a:1,b):1,c:1);", /none on 1 branch of 4/],
  ["((a:1,b:-1):1,c:1);", /a negative one on 1 branch/],
  ["((a:0,b:0):0,c:0);", /only lengths of 0/],
])("refuses %s", (tree, message) => {
  expect(() => estimate({ a: "0", b: "1", c: "1" }, tree)).toThrow(message);
});
