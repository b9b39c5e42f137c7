import { expect, test } from "vitest";
import { distancesWithNodes, rowsToTrim, trimDataset } from "../../src/distance/index.js";
import { formatNewick, parseNewick } from "../../src/model/newick.js";
import { randomBelow, randomFor } from "../../src/model/random.js";
import { isTip, numberNodes, parentsOf, preorder, tipNames } from "../../src/model/tree.js";
import { createDataset, matrixRecords, recordsOf, withRecords } from "../../src/stream/dataset.js";
import { distanceRecords } from "../../src/stream/distances.js";
import { output, parseRecords, shell, toStream } from "../support/run.js";
import { matrixFromRows, randomTree, reference, streamOf } from "../support/samples.js";
import { distancesFrom, drawnRows, recordsFrom } from "./support.js";

function plainTrim(rows) {
  let left = [...rows.keys()];
  const removed = [];
  for (;;) {
    const gaps = left.map((i) => left.filter((j) => rows[i][j] === null).length);
    if (Math.max(...gaps) === 0) return removed;
    removed.push(left[gaps.indexOf(Math.max(...gaps))]);
    left = left.filter((row) => !removed.includes(row));
  }
}

/** Inner nodes are labelled with their original numbers, which lets the test follow them through pruning. */
function drawAncestralDataset(random) {
  const names = Array.from({ length: 4 + randomBelow(random, 12) }, (_, tip) => `t${tip}`);
  const root = randomTree(names, random);
  for (const node of preorder(root)) {
    node.children = node.children.flatMap((child) =>
      isTip(child) || random() > 0.15 ? child : child.children,
    );
    if (node !== root) node.length = 1 + randomBelow(random, 5);
  }
  const cells = () =>
    Array.from({ length: 10 }, () => (random() < 0.5 ? "?" : String(randomBelow(random, 3))));
  const nodes = [...numberNodes(root)].filter(([node]) => !isTip(node));
  for (const [node, number] of nodes) node.name = `n${number}`;
  const matrix = matrixFromRows(Object.fromEntries(names.map((name) => [name, cells().join(" ")])));
  const dataset = createDataset("drawn", [
    ...matrixRecords(matrix),
    { type: "tree", role: "input", newick: formatNewick(root), ancestors: true },
    ...nodes.map(([, number]) => ({ type: "node", number, cells: cells() })),
  ]);
  return withRecords(dataset, distanceRecords(distancesWithNodes(dataset, matrix)));
}

function depthsOf(root) {
  const parents = parentsOf(root);
  const depths = new Map();
  for (const node of preorder(root))
    depths.set(node.name, node === root ? 0 : depths.get(parents.get(node).name) + node.length);
  return depths;
}

test("removes the rows that recounting each time would", () => {
  for (let seed = 0; seed < 100; seed++) {
    const random = randomFor(seed);
    const rows = drawnRows(2 + (seed % 15), () => (random() < seed / 120 ? null : 1));
    expect(rowsToTrim(distancesFrom(rows))).toEqual(plainTrim(rows));
  }
});

test("with ancestors, the rows left are the pruned tree's tips and nodes, with their distances, states and ages", () => {
  let withTreeLosses = 0;
  for (let seed = 0; seed < 300; seed++) {
    const before = drawAncestralDataset(randomFor(seed));
    const { dataset: after, trim } = trimDataset(before);
    if (trim.withTree) withTreeLosses++;
    const [oldRows, rows] = [before, after].map((dataset) => recordsOf(dataset, "distance"));
    const [oldRoot, root] = [before, after].map(
      (dataset) => recordsOf(dataset, "tree").map(({ newick }) => parseNewick(newick))[0],
    );
    if (root === undefined) {
      expect(rows.length).toBeLessThan(2);
      continue;
    }
    const inner = [...numberNodes(root)].filter(([node]) => !isTip(node));
    const wanted = [...tipNames(root), ...inner.map(([, number]) => String(number))];
    expect(rows.map(({ name }) => name).sort()).toEqual(wanted.sort());

    const oldNames = rows.map(
      (row) => inner.find(([, number]) => number === row.node)?.[0].name.slice(1) ?? row.name,
    );
    const places = oldNames.map((name) => oldRows.findIndex((row) => row.name === name));
    expect(rows.map(({ values }) => values)).toEqual(
      places.map((i) => places.map((j) => oldRows[i].values[j])),
    );
    expect(rows.flatMap(({ values }) => values)).not.toContain(null);
    expect([...oldNames, ...trim.removed].sort()).toEqual(oldRows.map(({ name }) => name).sort());

    const statesOf = (dataset, wanted) =>
      recordsOf(dataset, "node").find(({ number }) => number === wanted).cells;
    expect(recordsOf(after, "node")).toHaveLength(inner.length);
    for (const [node, number] of inner)
      expect(statesOf(after, number)).toEqual(statesOf(before, Number(node.name.slice(1))));
    const oldDepths = depthsOf(oldRoot);
    for (const [name, depth] of depthsOf(root))
      expect(depth).toBe(oldDepths.get(name) - oldDepths.get(root.name));
  }
  expect(withTreeLosses).toBeGreaterThan(100);
});

