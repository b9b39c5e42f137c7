import { describe, expect, test } from "vitest";
import { formatNewick, parseNewick } from "../../../src/model/newick.js";
import { randomFor, shuffle } from "../../../src/model/random.js";
import {
  bremerSupport,
  searchTrees,
  searchTreesExactly,
  withBestTrees,
} from "../../../src/parsimony/index.js";
import { createDataset, matrixRecords } from "../../../src/stream/dataset.js";
import { GAPS, MIXED, rig, seeds } from "../../kernel/support.js";
import { groupsOf, keyOf, restricted } from "../../kernel/twin.js";
import { plainScore } from "../../support/plain-scorer.js";
import { pick, randomMatrix, structuredMatrix } from "../../support/random-matrices.js";
import { allTrees, matrixFromRows, randomTree } from "../../support/samples.js";

const SETTINGS = GAPS.flatMap((gap) =>
  ["equal", "implied", "extended", "profile"].map((criterion) => ({ gap, criterion })),
);
const datasetOf = (matrix, further = []) => createDataset("sample", [...matrixRecords(matrix), ...further]);
const namesOf = (matrix) => matrix.taxa.map(({ name }) => name);
const groupOf = (taxa, names) =>
  String(names.toSorted().filter((name) => taxa.includes(name) !== taxa.includes(names.toSorted()[0])));
const least = (trees) => trees.reduce((low, { score }) => Math.min(low, score), Infinity);
const keysOf = (result) => result.trees.map(({ newick }) => keyOf(parseNewick(newick))).sort();
const shortestKeys = (trees, low = least(trees)) =>
  trees
    .filter(({ score }) => score < low + 1e-9)
    .map(({ tree }) => keyOf(tree))
    .sort();

const everyTree = new Map();

/** Up to 7 taxa the plain scorer scores them. Past that the kernel does, which its own tests hold to that scorer. */
function scoredTrees(matrix, settings) {
  const names = namesOf(matrix);
  if (!everyTree.has(names.length)) {
    // Trees share their subtrees, so each group is worked out once.
    const known = new Map();
    const below = (node) => {
      if (node.name !== undefined) return { taxa: [node.name], groups: [] };
      if (known.has(node)) return known.get(node);
      const [left, right] = node.children.map(below);
      const taxa = [...left.taxa, ...right.taxa].sort();
      return known.set(node, { taxa, groups: [...left.groups, ...right.groups, String(taxa)] }).get(node);
    };
    const groupsIn = (tree) => new Set(tree.children[1].children.flatMap((child) => below(child).groups));
    everyTree.set(
      names.length,
      allTrees(names).map((tree) => ({ tree, groups: groupsIn(tree) })),
    );
  }
  const { engine, load } = rig(matrix, settings);
  return everyTree.get(names.length).map(({ tree, groups }) => {
    if (names.length > 7) load(tree);
    return { tree, groups, score: names.length > 7 ? engine.score : plainScore(matrix, tree, settings) };
  });
}

async function supportOf(matrix, options) {
  const dataset = datasetOf(matrix, [{ type: "run", tool: "mx-search", options }]);
  return bremerSupport(withBestTrees(dataset, await searchTrees(dataset, options)), options);
}

function expectValues({ records }, trees, names) {
  const best = least(trees);
  const shortest = trees.filter(({ score }) => score < best + 1e-9);
  const standing = [...shortest[0].groups].filter((group) =>
    shortest.every(({ groups }) => groups.has(group)),
  );
  expect(records.map(({ taxa }) => groupOf(taxa, names)).sort()).toEqual(standing.sort());
  for (const { taxa, value } of records) {
    const group = groupOf(taxa, names);
    const without = least(trees.filter(({ groups }) => !groups.has(group)));
    // A step matrix's forbidden change has a vast cost in the kernel.
    if (without > 1e6) expect(value).toBeNull();
    else expect(value).toBeCloseTo(without - best, 7);
  }
}

