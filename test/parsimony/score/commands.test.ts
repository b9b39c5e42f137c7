import { describe, expect, test } from "vitest";
import { parseNewick } from "../../../src/model/newick.js";
import { preorder } from "../../../src/model/tree.js";
import { output, parseRecords, shell } from "../../support/run.js";
import { matrixFromRows, streamOf } from "../../support/samples.js";

const ROWS = { a: "0 0 0 0", b: "0 2 0 -", c: "1 0 0 -", d: "1 2 0 -", e: "1 2 0 0" };
const TREE = "(a,b,(c,(d,e)));";
const tree = (newick, fields = {}) => ({ type: "tree", role: "input", newick, ...fields });
const stream = (records = [tree(TREE)], settings = {}) => streamOf(matrixFromRows(ROWS, settings), records);
const run = (command, input, type) => parseRecords(output(command, { input }), type);
const branchSum = ({ newick }) =>
  preorder(parseNewick(newick)).reduce((sum, node) => sum + (node.length ?? 0), 0);

const firstWithSteps = (costs) => (position) => (position === 0 ? { steps: { symbols: "01", costs } } : {});
const IRREVERSIBLE = firstWithSteps([
  [0, 1],
  [null, 0],
]);
const UNCHANGING = firstWithSteps([
  [0, null],
  [null, 0],
]);

describe("mx-score", () => {
  test("gives scores, lengths and indices", () => {
    const input = stream([tree(TREE)], (position) => ({ excluded: position === 2 }));
    expect(run("mx-score --per-character", input, "tree")).toEqual([
      tree(TREE, {
        score: 4,
        ci: 0.5,
        ri: 0.3333333333333,
        rc: 0.1666666666667,
        lengths: [1, 2, null, 1],
        characterIndices: { ci: [1, 0.5, null, 0], ri: [1, 0, null, 0], rc: [1, 0, null, 0] },
      }),
    ]);
  });

  test("takes ordering, weights and the criterion from flags, and passes them on", () => {
    const first =
      "mx-score --per-character --gap missing --criterion implied --concavity 2 --ordered 2 --weight 3:2";
    const [scored] = run(`${first} | mx-score`, stream(), "tree");
    expect(scored.score).toBe((3 * 2) / (2 + 2));
    expect(scored).not.toHaveProperty("lengths");
    expect(scored).not.toHaveProperty("characterIndices");
  });

  test("scores the resolved form, a polytomy and a tree on some of the taxa", () => {
    const bush = "(a,b,c,d,e);";
    const trees = [tree(bush, { resolved: TREE }), tree(bush), tree("(a,(c,d));")];
    expect(run("mx-score --gap missing", stream(trees), "tree").map(({ score }) => score)).toEqual([3, 4, 2]);
  });

  test("leaves a forbidden tree without a score, and scores the rest", () => {
    const input = stream([tree(TREE, { score: 1 }), tree("(c,d,e);")], UNCHANGING);
    const { status, stdout, stderr } = shell("mx-score --per-character", { input });
    const [forbidden, allowed] = parseRecords(stdout, "tree");
    expect(status).toBe(0);
    expect(stderr).toMatch(/warning: no score for 1 tree \(1\).*1 character \(1\)/);
    expect(forbidden).not.toHaveProperty("score");
    expect(forbidden).toMatchObject({ ci: null, lengths: [null, 2, 0, 1] });
    expect(allowed.score).toBe(1);
  });

  test.each([
    ["mx-score", [], 1, /has no trees/],
    ["mx-score", [tree(TREE), tree("(a,b,x);")], 1, /tree 2 names taxa that are not in the matrix: "x"/],
    [
      "mx-score",
      [tree("(a,b,(c,a));", { name: "twice" })],
      1,
      /tree 1 \("twice"\) has taxon "a" more than once/,
    ],
    ["mx-score", [tree("(a,b,);")], 1, /tree 1 has a tip with no name/],
    ["mx-score --outgroup x", [tree(TREE)], 1, /--outgroup names taxa/],
    ["mx-score --concavity 3", [tree(TREE)], 2, /only with --criterion implied/],
    ["mx-anc --tree 2", [tree(TREE)], 1, /has only 1 input tree/],
    ["mx-anc --role best", [tree(TREE)], 1, /has no best trees; --role can be: input/],
    ["mx-anc --outgroup e", [tree("(a,b,c);")], 1, /"e" is not in tree 1/],
  ])("refuses bad input: %s %j", (command, trees, status, message) => {
    const stderr = expect.stringMatching(message);
    expect(shell(command, { input: stream(trees) })).toEqual({ status, stdout: "", stderr });
  });
});

