import { describe, expect, test } from "vitest";
import { METRICS, matrixDistances } from "../../src/distance/index.js";
import { STANDARD_SYMBOLS } from "../../src/model/cells.js";
import { randomBelow, randomFor } from "../../src/model/random.js";
import { silentReporter } from "../../src/model/reporter.js";
import { NumberListEncoder } from "../../src/stream/number-lists.js";
import { matrixFromRows } from "../support/samples.js";
import { plainDistances } from "./plain-distances.js";
import { expectClose, rowsOf } from "./support.js";

function drawCase(seed, metric) {
  const random = randomFor(seed, metric);
  const pick = (...items) => items[randomBelow(random, items.length)];
  const by = pick("taxon", "taxon", "character");
  const numeric = metric === "gower" && pick(true, false);
  const [rows, width] = [2 + randomBelow(random, 7), pick(3, 12, 33, 110)];
  const alike = pick(true, false);
  const nested = by === "taxon" && pick(true, false, false);
  const characters = Array.from({ length: by === "taxon" ? width : rows }, (_, place) => ({
    number: place + 1,
    kind: (by === "taxon" || numeric) && place > 0 && random() < 0.1 ? "continuous" : "discrete",
    ordered: random() < 0.5,
    weight: alike ? 1 : pick(1, 1, 2, 0.3, 0),
    excluded: !nested && place > 1 && random() < 0.05,
  }));
  const stateCounts = characters.map(() => (alike ? pick(2, 4) : pick(1, 2, 3, 5, 12, 62)));
  const unknown = pick(0, 0.2, 0.7);
  const cellOf = ({ kind }, place) => {
    if (random() < unknown) return pick("?", "-");
    if (kind === "continuous") return pick(random() * 9 - 3, randomBelow(random, 3));
    const states = Array.from({ length: pick(1, 1, 1, 2, 3) }, () => randomBelow(random, stateCounts[place]));
    const symbols = [...new Set(states)].sort((a, b) => a - b).map((state) => STANDARD_SYMBOLS[state]);
    return random() < 0.03 ? ["-", ...symbols].join("/") : symbols.join(pick("&", "/"));
  };
  const taxa = Array.from({ length: by === "taxon" ? rows : width }, (_, row) => ({
    name: `t${row}`,
    cells: characters.map(cellOf),
  }));
  const dependents = nested ? characters.slice(1).filter(() => random() < 0.4) : [];
  const options = {
    by,
    metric,
    numeric,
    ged: pick("wills", "legacy", "hybrid"),
    translate: pick(true, false),
    ordered: pick(true, false),
    polymorphism: pick("min", "mean", "missing"),
    uncertainty: pick("min", "mean", "missing"),
    missing: pick("skip", "skip", "any", "state"),
    gap: pick("skip", "skip", "any", "state"),
    alpha: pick(0, 0.5, 1),
    dependencies: dependents.map(({ number }) => ({
      dependent: number,
      controlling: 1 + randomBelow(random, number - 1),
    })),
  };
  return { matrix: { characters, taxa, charsets: [] }, options };
}

const between = (matrix, options) => rowsOf(matrixDistances(matrix, { transform: "none", ...options }));

function warningsOf(matrix, options) {
  const warnings = [];
  matrixDistances(matrix, options, { ...silentReporter, warn: (message) => warnings.push(message) });
  return warnings.join("\n");
}

describe("the fast paths agree with the definitions", () => {
  test.each(METRICS)("%s", (metric) => {
    for (let seed = 0; seed < 80; seed++) {
      const { matrix, options } = drawCase(seed, metric);
      const plain = plainDistances(matrix, options);
      const fast = matrixDistances(matrix, { ...options, transform: "none", comparable: true });
      expectClose(rowsOf(fast), plain.values);
      expect([...fast.comparable]).toEqual(plain.comparable.flat());
    }
  });

  test("counts do not overflow with 70,000 characters", () => {
    const matrix = matrixFromRows({ a: "0 ".repeat(70_000), b: "1 ".repeat(70_000) });
    const { values, comparable } = matrixDistances(matrix, { metric: "manhattan", comparable: true });
    expect([values[1], comparable[1]]).toEqual([70_000, 70_000]);
  });

  test("numbers are written as JSON.stringify writes them", () => {
    const random = randomFor(1);
    const encoder = new NumberListEncoder();
    const many = Array.from(
      { length: 100_000 },
      () => (random() - 0.5) * 10 ** (randomBelow(random, 60) - 30),
    );
    for (const list of [[], [0], [-0, null, 1 / 3, -1.2345678901234567e-6, 1e21, 5e-324], many, many]) {
      expect(Buffer.from(encoder.encode(list)).toString()).toBe(JSON.stringify(list).slice(1, -1));
    }
  });
});

