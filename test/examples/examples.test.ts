import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { needProgram } from "../support/needs.js";
import { ENVIRONMENT, output, parseRecords, ROOT, shell } from "../support/run.js";
import { copyOfExamples, readText } from "./support.js";

const SEARCH = "mx-read examples/fish.nex | mx-search --seed 1";

function unsharded(replicates, searchOptions = "", between = "mx-bremer --seed 1") {
  return output(
    `${SEARCH} ${searchOptions} | ${between} | mx-boot --replicates ${replicates} --seed 1 | mx-consensus`,
  );
}

function rowsOf(csv) {
  const [, ...lines] = csv.trim().split("\n");
  return lines.map((line) => line.split(","));
}

test("fish.nex is what its script makes, and has every kind of cell", () => {
  const stream = output("mx-read --name fish examples/fish.nex");
  expect(output("node examples/simulate-fish/simulate.mjs | mx-write --to nexus | mx-read --name fish")).toBe(
    stream,
  );
  const cells = parseRecords(stream, "taxon").flatMap((taxon) => taxon.cells);
  expect(cells).toHaveLength(20 * 60);
  expect(cells).toEqual(expect.arrayContaining(["?", "-", "0&1"]));
  expect(parseRecords(stream, "character").filter(({ ordered }) => ordered)).toHaveLength(10);
});

test("make runs the main job", (context) => {
  needProgram(context, "make", "make");
  const cwd = copyOfExamples();
  expect(output("make", { cwd })).toContain("Fictichthys priscus");
  expect(readText(cwd, "out/consensus.tre")).toBe(output(`${SEARCH} | mx-consensus | mx-write --to newick`));
});

test("the analysis equals an unsharded run, and is remade only when a setting changes", (context) => {
  needProgram(context, "make", "make");
  const cwd = join(copyOfExamples(), "analysis");
  output("make -j3 REPLICATES=20 SHARDS=3", { cwd });
  expect(readText(cwd, "out/support.ndjson")).toBe(unsharded(20));
  expect(readText(cwd, "out/support.svg")).toContain("Fictichthys");
  expect(rowsOf(readText(cwd, "out/groups.csv")).length).toBeGreaterThan(5);
  expect(output("make -j3 REPLICATES=20 SHARDS=3", { cwd })).not.toContain("mx-");

  output("make -j3 REPLICATES=10 SHARDS=2 SEARCH_OPTIONS='--gap missing' out/support.ndjson", { cwd });
  expect(readText(cwd, "out/support.ndjson")).toBe(unsharded(10, "--gap missing"));
});

/** Signals make and all its jobs, as a terminal does, once `file` holds some finished replicates. */
async function interruptMake(cwd, settings, file, signal) {
  const make = spawn("make", ["-j2", ...settings], { cwd, env: ENVIRONMENT, detached: true });
  // The jobs hold make's pipes, so this waits for them too.
  const closed = once(make, "close");
  for (const pipe of [make.stdout, make.stderr]) pipe.resume();
  try {
    await vi.waitUntil(() => statSync(join(cwd, file), { throwIfNoEntry: false })?.size > 2000, {
      timeout: 60_000,
      interval: 5,
    });
  } finally {
    process.kill(-make.pid, signal);
    await closed;
  }
}

test("an interrupted search does not become the analysis's result", async (context) => {
  needProgram(context, "make", "make");
  const cwd = join(copyOfExamples(), "analysis");
  await interruptMake(cwd, ["SEARCH_OPTIONS=--replicates 1000000 --checkpoint begun"], "begun", "SIGINT");
  expect(existsSync(join(cwd, "out/searched.ndjson"))).toBe(false);
});

test("a killed analysis goes on to the same result", async (context) => {
  needProgram(context, "make", "make");
  const cwd = join(copyOfExamples(), "analysis");
  // With two jobs at a time, the third shard cannot be finished when the first has only begun.
  await interruptMake(cwd, ["REPLICATES=240", "SHARDS=3"], "out/shard-1.checkpoint", "SIGKILL");
  expect(existsSync(join(cwd, "out/support.ndjson"))).toBe(false);
  expect(output("make -j2 REPLICATES=240 SHARDS=3 out/support.ndjson", { cwd })).not.toMatch(
    /mx-search|rm -f/,
  );
  expect(readText(cwd, "out/support.ndjson") === unsharded(240)).toBe(true);
});

test("the study tabulates each weighting's distances from the true tree", (context) => {
  needProgram(context, "make", "make");
  const cwd = copyOfExamples();
  output("make -j2 study TIPS=12 CHARACTERS=40 REPLICATES=4 CONCAVITIES=1", { cwd });
  const rows = rowsOf(readText(cwd, "study/out/distances.csv"));
  const [equal, implied] = ["equal", "implied-1"].map((name) =>
    rows.filter(([weights]) => weights === name).map((row) => Number(row[2])),
  );
  const direct = output(
    "mx-search study/out/simulated.ndjson --criterion implied --concavity 1 --seed 1 | mx-consensus | mx-dist --by tree | mx-write --to csv",
    { cwd },
  );
  expect(implied).toEqual(rowsOf(direct).map((row) => Number(row[2])));

  const summary = (distances) =>
    [
      4,
      (distances.reduce((sum, distance) => sum + distance) / 4).toFixed(2),
      distances.filter((distance, index) => distance < equal[index]).length,
      distances.filter((distance, index) => distance > equal[index]).length,
    ].map(String);
  expect(rowsOf(readText(cwd, "study/out/summary.csv"))).toEqual([
    ["equal", ...summary(equal)],
    ["implied-1", ...summary(implied)],
  ]);
});

test("shards under GNU parallel equal an unsharded run", (context) => {
  needProgram(context, "parallel", "parallel");
  const cwd = copyOfExamples();
  output("REPLICATES=20 SHARDS=3 bash parallel/bootstrap.sh fish.nex 'my results'", { cwd });
  expect(readText(cwd, "my results/support.ndjson")).toBe(unsharded(20, "", "cat"));
});

test("the Slurm example submits nothing for a matrix that cannot be read", () => {
  const { status, stderr } = shell("bash slurm/submit.sh absent.nex out", { cwd: copyOfExamples() });
  expect(status).toBe(1);
  expect(stderr).toMatch(/^mx-read: .*absent\.nex[^\n]*\n$/);
});

test("the library example finds the length that the commands find", () => {
  const rows = rowsOf(output("node library/concavity.mjs fish.nex", { cwd: join(ROOT, "examples") }));
  const trees = parseRecords(output(SEARCH), "tree");
  expect(rows[0]).toEqual(["equal", trees.length, trees[0].score, trees[0].score].map(String));
  expect(rows).toHaveLength(4);
  for (const [, , least] of rows) expect(Number(least)).toBeGreaterThanOrEqual(trees[0].score);
});
