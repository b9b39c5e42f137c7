// Users store streams, so format 1 must open for good. Never regenerate the fixture: a new format gets its own.
import { createReadStream, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { datasetId } from "../../src/stream/dataset.js";
import { readDatasets } from "../../src/stream/read.js";
import { framedRecords } from "../../src/stream/write.js";
import { distinct, faultsOf } from "../schema/fields.js";
import { output, parseRecords, ROOT, toStream } from "../support/run.js";

const PATH = join(ROOT, "test", "stream", "fixtures", "format-1.ndjson");
const STORED = readFileSync(PATH, "utf8");
const [ANALYSED, DISCRETE, CONTINUOUS] = STORED.split(/(?<=\{"type":"end"\}\n)/);

test("the stored stream has every record type of format 1, and one of a user's own", () => {
  const records = parseRecords(STORED);
  expect(distinct(records.map(({ type }) => type)).join(" ")).toBe(
    "change character charset cluster coordinates dataset distance end fossil group model node ordination run " +
      "silhouette specimen taxon tree trim",
  );
  expect(records.flatMap(faultsOf)).toEqual([]);
});

test("it opens whole, and its data hash to the ids that were stored", async () => {
  const datasets = [];
  for await (const dataset of readDatasets(createReadStream(PATH))) datasets.push(dataset);
  expect(toStream(datasets.flatMap((dataset) => [...framedRecords(dataset)]))).toBe(STORED);
  expect(datasets.map(({ records }) => datasetId(records))).toEqual(datasets.map(({ header }) => header.id));
});

test("its matrix gives the stored scores and distances again, and the user's record passes", () => {
  const again = output("mx-search --seed 2 | mx-score | mx-dist --comparable", { input: ANALYSED });
  const best = parseRecords(again, "tree").find(({ role }) => role === "best");
  expect(best).toMatchObject({ score: 14, newick: "(Alpha,(Beta_minor,(Gamma,(Delta,(Epsilon,Zeta)))));" });
  const closeTo = (row) => ({ ...row, values: row.values.map((value) => expect.closeTo(value, 12)) });
  expect(parseRecords(again, "distance")).toEqual(parseRecords(ANALYSED, "distance").map(closeTo));
  expect(parseRecords(again, "specimen")).toEqual([{ type: "specimen", taxon: "Alpha", drawer: 12 }]);
});

test("its replicates give the stored support again", () => {
  expect(output("mx-consensus | mx-write --to newick", { input: ANALYSED })).toBe(
    "(Alpha,(Beta_minor,(Gamma,(Delta,(Epsilon,Zeta)100)75)100));\n",
  );
});

test("its distances give the stored clusters again", () => {
  const clusters = parseRecords(output("mx-trim | mx-cluster --max-k 3", { input: ANALYSED }), "cluster");
  expect(clusters.map(({ cluster }) => cluster)).toEqual([1, 1, 1, 2, 2, 2]);
});

test("its results can be written and drawn", () => {
  expect(output("mx-write --to csv", { input: ANALYSED })).toMatch(/^Alpha,.*-0\.776404/m);
  expect(output("mx-plot --what history --character 1", { input: DISCRETE })).toContain("fossil");
  expect(output("mx-write --to mcmctree", { input: CONTINUOUS })).toMatch(/^\s*4\s+2\s+M\s+1\s+-0\.28768/);
});
