import { describe, expect, test } from "vitest";
import { formatNewick } from "../../src/model/newick.js";
import { randomFor } from "../../src/model/random.js";
import { plainScore } from "../support/plain-scorer.js";
import { pick, structuredMatrix } from "../support/random-matrices.js";
import { randomTree } from "../support/samples.js";
import { GAPS, MIXED, movesWithin, randomCase, rig, seeds } from "./support.js";
import { keyOf, plainNeighbours } from "./twin.js";

const CRITERIA = ["equal", "implied", "profile"];
const EVERY_SETTING = GAPS.flatMap((gap) => CRITERIA.map((criterion) => ({ gap, criterion, concavity: 3 })));

function climb(engine) {
  engine.kernel.beginSwap();
  engine.kernel.climb(1e9, engine.edgeCount, 0);
}

describe.each(EVERY_SETTING)("$criterion weights, gaps $gap", (settings) => {
  test.each([
    ["unordered", { taxa: [4, 8], characters: 12 }],
    ["62 states", { taxa: [6, 7], characters: 5, mostStates: 62 }],
    ["mixed", { taxa: [4, 8], characters: 12, ...MIXED }],
  ])("each rearrangement costs what the plain scorer says: %s", (_, size) => {
    for (const seed of seeds(3)) {
      const { engine, matrix, criterion, tree } = randomCase(seed, settings, size);
      const start = engine.save();
      const score = engine.score;
      const plainScores = new Map();
      for (const { move, change } of movesWithin(engine, 1e12)) {
        engine.load(start);
        engine.apply(move);
        const newick = formatNewick(tree());
        if (!plainScores.has(newick)) plainScores.set(newick, plainScore(matrix, tree(), criterion));
        expect(score + change).toBeCloseTo(plainScores.get(newick), 7);
        expect(engine.score).toBeCloseTo(score + change, 7);
      }
    }
  });

  test("bounds rule out no rearrangement that is within the allowance", () => {
    for (const seed of seeds(12)) {
      const random = randomFor(seed);
      const { engine, load, names } =
        seed % 2 === 0
          ? randomCase(seed, settings, {
              taxa: [10, 24],
              characters: pick([3, 10, 200], random),
              ...(seed % 4 ? MIXED : {}),
            })
          : rig(
              structuredMatrix(random, { taxa: 26, characters: pick([4, 30, 300], random), ordered: 0.2 }),
              settings,
            );
      load(randomTree(names, random));
      if (seed % 3 > 0) climb(engine);
      const all = movesWithin(engine, 1e12);
      for (const allowance of [-1e-7, 1e-7, 0.51, 2.01]) {
        const listed = (moves) => moves.map(({ move }) => String(move)).sort();
        expect(listed(movesWithin(engine, allowance))).toEqual(
          listed(all.filter(({ change }) => change <= allowance)),
        );
      }
    }
  });

  test("a finished TBR search has no shorter neighbour", () => {
    for (const seed of seeds(2)) {
      const { engine, matrix, criterion, tree } = randomCase(seed, settings, {
        taxa: [7, 9],
        characters: 10,
        ...MIXED,
      });
      climb(engine);
      expect(engine.score).toBeCloseTo(plainScore(matrix, tree(), criterion), 7);
      for (const neighbour of plainNeighbours(tree(), "tbr").values()) {
        expect(plainScore(matrix, neighbour, criterion)).toBeGreaterThan(engine.score - 1e-7);
      }
    }
  });

  test("addition, drift and sectors keep the score of the whole tree", () => {
    for (const seed of seeds(4)) {
      const { engine, matrix, criterion, tree, random } = randomCase(seed, settings, {
        taxa: [8, 22],
        characters: 25,
        ...MIXED,
      });
      const { kernel } = engine;
      for (let round = 0; round < 4; round++) {
        kernel.enterSector(pick([4, 7, 12, 99], random));
        const start = engine.save();
        expect(kernel.rebuildSector()).toBe(1);
        kernel.beginSwap();
        kernel.drift(20, 2);
        if (round === 2) engine.load(start);
        climb(engine);
        const inside = engine.score;
        kernel.leaveSector();
        climb(engine);
        expect(engine.score).toBeLessThan(inside + 1e-7);
        const whole = plainScore(matrix, tree(), criterion);
        expect(engine.score).toBeCloseTo(whole, 7);
        kernel.enterSector(6);
        expect(engine.score).toBeCloseTo(whole, 7);
        kernel.leaveSector();
      }
    }
  });
});

test.each(["nni", "spr", "tbr"])("%s reaches exactly the trees that its definition gives", (swap) => {
  for (const seed of seeds(8)) {
    const { engine, tree } = randomCase(seed, {}, { taxa: [4, 11], characters: 5 });
    const [start, expected] = [engine.save(), plainNeighbours(tree(), swap)];
    engine.useSwap(swap);
    const reached = movesWithin(engine, 1e12).map(({ move }) => {
      engine.load(start);
      engine.apply(move);
      return keyOf(tree());
    });
    expect(new Set(reached)).toEqual(new Set(expected.keys()));
    if (swap !== "nni") expect(engine.kernel.rearrangements.value).toBe(reached.length);
  }
});

test.each(EVERY_SETTING)(
  "a leaf is added where it costs least: $criterion weights, gaps $gap",
  (settings) => {
    for (const seed of seeds(4)) {
      const { engine, names } = randomCase(seed, settings, { taxa: [6, 25], characters: 30, ...MIXED });
      const [first, ...rest] = [...names.keys()].filter((taxon) => taxon !== engine.packed.root);
      engine.kernel.beginAddition(first);
      rest.forEach((leaf, added) => {
        const partial = engine.save();
        const scores = [...engine.edges()].map((target) => {
          engine.kernel.insert(leaf, names.length + added, target);
          const score = engine.score;
          engine.load(partial);
          return score;
        });
        engine.kernel.addLeaf(leaf, names.length + added, true);
        engine.kernel.catchUp();
        expect(engine.score).toBeCloseTo(Math.min(...scores), 7);
      });
    }
  },
);

test("bounds do not depend on the weights that an engine had before", () => {
  const { engine, random } = randomCase(1, {}, { taxa: [14, 14], characters: 60 });
  climb(engine);
  for (const most of [15, 7, 3, 1, 7]) {
    engine.useCharacters(Array.from({ length: 60 }, () => Math.ceil(random() * most)));
    const expected = movesWithin(engine, 1e12).filter(({ change }) => change <= 3 * most);
    expect(movesWithin(engine, 3 * most)).toHaveLength(expected.length);
  }
});
