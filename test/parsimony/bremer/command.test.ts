import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { output, parseRecords, ROOT, scratchFolder, shell } from "../../support/run.js";
import { running } from "../../support/start.js";

const FISH = `mx-read ${join(ROOT, "examples", "fish.nex")}`;
const BREMER = "mx-bremer --seed 1 --effort quick";
const BOOT = "mx-boot --seed 1 --replicates 20";
let [searched, measured] = ["", ""];

beforeAll(() => {
  searched = output(`${FISH} | mx-search --seed 1`);
  measured = output(`${BREMER} --threads 1`, { input: searched });
});

function folderWith(text) {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "in"), text);
  return cwd;
}

const valuesIn = (text) => parseRecords(text, "bremer").map(({ taxa, value }) => [taxa, value]);

test("mx-score confirms each value from its witness", () => {
  const cwd = folderWith(measured);
  const scored = output(`mx-write in --what witnesses -o w.tre && ${FISH} w.tre | mx-score`, { cwd });
  const best = parseRecords(searched, "run").at(-1).result.score;
  expect(parseRecords(scored, "tree").map(({ score }) => score - best)).toEqual(
    valuesIn(measured).map(([, value]) => value),
  );
  expect(valuesIn(measured)).toHaveLength(11);
});

test("both kinds of support survive in either order", () => {
  const table = "mx-consensus | mx-write --what groups --to csv";
  const one = output(`${BOOT} | ${table}`, { input: measured });
  expect(output(`${BOOT} | ${BREMER} | ${table}`, { input: searched })).toBe(one);
  expect(one.split("\n")[0]).toMatch(/frequency.*bremer,relative/);
});

test("the bytes are the same on three threads, and from a checkpoint cut anywhere", () => {
  const cwd = folderWith(searched);
  expect(output(`${BREMER} --threads 3 --checkpoint saved in`, { cwd })).toBe(measured);
  const checkpoint = readFileSync(join(cwd, "saved"));
  for (const share of [0.3, 0.8, 1]) {
    writeFileSync(join(cwd, "saved"), checkpoint.subarray(0, share * checkpoint.length));
    expect(output(`${BREMER} --checkpoint saved in`, { cwd })).toBe(measured);
  }
});

test("shards merge to the same values, and a missing one is named", () => {
  const cwd = folderWith(searched);
  output(`for i in 1 2 3; do ${BREMER} --shard $i/3 in -o s$i; done`, { cwd });
  expect(valuesIn(output("mx-consensus s3 s1 s2", { cwd }))).toEqual(valuesIn(measured));
  expect(shell("mx-consensus s3 s1", { cwd }).stderr).toContain("mx-bremer shard 2/3 is missing");
});

test("a search that fell short is corrected with a warning, in shards too, and is then no longer doubted", () => {
  const cwd = folderWith(output(`${FISH} | mx-search --seed 1 --replicates 1 --ratchet 0 --max-iter 0`));
  expect(shell("mx-consensus in", { cwd }).stderr).toMatch(/hit only once.*not challenged/s);
  const consensus = "mx-consensus | mx-write --to newick --support bremer";
  const expected = output(consensus, { input: measured });
  const whole = shell(`${BREMER} in | ${consensus}`, { cwd });
  expect([whole.stdout, whole.stderr]).toEqual([
    expected,
    expect.stringContaining("the best trees are corrected"),
  ]);
  expect(whole.stderr).not.toContain("not challenged");
  expect(output(`for i in 2 1; do ${BREMER} --shard $i/2 in; done | ${consensus}`, { cwd })).toBe(expected);
});

test("the search's criterion and forced groups hold, and a forced group has no value", () => {
  const group = ["Umbrolepis tenuis", "Larvaspis nuda"];
  const search = `mx-search --seed 1 --effort quick --criterion implied --force '${group}'`;
  const text = output(`${FISH} | ${search} | ${BREMER}`);
  expect(parseRecords(text, "run").at(-1).options).toMatchObject({
    criterion: "implied",
    force: [String(group)],
  });
  expect(valuesIn(text).filter(([, value]) => value === null)).toEqual([[group, null]]);
});

test("an interrupted run marks its values", async () => {
  const cwd = folderWith(
    output("mx-sim --tips 60 --characters 100 --seed 1 | mx-search --seed 1 --target 1e9"),
  );
  const run = running("mx-bremer --effort thorough --threads 1 --checkpoint saved in", cwd);
  await run.until(() => shell("cat saved | wc -l", { cwd }).stdout > 70);
  const { status, stdout } = await run.stop("SIGTERM");
  expect(status).toBe(143);
  expect(parseRecords(stdout, "run").at(-1).result).toMatchObject({ stopped: "signal", challenged: false });
  expect(shell("mx-consensus", { input: stdout }).stderr).toContain("mx-bremer was interrupted");
});

test.each([
  ["mx-bremer", "pipe it through mx-search"],
  ["mx-search --seed 1 --effort quick --shard 1/2 | mx-bremer", "merge the shards first"],
  ["mx-search --force Larvaspis_nuda", "every tree has this group"],
  ["mx-search --forbid Larvaspis_nudo,Vanosteus_gravis", 'did you mean "Larvaspis nuda"'],
  [
    "mx-search --force Larvaspis_nuda,Vanosteus_gravis --forbid Vanosteus_gravis,Larvaspis_nuda",
    "cannot both be met",
  ],
])("%s is an error", (command, message) => {
  expect(shell(`${FISH} | ${command}`)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(message),
  });
});
