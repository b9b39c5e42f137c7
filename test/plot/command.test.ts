import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { figureFormat, parseAxes } from "../../src/commands/mx-plot/options.js";
import { latestFigure } from "../../src/plot/index.js";
import { createDataset } from "../../src/stream/dataset.js";
import { needProgram } from "../support/needs.js";
import { output, parseRecords, scratchFolder, shell } from "../support/run.js";
import { matrixFromRows, streamOf } from "../support/samples.js";
import { textsOf } from "./inspect.js";

const MATRIX = matrixFromRows({ A: "0", B: "0", C: "1" });
const tree = (role, newick) => ({ type: "tree", role, newick });
const run = (tool) => ({ type: "run", tool, options: {} });
const DISTANCES = ["A", "B"].map((name, row) => ({ type: "distance", name, values: [row, 1 - row] }));
const TREES = streamOf(MATRIX, [
  tree("input", "(C,(A,B));"),
  tree("best", "(A,(B,C));"),
  tree("best", "(B,(A,C));"),
]);
const TREE_THEN_DISTANCES = streamOf(MATRIX, [tree("best", "(A,(B,C));"), ...DISTANCES]);

test("the latest result decides the figure", () => {
  const latest = (...records) => latestFigure(createDataset("sample", records));
  const [taxon, best, cluster] = [{ type: "taxon" }, tree("best", "(A,B);"), { type: "cluster" }];
  expect(latest(taxon, run("mx-read"))).toBe("matrix");
  expect(latest(best, taxon)).toBe("tree");
  expect(latest(best, ...DISTANCES)).toBe("distances");
  expect(latest(best, ...DISTANCES, run("mx-score"))).toBe("tree");
  expect(latest(...DISTANCES, best, run("mx-trim"))).toBe("distances");
  expect(latest(...DISTANCES, cluster, { type: "silhouette" })).toBe("clusters");
  expect(latest(cluster, { type: "coordinates" })).toBe("ordination");
  for (const tool of ["mx-bremer", "mx-rogue", "mx-date"])
    expect(latest(best, ...DISTANCES, run(tool))).toBe("tree");
  expect(latest(taxon, run("mx-dist"), run("mx-select"))).toBe("matrix");
  expect(() => latest(run("mx-read"))).toThrow("nothing to draw");
});

test("the format follows --to, the file's name and the terminal", () => {
  expect(figureFormat(undefined, { path: "a.b/Fig.PNG" })).toBe("png");
  expect(figureFormat(undefined, { isTerminal: true })).toBe("text");
  expect(figureFormat(undefined, { isTerminal: false })).toBe("svg");
  expect(() => figureFormat(undefined, { path: "a.eps" })).toThrow("cannot write a .eps file");
  expect(() => figureFormat("png", { path: "a.svg" })).toThrow("contradicts");
  expect(() => figureFormat("png", { isTerminal: true })).toThrow("a terminal cannot show a PNG");
});

test("--axes takes two or three different axes", () => {
  expect(parseAxes("2, 4")).toEqual([2, 4]);
  for (const list of ["1", "1,1", "0,1", "1,2,3,4", "1,x"])
    expect(() => parseAxes(list)).toThrow("--axes takes");
});

test("of several trees the first is drawn, with a notice, unless flags choose", () => {
  const { stdout, stderr } = shell("mx-plot --title Fish", { input: TREES });
  expect(textsOf(stdout)).toEqual(["A", "B", "C", "Fish"]);
  expect(stderr).toContain("drawing best tree 1 of 2");
  expect(textsOf(output("mx-plot --tree 2", { input: TREES }))).toEqual(["B", "A", "C"]);
  expect(textsOf(output("mx-plot --role input --outgroup B", { input: TREES }))[0]).toBe("B");
});

test("of several datasets the first is drawn, with a notice, unless --dataset chooses", () => {
  const input = streamOf(MATRIX) + TREE_THEN_DISTANCES.replace('"sample"', '"second"');
  expect(shell("mx-plot", { input }).stderr).toContain("the first of 2 datasets");
  expect(textsOf(output("mx-plot --dataset 2", { input }))).toContain("Distance");
  expect(textsOf(output("mx-plot --dataset second --character 1", { input }))).toContain("Character 1");
});

test("a PNG is written by its extension", () => {
  const cwd = scratchFolder();
  output("mx-plot -o tree.png --width 50.8 --dpi 100", { input: TREES, cwd });
  const png = readFileSync(join(cwd, "tree.png"));
  expect([png.toString("latin1", 1, 4), png.readUInt32BE(16)]).toEqual(["PNG", 200]);
});

