// Extended implied weights and continuous characters on the kernel, against the plain scorer.
import { describe, expect, test } from "vitest";
import { codeMatrix } from "../../src/parsimony/characters/coding.js";
import { TreeScorer } from "../../src/parsimony/score/tree-scorer.js";
import { plainLengths, plainScore } from "../support/plain-scorer.js";
import { MIXED, movesWithin, randomCase, rig, seeds } from "./support.js";

const ALONE = { models: ["continuous"], weights: MIXED.weights };
const AMONG_OTHERS = { ...MIXED, models: [...MIXED.models, "continuous", "continuous"] };

function climb(engine) {
  engine.kernel.beginSwap();
  engine.kernel.climb(1e9, engine.edgeCount, 0);
}

function innerEdges(engine) {
  return [...engine.edges()].slice(1).filter((node) => node >= engine.taxonCount);
}

describe.each([
  { criterion: "equal", continuous: "raw", gap: "inapplicable" },
  { criterion: "equal", continuous: "rescale", gap: "missing" },
  { criterion: "implied", continuous: "raw", gap: "missing", concavity: 0.5 },
  { criterion: "extended", continuous: "rescale", gap: "inapplicable", concavity: 3 },
  { criterion: "extended", continuous: "raw", gap: "state", missingShare: 2, maxRatio: 3 },
])("$criterion weights, continuous $continuous, gaps $gap", (settings) => {
  const kinds = (seed) => (seed % 3 === 0 ? ALONE : AMONG_OTHERS);

  test("each rearrangement costs what the plain scorer says", () => {
    for (const seed of seeds(4)) {
      const { engine, matrix, criterion, tree } = randomCase(seed, settings, {
        taxa: [4, 7],
        characters: 9,
        ...kinds(seed),
      });
      const [start, score] = [engine.save(), engine.score];
      for (const { move, change } of movesWithin(engine, 1e12)) {
        engine.load(start);
        engine.apply(move);
        expect(score + change).toBeCloseTo(plainScore(matrix, tree(), criterion), 7);
        expect(engine.score).toBeCloseTo(score + change, 7);
      }
    }
  });

  test("bounds rule out no rearrangement that is within the allowance", () => {
    for (const seed of seeds(12)) {
      const size = { taxa: [10, 24], characters: [3, 10, 40, 200][seed % 4], ...kinds(seed) };
      const { engine } = randomCase(seed, settings, size);
      if (seed % 5 > 0) climb(engine);
      const all = movesWithin(engine, 1e12);
      const listed = (moves) => moves.map(({ move }) => String(move)).sort();
      for (const allowance of [-1e-7, 1e-7, 0.05101, 2.0101]) {
        expect(listed(movesWithin(engine, allowance))).toEqual(
          listed(all.filter(({ change }) => change <= allowance)),
        );
      }
    }
  });

  test("sectors, drift and new weights keep the score of the whole tree", () => {
    for (const seed of seeds(4)) {
      const size = { taxa: [8, 16], characters: 14, ...kinds(seed) };
      const { engine, matrix, criterion, tree } = randomCase(seed, settings, size);
      const counts = matrix.characters.map((_, position) => position % 3);
      engine.useCharacters(counts);
      engine.kernel.enterSector(7);
      expect(engine.kernel.rebuildSector()).toBe(1);
      engine.kernel.beginSwap();
      engine.kernel.drift(20, 2);
      engine.kernel.leaveSector();
      climb(engine);
      const characters = matrix.characters.map((character, at) => ({
        ...character,
        weight: character.weight * counts[at],
      }));
      expect(engine.score).toBeCloseTo(plainScore({ ...matrix, characters }, tree(), criterion), 7);
    }
  });
});

test("characters are merged only if they have the same curve", () => {
  const settings = { criterion: "extended", gap: "missing", concavity: 2 };
  const { engine, matrix, criterion, tree } = randomCase(1, settings, {
    taxa: [5, 5],
    characters: 4000,
    mostStates: 3,
  });
  const informative = engine.packed.sources.filter(({ kernelCharacter }) => kernelCharacter >= 0);
  expect(engine.weights.length).toBeLessThan(informative.length);
  expect(engine.score).toBeCloseTo(plainScore(matrix, tree(), criterion), 7);
});

test("min collapses an edge unless that lengthens a continuous character", () => {
  for (const seed of seeds(60)) {
    const size = { taxa: [4, 10], characters: 1 + (seed % 5), ...ALONE };
    const { engine, matrix, criterion, tree } = randomCase(seed, { continuous: "raw" }, size);
    const scorer = new TreeScorer(matrix, criterion);
    const lengths = plainLengths(matrix, tree(), criterion);
    engine.collapse("min");
    for (const node of innerEdges(engine)) {
      const contracted = tree(engine.collapsed.map((_, other) => Number(other === node)));
      const longer = plainLengths(matrix, contracted, criterion);
      for (const [at, { length }] of scorer.score(contracted).characters.entries())
        expect(length).toBeCloseTo(longer[at], 8);
      const isNeeded = matrix.characters.some(
        ({ weight }, at) => weight > 0 && longer[at] > lengths[at] + 1e-9,
      );
      expect(engine.collapsed[node]).toBe(isNeeded ? 0 : 1);
    }
  }
});

test("max collapses the edges that it would if the values were ordered states", () => {
  for (const seed of seeds(60)) {
    const size = { taxa: [4, 10], characters: 2, ...ALONE };
    const { engine, matrix, criterion } = randomCase(seed, { continuous: "raw" }, size, {
      keepSingletons: true,
    });
    const coded = codeMatrix(matrix, criterion);
    const cellOf = (states) =>
      [...new Set([states[0], states.at(-1)])].map((state) => state.toString(36).toUpperCase()).join("/");
    const ordered = {
      characters: matrix.characters.map((character) => ({ ...character, kind: "discrete", ordered: true })),
      taxa: matrix.taxa.map(({ name }, row) => ({
        name,
        cells: coded.map(({ states }) => cellOf(states[row])),
      })),
    };
    const twin = rig(ordered, criterion, { keepSingletons: true }).engine;
    twin.load(engine.save());
    expect(engine.collapse("max")).toBe(twin.collapse("max"));
  }
});

test("addition keeps the score when the first taxa have the lowest value of every character", () => {
  const characters = [{ number: 1, kind: "continuous", ordered: false, weight: 1 }];
  for (const values of [
    [0, 3, 2, 1, 0],
    [0, 0, 2, 5, 1],
    [3, 0, 0, 1, 2],
  ]) {
    const matrix = { characters, taxa: values.map((value, row) => ({ name: `t${row}`, cells: [value] })) };
    const { engine, criterion, tree } = rig(matrix, { continuous: "raw" });
    engine.kernel.beginAddition(1);
    for (const leaf of [2, 3, 4]) engine.kernel.addLeaf(leaf, leaf + 3, false);
    engine.kernel.catchUp();
    expect(engine.score).toBe(plainScore(matrix, tree(), criterion));
  }
});
