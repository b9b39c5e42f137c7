import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { formatNewick } from "../../../src/model/newick.js";
import { randomFor } from "../../../src/model/random.js";
import { createDataset } from "../../../src/stream/dataset.js";
import { needProgram, needPublishedData, PUBLISHED } from "../../support/needs.js";
import { output, scratchFolder, shell } from "../../support/run.js";
import { matrixFromRows, randomTree } from "../../support/samples.js";
import { AWKWARD_NAMES, awkwardText, datasetOf, matrices, measuredMatrix, written } from "./support.js";

function folderWith(text) {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "input.nex"), text);
  return cwd;
}

function expectValid(text) {
  const { status, stdout, stderr } = shell("NEXUSvalidator input.nex", { cwd: folderWith(text) });
  expect(status, stdout + stderr + text.slice(0, 3000)).toBe(0);
}

const SHORT_RUN =
  "\nbegin mrbayes; set autoclose=yes nowarn=yes; mcmc ngen=20 samplefreq=10 nchains=1 nruns=1; end;\n";

/** What MrBayes prints when it runs a few generations on the file. */
function runMrBayes(text) {
  const { status, stdout } = shell("mb input.nex", { cwd: folderWith(text + SHORT_RUN) });
  expect(status, stdout.slice(-1500) + text.slice(0, 3000)).toBe(0);
  expect(stdout).toContain("Analysis completed");
  return stdout;
}

const AWKWARD = matrixFromRows(
  Object.fromEntries(
    AWKWARD_NAMES.map((name, at) => [name, `${at % 2} ${at % 3} ${["0&1", "0/2", "?", "-", "1"][at % 5]}`]),
  ),
  (at) => ({
    label: AWKWARD_NAMES[at + 2],
    stateLabels: { 1: "it's [so]" },
    ordered: at === 1,
    weight: at + 1,
  }),
);

function awkwardTree(label?) {
  const root = randomTree(
    AWKWARD.taxa.map(({ name }) => name),
    randomFor(1),
  );
  for (const child of root.children) if (child.children.length > 0) child.name = label;
  return { type: "tree", role: "input", newick: formatNewick(root) };
}

describe("NEXUSvalidator accepts", () => {
  test("awkward names, labels and support values", async (context) => {
    needProgram(context, "NEXUSvalidator", "ncl-tools");
    const dataset = datasetOf(AWKWARD, [awkwardTree("7"), awkwardTree("-12")]);
    for (const options of [{}, { what: "trees" }, { safeNames: true }, { to: "mrbayes" }]) {
      expectValid((await written(dataset, { to: "nexus", ...options })).text);
    }
  });

  test("matrices with every kind of character", async (context) => {
    needProgram(context, "NEXUSvalidator", "ncl-tools");
    // It allows no name that is a lone punctuation mark.
    const names = awkwardText.filter((name) => name.length > 1);
    for (const matrix of fc.sample(matrices({ names }), {
      seed: 1,
      numRuns: Number(process.env.MX_PROPERTY_RUNS ?? 40),
    })) {
      expectValid((await written(datasetOf(matrix), { to: "nexus" })).text);
    }
  });

  test("ranges, and two kinds of support", async (context) => {
    needProgram(context, "NEXUSvalidator", "ncl-tools");
    const matrix = measuredMatrix({ a: [[1, 2], "?"], b: [3.5, [-2, -1]], c: [1, 1], d: [2, 2] });
    const tree = { type: "tree", role: "consensus", newick: "(a,(b,(c,d)95/3));" };
    expectValid((await written(datasetOf(matrix, [tree]), { to: "nexus" })).text);
  });

  test("distances", async (context) => {
    needProgram(context, "NEXUSvalidator", "ncl-tools");
    const rows = ["a b", "c"].map((name, at) => ({ type: "distance", name, values: [at / 3, (1 - at) / 3] }));
    expectValid((await written(createDataset("d", rows), { to: "nexus" })).text);
  });

  test("a published matrix that it refuses as published", (context) => {
    needProgram(context, "NEXUSvalidator", "ncl-tools");
    needPublishedData(context);
    expectValid(output("mx-read Sun2018.nex | mx-write --to nexus", { cwd: join(PUBLISHED, "matrices") }));
  });
});

