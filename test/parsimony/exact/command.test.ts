// mx-search --exact as users run it.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readDataset } from "../../../src/formats/read/datasets.js";
import { parseNewick } from "../../../src/model/newick.js";
import { randomFor } from "../../../src/model/random.js";
import { tipsOf } from "../../../src/model/tree.js";
import { searchTreesExactly } from "../../../src/parsimony/exact/exact-search.js";
import { treesOf } from "../../../src/stream/dataset.js";
import { keyOf } from "../../kernel/twin.js";
import { needPublishedData, PUBLISHED } from "../../support/needs.js";
import { randomMatrix } from "../../support/random-matrices.js";
import { output, parseRecords, scratchFolder, shell } from "../../support/run.js";
import { streamOf } from "../../support/samples.js";

const noise = (taxa) => streamOf(randomMatrix(randomFor(1), { taxa, characters: 60 }));
const EXACT = "mx-search --exact --gap missing --seed 1";

test("the bytes are the same on two threads, and after resuming from half a checkpoint", () => {
  const [input, cwd] = [noise(11), scratchFolder()];
  const whole = output(`${EXACT} --threads 1 --checkpoint saved`, { input, cwd });
  expect(parseRecords(whole, "run")[0].result.proved).toBe(true);
  const lines = readFileSync(join(cwd, "saved"), "utf8").split("\n");
  writeFileSync(join(cwd, "half"), `${lines.slice(0, lines.length >> 1).join("\n")}\n`);
  const resumed = shell(`${EXACT} --threads 2 --checkpoint half`, { input, cwd });
  expect(resumed.stderr).toMatch(/resuming after \d+ of \d+ parts/);
  expect(resumed.stdout).toBe(whole);
  expect(readFileSync(join(cwd, "half"), "utf8")).toBe(lines.join("\n"));
});

test("stopped early, it gives the best so far and says that nothing is proved", () => {
  const { status, stdout, stderr } = shell(`${EXACT} --max-seconds 0.3 --threads 1`, { input: noise(28) });
  expect(status).toBe(0);
  expect(stderr).toContain("nothing is proved");
  expect(parseRecords(stdout, "run")[0].result).toMatchObject({ proved: false, stopped: "time" });
  expect(parseRecords(stdout, "tree").length).toBeGreaterThan(0);
});

test("a heuristic's flag and a large matrix are refused", () => {
  expect(shell(`${EXACT} --ratchet 5`, { input: noise(5) })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("--ratchet does not apply with --exact"),
  });
  expect(shell(EXACT, { input: noise(128) })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("at most 127"),
  });
});

// The slower ones are in the benchmark.
test.for(["Begun_1994a", "Hooker_et_Harrison_2008a", "Alba_etal_2015a", "Strait_et_Grine_2004a"])(
  "it finds exactly TNT's trees for %s",
  async (name, context) => {
    needPublishedData(context);
    const read = (file) =>
      readDataset([{ name: file, bytes: readFileSync(join(PUBLISHED, "primates", file)) }]);
    // The names in the tree files are cut short, and the last tree is the consensus.
    const keysOf = (trees) =>
      trees
        .map(({ newick }) => {
          const tree = parseNewick(newick);
          for (const tip of tipsOf(tree)) tip.name = tip.name?.slice(0, 21).trim();
          return keyOf(tree);
        })
        .sort();
    const result = await searchTreesExactly(await read(`${name}.nex`), { gap: "missing" });
    expect(keysOf(result.trees)).toEqual(keysOf(treesOf(await read(`${name}.trees.nex`)).slice(0, -1)));
  },
);
