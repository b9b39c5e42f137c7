import { describe, expect, test } from "vitest";
import { parseNewick } from "../../../src/model/newick.js";
import { randomFor, shuffle } from "../../../src/model/random.js";
import { tipNames } from "../../../src/model/tree.js";
import { searchTrees } from "../../../src/parsimony/index.js";
import { createDataset, matrixRecords } from "../../../src/stream/dataset.js";
import { GAPS, MIXED, seeds } from "../../kernel/support.js";
import { groupsOf, keyOf, plainNeighbours, restricted } from "../../kernel/twin.js";
import { plainScore } from "../../support/plain-scorer.js";
import { randomMatrix, structuredMatrix } from "../../support/random-matrices.js";
import { allTrees, matrixFromRows, randomTree } from "../../support/samples.js";

function search(matrix, options = {}, further = []) {
  return searchTrees(createDataset("sample", [...matrixRecords(matrix), ...further]), {
    seed: 1,
    ...options,
  });
}

const namesOf = (matrix) => matrix.taxa.map(({ name }) => name);
const keysOf = (result) => result.trees.map(({ newick }) => keyOf(parseNewick(newick))).sort();
const binary = ({ newick, resolved }) => parseNewick(resolved ?? newick);

function shortest(trees, matrix, criterion) {
  const scores = trees.map((tree) => plainScore(matrix, tree, criterion));
  const score = Math.min(...scores);
  return {
    score,
    keys: trees
      .filter((_, index) => scores[index] < score + 1e-9)
      .map(keyOf)
      .sort(),
  };
}

function agreedGroups(newicks) {
  const [first, ...rest] = newicks.map((newick) => groupsOf(parseNewick(newick)));
  return [...first].filter((group) => rest.every((groups) => groups.has(group))).sort();
}

describe("against enumeration", () => {
  const settings = GAPS.flatMap((gap) =>
    ["equal", "implied", "profile"].map((criterion) => ({ gap, criterion })),
  );

  test.each(settings)("$criterion weights, gaps $gap", async (criterion) => {
    for (const seed of seeds(3)) {
      const matrix = randomMatrix(randomFor(seed, criterion.gap), {
        taxa: 4 + (seed % 3),
        characters: 9,
        ...MIXED,
      });
      const expected = shortest(allTrees(namesOf(matrix)), matrix, criterion);
      for (const how of [{}, { ratchet: 5, replicates: 30 }]) {
        const result = await search(matrix, { ...criterion, ...how, collapse: "none" });
        expect(result.score).toBeCloseTo(expected.score, 8);
        expect(keysOf(result)).toEqual(expected.keys);
      }
    }
  });

  test("eight taxa, by swapping and by checking every tree", async () => {
    const matrix = randomMatrix(randomFor(5), { taxa: 8, characters: 6 });
    const expected = shortest(allTrees(namesOf(matrix)), matrix, {});
    for (const how of [{}, { ratchet: 5, replicates: 30 }]) {
      expect(keysOf(await search(matrix, { ...how, collapse: "none", maxTrees: 20_000 }))).toEqual(
        expected.keys,
      );
    }
  });

  test.each(["min", "max"])(
    "swapping gathers every tree that is distinct under --collapse %s",
    async (collapse) => {
      for (const seed of seeds(10)) {
        const matrix = randomMatrix(randomFor(seed), { taxa: 7, characters: 8 });
        const all = await search(matrix, { collapse });
        expect(all.exhaustive).toBe(true);
        expect(new Set(keysOf(all)).size).toBe(all.trees.length);
        expect(keysOf(await search(matrix, { collapse, ratchet: 5, replicates: 30 }))).toEqual(keysOf(all));
      }
    },
  );

  test("under a constraint that omits taxa", async () => {
    for (const seed of seeds(8)) {
      const random = randomFor(seed);
      const matrix = randomMatrix(random, { taxa: 6, characters: 10, ...MIXED });
      const named = shuffle(namesOf(matrix), random).slice(seed % 3);
      const constraint = randomTree(named, random);
      const allowed = allTrees(namesOf(matrix)).filter(
        (tree) => keyOf(restricted(tree, named)) === keyOf(constraint),
      );
      for (const how of [{}, { ratchet: 3, drift: 3, sectors: 3, replicates: 10 }]) {
        expect(keysOf(await search(matrix, { ...how, constraint, collapse: "none" }))).toEqual(
          shortest(allowed, matrix, {}).keys,
        );
      }
    }
  });
});

