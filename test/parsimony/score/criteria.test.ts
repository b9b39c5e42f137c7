// Extended implied weights, lists of concavities and continuous characters, from the library and the commands.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readDataset } from "../../../src/formats/read/datasets.js";
import { randomFor } from "../../../src/model/random.js";
import { DEFAULT_CRITERION, GAP_TREATMENTS } from "../../../src/parsimony/criterion.js";
import { TreeScorer } from "../../../src/parsimony/score/tree-scorer.js";
import { searchTrees } from "../../../src/parsimony/search/search-datasets.js";
import { needPublishedData, PUBLISHED } from "../../support/needs.js";
import { plainLeastLengths, plainScore } from "../../support/plain-scorer.js";
import { pick, randomMatrix } from "../../support/random-matrices.js";
import { output, parseRecords, scratchFolder, shell } from "../../support/run.js";
import { matrixFromRows, streamOf } from "../../support/samples.js";
import { untidyTree } from "./random-cases.js";

const TREE = { type: "tree", role: "input", newick: "(a,b,(c,(d,e)));" };

function measured() {
  const matrix = matrixFromRows({ a: "0", b: "0", c: "1", d: "1", e: "1" });
  matrix.characters.push({ number: 2, kind: "continuous", ordered: false, weight: 1 });
  for (const [row, cell] of [1, 3.5, "?", 1.5, 5].entries()) (matrix.taxa[row].cells as unknown[]).push(cell);
  Object.assign(matrix.taxa[1], { ranges: { 2: [3, 4] } });
  return streamOf(matrix, [TREE]);
}

test("polytomies and trees on some of the taxa score as the plain scorer says", () => {
  for (let seed = 0; seed < 60; seed++) {
    const random = randomFor(seed);
    const models = ["unordered", "ordered", "steps", "continuous", "continuous"];
    const matrix = randomMatrix(random, { taxa: 8, characters: 6, models, weights: [1, 0.3, 0] });
    const criterion = {
      ...DEFAULT_CRITERION,
      gap: pick(GAP_TREATMENTS, random),
      criterion: pick(["equal", "implied", "extended"], random),
      continuous: pick(["exclude", "raw", "rescale"], random),
      missingShare: pick([undefined, 0, 3], random),
      maxRatio: pick([undefined, 1.5], random),
    };
    const tree = untidyTree(random, matrix);
    const { score, characters } = new TreeScorer(matrix, criterion).score(tree);
    expect(score).toBeCloseTo(plainScore(matrix, tree, criterion), 8);
    const least = plainLeastLengths(matrix, tree, criterion);
    for (const [at, steps] of characters.entries())
      expect(steps?.least ?? -1).toBeCloseTo(least[at] ?? -1, 8);
  }
});

test("extended weights reach TNT's scores", async (context) => {
  needPublishedData(context);
  const expected = JSON.parse(readFileSync(join(PUBLISHED, "tnt", "expected.json"), "utf8"));
  for (const name of ["Vinther2008", "Sansom2010", "Longrich2010", "Aria2015", "DeAssis2011"]) {
    const dataset = await readDataset([
      { name, bytes: readFileSync(join(PUBLISHED, "matrices", `${name}.nex`)) },
    ]);
    const options = {
      gap: "missing",
      criterion: "extended",
      concavity: 3,
      effort: "quick",
      seed: 1,
    } as const;
    expect((await searchTrees(dataset, options)).score, name).toBeCloseTo(expected[name].extended, 4);
  }
});

test("continuous characters are left out with advice, or counted, and later stages follow suit", () => {
  const input = measured();
  const without = shell("mx-score", { input });
  expect(without.stderr).toMatch(/left out.*--continuous raw.*--continuous rescale/);
  expect(parseRecords(without.stdout, "run")[0].options).not.toHaveProperty("continuous");
  const scoreAfter = (command) => parseRecords(output(command, { input }), "tree")[0].score;
  // From 1 up to 3, the nearer end of the range, then out to 1.5 and 5.
  expect(scoreAfter("mx-score --continuous raw | mx-score")).toBe(1 + 2 + 3.5);
  expect(scoreAfter("mx-score --continuous rescale")).toBe(1 + 5.5 / 4);
});

test.each([
  ["--max-ratio 2 --criterion implied", "--max-ratio applies only with --criterion extended"],
  ["--continuous raw --criterion profile", "does not apply with --criterion profile"],
  ["--criterion implied --concavity 3,0", 'above 0, not "0"'],
])("%s is refused", (flags, message) => {
  expect(shell(`mx-score ${flags}`, { input: measured() })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
});

test("a list of concavities gives a dataset for each, which shards and later stages keep apart", () => {
  const [input, cwd] = [streamOf(randomMatrix(randomFor(1), { taxa: 9, characters: 30 })), scratchFolder()];
  const search = "mx-search --criterion extended --missing-share 1 --concavity 1,30 --seed 1 --replicates 2";
  output(`tee data | ${search} --shard 1/2 --checkpoint saved > one && ${search} --shard 2/2 data > two`, {
    input,
    cwd,
  });
  const merged = output("mx-consensus one two | mx-score --concavity 1,30", { cwd });
  expect(parseRecords(merged, "dataset").map(({ name }) => name)).toEqual(["sample_k1", "sample_k30"]);
  const scorings = parseRecords(merged, "run").filter(({ tool }) => tool === "mx-score");
  expect(scorings.map(({ options }) => options)).toMatchObject(
    [1, 30].map((concavity) => ({ criterion: "extended", concavity, missingShare: 1, maxRatio: 5 })),
  );
  const otherList = shell(`${search.replace("1,30", "1,20")} --shard 1/2 --checkpoint saved data`, { cwd });
  expect(otherList.stderr).toContain("it was made with --concavity [1,30]");
});