test("a PDF is written by its extension, and a table folds its groups", () => {
  const cwd = scratchFolder();
  output("mx-plot -o tree.pdf", { input: TREES, cwd });
  expect(readFileSync(join(cwd, "tree.pdf"), "latin1")).toMatch(/^%PDF-1.4/);
  writeFileSync(join(cwd, "groups.csv"), "family,taxon\nBidae,B\nBidae,C\n");
  expect(textsOf(output("mx-plot --groups groups.csv --fold all", { input: TREES, cwd }))).toEqual([
    "A",
    "Bidae (2 taxa)",
  ]);
});

test("a simulation's fossils are drawn once, though they are taxa too", () => {
  for (const model of ["--history --no-ancestors --missing-share 0.3", "--model bm"]) {
    const input = output(`mx-sim --tips 12 --characters 2 --fossil-rate 0.5 --fossil-taxa --seed 1 ${model}`);
    const fossils = parseRecords(input, "fossil").map(({ name }) => name.replace("_", " "));
    expect(fossils.length).toBeGreaterThan(1);
    const drawn = textsOf(output("mx-plot --character 2", { input })).filter((text) =>
      fossils.includes(text),
    );
    expect(drawn.sort()).toEqual(fossils.sort());
  }
});

test("each figure of an analysis is drawn from the commands' own streams", () => {
  const cwd = scratchFolder();
  output("mx-sim --tips 10 --characters 60 --informative --seed 1 -o data", { cwd });
  const supported = output("mx-search data --seed 1 | mx-boot --replicates 10 --seed 1 | mx-consensus", {
    cwd,
  });
  const supports = parseRecords(supported, "tree")
    .at(-1)
    .newick.match(/(?<=\))[\d.]+/g);
  expect(
    textsOf(output("mx-plot", { input: supported }))
      .slice(10)
      .sort(),
  ).toEqual(supports.sort());

  const input = output("mx-dist data | mx-cluster --k 3 | mx-ord", { cwd });
  const drawn = (flags) => textsOf(output(`mx-plot ${flags}`, { input })).join("|");
  const [share] = parseRecords(input, "ordination")[0].shares;
  expect(drawn("")).toContain(`PCo 1 (${(100 * share).toFixed(1)}%)`);
  expect(drawn("--what silhouette")).toContain("chosen: k = 3");
  expect(drawn("--what clusters")).toContain("Cluster 3");
  expect(drawn("--what distances")).toContain("Maximum observable rescaled distance (arcsine square root)");
});

test("a terminal gets text", (context) => {
  needProgram(context, "script", "bsdutils");
  const cwd = scratchFolder();
  expect(output("cat > trees; script -qec 'mx-plot trees' /dev/null", { input: TREES, cwd })).toContain(
    "┌──── A",
  );
});

test("a stream that is cut short after the dataset drawn leaves no figure", () => {
  const cwd = scratchFolder();
  const { status } = shell("mx-plot -o tree.svg", {
    input: TREES + TREES.replace('{"type":"end"}\n', ""),
    cwd,
  });
  expect([status, existsSync(join(cwd, "tree.svg"))]).toEqual([1, false]);
});

test.each([
  ["--what ordination", 1, "pipe it through mx-dist and mx-ord"],
  ["--what history", 1, "mx-sim --history"],
  ["--role consensus", 1, "--role can be: best"],
  ["--tree 2", 1, "has only 1 best tree"],
  ["--dataset 2", 1, "the stream has 1 dataset"],
  ["--what matrix --character 1", 2, "--character does not apply"],
  ["--axes 1,2", 2, "--axes does not apply"],
  ["--dpi 600", 2, "--dpi does not apply"],
  ["--what distances --fold all", 2, "--fold does not apply"],
  ["--show-support bremmer", 2, 'did you mean "bremer"'],
  ["--what clusters --colour rouge", 2, "--colour takes"],
  ["--gap missing", 2, "without --character"],
  ["--what distances --to text", 2, "only a tree can be drawn as text"],
])("mx-plot %s is refused", (flags, status, message) => {
  expect(shell(`mx-plot ${flags}`, { input: TREE_THEN_DISTANCES })).toEqual({
    status,
    stdout: "",
    stderr: expect.stringContaining(message),
  });
});