describe("on larger matrices", () => {
  const matrix = structuredMatrix(randomFor(1), { taxa: 45, characters: 50, ordered: 0.2 });

  test.each([
    { ratchet: 3 },
    { drift: 3 },
    { sectors: 6 },
    { fuse: 3 },
    { ratchet: 0, hold: 4 },
    { ratchet: 0, addseq: "asis", swap: "spr" },
    { effort: "quick", criterion: "implied", outgroup: "t7" },
    { effort: "quick", criterion: "profile" },
  ])("every tree has the score reported: %j", async (options) => {
    const result = await search(matrix, { replicates: 2, maxTrees: 5, ...options });
    for (const tree of result.trees) {
      expect(plainScore(matrix, binary(tree), options)).toBeCloseTo(result.score, 8);
      expect(tipNames(binary(tree))[0]).toBe(options.outgroup ?? "t0");
    }
  });

  test("every technique keeps to a constraint, and its groups are not collapsed", async () => {
    const random = randomFor(2);
    const named = shuffle(namesOf(matrix), random).slice(15);
    const constraint = randomTree(named, random);
    const result = await search(matrix, {
      constraint,
      replicates: 2,
      maxTrees: 20,
      effort: "quick",
      hold: 2,
    });
    for (const { newick } of result.trees)
      expect(keyOf(restricted(parseNewick(newick), named))).toBe(keyOf(constraint));
  });

  test.each(["nni", "spr", "tbr"])("--swap %s ends with no shorter neighbour of that kind", async (swap) => {
    const small = randomMatrix(randomFor(3), { taxa: 11, characters: 20 });
    const result = await search(small, { swap, replicates: 1, ratchet: 0, maxTrees: 1 });
    for (const neighbour of plainNeighbours(binary(result.trees[0]), swap).values()) {
      expect(plainScore(small, neighbour)).toBeGreaterThanOrEqual(result.score);
    }
  });

  test("a full buffer still gives the strict consensus of all the trees", async () => {
    let filled = 0;
    for (const seed of seeds(6)) {
      const sparse = structuredMatrix(randomFor(seed), { taxa: 13, characters: 14 });
      const all = await search(sparse, { maxTrees: 100_000 });
      for (const maxTrees of [1, 4]) {
        const few = await search(sparse, { maxTrees });
        const newicks = [
          ...few.trees.map(({ newick }) => newick),
          ...(few.strictConsensus ? [few.strictConsensus] : []),
        ];
        expect(few.bufferFull).toBe(all.trees.length > maxTrees);
        expect(agreedGroups(newicks)).toEqual(agreedGroups(all.trees.map(({ newick }) => newick)));
        filled += Number(few.bufferFull);
      }
    }
    expect(filled).toBeGreaterThan(3);
  });
});

describe("stopping a swap", () => {
  const matrix = structuredMatrix(randomFor(6), { taxa: 30, characters: 60 });
  const ladder = `${namesOf(matrix).reduce((rest, name) => `(${rest},${name})`)};`;
  const from = async (options) =>
    (await search(matrix, { addseq: "none", ...options }, [{ type: "tree", role: "input", newick: ladder }]))
      .score;

  test("each limit ends it early", async () => {
    const [start, full] = [plainScore(matrix, parseNewick(ladder)), await from({})];
    expect(await from({ maxIter: 0 })).toBe(start);
    for (const limit of [{ maxIter: 5 }, { stopAtPlateau: 1 }, { maxHits: 1 }]) {
      expect(await from(limit)).toBeGreaterThan(full);
      expect(await from(limit)).toBeLessThanOrEqual(start);
    }
  });

  test("--stop-at-peak gives one tree for each replicate", async () => {
    expect((await search(matrix, { stopAtPeak: true, ratchet: 0, replicates: 1 })).trees).toHaveLength(1);
  });
});

describe("degenerate matrices", () => {
  test.each([
    ["three taxa", { a: "0 1", b: "1 1", c: "1 0" }, 2, "(a,(b,c));"],
    ["no informative character", { a: "0 1", b: "0 0", c: "0 0", d: "1 0", e: "0 0" }, 2, "(a,(b,c,d,e));"],
    ["identical rows", { a: "0", b: "0", c: "1", d: "1", e: "1" }, 1, "(a,(b,(c,d,e)));"],
    ["nothing but missing cells", { a: "?", b: "-", c: "?", d: "?" }, 0, "(a,(b,c,d));"],
  ])("%s", async (_, rows, score, newick) => {
    for (const how of [{}, { ratchet: 2, drift: 2, sectors: 2, fuse: 1, replicates: 3 }]) {
      const result = await search(matrixFromRows(rows), how);
      expect([result.score, result.trees.map((tree) => tree.newick)]).toEqual([score, [newick]]);
    }
  });

  test("an all-? taxon goes everywhere, and so leaves no group", async () => {
    const rows = { a: "0 0", b: "0 0", c: "1 0", d: "1 1", e: "1 1", lost: "? ?" };
    const result = await search(matrixFromRows(rows));
    expect(result.score).toBe(2);
    expect(agreedGroups(result.trees.map(({ newick }) => newick))).toEqual([]);
  });

  test("two taxa, or a change that no tree can avoid and none allows, are errors", async () => {
    await expect(search(matrixFromRows({ a: "0", b: "1" }))).rejects.toThrow(/2 taxa; a search takes from 3/);
    const steps = {
      symbols: "01",
      costs: [
        [0, null],
        [null, 0],
      ],
    };
    await expect(search(matrixFromRows({ a: "0", b: "0", c: "1", d: "1" }, { steps }))).rejects.toThrow(
      /forbids/,
    );
  });
});