describe("against enumeration", () => {
  test.each(SETTINGS)("Bremer values and --forbid: $criterion weights, gaps $gap", async (settings) => {
    for (const seed of seeds(1)) {
      const random = randomFor(seed, settings.gap, settings.criterion);
      const matrix = randomMatrix(random, {
        taxa: 7 + ((seed + SETTINGS.indexOf(settings)) % 2),
        characters: 16,
        ...MIXED,
      });
      const [names, trees] = [namesOf(matrix), scoredTrees(matrix, settings)];
      expectValues(await supportOf(matrix, { ...settings, seed }), trees, names);

      const best = least(trees);
      const forbid = shuffle([...trees.find(({ score }) => score === best).groups], random).slice(0, 2);
      const allowed = trees.filter(({ groups }) => !forbid.some((group) => groups.has(group)));
      const options = { ...settings, seed, forbid, collapse: "none", maxTrees: 20_000 };
      const results = [
        await searchTrees(datasetOf(matrix), options),
        await searchTrees(datasetOf(matrix), {
          ...options,
          ratchet: 3,
          drift: 3,
          sectors: 3,
          fuse: 1,
          replicates: 20,
        }),
        await searchTreesExactly(datasetOf(matrix), options),
      ];
      for (const result of results) expect(keysOf(result)).toEqual(shortestKeys(allowed));
    }
  });

  test("nine taxa, where the search is heuristic too", async () => {
    const matrix = randomMatrix(randomFor(9), { taxa: 9, characters: 30 });
    const trees = scoredTrees(matrix, {});
    const support = await supportOf(matrix, { seed: 1 });
    expectValues(support, trees, namesOf(matrix));
    expect(support.records.length).toBeGreaterThan(0);
    for (const { taxa } of support.records) {
      const group = groupOf(taxa, namesOf(matrix));
      const result = await searchTrees(datasetOf(matrix), {
        seed: 1,
        forbid: [taxa.join()],
        collapse: "none",
      });
      expect(keysOf(result)).toEqual(shortestKeys(trees.filter(({ groups }) => !groups.has(group))));
    }
  });

  test("a constraint, forced and forbidden groups together are met, or refused by name", async () => {
    let refused = 0;
    for (const seed of seeds(24)) {
      const random = randomFor(seed, "demands");
      const matrix = randomMatrix(random, { taxa: 6, characters: 12 });
      const names = namesOf(matrix);
      const named = shuffle([...names], random).slice(1 + (seed % 2));
      const constraint = randomTree(named, random);
      const some = () => groupOf(shuffle([...names], random).slice(0, pick([2, 3], random)), names);
      const demands = { constraint, force: [some()], forbid: [some(), some()] };
      const allowed = scoredTrees(matrix, {}).filter(
        ({ tree, groups }) =>
          groups.has(demands.force[0]) &&
          !demands.forbid.some((group) => groups.has(group)) &&
          keyOf(restricted(tree, named)) === keyOf(constraint),
      );
      const search = searchTrees(datasetOf(matrix), {
        seed,
        ...demands,
        collapse: "none",
        ratchet: 2,
        replicates: 20,
      });
      if (allowed.length === 0) {
        await expect(search).rejects.toThrow(/--force t\d/);
        refused++;
        continue;
      }
      expect(keysOf(await search)).toEqual(shortestKeys(allowed));
      expectValues(await supportOf(matrix, { seed, ...demands, collapse: "none" }), allowed, names);
    }
    expect(refused).toBeGreaterThan(3);
    expect(refused).toBeLessThan(0.9 * seeds(24).length);
  });
});

test.each([{}, { gap: "missing", criterion: "implied" }, { gap: "state", outgroup: "t3,t9" }])(
  "on a larger tree, each witness lacks its group and has its score: %j",
  async (settings) => {
    const matrix = structuredMatrix(randomFor(3), { taxa: 30, characters: 70, ordered: 0.2 });
    const { records, score } = await supportOf(matrix, { ...settings, seed: 1, effort: "quick" });
    expect(records.length).toBeGreaterThan(8);
    for (const { taxa, value, relative, witness } of records) {
      const groups = groupsOf(parseNewick(witness));
      expect([groups.size, groups.has(groupOf(taxa, namesOf(matrix)))]).toEqual([27, false]);
      expect(plainScore(matrix, parseNewick(witness), { ...settings, outgroup: "t3" })).toBeCloseTo(
        score + value,
        7,
      );
      expect(relative > 0 && relative <= 1).toBe(true);
    }
  },
);

test("relative support sets the characters for a group against those for its rival", async () => {
  const matrix = matrixFromRows({
    a: "0 0 0 0 0 0 0",
    b: "0 0 0 0 0 1 1",
    c: "1 1 1 1 1 0 0",
    d: "1 1 1 1 1 1 1",
  });
  expect((await supportOf(matrix, { seed: 1 })).records).toMatchObject([
    { taxa: ["c", "d"], value: 3, relative: 0.6, witness: "(a,((b,d),c));" },
  ]);
});

test("trees that are too few or too long are corrected", async () => {
  const matrix = randomMatrix(randomFor(4), { taxa: 7, characters: 12 });
  const trees = scoredTrees(matrix, {}).sort((a, b) => a.score - b.score);
  expect(trees[1].score).toBe(trees[0].score);
  for (const [{ tree, score }, reason] of [
    [trees[0], "equal"],
    [trees.at(-1), "shorter"],
  ]) {
    const given = { type: "tree", role: "best", newick: formatNewick(tree), score };
    const run = { type: "run", tool: "mx-search", options: { collapse: "none" } };
    const support = await bremerSupport(datasetOf(matrix, [given, run]), { seed: 1 });
    expect(support.correction.reason).toBe(reason);
    expect(keysOf(support.correction)).toEqual(shortestKeys(trees));
    expectValues(support, trees, namesOf(matrix));
  }
});
