import { exec } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { describe, expect, test } from "vitest";
import { ENVIRONMENT, output, parseRecords, scratchFolder, shell } from "../support/run.js";
import { matrixFromRows, REFERENCE, reference, streamOf } from "../support/samples.js";
import { distanceStream, expectClose, recordsFrom } from "./support.js";

const SMALL = streamOf(matrixFromRows({ a: "0 0 ? 2", b: "0 1 1 0", c: "? ? 0 ?" }));
const valuesOf = (command, input) => recordsFrom(command, "distance", input).map((row) => row.values);

describe("the peers' distances", () => {
  const streams = new Map();
  const streamFor = (file) =>
    streams.get(file) ?? streams.set(file, output(`mx-read ${file}`, { cwd: REFERENCE })).get(file);
  const offDiagonal = (rows) => rows.map((row, index) => row.toSpliced(index, 1));

  test.concurrent.each(reference("distances.json"))("$file $args", async ({ file, args, values }) => {
    const running = promisify(exec)(`mx-dist ${args}`, { cwd: REFERENCE, env: ENVIRONMENT });
    running.child.stdin.end(streamFor(file));
    const rows = parseRecords((await running).stdout, "distance").map((row) => row.values);
    expectClose(offDiagonal(rows), offDiagonal(values));
  });
});

test("writes a record for each row, counts the incomparable pairs, and records the settings in force", () => {
  const { stdout, stderr } = shell("mx-dist --comparable", { input: SMALL });
  expect(parseRecords(stdout, "distance")[0]).toEqual({
    type: "distance",
    name: "a",
    by: "taxon",
    values: [0, Math.PI / 2, null],
    comparable: [3, 3, 0],
  });
  expect(stderr).toBe("mx-dist: mord distances between 3 taxa; 1 of 3 pairs incomparable\n");
  const [run] = parseRecords(stdout, "run");
  expect(run.options).toMatchObject({ metric: "mord", transform: "arcsine-sqrt", translate: false });
  expect(run.result).toEqual({ incomparable: 1 });
});

test("characters are translated by default, keep their numbers, and stay out when excluded", () => {
  const matrix = matrixFromRows({ a: "0 0 1", b: "1 0 0", c: "0 1 1" }, (place) => ({
    excluded: place === 1,
  }));
  const rows = recordsFrom("mx-dist --by character", "distance", streamOf(matrix));
  expect(rows.map(({ name, values }) => [name, values])).toEqual([
    ["1", [0, 0]],
    ["3", [0, 0]],
  ]);
});

test("--ordered changes the stream's matrix between taxa, but not between characters", () => {
  const orderingAfter = (flags) =>
    recordsFrom(`mx-dist ${flags}`, "character", SMALL).map(({ ordered }) => ordered);
  expect(orderingAfter("--ordered 4")).toEqual([false, false, false, true]);
  expect(orderingAfter("--by character --ordered all")).toEqual([false, false, false, false]);
});

test("--token reaches a symbol that mx-read kept", () => {
  const nexus =
    '#NEXUS\nbegin data; dimensions ntax=2 nchar=2; format symbols="01%"; matrix a 01 b %1 ; end;';
  expect(valuesOf("mx-read | mx-dist --metric manhattan --ordered all --token %=100", nexus)[0]).toEqual([
    0, 100,
  ]);
  expect(valuesOf("mx-dist --metric manhattan --token '?=0' --token -=any", SMALL)[0]).toEqual([0, 3, 1]);
});

test("a drawn seed is recorded, and gives the same distances again", () => {
  const input = streamOf(matrixFromRows({ a: "0/1 ".repeat(50), b: "0 ".repeat(50) }));
  const first = output("mx-dist --uncertainty random", { input });
  expect(output(`mx-dist --uncertainty random --seed ${parseRecords(first, "run")[0].seed}`, { input })).toBe(
    first,
  );
});

test("a second run replaces the distances and what was made from them, and passes on the rest", () => {
  const input = SMALL.replace('{"type":"end"}', '{"type":"note"}\n{"type":"end"}');
  const records = recordsFrom(
    "mx-dist --missing any | mx-trim | mx-cluster | mx-ord | mx-dist --by character",
    undefined,
    input,
  );
  const types = new Set(records.map(({ type }) => type));
  expect([...types].sort()).toEqual(["character", "dataset", "distance", "end", "note", "run", "taxon"]);
  expect(records.filter(({ type }) => type === "distance").map(({ name }) => name)).toEqual([
    "1",
    "2",
    "3",
    "4",
  ]);
});

describe("the table of dependencies", () => {
  const input = streamOf(matrixFromRows({ a: "1 0 0", b: "1 0 1" }));
  const withTable = (text) => {
    const path = join(scratchFolder(), "nested.csv");
    writeFileSync(path, text);
    return shell(`mx-dist --metric gc --transform none --dependencies ${path}`, { input });
  };

  test.each([
    "2,1\n3.0,1.00E+00\n",
    '"","independent_character","dependent_character"\n"1",1,2\n"2",1,3\n',
    "\ufeffNested characters\r\n\r\nDependent;Controlling\r\n2;1\r\n3;1\r\n",
  ])("reads %j", (text) => {
    expect(parseRecords(withTable(text).stdout, "distance")[0].values).toEqual([0, 0.25]);
  });

  test.each([
    ["a,b\n2,1\n", /line 1: expected the dependent character's number.*head the columns/],
    ["dependent,controlling\n2,1\n3,\n", /line 3: expected the controlling character's number/],
    ["dependent;controlling\n2;1.000\n", /line 2: .* but found "1.000"/],
    ["1,2,1\n2,3,1\n", /line 1: expected two columns/],
    ["dependent,controlling\n", /lists no dependencies/],
  ])("rejects %j", (text, message) => {
    expect(withTable(text)).toMatchObject({ status: 1, stdout: "", stderr: expect.stringMatching(message) });
  });
});

test.each([
  ["--ged legacy", "--ged does not apply"],
  ["--numeric", "--numeric does not apply"],
  ["--metric red --transform sqrt", "--transform does not apply"],
  ["--alpha 1", "--alpha does not apply"],
  ["--seed 1", "--seed does not apply"],
  ["--role best", "--role does not apply"],
  ["--by tree --metric gc", "--metric does not apply"],
  ["--by character --nodes", "--nodes does not apply"],
  ["--by character --ordered 1", 'takes only "all"'],
  ["--token %=maybe", "--token takes one symbol"],
])("refuses %s", (flags, message) => {
  expect(shell(`mx-dist ${flags}`, { input: SMALL })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
});

test.each([
  ["mx-trim", SMALL, "pipe it through mx-dist"],
  ["mx-ord", SMALL, "pipe it through mx-dist"],
  ["mx-cluster", SMALL, "pipe it through mx-dist"],
  ["mx-dist --nodes", SMALL, "pipe it through mx-anc"],
  ["mx-dist --by tree", SMALL, "find some with mx-search"],
  ["mx-dist", distanceStream([[0]]), "its distances can go straight to"],
  ["mx-trim", distanceStream([[0, 1]]), "has 2 values, but the matrix has 1 row"],
  [
    "mx-trim",
    distanceStream([
      [0, 1],
      [2, 0],
    ]),
    "must be symmetric",
  ],
  [
    "mx-trim",
    distanceStream([
      [0, -1],
      [-1, 0],
    ]),
    "expected a number, 0 or more",
  ],
])("%s says what is wrong with its input (%#)", (command, input, message) => {
  expect(shell(command, { input })).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringContaining(message),
  });
});
