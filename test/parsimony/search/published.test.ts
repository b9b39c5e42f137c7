import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parseNewick } from "../../../src/model/newick.js";
import { matrixOf } from "../../../src/stream/dataset.js";
import { needPublishedData, PUBLISHED } from "../../support/needs.js";
import { plainScore } from "../../support/plain-scorer.js";
import { output, parseRecords } from "../../support/run.js";

function expected(folder) {
  const path = join(PUBLISHED, folder, "expected.json");
  return existsSync(path) ? Object.entries(JSON.parse(readFileSync(path, "utf8"))) : [];
}

/** The length that the replicates of a default search reach, once the plain scorer has confirmed it. */
function searched(path, gap) {
  const records = parseRecords(
    output(`mx-read '${path}' | mx-search --seed 1 --gap ${gap} --max-trees 20 --no-challenge`),
  );
  const { score, newick, resolved } = records.findLast(({ role }) => role === "best");
  const matrix = matrixOf({ header: records[0], records });
  expect(plainScore(matrix, parseNewick(resolved ?? newick), { gap })).toBeCloseTo(score, 6);
  return score;
}

test.for(["missing", "inapplicable"])(
  "a default search reaches the best known length up to 64 taxa, gaps %s",
  (gap, context) => {
    needPublishedData(context);
    for (const [file, facts] of expected("matrices").filter(([, { taxa }]) => taxa <= 64)) {
      expect(searched(join(PUBLISHED, "matrices", file), gap), file).toBeLessThanOrEqual(
        facts[gap].bestKnown,
      );
    }
  },
);

test("a default search reaches TNT's length up to 71 taxa", (context) => {
  needPublishedData(context);
  for (const [name, { length, provenShortest }] of expected("primates").filter(
    ([, { taxa }]) => taxa <= 71,
  )) {
    const score = searched(join(PUBLISHED, "primates", `${name}.nex`), "missing");
    expect(score, name).toBeLessThan(length + 1e-6);
    if (provenShortest) expect(score, name).toBe(length);
  }
});

test("Zhu2013 has lengths 638 and 624, and one strict consensus whatever the seed", (context) => {
  needPublishedData(context);
  const path = join(PUBLISHED, "matrices", "Zhu2013.nex");
  expect(searched(path, "inapplicable")).toBe(638);
  const runs = [1, 2].map((seed) =>
    parseRecords(output(`mx-read '${path}' | mx-search --seed ${seed} --gap missing | mx-consensus`), "tree"),
  );
  expect(runs.map((trees) => trees.at(-2).score)).toEqual([624, 624]);
  expect(new Set(runs.map((trees) => trees.at(-1).newick)).size).toBe(1);
});

test.for(["Wortley2006"])("%s has many islands, and one consensus", (name, context) => {
  needPublishedData(context);
  const { consensus } = JSON.parse(readFileSync(join(PUBLISHED, "hard", "expected.json"), "utf8"));
  for (const { file, gap, atMostGroups } of consensus.filter(({ file }) => file.includes(name))) {
    const runs = [1, 2].map((seed) =>
      parseRecords(
        output(`mx-read '${join(PUBLISHED, file)}' | mx-search --seed ${seed} --gap ${gap} | mx-consensus`),
      ),
    );
    expect(new Set(runs.map((records) => records.find(({ role }) => role === "consensus").newick)).size).toBe(
      1,
    );
    expect(runs[0].at(-2).result.groups).toBeLessThanOrEqual(atMostGroups);
  }
});