describe("special cells", () => {
  test("the least difference is between states, not between their ranges", () => {
    const matrix = matrixFromRows({ a: "0&4", b: "2" }, { ordered: true });
    expect(between(matrix, { metric: "manhattan" })[0][1]).toBe(2);
  });

  test("min holds where it meets mean", () => {
    const matrix = matrixFromRows({ a: "0&1", b: "0/1", c: "0" });
    expect(between(matrix, { metric: "manhattan", polymorphism: "mean" })[0]).toEqual([0, 0, 0.5]);
  });

  test("random draws each cell once, evenly, and by the seed", () => {
    const matrix = matrixFromRows({ a: "0&1 ".repeat(400), b: "0 ".repeat(400), c: "1 ".repeat(400) });
    const draw = (seed) => between(matrix, { metric: "manhattan", polymorphism: "random", seed })[0];
    const [, fromZeros, fromOnes] = draw(1);
    expect(fromZeros + fromOnes).toBe(400);
    expect(Math.abs(fromZeros - 200)).toBeLessThan(40);
    expect(draw(1)).toEqual(draw(1));
    expect(draw(2)).not.toEqual(draw(1));
  });

  test("a user's symbol takes each rule, and no step in the order", () => {
    const matrix = matrixFromRows({ a: "0", b: "%", c: "2" }, { ordered: true, symbols: "0%12" });
    const withRule = (rule) => between(matrix, { metric: "manhattan", tokens: { "%": rule } })[0];
    expect(withRule("skip")).toEqual([0, null, 2]);
    expect(withRule("any")).toEqual([0, 0, 2]);
    expect(withRule({ state: "1" })).toEqual([0, 1, 2]);
    expect(withRule({ state: 100 })).toEqual([0, 100, 2]);
    expect(withRule((_cell, observed) => observed.slice(-1))).toEqual([0, 2, 2]);
  });

  test("rules and the final correction can be functions", () => {
    const matrix = matrixFromRows({ a: "0 1", b: "1&3 ?", c: "? ?" }, { ordered: true });
    const options = { metric: "manhattan", polymorphism: (cell) => [cell.at(-1)], correction: (d) => d + 10 };
    expect(between(matrix, options)[0]).toEqual([0, 13, null]);
  });

  test("characters with different symbol lists are compared by symbol", () => {
    const matrix = matrixFromRows({ a: "1 1", b: "2 2" }, (place) => (place === 0 ? { symbols: "12" } : {}));
    for (const ordered of [false, true]) {
      expect(between(matrix, { by: "character", metric: "manhattan", translate: false, ordered })[0][1]).toBe(
        0,
      );
    }
  });

  test("what cannot be done as asked gets a warning", () => {
    const ordered = matrixFromRows({ a: "0 1", b: "- 0" }, { ordered: true });
    expect(warningsOf(ordered, { gap: "state" })).toMatch(/"-" has no place .* 1 character \(1\)/);
    expect(warningsOf(ordered, { tokens: { "%": "skip" } })).toMatch(/"%", which is in no cell/);
    ordered.characters[1].kind = "continuous";
    for (const taxon of ordered.taxa) taxon.cells[1] = 0.5;
    expect(warningsOf(ordered, { by: "character" })).toMatch(/left out as continuous: 1 character \(2\)/);
  });
});

test("wholly different taxa are exactly a right angle apart, whatever the weights", () => {
  const settings = (place) => ({ ordered: true, weight: [0.1, 0.7, 1 / 3][place % 3] });
  const matrix = matrixFromRows({ a: "0 ".repeat(21), b: "3 7 5 ".repeat(7) }, settings);
  expect(matrixDistances(matrix).values[1]).toBe(Math.PI / 2);
});

describe("dependencies", () => {
  const matrix = matrixFromRows({ a: "1 0 0", b: "1 0 1" });
  const links = (...pairs) => pairs.map(([dependent, controlling]) => ({ dependent, controlling }));

  test("pass over an excluded character", () => {
    const excluded = matrixFromRows({ a: "1 0 0", b: "1 0 1" }, (place) => ({ excluded: place === 1 }));
    expect(between(excluded, { metric: "gc", dependencies: links([2, 1], [3, 2]) })[0][1]).toBe(0.5);
  });

  test.each([
    [links([2, 1], [3, 2], [1, 3]), /cycle \(2 on 1 on 3 on 2\)/],
    [links([2, 2]), /cycle \(2 on 2\)/],
    [links([3, 1], [3, 2]), /character 3 depends on both 1 and 2/],
    [links([9, 1]), /character 9, but the last is 3/],
  ])("are checked: %j", (dependencies, message) => {
    expect(() => matrixDistances(matrix, { dependencies })).toThrow(message);
  });
});

test("too many rows are refused at once", () => {
  const wide = matrixFromRows({ a: "0 ".repeat(20_001) });
  expect(() => matrixDistances(wide, { by: "character" })).toThrow(
    /20000 rows, and there are 20001 characters/,
  );
});
