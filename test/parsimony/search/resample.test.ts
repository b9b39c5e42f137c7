import { expect, test } from "vitest";
import { addConsensus } from "../../../src/consensus/index.js";
import { parseNewick } from "../../../src/model/newick.js";
import { randomFor } from "../../../src/model/random.js";
import { resampleTrees, searchTrees } from "../../../src/parsimony/index.js";
import { createDataset, matrixRecords, recordsOf, withRecords } from "../../../src/stream/dataset.js";
import { GAPS, MIXED } from "../../kernel/support.js";
import { groupsOf } from "../../kernel/twin.js";
import { randomMatrix } from "../../support/random-matrices.js";
import { matrixFromRows } from "../../support/samples.js";

const datasetOf = (matrix) => createDataset("sample", matrixRecords(matrix));

async function replicatesOf(matrix, options) {
  const replicates = [];
  for await (const replicate of resampleTrees(datasetOf(matrix), { seed: 1, ...options }))
    replicates.push(replicate);
  return replicates;
}

/** The chance of each count of the three informative patterns, after `draws` independent draws from `outcomes`. */
function convolve(draws) {
  let chances = new Map([["0,0,0", 1]]);
  for (const outcomes of draws) {
    const next = new Map();
    for (const [key, chance] of chances) {
      for (const { pattern, count, share } of outcomes) {
        const counts = String(
          key.split(",").map((sum, index) => Number(sum) + (index === pattern ? count : 0)),
        );
        next.set(counts, (next.get(counts) ?? 0) + chance * share);
      }
    }
    chances = next;
  }
  return chances;
}

// Three characters for ab|cd, two for ac|bd, one for ad|bc, and two that say nothing.
const PATTERNS = [0, 0, 0, 1, 1, 2, 3, 3];
const QUARTET = matrixFromRows({
  a: "0 0 0 0 0 0 0 0",
  b: "0 0 0 1 1 1 0 1",
  c: "1 1 1 0 0 1 0 0",
  d: "1 1 1 1 1 0 0 0",
});
const eachCharacter = (shares) =>
  PATTERNS.map((pattern) => shares.map((share, count) => ({ pattern, count, share })));

test.each([
  ["bootstrap", PATTERNS.map(() => PATTERNS.map((pattern) => ({ pattern, count: 1, share: 1 / 8 })))],
  ["jackknife", eachCharacter([0.36, 0.64])],
  ["symmetric", eachCharacter([0.33, 0.34, 0.33])],
])("four-taxon %s frequencies are the exact ones", async (method, draws) => {
  const replicates = await replicatesOf(QUARTET, { method, replicates: 2000 });
  ["c,d", "b,d", "b,c"].forEach((group, pattern) => {
    let exact = 0;
    for (const [key, chance] of convolve(draws)) {
      const counts = key.split(",").map(Number);
      if (counts.every((count, other) => other === pattern || count < counts[pattern])) exact += chance;
    }
    const found = replicates.filter(({ newick }) => groupsOf(parseNewick(newick)).has(group)).length / 2000;
    expect(Math.abs(found - exact)).toBeLessThan(4 * Math.sqrt((exact * (1 - exact)) / 2000));
  });
});

test("no informative character supports no group, and identical taxa are not resolved", async () => {
  const newicks = async (rows) =>
    new Set((await replicatesOf(matrixFromRows(rows), { replicates: 30 })).map(({ newick }) => newick));
  expect(await newicks({ a: "0 1", b: "1 0", c: "0 0", d: "0 0", e: "0 0" })).toEqual(
    new Set(["(a,(b,c,d,e));"]),
  );
  expect(await newicks({ a: "0", b: "0", c: "0", d: "1", e: "1", f: "1" })).toEqual(
    new Set(["(a,(b,c,(d,e,f)));"]),
  );
});

test.each(GAPS.flatMap((gap) => ["equal", "implied", "profile"].map((criterion) => ({ gap, criterion }))))(
  "a replicate is the consensus of all the shortest trees under its weights: $criterion weights, gaps $gap",
  async (criterion) => {
    const matrix = randomMatrix(randomFor(1, criterion.gap), { taxa: 7, characters: 16, ...MIXED });
    for (const { weights, score, newick } of await replicatesOf(matrix, {
      ...criterion,
      replicates: 4,
      keepWeights: true,
      effort: "thorough",
    })) {
      const characters = matrix.characters.map((character, at) => ({
        ...character,
        weight: character.weight * weights[at],
      }));
      const all = await searchTrees(datasetOf({ ...matrix, characters }), { ...criterion, seed: 1 });
      const groups = all.trees.map((tree) => groupsOf(parseNewick(tree.newick)));
      expect(score).toBeCloseTo(all.score, 8);
      expect(groupsOf(parseNewick(newick))).toEqual(
        new Set([...groups[0]].filter((group) => groups.every((own) => own.has(group)))),
      );
    }
  },
);

test("a jackknife with a share keeps exactly that many characters, each as often", async () => {
  const options = { method: "jackknife", keepShare: 2 / 3, replicates: 400, keepWeights: true };
  const draws = (await replicatesOf(QUARTET, options)).map(({ weights }) => weights);
  expect(new Set(draws.map((weights) => String(weights.toSorted())))).toEqual(new Set(["0,0,1,1,1,1,1,1"]));
  for (const position of PATTERNS.keys()) {
    expect(Math.abs(draws.filter((weights) => weights[position]).length - 300)).toBeLessThan(35);
  }
});

test("a taxon with no data takes no support from the reduced consensus", async () => {
  const rows = { a: "0 0 0 0", b: "0 0 0 0", c: "1 1 0 0", d: "1 1 1 1", e: "1 1 1 1" };
  const dataset = createDataset("sample", [
    ...matrixRecords(matrixFromRows({ ...rows, lost: "? ? ? ?" })),
    { type: "tree", role: "best", newick: "(a,(b,(c,(d,(e,lost)))));" },
    { type: "rogue", name: "lost" },
  ]);
  const records = [];
  for await (const replicate of resampleTrees(dataset, { seed: 1, replicates: 40, keepWeights: true }))
    records.push({ type: "tree", role: "replicate", ...replicate });
  const drawing = (first) =>
    records.filter(({ weights }) => weights[first] + weights[first + 1] > 0).length * 2.5;
  const groups = recordsOf(addConsensus(withRecords(dataset, records)).dataset, "group");
  expect(groups.map(({ frequency }) => frequency)).toEqual([drawing(0), drawing(2)]);
});

test("excluded characters are never drawn", async () => {
  const matrix = {
    ...QUARTET,
    characters: QUARTET.characters.map((character, at) => ({ ...character, excluded: at < 3 })),
  };
  for (const { weights } of await replicatesOf(matrix, { replicates: 20, keepWeights: true })) {
    expect([weights.slice(0, 3), weights.reduce((sum, count) => sum + count)]).toEqual([[0, 0, 0], 5]);
  }
});
