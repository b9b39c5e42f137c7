import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { needProgram } from "../support/needs.js";
import { output, parseRecords, scratchFolder, shell, toStream } from "../support/run.js";

const SMALL = "mx-sim --tips 6 --characters 5 --seed 3";
const datasetsOf = (stream) => stream.split(/(?<=\{"type":"end"\}\n)/);
const treeStream = (...newicks) =>
  toStream(newicks.map((newick) => ({ type: "tree", role: "input", newick })));

function folderWith(files) {
  const cwd = scratchFolder();
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
  return cwd;
}

test("a replicate is the same however many are asked for, and in whichever shard", () => {
  const five = datasetsOf(output(`${SMALL} --replicates 5`));
  expect(five.map((text) => parseRecords(text)[0].replicate)).toEqual([1, 2, 3, 4, 5]);
  expect(new Set(five.map((text) => parseRecords(text, "tree")[0].newick)).size).toBe(5);
  expect(datasetsOf(output(`${SMALL} --replicates 2`))).toEqual(five.slice(0, 2));
  const shard = output(`${SMALL} --replicates 5 --shard 2/3`);
  expect(datasetsOf(shard.replaceAll(',"shard":{"index":2,"count":3}', ""))).toEqual([five[1], five[4]]);
  expect(parseRecords(shard, "run")[0].shard).toEqual({ index: 2, count: 3 });
});

test("a drawn seed is recorded with the options in force, and gives the same bytes again", () => {
  const first = output("mx-sim --tips 5 --model ou");
  const [{ seed, options }] = parseRecords(first, "run");
  expect(options).toEqual({
    tips: 5,
    birth: 1,
    death: 0,
    timeTree: false,
    branchRates: "0.1",
    model: "ou",
    characters: 100,
    sigma: 1,
    alpha: 1,
    theta: 0,
    root: 0,
    ancestors: true,
  });
  expect(output(`mx-sim --tips 5 --model ou --seed ${seed}`)).toBe(first);
});

test("each tree of a stream gives its own datasets, which shards share out", () => {
  const input =
    treeStream("(A:1,B:1);", "(A:1,B:1);", "(C:1,D:1);") + toStream([{ type: "note", text: "kept" }]);
  const whole = output("mx-sim --seed 1 --replicates 2", { input });
  const headers = parseRecords(whole, "dataset");
  expect(headers.map(({ name }) => name)).toEqual(
    [1, 2, 3].flatMap((tree) => [1, 2].map((n) => `dataset-tree${tree}-sim${n}`)),
  );
  expect(new Set(headers.map(({ id }) => id)).size).toBe(6);
  expect(parseRecords(whole, "note")).toHaveLength(6);
  expect(parseRecords(whole, "tree").map(({ role }) => role)).toEqual(new Array(6).fill("true"));
  expect(parseRecords(output("mx-sim --seed 1 --shard 2/2", { input }), "dataset")).toEqual([headers[2]]);
});

test("a simulated tree can be simulated on again, in time", () => {
  const [before] = parseRecords(output(SMALL), "tree");
  const after = output(`${SMALL} | mx-sim --time-tree --branch-rates 1 --no-ancestors --characters 2`);
  expect(parseRecords(after, "tree")).toMatchObject([{ newick: before.timeNewick }]);
  expect(parseRecords(after, "character")).toHaveLength(2);
  expect(parseRecords(after, "node")).toEqual([]);
});

test("Q, rates and fossils come from files", () => {
  const cwd = folderWith({
    "dated.tre": "(('Amia calva':2,B:1):3,C:3);",
    "q.csv": "-1,1,0\n0,-1,1\n0,0,0\n",
    "rates.tsv": "branch\trate\nAmia_calva\t500\n*\t0\n",
    "fossils.csv": '"","sp","edge","hmin","hmax"\n"1",1,1,2,2\n"2",1,1,1,1\n',
  });
  const options =
    "--time-tree --q q.csv --branch-rates rates.tsv --fossils fossils.csv --fossil-taxa --root-state 0";
  const stream = output(`mx-read dated.tre | mx-sim ${options} --characters 2 --history --seed 1`, { cwd });
  expect(parseRecords(stream, "taxon").map(({ cells }) => cells.join(""))).toEqual([
    "22",
    "00",
    "00",
    "00",
    "22",
  ]);
  expect(parseRecords(stream, "change").map(({ from, to }) => from + to)).toEqual(["01", "12", "01", "12"]);
});

