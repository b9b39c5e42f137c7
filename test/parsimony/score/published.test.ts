import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readDataset } from "../../../src/formats/read/datasets.js";
import { reconstructAncestors, TreeScorer } from "../../../src/index.js";
import { parseNewick } from "../../../src/model/newick.js";
import { DEFAULT_CRITERION, GAP_TREATMENTS } from "../../../src/parsimony/criterion.js";
import { matrixOf } from "../../../src/stream/dataset.js";
import { needPublishedData, PUBLISHED } from "../../support/needs.js";
import { output, parseRecords } from "../../support/run.js";

const expectedIn = (folder) =>
  Object.entries(JSON.parse(readFileSync(join(PUBLISHED, folder, "expected.json"), "utf8")));

test("the published matrices' trees have their known lengths, as have their branches together", async (context) => {
  needPublishedData(context);
  let checked = 0;
  for (const [name, expected] of expectedIn("matrices")) {
    const bytes = readFileSync(join(PUBLISHED, "matrices", name));
    const matrix = matrixOf(await readDataset([{ name, bytes }]));
    for (const gap of GAP_TREATMENTS.filter((treatment) => treatment in expected)) {
      const criterion = { ...DEFAULT_CRITERION, gap };
      const tree = parseNewick(expected[gap].tree);
      const branches = [...reconstructAncestors(matrix, tree, criterion).branchLengths.values()];
      expect(new TreeScorer(matrix, criterion).score(tree).score, `${name}, ${gap}`).toBe(
        expected[gap].length,
      );
      expect(branches.reduce((a, b) => a + b)).toBe(expected[gap].length);
      checked++;
    }
  }
  expect(checked).toBeGreaterThanOrEqual(34);
});

test("TNT's trees for the primate matrices have TNT's lengths", (context) => {
  needPublishedData(context);
  const cwd = join(PUBLISHED, "primates");
  const withTrees = expectedIn("primates").filter(([name]) => existsSync(join(cwd, `${name}.trees.nex`)));
  const reads = withTrees.map(([name]) => `mx-read ${name}.nex ${name}.trees.nex`).join(" && ");
  const datasets = output(`(${reads}) | mx-score --gap missing`, { cwd }).split('{"type":"end"}');
  expect(withTrees.length).toBeGreaterThanOrEqual(12);
  withTrees.forEach(([name, { length }], at) => {
    const scores = parseRecords(datasets[at], "tree").map(({ score }) => score);
    // The last tree is the strict consensus.
    expect(scores.pop(), name).toBeGreaterThanOrEqual(length);
    expect([...new Set(scores)], name).toEqual([length]);
  });
});
