import { expect, test } from "vitest";
import { treeDistances } from "../../src/distance/index.js";
import { randomFor } from "../../src/model/random.js";
import { robinsonFoulds } from "../../src/model/splits.js";
import { parseRecords, shell, toStream } from "../support/run.js";
import { randomTree } from "../support/samples.js";
import { recordsFrom, rowsOf } from "./support.js";

const tree = (role, newick, name?) => ({ type: "tree", role, newick, name });
const STUDY = [
  tree("true", "((a,b),(c,(d,e)));"),
  tree("best", "(a,(b,(c,(d,e))));"),
  tree("best", "((a,c),(b,d),e);"),
  tree("consensus", "(a,b,c,(d,e));", "strict"),
];
const summary = (flags, records) =>
  recordsFrom(`mx-dist --by tree ${flags}`, "distance", toStream(records)).map((row) => [
    row.name,
    row.fromTrue,
    row.values,
  ]);

test("agrees with comparing each pair, whether the trees are alike or not", () => {
  for (let seed = 0; seed < 30; seed++) {
    const random = randomFor(seed);
    const names = Array.from({ length: 4 + (seed % 9) }, (_, tip) => `t${tip}`);
    const usual = randomTree(names, random);
    const roots = Array.from({ length: 9 }, () => (random() < seed / 30 ? usual : randomTree(names, random)));
    const distances = treeDistances(roots.map((root, index) => ({ name: String(index), root: () => root })));
    expect(rowsOf(distances)).toEqual(roots.map((a) => roots.map((b) => robinsonFoulds(a, b))));
  }
});

test("compares the latest stage's trees, or a role's, with the true tree", () => {
  expect(summary("", STUDY)).toEqual([
    ["strict", 1, [0, 1]],
    ["true", 0, [1, 0]],
  ]);
  expect(summary("--role best", STUDY)).toEqual([
    ["1", 0, [0, 4, 0]],
    ["2", 4, [4, 0, 4]],
    ["true", 0, [0, 4, 0]],
  ]);
  expect(shell("mx-dist --by tree --role replicate", { input: toStream(STUDY) }).stderr).toMatch(
    /no replicate trees/,
  );
});

test("prunes taxa that some trees lack, but does not pass over a misspelt one", () => {
  const withSecond = (newick) =>
    shell("mx-dist --by tree", {
      input: toStream([tree("input", "((a,b),(Gadus,(d,e)));"), tree("input", newick)]),
    });
  const pruned = withSecond("((a,Gadus),(b,d));");
  expect(parseRecords(pruned.stdout, "distance")[0].values).toEqual([0, 2]);
  expect(pruned.stderr).toMatch(/without the taxa that some trees lack: e/);
  expect(withSecond("((a,Gaddus),(b,d));")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/did you mean "Gadus"/),
  });
});

test("a stream of many datasets gets a few lines on standard error", () => {
  const one = toStream([{ type: "dataset", format: 1 }, ...STUDY, { type: "end" }]);
  const { stdout, stderr } = shell("mx-dist --by tree", { input: one.repeat(500) });
  expect(parseRecords(stdout, "distance")).toHaveLength(1000);
  expect(stderr.trim().split("\n")).toHaveLength(4);
  expect(stderr).toMatch(/500 datasets in all/);
});