test.each([
  [
    "--tips 5 --states 2,3 --partitions 10,5 --characters 20",
    2,
    /--partitions 10,5 sum to 15, but --characters is 20/,
  ],
  ["--tips 5 --states 2,3", 2, /needs --partitions with 2 sizes/],
  ["--tips 5 --root-state 2", 2, /"2" is not a state of character 1/],
  ["--tips 5 --gamma-shape 2", 2, /--gamma-shape does not apply without --rates gamma/],
  ["--tips 5 --model bm --history", 2, /--history does not apply to --model bm/],
  ["--tips 5 --model bm --characters 4 --correlation -0.4", 2, /must lie above -0.333333/],
  ["--tips 5 --model bm --characters 4 --noise 1,2", 2, /2 variances for 4 characters/],
  ["--tips 5 --death 2", 2, /must not exceed --birth/],
  ["--tips 5 --shard 1/2", 2, /--shard needs --seed/],
  [
    "--tips 5 --q sum.csv",
    1,
    /sum.csv: row 2 of Q \(state 1\) sums to 0.5, not 0; its diagonal should be -1/,
  ],
  ["--tips 5 --q sign.csv", 1, /negative rate -1 in row 1, column 2/],
  ["--tips 5 --q oblong.csv", 1, /Q must be square/],
  ["--tips 5 --q absent.csv", 1, /absent.csv/],
])("mx-sim %s fails with status %i", (options, expected, message) => {
  const cwd = folderWith({
    "sum.csv": "-1,1\n1,-0.5\n",
    "sign.csv": "1,-1\n1,-1\n",
    "oblong.csv": "-1,1,0\n1,-1,0\n",
  });
  const { status, stdout, stderr } = shell(`mx-sim ${options}`, { cwd });
  expect(stderr).toMatch(message);
  expect([status, stdout]).toEqual([expected, ""]);
});

test("a bad tree late in the stream leaves no output file", () => {
  const cwd = scratchFolder();
  const { status, stderr } = shell("mx-sim -o out", { cwd, input: treeStream("(A:1,B:1);", "(A:1,B:-1);") });
  expect(stderr).toMatch(/tree 2 of "dataset": the branch to "B"/);
  expect([status, existsSync(join(cwd, "out"))]).toEqual([1, false]);
});

test("lengths that look like times draw a warning", () => {
  expect(shell("mx-sim", { input: treeStream("(A:30,B:30);") }).stderr).toMatch(/warning: .*--time-tree/);
});

test("a dated tree's lengths are times, and its fossils' ages count from the present", () => {
  const input = toStream([{ type: "tree", role: "dated", newick: "(A:30,B:10);", rootAge: 400 }]);
  const cwd = folderWith({ "fossils.csv": "branch,age\nA,385\n" });
  const stream = output("mx-sim --branch-rates 0.01 --fossils fossils.csv", { cwd, input });
  expect(parseRecords(stream, "tree")).toMatchObject([
    { newick: "(A:0.3,B:0.1);", timeNewick: "(A:30,B:10);" },
  ]);
  expect(parseRecords(stream, "fossil")).toMatchObject([{ age: 385, position: 0.5 }]);
  expect(parseRecords(stream, "run")[0].options.branchRates).toBe("0.01");
  expect(shell("mx-sim --branch-rates 1", { input }).stderr).toMatch(/warning: .*lower --branch-rates/);
});

test("--branch-rates is refused on a tree whose lengths are not times", () => {
  expect(shell("mx-sim --branch-rates 1", { input: treeStream("(A:1,B:1);") })).toEqual({
    status: 2,
    stdout: "",
    stderr: expect.stringMatching(/does not apply without --time-tree/),
  });
});

test("an endless run ends quietly when its reader does", () => {
  const { status, stderr } = shell(`${SMALL} --replicates 1000000000 | head -n 1`);
  expect([status, stderr]).toEqual([0, ""]);
});

test("a fossil that R's ape numbers lands on the same branch, as do rates in the order of its edges", (context) => {
  needProgram(context, "Rscript", "r-cran-ape");
  const script = `library(ape); set.seed(1); write.tree(rtree(9), "t.tre"); tree <- read.tree("t.tre")
    depth <- node.depth.edgelength(tree); child <- tree$edge[, 2]
    write.csv(data.frame(edge = child, hmin = max(depth) - depth[child] + tree$edge.length / 4), "f.csv")
    cat(child, file = "rates.txt")`;
  const cwd = folderWith({ "make.R": script });
  const stream = output(
    "Rscript make.R && mx-read t.tre | mx-sim --time-tree --fossils f.csv --branch-rates rates.txt",
    { cwd },
  );
  expect(parseRecords(stream, "fossil").map(({ position }) => position)).toEqual(
    new Array(16).fill(expect.closeTo(0.75, 6)),
  );
  expect(parseRecords(stream, "tree")[0].branchRates).toEqual(
    Array.from({ length: 17 }, (_, at) => (at === 9 ? null : at + 1)),
  );
});
