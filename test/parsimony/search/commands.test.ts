import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { randomFor } from "../../../src/model/random.js";
import { randomMatrix, structuredMatrix } from "../../support/random-matrices.js";
import { output, parseRecords, ROOT, scratchFolder, shell } from "../../support/run.js";
import { matrixFromRows, streamOf } from "../../support/samples.js";
import { running } from "../../support/start.js";

const SMALL = streamOf(structuredMatrix(randomFor(1), { taxa: 14, characters: 30 }));
// Noise, so that replicates differ and last long enough for the pool to start.
const HARD = streamOf(randomMatrix(randomFor(2), { taxa: 28, characters: 40 }));
const SEARCH = "mx-search --seed 3 --replicates 24 --ratchet 6 --max-trees 20";
const BOOT = "mx-boot --seed 3 --replicates 40 --ratchet 3";

function folderWith(files) {
  const cwd = scratchFolder();
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
  return cwd;
}

const treesIn = (text, role) => parseRecords(text, "tree").filter((tree) => tree.role === role);

describe.each([SEARCH, BOOT])("%s", (command) => {
  const tool = command.split(" ")[0];
  let whole = "";
  const undisturbed = () => {
    whole ||= output(`${command} --threads 1`, { input: HARD });
    return whole;
  };

  test("gives the same bytes on any number of threads", () => {
    expect(output(`${command} --threads 3`, { input: HARD })).toBe(undisturbed());
  });

  test("gives the same consensus from shards, in any order", () => {
    const cwd = folderWith({ in: HARD });
    const merged = output(
      `for i in 3 1 2; do ${command} --shard $i/3 in; done | mx-consensus | mx-write --to newick`,
      { cwd },
    );
    expect(merged).toBe(output("mx-consensus | mx-write --to newick", { input: undisturbed() }));
  });

  test.each(["SIGKILL", "SIGTERM"])("resumes after %s to the same bytes", async (signal) => {
    const cwd = folderWith({ in: HARD });
    const saved = () => shell(`grep -c '"entry":{"replicate"' saved`, { cwd }).stdout >= 2;
    const run = running(`${command} --threads 1 --checkpoint saved in`, cwd);
    await run.until(saved);
    expect((await run.stop(signal)).status).toBeGreaterThan(128);
    const resumed = shell(`${command} --threads 2 --checkpoint saved in`, { cwd });
    expect(resumed.stderr).toMatch(/resuming after \d+ replicates/);
    expect(resumed.stdout).toBe(undisturbed());
  });

  test("resumes from a checkpoint cut at any byte, with its own seed", () => {
    const cwd = folderWith({ in: SMALL + SMALL });
    const unseeded = `${tool} --replicates 3 --threads 1 --checkpoint saved in`;
    const expected = output(unseeded, { cwd });
    const checkpoint = readFileSync(join(cwd, "saved"), "utf8");
    const header = checkpoint.indexOf("\n") + 1;
    for (const length of [
      header,
      header + 9,
      checkpoint.length >> 1,
      checkpoint.length - 1,
      checkpoint.length,
    ]) {
      writeFileSync(join(cwd, "saved"), checkpoint.slice(0, length));
      expect(output(unseeded, { cwd })).toBe(expected);
      expect(readFileSync(join(cwd, "saved"), "utf8")).toBe(checkpoint);
    }
    writeFileSync(join(cwd, "saved"), checkpoint.slice(0, 30));
    expect(output(`${unseeded} --seed ${JSON.parse(checkpoint.slice(0, header)).seed}`, { cwd })).toBe(
      expected,
    );
  });

  test("refuses a checkpoint of other work, and leaves it be", () => {
    const cwd = folderWith({ in: SMALL, other: HARD, notes: "my notes" });
    output(`${tool} --seed 1 --replicates 2 --checkpoint saved in in`, { cwd });
    const before = output("cat saved notes", { cwd });
    for (const [rest, message] of [
      ["--seed 2 --replicates 2 --checkpoint saved in in", "made with --seed 1"],
      ["--seed 1 --replicates 2 --gap state --checkpoint saved in in", 'made with --gap "inapplicable"'],
      ["--seed 1 --replicates 2 --ratchet 1 --checkpoint saved in in", "made without --ratchet"],
      ["--seed 1 --replicates 2 --forbid t1,t2 --checkpoint saved in in", "made without --forbid"],
      ["--seed 1 --replicates 2 --checkpoint saved other", "made from other data"],
      ["--seed 1 --replicates 2 --checkpoint saved in other", "made from other data"],
      ["--seed 1 --checkpoint notes in", "not a checkpoint"],
    ]) {
      expect(shell(`${tool} ${rest}`, { cwd })).toMatchObject({
        status: 1,
        stderr: expect.stringContaining(message),
      });
    }
    expect(output("cat saved notes", { cwd })).toBe(before);
  });

  test.each([1, 2])("opens a checkpoint of format %i", (format) => {
    const fixtures = join(ROOT, "test", "parsimony", "search", "fixtures");
    const stored = readFileSync(join(fixtures, `${tool}-checkpoint-${format}.ndjson`), "utf8");
    const cwd = folderWith({ saved: stored, in: readFileSync(join(fixtures, "matrix.ndjson")) });
    const { status, stdout, stderr } = shell(`${tool} --replicates 3 --checkpoint saved in`, { cwd });
    expect([status, stderr]).toEqual([0, expect.stringContaining("resuming after 2 replicates")]);
    expect(parseRecords(stdout, "run").at(-1).seed).toBe(7);
    expect(readFileSync(join(cwd, "saved"), "utf8").startsWith(stored)).toBe(true);
  });

  test("fails, and leaves no file, when a worker dies", () => {
    const dying =
      'if (!require("node:worker_threads").isMainThread) WebAssembly.Instance = function () { process.exit(1); };';
    const cwd = folderWith({ in: HARD, "dying.cjs": dying });
    const endless = `timeout 60 ${tool} --replicates 100000 --threads 2 -o out in`;
    const { status, stderr } = shell(`NODE_OPTIONS="--require ./dying.cjs" ${endless}`, { cwd });
    expect([status, stderr]).toEqual([1, expect.stringContaining("a worker thread died")]);
    expect(output("ls -A", { cwd })).toBe("dying.cjs\nin\n");
  });

  test("refuses a stream that is cut short", () => {
    expect(shell(command, { input: SMALL.replace('{"type":"end"}\n', "") })).toMatchObject({
      status: 1,
      stdout: "",
    });
  });
});

