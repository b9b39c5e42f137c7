import { expect, test } from "vitest";
import { exportDatasets } from "../../../src/formats/write/index.js";
import { matrixFromRows } from "../../support/samples.js";
import { datasetOf, run, written } from "./support.js";

const MATRIX = matrixFromRows(
  { a: "0", b: "1", "c (juv.)": "1" },
  { label: "Horn", stateLabels: { 1: "long" } },
);
const tree = (role, fields = {}) => ({
  type: "tree",
  role,
  newick: "(a:1,(b:2,'c (juv.)':4):3);",
  ...fields,
});

async function lines(records, options = {}, matrix = MATRIX) {
  return (await written(datasetOf(matrix, records), { to: "csv", ...options })).text.trimEnd().split("\n");
}

test("rogues have a row each, and so have their places", async () => {
  const places = [
    { taxa: ["b"], share: 0.75 },
    { taxa: ["a", "b"], within: true, share: 0.25 },
  ];
  const records = [{ type: "rogue", name: "c (juv.)", gain: 1.5, places }, run("mx-rogue")];
  expect(await lines(records)).toEqual([
    "rogue,gain,places,share,joins,taxa",
    "c (juv.),1.5,2,0.75,beside,b",
  ]);
  expect((await lines(records, { what: "rogue-places", safeNames: true }))[2]).toBe(
    'c_juv,1.5,2,0.25,within,"a; b"',
  );
});

test("finding no rogue gives an empty table, until the taxa change", async () => {
  expect(await lines([run("mx-rogue")])).toHaveLength(1);
  await expect(lines([run("mx-rogue"), run("mx-select")], { what: "rogues" })).rejects.toThrow(
    "has no rogues",
  );
});

test("synapomorphies name their node, group, character and states", async () => {
  const change = { character: 1, label: "Horn", from: "0", to: "1", toLabel: "long", trees: "all", share: 1 };
  const record = { type: "synapomorphy", taxa: ["b", "c (juv.)"], homoplastic: false, ...change };
  expect(await lines([tree("consensus"), record, run("mx-anc", { common: true })])).toEqual([
    "node,size,group,character,label,from,to,from_label,to_label,trees,share,homoplastic",
    '5,2,"b; c (juv.)",1,Horn,0,1,NA,long,all,1,FALSE',
  ]);
  const partial = datasetOf(MATRIX, [record, run("mx-anc", { common: true }, { partial: true })]);
  expect((await written(partial, { to: "csv" })).warnings).toContain("did not give every shortest tree");
});

test("ancestral probabilities have a row for each state that has one", async () => {
  const records = [
    tree("dated", { ancestors: true, states: ["01"] }),
    { type: "node", number: 4, cells: ["?"], probabilities: [null] },
    { type: "node", number: 5, cells: ["1"], probabilities: [[0.1, 0.9]] },
  ];
  expect((await lines(records, { what: "probabilities" })).slice(1)).toEqual([
    "5,1,Horn,0,NA,0.1",
    "5,1,Horn,1,long,0.9",
  ]);
});

test("a dated tree gives its fit, its ranges and its nodes' ages", async () => {
  const records = [
    tree("dated", { rootAge: 70 }),
    { type: "range", name: "a", fad: 69, lad: 66 },
    { type: "stratigraphy", measure: "GER", value: 0.8, p: 0.01 },
    run("mx-date"),
  ];
  expect(await lines(records)).toEqual(["measure,value,p", "GER,0.8,0.01"]);
  expect(await lines(records, { what: "ranges" })).toEqual(["taxon,fad,lad", "a,69,66"]);
  expect((await lines(records, { what: "ages" })).slice(3)).toEqual([
    "3,5,c (juv.),63",
    "4,NA,NA,70",
    "5,4,NA,67",
  ]);
  expect((await lines(records, { what: "trees" }))[1]).toMatch(/,70$/);
});

test("a simulation's tables have root states, rate categories and distances along branches", async () => {
  const matrix = matrixFromRows({ a: "0", b: "1" }, { partition: 1, category: 3, rate: 1.5, root: "0" });
  const records = [
    { type: "tree", role: "true", newick: "(a:1,b:2);", timeNewick: "(a:10,b:20);", ancestors: true },
    { type: "change", character: 1, branch: 2, from: "0", to: "1", position: 0.25 },
  ];
  expect(
    (await lines(records, { what: "characters" }, matrix)).map((line) => line.split(",").slice(7)),
  ).toEqual([
    ["partition", "category", "rate", "root"],
    ["1", "3", "1.5", "0"],
  ]);
  expect((await lines(records, { what: "changes" }, matrix)).map((line) => line.split(",").slice(8))).toEqual(
    [
      ["position", "distance", "time"],
      ["0.25", "0.5", "5"],
    ],
  );
});

test("disparity is pooled over the replicates of one dataset, unless they are to be kept apart", async () => {
  const replicate = (name, value) => {
    const records = [
      { type: "disparity", group: "all", metric: "sum-of-ranges", value, size: 3 },
      { type: "permanova", groups: ["x", "y"], f: value, r2: 0.5, p: 0.1, permutations: 9 },
      run("mx-disparity"),
    ];
    const dataset = datasetOf(MATRIX, records, name);
    return { ...dataset, header: { ...dataset.header, replicate: value } };
  };
  const table = async (datasets, options = {}) => {
    const chunks = [];
    await exportDatasets(
      datasets,
      { to: "csv", ...options },
      { write: (text) => chunks.push(...text), writeFile() {} },
    );
    return chunks.join("").trimEnd().split("\n").slice(1);
  };
  const fish = [1, 2, 9].map((value) => replicate("fish", value));
  expect(await table(fish)).toEqual([
    expect.stringMatching(/^all,sum-of-ranges,2,2,1\.05,8\.6\d+,3,NA,NA,NA,NA,3$/),
  ]);
  expect((await table([...fish, replicate("frog", 4)])).map((line) => line.split(",", 4).join())).toEqual([
    "fish,all,sum-of-ranges,2",
    "frog,all,sum-of-ranges,4",
  ]);
  expect(await table(fish, { datasetColumn: true })).toHaveLength(3);
  expect((await table(fish, { what: "permanova" }))[2]).toBe('fish (3),"x; y",9,0.5,0.1,9');
});
