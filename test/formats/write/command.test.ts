import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { exportDatasets } from "../../../src/formats/write/index.js";
import { framedRecords } from "../../../src/stream/write.js";
import { output, scratchFolder, shell, toStream } from "../../support/run.js";
import { matrixFromRows } from "../../support/samples.js";
import { datasetOf, run } from "./support.js";

const MATRIX = matrixFromRows({ a: "0 1", b: "1 1", c: "1 0" });
const TREE = { type: "tree", role: "true", newick: "(a:1,(b:1,c:1):1);", timeNewick: "(a:10,(b:5,c:5):5);" };
const CLUSTERS = [1, 2].map((cluster) => ({ type: "cluster", name: String(cluster), cluster }));
const stream = (...datasets) => toStream(datasets.flatMap((dataset) => [...framedRecords(dataset)]));
const ONE = stream(datasetOf(MATRIX, [TREE, ...CLUSTERS]));

/** What a stream of datasets leaves in the one output, and in further files. */
async function exported(datasets, options, path?) {
  const result = { text: "", files: [] };
  const write = (text) => {
    result.text += [...text].join("");
  };
  await exportDatasets(datasets, options, { path, write, writeFile: (file) => result.files.push(file) });
  return result;
}

describe("many datasets", () => {
  const named = (name, records = [], matrix = MATRIX) => datasetOf(matrix, records, name);
  const distances = (size) => [
    ...Array.from({ length: size }, (_, a) => ({
      type: "distance",
      name: `t${a}`,
      values: Array.from({ length: size }, (_, b) => Math.abs(a - b)),
    })),
    run("mx-dist"),
  ];

  test("share one table, with a column that tells them apart", async () => {
    const { text } = await exported([named("x"), named("=y"), named("x")], { to: "tsv" });
    expect(text.split("\n").filter((_, at) => at % 3 === 0)).toEqual([
      "dataset\ttaxon\t1\t2",
      "x\tc\t1\t0",
      "'=y\tc\t1\t0",
      "x (2)\tc\t1\t0",
    ]);
  });

  test("give their distances a row for each pair, whatever their sizes", async () => {
    const { text } = await exported([named("x", distances(2)), named("y", distances(3))], { to: "csv" });
    expect(text).toBe("dataset,from,to,distance\nx,t0,t1,1\ny,t0,t1,1\ny,t0,t2,2\ny,t1,t2,1\n");
    expect((await exported([named("x", distances(2))], { to: "csv", datasetColumn: true })).text).toBe(
      "dataset,from,to,distance\nx,t0,t1,1\n",
    );
  });

  test("are written as they come", async () => {
    let writes = 0;
    function* datasets() {
      for (let at = 0; at < 5; at++) {
        if (at >= 2) expect(writes).toBe(at);
        yield named(`d${at}`, [TREE]);
      }
    }
    await exportDatasets(datasets(), { to: "newick" }, { write: () => writes++ });
    expect(writes).toBe(5);
  });

  test("are refused where they would not fit together", async () => {
    await expect(
      exported([named("x"), named("y", [], matrixFromRows({ a: "0" }))], { to: "csv" }),
    ).rejects.toThrow("other columns");
    await expect(exported([named("x"), named("y")], { to: "nexus" })).rejects.toThrow("pattern");
    await expect(exported([named("x"), named("x")], { to: "nexus" }, "{name}.nex")).rejects.toThrow(
      "both be written to x.nex",
    );
  });

  test("are numbered as their simulation numbered them, and cannot leave the folder", async () => {
    const replicates = (...numbers) =>
      numbers.map((replicate) => ({ ...named("../x"), header: { name: "../x", replicate } }));
    expect((await exported(replicates(2, 12), { to: "csv" }, "out/{name}_%03d.csv")).files).toEqual([
      "out/_._x_002.csv",
      "out/_._x_012.csv",
    ]);
    expect((await exported(replicates(1, 1), { to: "csv" }, "{n}.csv")).files).toEqual(["1.csv", "2.csv"]);
  });
});

describe("mx-write", () => {
  test("takes the format from -o, and writes a file for each dataset", () => {
    const cwd = scratchFolder();
    expect(output("mx-write -o 'm_{n}.TNT'", { cwd, input: ONE + ONE })).toBe("");
    expect(readdirSync(cwd)).toEqual(["m_1.TNT", "m_2.TNT"]);
    expect(readFileSync(join(cwd, "m_2.TNT"), "utf8")).toContain("xread");
  });

  test("leaves no file if a later dataset fails", () => {
    const cwd = scratchFolder();
    expect(shell("mx-write -o 't_{n}.tre'", { cwd, input: ONE + stream(datasetOf(MATRIX)) }).status).toBe(1);
    expect(readdirSync(cwd)).toEqual([]);
  });

  test("writes BEAST's parts of another matrix", () => {
    const cwd = scratchFolder();
    writeFileSync(
      join(cwd, "all"),
      "#NEXUS\nbegin data; dimensions ntax=2 nchar=2; matrix\na 01\nfossil 1?\n; end;",
    );
    output("mx-write --to beast --matrix all -o fish.nex", { cwd, input: ONE });
    expect(readdirSync(cwd)).toEqual(["all", "fish_part1.nex", "fish_part2.nex"]);
    expect(readFileSync(join(cwd, "fish_part2.nex"), "utf8")).toMatch(/fossil +\?\n/);
  });

  test("writes a simulated tree in time", () => {
    expect(output("mx-write --to newick --time-tree", { input: ONE })).toBe(`${TREE.timeNewick}\n`);
  });

  test("scales real measurements from files", () => {
    const cwd = scratchFolder();
    writeFileSync(join(cwd, "noise.txt"), "variance\n4\n9\n");
    writeFileSync(join(cwd, "r.csv"), ",x,y\nx,1,0.6\ny,0.6,1\n");
    writeFileSync(join(cwd, "ages.csv"), "taxon,age\nb,2\n");
    const input = toStream([
      { type: "taxon", name: "a", cells: [2, 6] },
      { type: "taxon", name: "b", cells: [0, 0] },
    ]);
    const text = output("mx-write --to mcmctree --noise noise.txt --correlation r.csv --tip-ages ages.csv", {
      cwd,
      input,
    });
    expect(text).toMatch(/^2 2 M 1 -0\.44628\d+\na\^2\.01 +1 1\.7(5|4999)\d*\nb\^0\.01 +0 0\n$/);
  });

  test.each([
    ["", "choose a format"],
    ["--to beast", "give -o NAME.nex"],
    ["--to newick --what clusters", "cannot hold clusters"],
    ["--to nexus --block-only", "--block-only does not apply"],
    ["--to csv --matrix x", "--matrix does not apply"],
    ["--to csv --what matrix --role best", "--role does not apply"],
    ["--to tnt --noise 1", "--noise does not apply"],
  ])("refuses %j as bad usage", (flags, message) => {
    expect(shell(`mx-write ${flags}`, { input: ONE })).toEqual({
      status: 2,
      stdout: "",
      stderr: expect.stringContaining(message),
    });
  });
});