describe("mx-search", () => {
  test.each([
    ["SIGINT", 130],
    ["SIGTERM", 143],
  ])("%s hands the best trees so far down the pipeline", async (signal, status) => {
    const cwd = folderWith({ in: HARD });
    const run = running("mx-search -v --replicates 1000000 --ratchet 5 in -o out", cwd);
    await run.until(({ stderr }) => stderr.includes("replicate 3:"));
    expect((await run.stop(signal)).status).toBe(status);
    const trees = treesIn(output("cat out", { cwd }), "best");
    expect(trees[0].incomplete).toBe(true);
    expect(treesIn(output("mx-score out", { cwd }), "best")[0].score).toBe(trees[0].score);
  });

  test("a default search has the same bytes on any threads, and from a checkpoint cut at any stage", () => {
    const cwd = folderWith({ in: streamOf(randomMatrix(randomFor(2), { taxa: 18, characters: 40 })) });
    const expected = output("mx-search --seed 2 --threads 1 in", { cwd });
    const search = "mx-search --seed 2 --threads 3 --checkpoint saved in";
    expect(output(search, { cwd })).toBe(expected);
    const lines = readFileSync(join(cwd, "saved"), "utf8").split(/(?<=\n)/);
    const lastReplicate = lines.findLastIndex((line) => line.includes('"entry":{"replicate"'));
    for (const count of [2, lastReplicate, (lastReplicate + lines.length) >> 1, lines.length - 2]) {
      writeFileSync(join(cwd, "saved"), lines.slice(0, count).join(""));
      expect(output(search, { cwd })).toBe(expected);
    }
    // The last of these runs had only the end left to do.
    expect(readFileSync(join(cwd, "saved"), "utf8").split("\n").length).toBeLessThan(lines.length + 20);
  });

  test.each([
    ["", true],
    ["--effort quick --shard 1/1", true],
    ["--no-challenge", false],
    ["--target 1e9", false],
    ["--ratchet 0 --replicates 5", false],
    ["--max-seconds 0.001", false],
  ])("says whether the groups were challenged: %s", (flags, challenged) => {
    const { stdout, stderr } = shell(`mx-search --seed 1 ${flags} | mx-consensus`, { input: SMALL });
    expect(parseRecords(stdout, "run")[0].result.challenged).toBe(challenged);
    expect(stderr).toContain(challenged ? "groups challenged" : "groups not challenged");
    expect(stderr.includes("mx-bremer challenges")).toBe(!challenged);
  });

  test("islands that the challenge cannot cover get a warning, until mx-bremer has had its say", () => {
    const { stdout: input, stderr } = shell(
      "mx-sim --tips 60 --characters 30 --branch-rates 30 --time-tree --seed 1 | mx-search --effort quick --max-trees 5 --seed 1",
    );
    expect(stderr).toContain("more islands");
    expect(shell("mx-consensus", { input }).stderr).toContain("more islands");
    const settled = output("mx-search --seed 1", { input: SMALL });
    expect(shell("mx-consensus", { input: settled }).stderr).not.toContain("more islands");
    const doubted = settled.replace(/"islands":\d+/, '"unsettled":true');
    expect(shell("mx-bremer --effort quick | mx-consensus", { input: doubted }).stderr).not.toContain(
      "more islands",
    );
  });

  test("an outgroup of several taxa roots every tree, with a warning where it is no group", () => {
    const input = streamOf(matrixFromRows({ a: "0 0", b: "0 0", c: "1 0", d: "1 1", e: "1 1" }));
    const rooted = shell("mx-search --outgroup e,d", { input });
    expect(treesIn(rooted.stdout, "best").map(({ newick }) => newick)).toEqual(["((d,e),((a,b),c));"]);
    expect(rooted.stderr).not.toContain("warning");
    expect(shell("mx-search --outgroup a,d", { input }).stderr).toContain(
      "the outgroup is not a group in 1 of 1",
    );
  });

  test("--stop-at-plateau 0 sets no limit", () => {
    const [off, none] = ["--stop-at-plateau 0", ""].map((flag) =>
      output(`mx-search --seed 1 ${flag}`, { input: SMALL }),
    );
    expect(treesIn(off, "best")).toEqual(treesIn(none, "best"));
  });

  test("many datasets keep their order and their bytes on any number of threads", () => {
    const input = output("mx-sim --tips 16 --characters 40 --replicates 12 --seed 1");
    const [one, two] = [1, 2].map((threads) => output(`mx-search --seed 1 --threads ${threads}`, { input }));
    expect(two).toBe(one);
    expect(parseRecords(one, "dataset")).toEqual(parseRecords(input, "dataset"));
    const last = input.slice(input.lastIndexOf('{"type":"dataset"'));
    expect(one.endsWith(output("mx-search --seed 1", { input: last }))).toBe(true);
  });

  test("--target stops at once, --max-seconds in time, and --hits on the count", () => {
    const resultOf = (flags) =>
      parseRecords(output(`mx-search --seed 1 ${flags}`, { input: HARD }), "run")[0].result;
    expect(resultOf("--target 100000")).toMatchObject({ stopped: "target", replicates: 1, trees: 1 });
    expect(resultOf("--target 1 --max-seconds 0.2")).toMatchObject({ stopped: "time" });
    expect(parseRecords(output("mx-search --hits 3", { input: SMALL }), "run")[0].result.hits).toBe(3);
  });

  test("says when more search is advisable, or the target was missed", () => {
    expect(shell("mx-search --replicates 1", { input: SMALL }).stderr).toContain("more search is advisable");
    expect(shell("mx-search --replicates 2 --target 1", { input: SMALL }).stderr).toContain("not reached");
  });

  test("a second search replaces the first one's trees, and keeps its criterion", () => {
    const text = output(
      "mx-search --criterion implied --concavity 3 | mx-consensus | mx-search --addseq none --max-trees 1",
      { input: SMALL },
    );
    expect(parseRecords(text, "tree").map(({ role }) => role)).toEqual(["best"]);
    expect(parseRecords(text, "run").at(-1).options).toMatchObject({ criterion: "implied", concavity: 3 });
  });

  test("a constraint file holds in the search and in the bootstrap after it", () => {
    const cwd = folderWith({
      in: streamOf(matrixFromRows({ a: "0 0", b: "0 0", c: "1 1", d: "1 1" })),
      "c.tre": "((a,c),(b,d));",
    });
    const text = output("mx-search --constraint c.tre in | mx-boot --replicates 3", { cwd });
    expect(new Set(parseRecords(text, "tree").map(({ newick }) => newick))).toEqual(
      new Set(["(a,((b,d),c));"]),
    );
  });

  test.each([
    ["--outgroup t1x", 1, /did you mean "t1/],
    ["--addseq none", 1, /has none/],
    ["--addseq none --hold 2", 2, /--hold does not apply/],
    ["--concavity 3", 2, /only with --criterion implied/],
    ["--shard 1/2", 2, /needs --seed/],
  ])("%s is an error", (flags, status, message) => {
    expect(shell(`mx-search ${flags}`, { input: SMALL })).toMatchObject({
      status,
      stderr: expect.stringMatching(message),
    });
  });
});

describe("mx-boot", () => {
  test("an interrupted run does not look whole", async () => {
    const run = running("mx-boot --replicates 1000000 in", folderWith({ in: SMALL }));
    await run.until(({ stdout }) => stdout.includes('"replicate":3,'));
    const { status, stdout } = await run.stop("SIGINT");
    expect(status).toBe(130);
    expect(shell("mx-consensus", { input: stdout }).status).toBe(1);
  });

  test("gives exactly N replicates in order, which do not depend on N", () => {
    const [few, more] = [3, 7].map((count) =>
      treesIn(output(`mx-boot --seed 1 --keep-weights --replicates ${count}`, { input: SMALL }), "replicate"),
    );
    expect(more.map(({ replicate }) => replicate)).toEqual([1, 2, 3, 4, 5, 6, 7]);
    expect(more.slice(0, 3)).toEqual(few);
    for (const { weights } of more) expect(weights.reduce((sum, count) => sum + count)).toBe(30);
  });

  test("--start input swaps from the stream's tree, and needs one", () => {
    expect(
      treesIn(
        output("mx-search | mx-boot --start input --swap nni --replicates 4", { input: SMALL }),
        "replicate",
      ),
    ).toHaveLength(4);
    expect(shell("mx-boot --start input", { input: SMALL })).toMatchObject({ status: 1, stdout: "" });
  });
});
