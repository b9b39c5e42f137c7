// The kernel's paths for measurements, held to plain arithmetic and to JSON.stringify.
import { describe, expect, test } from "vitest";
import { matrixDistances } from "../../src/distance/index.js";
import { tiledContribution } from "../../src/distance/measured-tiles.js";
import { ANY_STATE, difference, positionOf } from "../../src/distance/readings.js";
import { RowEncoder } from "../../src/distance/row-text.js";
import { Tally } from "../../src/distance/tally.js";
import { randomBelow, randomFor } from "../../src/model/random.js";
import { output } from "../support/run.js";
import { plainDistances } from "./plain-distances.js";
import { distanceStream, expectClose, rowsOf } from "./support.js";

describe("tiles of measurements", () => {
  test.each(["sum", "squares", "largest"])("gather the %s as a cell at a time does", (gather) => {
    for (let seed = 0; seed < 12; seed++) {
      const random = randomFor(seed, gather);
      const pick = (...items) => items[randomBelow(random, items.length)];
      const [rows, width, unknown] = [pick(1, 11, 13, 49, 61), pick(1, 33, 64, 130), pick(0, 0.1, 0.9)];
      const positions = Array.from({ length: width }, () => {
        const [origin, scale] = [pick(0, -5, 1e6), pick(0, 1e-3, 1, 1e3)];
        const cell = () => (random() < unknown ? pick(null, null, ANY_STATE) : origin + scale * random());
        return positionOf(Array.from({ length: rows }, cell), true, pick(1, 1, 0.3, 0));
      });
      const measure = { gather, factor: ({ weight }) => weight, size: ({ weight, range }) => weight * range };
      const contribute = tiledContribution(positions, rows, measure);
      for (let row = rows - 1; row >= 0; row--) {
        const [fast, plain] = [new Tally(rows, gather), new Tally(rows, gather)];
        contribute(row, fast);
        for (const position of positions) {
          for (let other = 0; other <= row; other++) {
            const apart = difference(position.readings[row], position.readings[other], true);
            plain.add(other, apart, measure.factor(position), measure.size(position));
          }
        }
        const sums = ({ count, size, total }) => [[...count], [...size], [...total]];
        expectClose(sums(fast), sums(plain), 1e-12);
        expect(fast.total[row]).toBe(0);
      }
    }
  });

  test.each([{ metric: "mord", missing: "any" }, { metric: "ged", ged: "hybrid" }, { metric: "maximum" }])(
    "give a large mixed matrix the distances of its few distinct taxa: %j",
    (options) => {
      const random = randomFor(1, options.metric);
      const characters = Array.from({ length: 90 }, (_, place) => ({
        number: place + 1,
        kind: place % 6 === 0 ? "discrete" : "continuous",
        ordered: true,
        weight: 1 + (place % 3) / 2,
      }));
      const cellOf = ({ kind }) =>
        random() < 0.2
          ? ["?", "-"][randomBelow(random, 2)]
          : kind === "continuous"
            ? 7 * random()
            : ["0", "z", "1&k"][randomBelow(random, 3)];
      const few = Array.from({ length: 7 }, (_, row) => ({ name: `t${row}`, cells: characters.map(cellOf) }));
      const taxa = Array.from({ length: 252 }, (_, row) => ({ ...few[row % 7], name: `t${row}` }));
      const settings = { ...options, by: "taxon", transform: "none" };
      const plain = plainDistances({ characters, taxa: few }, settings).values;
      const fast = rowsOf(matrixDistances({ characters, taxa, charsets: [] }, settings));
      expectClose(
        fast
          .slice(-7)
          .map((row, own) => row.slice(70, 77).map((value, other) => (own === other ? 0 : value))),
        plain,
      );
    },
  );
});

describe("long rows are written as JSON.stringify writes them", () => {
  const random = randomFor(1);
  const expectSameText = (numbers) => {
    // Numbers that recur would be written from the cache.
    const list = [...new Set(numbers)];
    const expected = JSON.stringify(list).slice(1, -1).split(",");
    const found = Buffer.from(new RowEncoder().encode(list)).toString().split(",");
    expect(expected.filter((text, at) => text !== found[at])).toEqual([]);
    expect(found.length).toBe(list.length);
  };
  const drawn = (draw) =>
    Array.from({ length: 20_000 }, draw).filter((value) => value >= 1e-6 && value < 1e15);
  const full = () => random() + random() / 2 ** 32;

  test("numbers of every size and length", () => {
    expectSameText(drawn(() => full() * 10 ** (randomBelow(random, 22) - 6)));
    expectSameText(
      drawn(() =>
        Number((full() * 10 ** (randomBelow(random, 22) - 6)).toPrecision(1 + randomBelow(random, 16))),
      ),
    );
    // Those with few bits can lie exactly between two shortest texts.
    expectSameText(
      drawn(() => Math.floor(full() * 2 ** randomBelow(random, 54)) / 2 ** randomBelow(random, 40)),
    );
  });

  test("a taxon's cells, with negative numbers and symbols among them", () => {
    const cells = Array.from({ length: 900 }, () =>
      random() < 0.3 ? ["?", "0&1", "null"][randomBelow(random, 3)] : full() - 0.5,
    );
    expect(new RowEncoder().cellsText(cells)).toBe(JSON.stringify(cells));
    const line = JSON.stringify({ type: "taxon", name: "a", cells, ranges: { 1: [-1, 1] } });
    expect(output("mx-trim", { input: `${line}\n${distanceStream([[0]])}` }).split("\n")).toContain(line);
  });

  test("powers of two and ten, and their neighbours", () => {
    const powers = [2, 10].flatMap((base) =>
      Array.from({ length: 70 }, (_, place) => Number((base ** (place - 20)).toPrecision(17))),
    );
    const near = powers.flatMap((power) =>
      [-4, -2, -1, 0, 2, 4].map((steps) => power * (1 + steps * 2 ** -53)),
    );
    expectSameText([0, -0, null, 1e-6, ...near.filter((value) => value >= 1e-6 && value < 1e15)]);
  });

  test.each([1e-7, 1e15, 1e300, -1.5, Number.POSITIVE_INFINITY])("a row with %d", (value) => {
    expectSameText([...Array.from({ length: 400 }, full), value]);
  });
});