describe("mx-anc", () => {
  test("adds nodes, changes and branch lengths, numbered as ape does", () => {
    const records = run("mx-anc --weight 0.5:1", stream());
    const ofType = (type) => records.filter((record) => record.type === type);
    expect(ofType("tree")).toMatchObject([
      { newick: "(a:0,b:1,(c:0,(d:0,e:1):1):0.5);", score: 3.5, ancestors: true },
    ]);
    expect(ofType("node").map(({ number, cells }) => `${number}: ${cells.join(" ")}`)).toEqual([
      "6: 0 0/2 0 -",
      "7: 1 0/2 0 -",
      "8: 1 2 0 -",
    ]);
    expect(ofType("change")).toEqual([
      { type: "change", character: 2, branch: 2, from: "0", to: "2", steps: 1, ambiguous: true },
      { type: "change", character: 1, branch: 7, from: "0", to: "1", steps: 1 },
      { type: "change", character: 2, branch: 8, from: "0", to: "2", steps: 1, ambiguous: true },
      { type: "change", character: 4, branch: 5, from: "-", to: "0", steps: 1, ambiguous: true },
    ]);
  });

  test("starts from the latest stage's first tree, and a second run replaces the first", () => {
    const input = stream([tree("(a,b,c);"), tree("(a,c,d);"), tree(TREE, { role: "best" })]);
    const once = output("mx-anc", { input });
    const marks = (text) => parseRecords(text, "tree").map(({ ancestors }) => ancestors);
    expect(marks(once)).toEqual([undefined, undefined, true]);
    const twice = output("mx-anc --role input --tree 2", { input: once });
    expect(marks(twice)).toEqual([undefined, true, undefined]);
    expect(parseRecords(twice, "node").map(({ number }) => number)).toEqual([4]);
    expect(parseRecords(twice, "change")).toHaveLength(2);
  });

  test("uses the resolved form only where the collapsed tree is longer", () => {
    const harmless = tree("(a,b,(c,d,e));", { resolved: TREE });
    const longer = tree("(a,b,c,d,e);", { resolved: TREE });
    const marked = [harmless, longer].map((given) => run("mx-anc --gap missing", stream([given]), "tree")[0]);
    expect(marked.map(({ newick }) => newick.replace(/:\d+/g, ""))).toEqual([harmless.newick, TREE]);
    expect(marked.map(branchSum)).toEqual([3, 3]);
  });

  test("roots on the outgroup when asked, or when a step matrix needs it", () => {
    expect(run("mx-anc --outgroup d", stream(), "tree")[0].newick).toMatch(/^\(d:\d,\(/);
    const input = stream([tree("(e,d,(c,(a,b)));")], IRREVERSIBLE);
    const [marked] = run("mx-anc", input, "tree");
    expect(marked.newick).toMatch(/^\(a:\d,\(/);
    expect([marked.score, branchSum(marked)]).toEqual([4, 4]);
  });

  test("refuses a tree that a step matrix forbids", () => {
    const { status, stderr } = shell("mx-anc", { input: stream([tree(TREE)], UNCHANGING) });
    expect([status, stderr]).toEqual([
      1,
      expect.stringMatching(/character 1 allows no reconstruction on tree 1/),
    ]);
  });

  test("leaves no score from another criterion or other weights beside its own", () => {
    const scored = output("mx-score --per-character", { input: stream([tree(TREE), tree(TREE)]) });
    const secondTree = (command) => run(command, scored, "tree")[1];
    expect(secondTree("mx-anc").score).toBe(4);
    expect(secondTree("mx-anc --gap state")).toEqual(tree(TREE));
    expect(secondTree("mx-anc --ordered 2")).toEqual(tree(TREE));
  });

  test("drops distances to the earlier ancestors, and keeps those between taxa", () => {
    const row = { type: "distance", name: "a", values: [0] };
    const point = { type: "coordinates", name: "a", values: [0] };
    const left = (records) =>
      run("mx-anc", stream([tree(TREE, { ancestors: true }), ...records])).filter(({ values }) => values);
    expect(left([row, point])).toEqual([row, point]);
    expect(left([row, { ...row, name: "6", node: 6 }, point])).toEqual([]);
  });

  test("keeps a simulation's true tree and its fossils, and replaces its ancestors", () => {
    const truth = tree("(a:0.1,b:0.2,(c:0.3,(d:0.4,e:0.5):0.6):0.7);", { role: "true" });
    const fossil = {
      type: "fossil",
      name: "f",
      branch: 7,
      age: 1,
      position: 0.5,
      cells: ["0", "0", "0", "0"],
    };
    const input = stream([{ ...truth, ancestors: true }, { type: "node", number: 6, cells: [] }, fossil]);
    const result = output("mx-anc", { input });
    expect(parseRecords(result, "tree")).toEqual([
      truth,
      expect.objectContaining({ role: "input", ancestors: true }),
    ]);
    expect(parseRecords(result, "node").map(({ cells }) => cells.length)).toEqual([4, 4, 4]);
    expect(parseRecords(result, "fossil")).toEqual([fossil]);
    expect(run("mx-anc --outgroup e", input, "fossil")).toEqual([]);
  });
});
