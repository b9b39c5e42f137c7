import { describe, expect, test } from "vitest";
import { addAncestors } from "../../src/ancestors/add-ancestors.js";
import { addLikelihoodAncestors } from "../../src/ancestors/likelihood/add-estimates.js";
import { addConsensus } from "../../src/consensus/dataset-consensus.js";
import { silentReporter } from "../../src/model/reporter.js";
import { DEFAULT_CRITERION } from "../../src/parsimony/criterion.js";
import { createDataset, matrixRecords, recordsOf, treesOf } from "../../src/stream/dataset.js";
import { output, parseRecords, shell } from "../support/run.js";
import { matrixFromRows, streamOf } from "../support/samples.js";

const MATRIX = matrixFromRows({ a: "0 0 0", b: "0 0 1", c: "1 0 0", d: "1 1 1", e: "1 1 ?" });
const tree = (newick, fields = {}) => ({ type: "tree", role: "input", newick, ...fields });
const dataset = (...records) => createDataset("sample", [...matrixRecords(MATRIX), ...records]);
const DATED = tree("(a:1,(b:2.50,(c:1,(d:1,e:3):1):1):1);", { role: "dated", rootAge: 7 });

describe("through bin/", () => {
  test("--common adds its records after a consensus, and changes nothing else", () => {
    const input = output(
      "mx-read examples/fish.nex | mx-search --seed 1 --criterion extended | mx-boot --seed 1 --replicates 5 | mx-consensus",
    );
    const records = parseRecords(output("mx-anc --common", { input }));
    const run = records.at(-2);
    expect(records.filter((record) => record.type !== "synapomorphy" && record !== run)).toEqual(
      parseRecords(input),
    );
    expect(run.options).toMatchObject({ common: true, role: "best", criterion: "extended" });
    const found = records.filter(({ type }) => type === "synapomorphy");
    expect(found.filter(({ trees }) => trees === "all")).toHaveLength(run.result.inAll);
    const groups = parseRecords(input, "group").map(({ taxa }) => taxa.toSorted().join());
    const named = found.filter(({ taxa }) => taxa.length > 1).map(({ taxa }) => taxa.toSorted().join());
    expect(new Set(named)).toEqual(new Set(groups));
  });

  test("likelihood leaves the dated tree as it is, and the criterion for later stages", () => {
    const input = streamOf(MATRIX, [DATED, { type: "run", tool: "mx-score", options: { gap: "missing" } }]);
    const estimated = output("mx-anc --method likelihood", { input });
    expect(parseRecords(estimated, "tree")).toMatchObject([
      { ...DATED, ancestors: true, states: ["01", "01", "01"] },
    ]);
    const nodes = parseRecords(estimated, "node");
    expect(nodes.map(({ number, cells }) => `${number} ${cells[0]}`)).toEqual(["6 0", "7 0", "8 1", "9 1"]);
    expect([nodes[3].cells[2], nodes[3].probabilities[2]]).toEqual(["?", null]);

    const again = output("mx-anc --optimise acctran", { input: estimated });
    const [marked] = parseRecords(again, "tree");
    expect([marked.newick, marked.rootAge, marked.states]).toEqual([DATED.newick, 7, undefined]);
    expect(parseRecords(again, "run").at(-1).options).toMatchObject({ gap: "missing", optimise: "acctran" });
  });

  test.each([
    ["--common --optimise acctran", /--optimise does not apply with --common/],
    ["--method likelihood --gap state", /--gap does not apply with --method likelihood/],
    ["--all-nodes", /--all-nodes does not apply without --method likelihood/],
  ])("refuses %s", (flags, message) => {
    expect(shell(`mx-anc ${flags}`, { input: streamOf(MATRIX, [DATED]) })).toEqual({
      status: 2,
      stdout: "",
      stderr: expect.stringMatching(message),
    });
  });
});

test("a dated tree is not rooted anew", () => {
  const message = /is dated, so it cannot be rooted anew/;
  expect(() => addLikelihoodAncestors(dataset(DATED), { outgroup: "e" })).toThrow(message);
  expect(() =>
    addAncestors(dataset(DATED), { ...DEFAULT_CRITERION, outgroup: "e" }, { reroot: true }),
  ).toThrow(message);
  expect(treesOf(addLikelihoodAncestors(dataset(DATED), { outgroup: "a" }).dataset)[0].newick).toBe(
    DATED.newick,
  );
});

test.each([
  ["e", "(e,(d,(c,(a,b)Low)));", /names are dropped: Top, High/],
  ["d,e", "((d,e)Top,(c,(a,b)Low));", /names are dropped: High/],
  ["a,e", "(a,(b,(c,(d,e)Top)High));", /the outgroup is not a group in tree 1/],
])("--outgroup %s gives %s", (outgroup, newick, warning) => {
  const warnings = [];
  const reporter = { ...silentReporter, warn: (message) => warnings.push(message) };
  const given = dataset(tree("((a,b)Low,(c,(d,e)Top)High);"));
  const added = addAncestors(given, { ...DEFAULT_CRITERION, outgroup }, { reroot: true, reporter });
  expect(treesOf(added.dataset)[0].newick.replace(/:\d+/g, "")).toBe(newick);
  expect(warnings.join()).toMatch(warning);
});

test("a consensus after mx-anc gains no group from the resolved form", () => {
  const given = dataset(tree("(a,b,c,d,e);", { role: "best", resolved: "(a,(b,(c,(d,e))));" }));
  const added = addAncestors(given, DEFAULT_CRITERION).dataset;
  expect(recordsOf(added, "node")).toHaveLength(4);
  expect(addConsensus(added).result.groups).toBe(0);
});
