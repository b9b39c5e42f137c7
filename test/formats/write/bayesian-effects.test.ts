// What MrBayes and BEAST make of the files that are written for them.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { exportDataset } from "../../../src/formats/write/index.js";
import { silentReporter } from "../../../src/model/reporter.js";
import { needProgram } from "../../support/needs.js";
import { output, ROOT, scratchFolder } from "../../support/run.js";
import { matrixFromRows } from "../../support/samples.js";
import { AWKWARD_NAMES, datasetOf, written } from "./support.js";

const clustersOf = (numbers) =>
  numbers.map((cluster, at) => ({ type: "cluster", name: String(at + 1), cluster }));

/** The log likelihood of the starting tree, which the seed fixes. */
function mrBayesLikelihood(text) {
  const cwd = scratchFolder();
  const start = "begin mrbayes; set autoclose=yes seed=1 swapseed=1; end;\n";
  const finish = "begin mrbayes; mcmc ngen=1 samplefreq=1 nchains=1 nruns=1; end;\n";
  writeFileSync(join(cwd, "input.nex"), text.replace("#NEXUS\n", `#NEXUS\n${start}`) + finish);
  return Number(/Chain 1 -- (\S+)/.exec(output("mb input.nex", { cwd }))[1]);
}

test.for([
  ["alone", [], {}],
  ["in a partition", clustersOf([1, 2, 2]), {}],
  ["beside an excluded one", [], { excluded: true }],
])("MrBayes's likelihood feels an ordered character %s", async ([, clusters, last], context) => {
  needProgram(context, "mb", "mrbayes");
  const rows = { a: "0 0 1", b: "2 1 0", c: "1 1 1", d: "3 0 0", e: "0 1 0" };
  const likelihood = async (ordered) => {
    const matrix = matrixFromRows(rows, (at) => [{ ordered }, {}, last][at]);
    return mrBayesLikelihood((await written(datasetOf(matrix, clusters), { to: "mrbayes" })).text);
  };
  expect(Math.abs((await likelihood(true)) - (await likelihood(false)))).toBeGreaterThan(0.1);
});

function readWithBeast(files, cwd) {
  const program = join(ROOT, "test/formats/write/ReadWithBeast.java");
  const java = "java -XX:TieredStopAtLevel=1 -Duser.home=. -cp /usr/share/beast2-mcmc/BEAST.base.jar";
  const printed = output(`${java} '${program}' ${files}`, { cwd });
  return [...printed.matchAll(/^READ (.*)/gm)].map(([, json]) => JSON.parse(json));
}

test("BEAST's parser finds every cell, and the count of states that BEAUti will use", async (context) => {
  needProgram(context, "beast2-mcmc", "beast2-mcmc");
  needProgram(context, "javac", "default-jdk-headless");
  const cwd = scratchFolder();
  const rows = AWKWARD_NAMES.map((name, at) => [
    name,
    [
      ["1", "2", "1&2", "1/2"][at % 4],
      "1",
      ["0", "C", "-/C"][at % 3],
      "0123456789AB"[at % 12],
      "02"[at % 2],
      ["A", "A&G", "-/C"][at % 3],
    ].join(" "),
  ]);
  const labelled = { label: "Teeth, 2/3 (matrix; end)", stateLabels: { 0: "a, b", 1: "1", 2: "it's / so" } };
  const kinds = [{}, {}, {}, {}, labelled, { datatype: "dna", symbols: "ACGT" }];
  const matrix = matrixFromRows(Object.fromEntries(rows), (at) => kinds[at]);
  const warnings = [];
  const reporter = { ...silentReporter, warn: (message) => warnings.push(message) };
  const dataset = datasetOf(matrix, clustersOf([1, 1, 1, 1, 1, 1]));
  for (const { part, text } of await exportDataset(dataset, { to: "beast" }, reporter))
    writeFileSync(join(cwd, `${part}.nex`), [...text].join(""));
  output(
    `mx-read '${ROOT}/examples/fish.nex' | mx-dist --by character --metric gower | mx-cluster --k 3 | mx-write --to beast -o fish.nex`,
    { cwd },
  );

  const [morphology, dna, ...fish] = readWithBeast("part1.nex part1_dna.nex fish_part?.nex", cwd);
  expect(morphology.stateCounts).toEqual([2, 2, 2, 3]);
  const states = [
    { 1: [0], 2: [1], "1&2": [0, 1], "1/2": [0, 1] },
    { 1: [0] },
    { 0: [0], C: [1], "-/C": [0, 1, 2] },
    { 0: [0], 2: [2] },
  ];
  expect(morphology.rows).toEqual(
    matrix.taxa.map(({ cells }) => [0, 1, 2, 4].map((position, at) => states[at][cells[position]])),
  );
  const bases = { A: [0], "A&G": [0, 2], "-/C": [0, 1, 2, 3] };
  expect(dna.rows).toEqual(matrix.taxa.map(({ cells }) => [bases[cells[5]]]));
  for (const warning of ["(1, 2, 3) are renamed", "seen in 1 character (2)", "out 1 character (4)"])
    expect(warnings.join("\n")).toContain(warning);
  expect(fish.map(({ rows }) => rows.length)).toEqual([20, 20, 20]);
  expect(fish.flatMap(({ stateCounts }) => stateCounts)).toHaveLength(60);
});