test.each([
  [9, "(((a,b),c),e);", ["9", "d"]],
  [7, "((a,b),(d,e));", ["7", "c"]],
  [6, "((a,b),c);", ["6", "d", "e", "9"]],
])("removing node %i prunes its first tip, or else its smaller clade", (gone, newick, removed) => {
  const matrix = matrixFromRows({ a: "0", b: "1", c: "0", d: "1", e: "0" });
  const input = streamOf(matrix, [
    { type: "tree", role: "input", newick: "(((a,b),c),(d,e));", ancestors: true },
    ...[6, 7, 8, 9].map((number) => ({ type: "node", number, cells: [number === gone ? "?" : "0"] })),
  ]);
  const stream = output("mx-dist --nodes | mx-trim", { input });
  expect(parseRecords(stream, "tree")[0].newick).toBe(newick);
  expect(parseRecords(stream, "trim")[0].removed).toEqual(removed);
});

test("without --nodes, prunes every tree, renumbers the ancestors and drops what is no longer true", () => {
  const input = streamOf(matrixFromRows({ a: "0", "b c": "?", d: "1", e: "1" }), [
    { type: "tree", role: "best", newick: "((a:1,b_c:1):2,(d:1,e:1):2);", score: 1, ancestors: true },
    { type: "tree", role: "consensus", newick: "(a,b_c,(d,e)90);" },
    ...[5, 6, 7].map((number) => ({ type: "node", number, cells: [String(number - 5)] })),
    { type: "change", character: 1, branch: 7, from: "0", to: "1" },
  ]);
  const stream = output("mx-dist | mx-trim", { input });
  expect(parseRecords(stream, "tree")).toEqual([
    { type: "tree", role: "best", newick: "(a:3,(d:1,e:1):2);", ancestors: true },
    { type: "tree", role: "consensus", newick: "(a,(d,e));" },
  ]);
  expect(parseRecords(stream, "node").map(({ number, cells }) => [number, ...cells])).toEqual([
    [4, "0"],
    [5, "2"],
  ]);
  expect(parseRecords(stream, "change")).toMatchObject([{ branch: 5, to: "1" }]);
  expect(parseRecords(stream, "taxon")).toHaveLength(4);
});

test("takes the ancestors of mx-anc", () => {
  const input = streamOf(matrixFromRows({ a: "0 ?", b: "0 0", c: "1 1", d: "? 1" }), [
    { type: "tree", role: "input", newick: "((a,b),(c,d));" },
  ]);
  const rows = recordsFrom("mx-anc | mx-dist --nodes | mx-trim", "distance", input);
  expect(rows.map(({ name, node }) => node ?? name)).toEqual(["b", "c", "d", 4, 5]);
});

test("removes what Claddis removes, and then has nothing more to do", () => {
  const { file, removed } = reference("other.json").trim;
  const { stdout, stderr } = shell(`mx-read test/reference/${file} | mx-dist --comparable | mx-trim`);
  expect(parseRecords(stdout, "trim")).toEqual([{ type: "trim", removed }]);
  expect(stderr).toContain(`removed 7 of 20 rows: ${removed.join(", ")}`);
  expect(parseRecords(stdout, "distance").map((row) => row.comparable.length)).toEqual(Array(13).fill(13));
  const withoutRuns = (text) => toStream(parseRecords(text).filter(({ type }) => type !== "run"));
  expect(withoutRuns(output("mx-trim", { input: stdout }))).toBe(withoutRuns(stdout));
});
