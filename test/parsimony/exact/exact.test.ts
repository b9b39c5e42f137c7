// The exact search against its plain twin: scoring every tree there is.

import { describe, expect, test } from "vitest";
import { formatNewick, parseNewick } from "../../../src/model/newick.js";
import { randomBelow, randomFor, shuffle } from "../../../src/model/random.js";
import { silentReporter } from "../../../src/model/reporter.js";
import { tipNames } from "../../../src/model/tree.js";
import { DEFAULT_CRITERION } from "../../../src/parsimony/criterion.js";
import { prove, searchTreesExactly } from "../../../src/parsimony/exact/exact-search.js";
import { Scheduler } from "../../../src/parsimony/pool/scheduler.js";
import { TreeScorer } from "../../../src/parsimony/score/tree-scorer.js";
import { searchJobFor } from "../../../src/parsimony/search/job.js";
import { searchTrees } from "../../../src/parsimony/search/search-datasets.js";
import { createDataset, matrixRecords } from "../../../src/stream/dataset.js";
import { seeds } from "../../kernel/support.js";
import { groupsOf, keyOf, restricted } from "../../kernel/twin.js";
import { plainScore } from "../../support/plain-scorer.js";
import { pick, randomMatrix, structuredMatrix } from "../../support/random-matrices.js";
import { allTrees, matrixFromRows, randomTree } from "../../support/samples.js";

const datasetOf = (matrix) => createDataset("sample", matrixRecords(matrix));
const namesOf = (matrix) => matrix.taxa.map(({ name }) => name);
const keysOf = ({ trees }) => trees.map(({ newick }) => keyOf(parseNewick(newick))).sort();

const MODELS = [
  ["unordered"],
  ["ordered"],
  ["steps"],
  ["continuous"],
  ["unordered", "ordered", "steps", "continuous"],
];

function randomProblem(seed, settings, fewestTaxa, mostTaxa) {
  const random = randomFor(seed, JSON.stringify(settings));
  const models = MODELS[seed % MODELS.length].map((model) =>
    model === "continuous" && settings.criterion === "profile" ? "unordered" : model,
  );
  const matrix = randomMatrix(random, {
    taxa: fewestTaxa + randomBelow(random, mostTaxa - fewestTaxa + 1),
    characters: pick(mostTaxa < 7 ? [2, 5] : [3, 8, 20], random),
    models,
    weights: pick([[1], [1, 2, 3], [1, 0.3, 0, 17]], random),
  });
  const options = {
    ...DEFAULT_CRITERION,
    ...settings,
    concavity: pick([0.5, 3], random),
    continuous: pick(["raw", "rescale"], random),
    outgroup: pick(matrix.taxa, random).name,
    collapse: "none",
    maxTrees: 20_000,
    seed,
  };
  return { matrix, options, random };
}

/** With a random tree for its first bound, so that it has to find the shorter ones itself. */
async function fromPoorStart(matrix, options, start) {
  const dataset = datasetOf(matrix);
  const result = { trees: [{ newick: formatNewick(start) }], hits: 1, replicates: 1, bufferFull: false };
  const outcome = { dataset, options, job: searchJobFor(dataset, options, silentReporter), result };
  return prove(outcome, { ordinal: 1 }, new Scheduler(), {});
}

function expectShortest(result, trees, scoreOf) {
  const scores = trees.map(scoreOf);
  const least = Math.min(...scores);
  expect(result).toMatchObject({ proved: true, score: expect.closeTo(least, 8) });
  expect(keysOf(result)).toEqual(
    trees
      .filter((_, at) => scores[at] < least + 1e-10)
      .map(keyOf)
      .sort(),
  );
}

describe.each([
  { gap: "inapplicable", criterion: "equal" },
  { gap: "missing", criterion: "equal" },
  { gap: "state", criterion: "implied" },
  { gap: "inapplicable", criterion: "extended" },
  { gap: "missing", criterion: "profile" },
])("$criterion weights, gaps $gap", (settings) => {
  test("it lists the trees that the plain scorer finds shortest", async () => {
    for (const seed of seeds(5)) {
      const { matrix, options, random } = randomProblem(seed, settings, 3, 6);
      const result = await fromPoorStart(matrix, options, randomTree(namesOf(matrix), random));
      expectShortest(result, allTrees(namesOf(matrix)), (tree) => plainScore(matrix, tree, options));
    }
  });

  test("on 7 taxa it agrees with the search that scores them all", async () => {
    for (const seed of seeds(5)) {
      const { matrix, options, random } = randomProblem(seed, settings, 7, 7);
      const collapsing = { ...options, collapse: pick(["min", "max"], random) };
      const all = await searchTrees(datasetOf(matrix), { ...collapsing, effort: "quick" });
      const result = await fromPoorStart(matrix, collapsing, randomTree(namesOf(matrix), random));
      expect(all.exhaustive).toBe(true);
      expect(result.score).toBeCloseTo(all.score as number, 9);
      expect(keysOf(result)).toEqual(keysOf(all));
    }
  });
});

test("it keeps to a constraint that names only some taxa", async () => {
  for (const seed of seeds(8)) {
    const { matrix, options, random } = randomProblem(seed, {}, 6, 6);
    const constraint = randomTree(shuffle(namesOf(matrix), random).slice(0, 4 + (seed % 2)), random);
    const result = await searchTreesExactly(datasetOf(matrix), { ...options, constraint });
    const scorer = new TreeScorer(matrix, options);
    const allowed = allTrees(namesOf(matrix)).filter((tree) => {
      const present = groupsOf(restricted(tree, tipNames(constraint)));
      return [...groupsOf(constraint)].every((group) => present.has(group));
    });
    expectShortest(result, allowed, (tree) => scorer.score(tree).score);
  }
});

test("over several blocks and many parts, a poor first bound changes nothing", async () => {
  for (const seed of seeds(3)) {
    const random = randomFor(seed);
    const matrix = structuredMatrix(random, { taxa: 12, characters: 200, ordered: 0.3 });
    const options = { ...DEFAULT_CRITERION, gap: "missing", criterion: seed % 2 ? "implied" : "equal", seed };
    const heuristic = await searchTrees(datasetOf(matrix), { ...options, effort: "quick" });
    const result = await fromPoorStart(matrix, options, randomTree(namesOf(matrix), random));
    expect([result.score, keysOf(result)]).toEqual([heuristic.score, keysOf(heuristic)]);
  }
});

test("where ties are past counting, it proves the score and says that it skipped some", async () => {
  const rows = Object.fromEntries(Array.from({ length: 20 }, (_, row) => [`t${row}`, row < 10 ? "0" : "1"]));
  const result = await searchTreesExactly(datasetOf(matrixFromRows(rows)), { collapse: "none", maxTrees: 5 });
  expect(result).toMatchObject({ score: 1, proved: true, skippedTies: true, bufferFull: true });
});
