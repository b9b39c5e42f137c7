import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { clusterDistances } from "../../src/cluster/index.js";
import { randomBelow, randomFor } from "../../src/model/random.js";
import {
  distanceStream,
  distancesFrom,
  drawnRows,
  euclideanRows,
  expectClose,
  recordsFrom,
} from "../distance/support.js";
import { needPublishedData, PUBLISHED } from "../support/needs.js";
import { output, parseRecords, shell } from "../support/run.js";
import { costOf, plainPam, plainWidths } from "./plain-pam.js";

const THREE_GROUPS = distanceStream(euclideanRows([0, 100, 1, 2, 101, 102, 200, 201, 202].map((x) => [x])));

test("finds the medoids and widths of plain PAM, ties and duplicate rows included", () => {
  for (let seed = 0; seed < 120; seed++) {
    const random = randomFor(seed);
    // Whole numbers add up exactly, so a tie is a tie in both versions.
    const rows = drawnRows(4 + (seed % 14), () => randomBelow(random, [3, 10, 1e6][seed % 3]));
    for (const found of clusterDistances(distancesFrom(rows), { maxK: 5 }).tried) {
      const medoids = plainPam(rows, found.k);
      expect(found.medoids.toSorted((a, b) => a - b)).toEqual(medoids);
      expect(found.objective).toBe(costOf(rows, medoids) / rows.length);
      expect([...new Set(found.clusters)]).toEqual([...medoids.keys()]);
      const toOwnMedoid = found.clusters.map((cluster, row) => rows[row][found.medoids[cluster]]);
      expect(toOwnMedoid.reduce((a, b) => a + b)).toBe(costOf(rows, medoids));
      expectClose(found.widths, plainWidths(rows, found.clusters));
    }
  }
});

test.for([0, 1, 2])("matches R's cluster package on published case %i", (index, context) => {
  needPublishedData(context);
  const cwd = join(PUBLISHED, "matrices");
  const wanted = JSON.parse(readFileSync(join(cwd, "partitions.json"), "utf8"))[index];
  const stream = output(`mx-read '${wanted.file}' | mx-dist ${wanted.args} | mx-cluster`, { cwd });
  const rows = parseRecords(stream, "distance").map(({ values }) => values);
  expectClose(rows[0], wanted.firstRow);
  expectClose([rows.flat().reduce((a, b) => a + b)], [wanted.sum]);
  const silhouettes = parseRecords(stream, "silhouette");
  expectClose(
    silhouettes.map(({ objective }) => objective),
    Object.values(wanted.objective),
  );
  expectClose(
    silhouettes.map(({ width }) => width),
    Object.values(wanted.silhouette),
  );
  const members = parseRecords(stream, "cluster");
  expect(members.map(({ cluster }) => cluster)).toEqual(wanted.clusters3);
  const medoids = members.filter(({ medoid }) => medoid).sort((a, b) => a.cluster - b.cluster);
  expect(medoids.map(({ name }) => Number(name))).toEqual(wanted.medoids3);
});

test("assigns with the widest silhouette, numbering clusters by first member", () => {
  const stream = output("mx-cluster", { input: THREE_GROUPS });
  const silhouettes = parseRecords(stream, "silhouette");
  expect(silhouettes.map(({ k }) => k)).toEqual([2, 3, 4, 5, 6, 7, 8]);
  expect(silhouettes.filter(({ chosen }) => chosen)).toMatchObject([{ k: 3 }]);
  const members = parseRecords(stream, "cluster");
  expect(members.map(({ cluster }) => cluster)).toEqual([1, 2, 1, 1, 2, 2, 3, 3, 3]);
  expect(members[2]).toEqual({ type: "cluster", name: "t3", cluster: 1, width: 0.99, medoid: true });
});

test("--k overrides it, even above --max-k; a second run replaces the first and keeps coordinates", () => {
  const { stdout, stderr } = shell("mx-cluster | mx-ord | mx-cluster --k 5 --max-k 3", {
    input: THREE_GROUPS,
  });
  expect(parseRecords(stdout, "silhouette").map(({ k, chosen }) => [k, chosen])).toEqual([
    [2, false],
    [3, false],
    [5, true],
  ]);
  expect(parseRecords(stdout, "cluster").filter(({ medoid }) => medoid)).toHaveLength(5);
  expect(parseRecords(stdout, "coordinates")).toHaveLength(9);
  expect(stderr).toContain("the widest average silhouette is at k = 3");
});

test("says when another k comes close", () => {
  const input = distanceStream(euclideanRows([0, 1, 60, 61, 10_000, 10_001].map((x) => [x])));
  expect(shell("mx-cluster", { input }).stderr).toMatch(/close to k = 2 \(0.99\d\): k = 3 \(0.98\d\)/);
});

test("an incomparable pair takes the mean or the largest distance, or is an error", () => {
  const withPair = (value) =>
    distanceStream([
      [0, 1, value, 5],
      [1, 0, 6, 7],
      [value, 6, 0, 1],
      [5, 7, 1, 0],
    ]);
  const { stdout, stderr } = shell("mx-cluster", { input: withPair(null) });
  expect(stderr).toContain("warning: 1 incomparable pair took the mean distance, 4");
  expect(parseRecords(stdout, "cluster")).toEqual(recordsFrom("mx-cluster", "cluster", withPair(4)));
  expect(parseRecords(stdout, "distance")[0].values).toEqual([0, 1, null, 5]);
  expect(recordsFrom("mx-cluster --incomparable max", "cluster", withPair(null))).toEqual(
    recordsFrom("mx-cluster", "cluster", withPair(7)),
  );
  expect(shell("mx-cluster --incomparable error", { input: withPair(null) })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/1 incomparable pair, such as "t1" and "t3"/),
  });
});

test("refuses what cannot be clustered", () => {
  const cluster = (rows, options) => () => clusterDistances(distancesFrom(rows), options);
  expect(cluster(drawnRows(2, () => 1))).toThrow(/needs 3 rows or more/);
  expect(
    cluster(
      drawnRows(4, () => 1),
      { k: 4 },
    ),
  ).toThrow(/the most is 3/);
  expect(cluster(drawnRows(4, () => null))).toThrow(/every pair of rows is incomparable/);
  expect(cluster(Array(3).fill([2, 2, 2]))).toThrow(/these are not distances/);
});
