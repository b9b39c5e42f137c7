import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { parseNewick } from "../../src/model/newick.js";
import { randomFor, shuffle } from "../../src/model/random.js";
import { numberNodes, parentsOf, preorder, tipNames } from "../../src/model/tree.js";
import { selectFrom } from "../../src/select/index.js";
import { createDataset, matrixOf, recordsOf, treesOf } from "../../src/stream/dataset.js";
import { output, parseRecords } from "../support/run.js";
import { matrixFromRows, streamOf } from "../support/samples.js";

let simulated = [];

beforeAll(() => {
  const flags =
    "--tips 8 --characters 12 --states 3 --history --fossil-rate 2 --time-tree --branch-rates 0.8 --clock-sdlog 0.5";
  simulated = ["", "--no-ancestors", "--fossil-taxa"].flatMap((variant) =>
    output(`mx-sim ${flags} ${variant} --replicates 4 --seed 1`)
      .split('{"type":"end"}\n')
      .slice(0, -1)
      .map((text) => createDataset("sim", parseRecords(text).slice(1))),
  );
});

/** The states at a place on a branch, found by replaying the history from the root. */
function replayed(dataset, branch, position = 1) {
  const root = parseNewick(treesOf(dataset)[0].newick);
  const [numbers, parents] = [numberNodes(root), parentsOf(root)];
  const path = [];
  for (let node = [...numbers.keys()][branch - 1]; node; node = parents.get(node))
    path.unshift(numbers.get(node));
  const states = new Map(matrixOf(dataset).characters.map(({ number, root }) => [number, root]));
  for (const step of path) {
    const changes = recordsOf(dataset, "change").filter(
      (change) => change.branch === step && (step !== branch || change.position <= position),
    );
    for (const { character, from, to } of changes.sort((a, b) => a.position - b.position)) {
      expect(states.get(character)).toBe(from);
      states.set(character, to);
    }
  }
  return [...states.values()];
}

function randomSelection(dataset, seed, translate) {
  const random = randomFor(seed);
  const { taxa, characters } = matrixOf(dataset);
  const some = (items, least) =>
    shuffle(items, random)
      .slice(0, least + Math.floor(random() * (items.length - least + 1)))
      .join(",");
  return {
    taxa: some(
      taxa.map(({ name }) => name),
      2,
    ),
    characters: some(
      characters.map(({ number }) => number),
      1,
    ),
    translate,
  };
}

test("after any selection, the history still gives every tip, node and fossil, and the rates the lengths", () => {
  fc.assert(
    fc.property(fc.constantFrom(...simulated), fc.nat(), fc.boolean(), (whole, seed, translate) => {
      const { dataset } = selectFrom(whole, randomSelection(whole, seed, translate));
      const [{ newick, timeNewick, branchRates }] = treesOf(dataset);
      const [nodes, inTime] = [newick, timeNewick].map((text) => [...numberNodes(parseNewick(text)).keys()]);
      const tips = tipNames(parseNewick(newick));
      for (const { name, cells } of matrixOf(dataset).taxa)
        expect(replayed(dataset, tips.indexOf(name) + 1)).toEqual(cells);
      for (const { number, cells } of recordsOf(dataset, "node"))
        expect(replayed(dataset, number)).toEqual(cells);
      for (const { branch, position, cells } of recordsOf(dataset, "fossil"))
        expect(replayed(dataset, branch, position)).toEqual(cells);
      expect(recordsOf(dataset, "node")).toHaveLength(
        recordsOf(whole, "node").length > 0 ? nodes.length - tips.length : 0,
      );
      expect(branchRates.map((rate, at) => rate * (inTime[at].length ?? 0))).toEqual(
        nodes.map(({ length = 0 }) => expect.closeTo(length, 9)),
      );
    }),
    { seed: 1, numRuns: 80 },
  );
});

test("a fossil keeps its age on a joined branch", () => {
  const tree = { type: "tree", role: "true", ancestors: true, newick: "((a:1,b:1):3,c:4);" };
  const fossils = [1, 2, 5].map((branch) => ({
    type: "fossil",
    name: `f${branch}`,
    branch,
    position: 0.5,
    cells: ["0"],
  }));
  const records = parseRecords(
    streamOf(matrixFromRows({ a: "0", b: "0", c: "0" }), [tree, ...fossils]),
  ).slice(1, -1);
  const { dataset } = selectFrom(createDataset("sim", records), { dropTaxa: "a" });
  expect(preorder(parseNewick(treesOf(dataset)[0].newick)).map(({ length }) => length)).toEqual([
    undefined,
    4,
    4,
  ]);
  expect(recordsOf(dataset, "fossil")).toMatchObject([
    { name: "f2", branch: 1, position: 3.5 / 4 },
    { name: "f5", branch: 1, position: 1.5 / 4 },
  ]);
});

test("--translate changes no tree's length, ordered characters included", () => {
  const lengths = (stage) => parseRecords(output(`${stage} | mx-score --per-character`), "tree")[0].lengths;
  const source = "mx-sim --tips 9 --characters 30 --states 6 --seed 2 | mx-select --ordered 1-20";
  expect(lengths(`${source} --translate`)).toEqual(lengths(source));
});
