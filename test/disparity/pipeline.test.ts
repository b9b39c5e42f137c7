// From a matrix to disparity through time, as real processes.
import { join } from "node:path";
import { expect, test } from "vitest";
import { trimDataset } from "../../src/distance/index.js";
import { createDataset, recordsOf } from "../../src/stream/dataset.js";
import { agesIn } from "../dating/support.js";
import { needPublishedData, PUBLISHED } from "../support/needs.js";
import { output, parseRecords, ROOT, shell } from "../support/run.js";

const cwd = join(ROOT, "examples");
const TO_MORPHOSPACE = "mx-anc --method likelihood | mx-dist --nodes | mx-trim | mx-ord";

test("replicates with different roots get the same slices, and the table pools them", () => {
  const dated =
    "mx-read fish.nex fish.tre | mx-date --ages fish-ages.csv --method equal --replicates 3 --seed 1";
  const stream = output(`${dated} | ${TO_MORPHOSPACE} | mx-disparity --slices 4 --bootstraps 50 --seed 1`, {
    cwd,
  });
  expect(new Set(parseRecords(stream, "tree").map(({ rootAge }) => rootAge)).size).toBe(3);
  const records = parseRecords(stream, "disparity");
  expect([records.length, new Set(records.map(({ age }) => age)).size]).toEqual([12, 4]);
  expect(records.filter(({ age }) => age === 0).map(({ size }) => size)).toEqual([15, 15, 15]);
  expect(output("mx-write --to csv", { input: stream }).trim().split("\n").length).toBe(5);
});

test("a published dated tree that lacks some taxa, with ranges for only some", (context) => {
  needPublishedData(context);
  const dated = "mx-read Beck2014.nex Beck2014.tre | mx-date --ages Beck2014-ages.csv";
  const { status, stdout, stderr } = shell(
    `${dated} | ${TO_MORPHOSPACE} | mx-disparity --slices 20 --bootstraps 0`,
    { cwd: join(PUBLISHED, "time") },
  );
  expect(status).toBe(0);
  expect(stderr).toMatch(/left out, .*: Montanalestes, Lainodon, Kharmerungulatum, Alymlestes/);
  const ages = agesIn({ records: parseRecords(stdout) });
  expect([ages.Nanolestes.toFixed(1), ages.Ptilocercus]).toEqual(["154.7", 0]);
  expect(parseRecords(stdout, "disparity").filter(({ value }) => value > 0).length).toBe(20);
});

test("trimming away the root keeps the other nodes' ages and probabilities", () => {
  const names = ["A", "B", "C", "D", "5", "6", "7"];
  const isUnknown = (one, other) => one !== other && [one, other].includes("A");
  const dataset = createDataset("dated", [
    {
      type: "tree",
      role: "dated",
      newick: "(A:5,(B:4,(C:7,D:2):5):8);",
      rootAge: 20,
      ancestors: true,
      states: ["01"],
    },
    ...[5, 6, 7].map((number) => ({
      type: "node",
      number,
      cells: ["1"],
      probabilities: [[1 - number / 8, number / 8]],
    })),
    ...names.map((name) => ({
      type: "distance",
      name,
      node: Number(name) || undefined,
      values: names.map((other) => (isUnknown(name, other) ? null : Number(name !== other))),
    })),
  ]);
  const trimmed = trimDataset(dataset).dataset;
  expect(agesIn(trimmed)).toEqual({ "B C D": 12, B: 8, "C D": 7, C: 0, D: 5 });
  expect(
    recordsOf(trimmed, "node").map(({ number, probabilities }) => [number, 8 * probabilities[0][1]]),
  ).toEqual([
    [4, 6],
    [5, 7],
  ]);
  expect(recordsOf(trimmed, "distance").map(({ name }) => name)).toEqual(["B", "C", "D", "4", "5"]);
});

test.each([
  ["mx-date --method mbl --root-length 2", /--root-length does not apply/],
  ["mx-disparity --slices 5 --bins 5", /--bins does not apply/],
  ["mx-disparity --bins 66,", /--bins takes a count/],
  ["mx-disparity --metric sum-of-ranges,centroid", /did you mean "centroid-distance"/],
])("%s is bad usage", (command, message) => {
  expect(shell(command)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
});
