import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parseNewick } from "../../../src/model/newick.js";
import { searchTrees } from "../../../src/parsimony/index.js";
import { matrixOf } from "../../../src/stream/dataset.js";
import { needPublishedData, PUBLISHED } from "../../support/needs.js";
import { plainScore } from "../../support/plain-scorer.js";
import { output, parseRecords } from "../../support/run.js";

function expected(folder) {
  const path = join(PUBLISHED, folder, "expected.json");
  return existsSync(path) ? Object.entries(JSON.parse(readFileSync(path, "utf8"))) : [];
}

/** The length that the replicates of a default search reach, once the plain scorer has confirmed it. */
async function searched(path, gap) {
  const [header, ...records] = parseRecords(output(`mx-read '${path}'`));
  const dataset = { header, records };
  const { score, trees } = await searchTrees(dataset, { seed: 1, gap, maxTrees: 20, challenge: false });
  const [{ newick, resolved }, matrix] = [trees[0], matrixOf(dataset)];
  expect(plainScore(matrix, parseNewick(resolved ?? newick), { gap })).toBeCloseTo(score, 6);
  return score;
}

test.for(["missing", "inapplicable"])(
  "a default search reaches the best known length up to 64 taxa, gaps %s",
  async (gap, context) => {
    needPublishedData(context);
    for (const [file, facts] of expected("matrices").filter(([, { taxa }]) => taxa <= 64)) {
      expect(await searched(join(PUBLISHED, "matrices", file), gap), file).toBeLessThanOrEqual(
        facts[gap].bestKnown,
      );
    }
  },
);

test("a default search reaches TNT's length up to 71 taxa", async (context) => {
  needPublishedData(context);
  for (const [name, { length, provenShortest }] of expected("primates").filter(
    ([, { taxa }]) => taxa <= 71,
  )) {
    const score = await searched(join(PUBLISHED, "primates", `${name}.nex`), "missing");
    expect(score, name).toBeLessThan(length + 1e-6);
    if (provenShortest) expect(score, name).toBe(length);
  }
});

test("Zhu2013 has lengths 638 and 624, and one strict consensus whatever the seed", async (context) => {
  needPublishedData(context);
  const path = join(PUBLISHED, "matrices", "Zhu2013.nex");
  expect(await searched(path, "inapplicable")).toBe(638);
  const runs = [1, 2].map((seed) =>
    parseRecords(output(`mx-read '${path}' | mx-search --seed ${seed} --gap missing | mx-consensus`), "tree"),
  );
  expect(runs.map((trees) => trees.at(-2).score)).toEqual([624, 624]);
  expect(new Set(runs.map((trees) => trees.at(-1).newick)).size).toBe(1);
});

test.for(["Aria2015", "Wortley2006"])(
  "the challenge leaves %s no false group, for all its islands",
  (name, context) => {
    needPublishedData(context);
    const { consensus } = JSON.parse(readFileSync(join(PUBLISHED, "hard", "expected.json"), "utf8"));
    for (const { file, gap, atMostGroups } of consensus.filter(({ file }) => file.includes(name))) {
      const stream = output(
        `mx-read '${join(PUBLISHED, file)}' | mx-search --seed 1 --gap ${gap} | mx-consensus`,
      );
      expect(parseRecords(stream).at(-2).result.groups).toBeLessThanOrEqual(atMostGroups);
    }
  },
);