describe("MrBayes runs", () => {
  test("NEXUS with safe names, though the matrix had labels and a tree that it cannot read", async (context) => {
    needProgram(context, "mb", "mrbayes");
    const { text } = await written(datasetOf(AWKWARD, [awkwardTree(), awkwardTree("95")]), {
      to: "nexus",
      safeNames: true,
    });
    expect(runMrBayes(text)).toContain(`${AWKWARD_NAMES.length} taxa`);
    expect(text.match(/^ *TREE /gm)).toHaveLength(1);
  });

  test("a partitioned matrix with letters, gaps, wide ordered characters, sequences and measurements", async (context) => {
    needProgram(context, "mb", "mrbayes");
    const kinds = [
      {},
      { ordered: true },
      { ordered: true },
      { datatype: "dna", symbols: "ACGT" },
      { kind: "continuous" },
      { excluded: true },
      { ordered: true },
    ];
    const rows = { a: "A 0 0 A ? 0 5", b: "B 1 7 C ? 1 6", c: "-/A 2 3 A/G ? 0 7", d: "A&B 2 7 T ? 1 7" };
    const clusters = [1, 2, 1, 1, 3, 2, 2].map((cluster, at) => ({
      type: "cluster",
      name: String(at + 1),
      cluster,
    }));
    const { text } = await written(
      datasetOf(
        matrixFromRows(rows, (at) => kinds[at]),
        clusters,
      ),
      { to: "mrbayes" },
    );
    expect(text).toContain("ctype ordered: 2;");
    expect(runMrBayes(text)).toContain("dividing characters into 3 parts");
  });

  test("the penguins, partitioned on the living and written with the fossils", (context) => {
    needProgram(context, "mb", "mrbayes");
    needPublishedData(context);
    const text = output(
      "mx-read 'Penguins_Morpho(VarCh)_Extant.nex' | mx-dist --by character --metric gower | mx-cluster --k 3 |" +
        "mx-write --to mrbayes --matrix 'Penguins_Morpho(VarCha).nex'",
      { cwd: join(PUBLISHED, "matrices") },
    );
    expect(runMrBayes(text)).toContain("dividing characters into 3 parts");
  });
});

const CONTROL = `seed = 1
seqfile = alignment.txt
treefile = tree.txt
outfile = out.txt
mcmcfile = mcmc.txt
ndata = 1
usedata = 1
clock = 2
RootAge = B(0.5, 3)
BDparas = 1 1 0.1
rgene_gamma = 2 2
sigma2_gamma = 2 2
print = 1
burnin = 20
sampfreq = 1
nsample = 30
`;

// Debian's MCMCtree 4.9j overruns a buffer in its summary if a node's age is below 0.1, so every node here is older.
test.for([
  ["living taxa", "((a:0.6,b:0.6):0.4,((c:0.5,d:0.5):0.3,e:0.8):0.2);", "", CONTROL],
  [
    "dated fossils",
    "((a:0.6,b:0.2):0.4,((c:0.1,d:0.5):0.3,e:0.3):0.2);",
    "--tip-ages tree",
    `${CONTROL.replace("1 1 0.1", "1 0.5 0 0.1")}TipDate = 1 1\n`,
  ],
])("MCMCtree runs on a simulated alignment of %s", ([, tree, ages, control], context) => {
  needProgram(context, "mcmctree", "paml");
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "mcmctree.ctl"), control);
  output(
    "mx-read | mx-sim --model bm --characters 50 --noise 0.25 --correlation 0.5 --seed 1 -o sim.ndjson",
    { cwd, input: tree },
  );
  output(`mx-write --to mcmctree ${ages} sim.ndjson -o alignment.txt`, { cwd });
  output(`mx-write --to mcmctree ${ages} --what trees sim.ndjson -o tree.txt`, { cwd });
  expect(output("mcmctree mcmctree.ctl", { cwd })).toContain("Locus 1 has morphological alignment");
  const samples = readFileSync(join(cwd, "mcmc.txt"), "utf8").trim().split("\n").slice(1);
  expect(samples.length).toBeGreaterThanOrEqual(30);
  expect(Number(samples.at(-1).split("\t").at(-1))).toBeLessThan(0);
});
