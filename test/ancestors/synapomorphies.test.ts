import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { addSynapomorphies } from "../../src/ancestors/common/add-synapomorphies.js";
import { findSynapomorphies } from "../../src/ancestors/common/synapomorphies.js";
import { consensusOf } from "../../src/consensus/consensus.js";
import { taxonNames } from "../../src/model/matrix.js";
import { NameIndex } from "../../src/model/names.js";
import { randomBelow, randomFor } from "../../src/model/random.js";
import { silentReporter } from "../../src/model/reporter.js";
import { preorder, pruneTree, rerootTree, tipsOf } from "../../src/model/tree.js";
import { codeMatrix } from "../../src/parsimony/characters/coding.js";
import { DEFAULT_CRITERION } from "../../src/parsimony/criterion.js";
import { flattenTree } from "../../src/parsimony/score/flat-tree.js";
import { isAsymmetric } from "../../src/parsimony/score/rooting.js";
import { createDataset, matrixRecords, recordsOf, treesOf } from "../../src/stream/dataset.js";
import { pick, randomCriterion, randomMatrix } from "../parsimony/score/random-cases.js";
import { needPublishedData, PUBLISHED } from "../support/needs.js";
import { output, parseRecords } from "../support/run.js";
import { matrixFromRows, randomTree } from "../support/samples.js";
import { withMeasurements } from "./measurements.js";
import { plainChanges } from "./plain-synapomorphies.js";

/** Trees that differ by a few swapped tips and collapsed branches, so that they share groups. */
function similarTrees(random, names) {
  const base = randomTree(names, random);
  return Array.from({ length: 1 + randomBelow(random, 5) }, () => {
    const tree = structuredClone(base);
    const [a, b] = [pick(random, tipsOf(tree)), pick(random, tipsOf(tree))];
    if (random() < 0.6) [a.name, b.name] = [b.name, a.name];
    const collapsed = pick(random, [0, 0, 0.2, 0.7]);
    for (const node of preorder(tree).reverse()) {
      node.children = node.children.flatMap((child) =>
        child.children.length > 0 && random() < collapsed ? child.children : child,
      );
    }
    return tree;
  });
}

test("the changes are those of optimising every character on every tree, wherever the trees are rooted", () => {
  let compared = 0;
  for (let seed = 0; seed < 76; seed++) {
    const random = randomFor(seed, "synapomorphies");
    const discrete = randomMatrix(random, 4 + randomBelow(random, 12), seed % 25 === 0 ? 150 : 10, 6);
    const matrix = withMeasurements(discrete, random);
    // At weight 0, a step matrix that allows no reconstruction is no error.
    for (const character of matrix.characters) if (character.steps && seed % 2 === 0) character.weight = 0;
    for (const character of matrix.characters) if (seed % 2 === 1) character.steps = undefined;
    const names = new NameIndex(taxonNames(matrix));
    const criterion = { ...randomCriterion(random, matrix), continuous: "raw" };
    const coded = { matrix, names, characters: codeMatrix(matrix, criterion) };
    const outgroup = criterion.outgroup ?? "t1";
    const trees = similarTrees(random, names.names);
    const rogues = names.names.filter(
      (name, row) => name !== outgroup && row > 3 && seed % 3 === 0 && random() < 0.3,
    );
    const pruned = trees.map((tree) => pruneTree(tree, ({ name }) => !rogues.includes(name)));
    const consensus = consensusOf(pruned, { rule: pick(random, ["strict", "majority"]), outgroup }).tree;
    const rooted = trees.map((tree) =>
      rerootTree(
        tree,
        tipsOf(tree).find(({ name }) => name === outgroup),
      ),
    );
    const flat = (some) => some.map((tree) => flattenTree(tree, names));

    const expected = plainChanges(coded, consensus, flat(rooted));
    const given = flat(coded.characters.some(isAsymmetric) ? rooted : trees).map((tree) => ({
      tree,
      source: "",
    }));
    const found = new Map();
    for (const record of findSynapomorphies(coded, consensus, given)) {
      const key = `${record.taxa.map((name) => names.find(name))}:${record.character - 1}`;
      found.set(key, [...(found.get(key) ?? []), record]);
    }
    expect([...found.keys()].sort(), `seed ${seed}`).toEqual([...expected.keys()].sort());
    for (const [key, records] of found) {
      const { symbols, model } = coded.characters.find(
        ({ position }) => position === records[0].character - 1,
      );
      const changes = expected.get(key);
      expect(records.reduce((sum, { share }) => sum + share, 0)).toBeCloseTo(
        changes.length / trees.length,
        9,
      );
      expect(records[0].trees).toBe(records.length === 1 && changes.length === trees.length ? "all" : "some");
      const span = (texts) =>
        model === "continuous" ? [Math.min(...texts), Math.max(...texts)] : [...new Set(texts)].sort();
      for (const end of ["from", "to"]) {
        const listed = records.flatMap((record) => record[end].split(model === "continuous" ? "-" : "/"));
        expect(span(listed), `seed ${seed}`).toEqual(
          span(changes.flatMap((change) => change[end].map((state) => symbols[state]))),
        );
      }
      compared++;
    }
  }
  expect(compared).toBeGreaterThan(700);
});

test("cynodontidae has TNT's 85, node for node", (context) => {
  needPublishedData(context);
  const groups = {
    12: [0, 4],
    13: [0, 1, 2, 4],
    14: [0, 1, 2, 4, 5],
    15: [0, 1, 2, 3, 4, 5],
    16: [0, 1, 2, 3, 4, 5, 6, 7],
    18: [1, 2],
    19: [6, 7],
    20: [9, 10],
  };
  const stream = output(
    `mx-read '${join(PUBLISHED, "tnt/cynodontidae.tnt")}' | mx-search --gap missing --outgroup Acestrorhynchus --seed 1 | mx-anc --common`,
  );
  const names = new NameIndex(parseRecords(stream, "taxon").map(({ name }) => name));
  const expected = [];
  let rows = [];
  for (const line of readFileSync(join(PUBLISHED, "tnt/cynodontidae.out"), "utf8")
    .split("Tree 0 : ")[1]
    .split("\n")) {
    const [, node, taxon] = line.match(/^\s+(?:Node (\d+)|(\S+)) : /) ?? [];
    if (node ?? taxon) rows = node ? groups[node] : [names.find(taxon)];
    const [, character, from, to] = line.match(/Char\. (\d+): (\d+) --> (\d+)/) ?? [];
    if (character)
      expected.push(`${rows} ${Number(character) + 1} ${[...from].join("/")} ${[...to].join("/")} all`);
  }
  const found = parseRecords(stream, "synapomorphy").map(
    ({ taxa, character, from, to, trees }) =>
      `${taxa.map((name) => names.find(name))} ${character} ${from} ${to} ${trees}`,
  );
  expect(expected).toHaveLength(85);
  expect(found.sort()).toEqual(expected.sort());
});

const LADDER = "(a,(b,(c,(d,(e,(f,g))))));";
const tree = (newick, fields = {}) => ({ type: "tree", role: "input", newick, ...fields });

function common(column, records, { settings, criterion, ...options } = {}) {
  const matrix = matrixFromRows(
    Object.fromEntries(column.split(" ").map((cell, row) => ["abcdefgh"[row], cell])),
    settings,
  );
  const said = [];
  const reporter = {
    ...silentReporter,
    warn: (text) => said.push(`warning: ${text}`),
    notice: (text) => said.push(text),
  };
  const given = createDataset("sample", [...matrixRecords(matrix), ...records]);
  const result = addSynapomorphies(given, { ...DEFAULT_CRITERION, ...criterion }, { ...options, reporter });
  const found = recordsOf(result.dataset, "synapomorphy");
  const changes = found.map(
    ({ taxa, from, to, trees, homoplastic }) =>
      `${taxa.join("")} ${from}>${to} ${trees}${homoplastic ? " open" : ""}`,
  );
  return { ...result, found, changes, said: said.join("\n") };
}

test.each([
  ["0 0 0 0 0 1 1", {}, ["fg 0>1 all"]],
  ["0 0 1 1 1 1 2", {}, ["cdefg 0>1 all", "g 1>2 all"]],
  ["0 0 1 1 1 1 0", {}, ["cdefg 0>1 all open", "g 1>0 all open"]],
  ["0 1 0 0 0 1 1", {}, ["b 0>1 all open", "fg 0>1 all open"]],
  ["0 2 0 0 0 1 1", {}, ["b 0>2 all", "fg 0>1 all"]],
  ["0 2 0 0 0 1 1", { ordered: true }, ["b 0>2 all", "fg 0>1 all open"]],
  ["0 1 1 1 1 1 1", {}, []],
  ["0 0 0 - - 1 1", {}, []],
])("%s %j has the changes %j", (column, settings, changes) => {
  expect(common(column, [tree(LADDER)], { settings }).changes).toEqual(changes);
});

test("an irreversible character has a direction at the root", () => {
  const steps = {
    symbols: "01",
    costs: [
      [0, 1],
      [null, 0],
    ],
  };
  expect(common("0 1 1 1 1 1 1", [tree(LADDER)], { settings: { steps } }).changes).toEqual([
    "bcdefg 0>1 all",
  ]);
});

test("sets that differ between trees are joined, and named", () => {
  const trees = [tree("(a,(b,(c,(d,(e,(f,(g,h)))))));"), tree("(a,(b,(c,(f,(g,(d,(e,h)))))));")];
  const settings = { label: "Fin", stateLabels: { 0: "absent", 1: "short" } };
  const { found, changes } = common("0 0 0 1 1 2 2 ?", trees, { settings });
  expect(changes).toEqual(["defgh 0>1/2 all"]);
  expect(found[0]).toMatchObject({ share: 1, label: "Fin", fromLabel: "absent", toLabel: "short / 2" });
});

test("a consensus that ends a file of trees is left out, and other longer trees get a warning", () => {
  const flat = common("0 0 0 1 1 1 1", [
    tree(LADDER),
    tree("(a,(d,(e,(f,(g,(b,c))))));"),
    tree("(a,b,c,d,e,f,g);"),
  ]);
  expect(flat.trees).toBe(2);
  expect(flat.said).toMatch(/tree 3 is left out: it is the strict consensus/);
  expect(flat.said).toMatch(/warning: the trees are not equally short: 1 tree of them/);
});

test.each([
  [{ bufferFull: true }, {}, /warning: the search found more trees than it kept/],
  [{}, { incomplete: true }, /warning: the search was interrupted.*others may lack it/],
  [{ stopped: "time" }, {}, /warning: the search was cut short/],
])("a search with %j %j gives a partial list", (result, fields, message) => {
  const records = [
    tree(LADDER, { role: "best", score: 1, ...fields }),
    { type: "run", tool: "mx-search", options: {}, result },
  ];
  expect(common("0 0 0 0 0 1 1", records)).toMatchObject({
    partial: true,
    said: expect.stringMatching(message),
  });
});

test("an outgroup of several taxa roots the consensus, and turns the changes between the roots round", () => {
  const records = [tree(LADDER), tree("(a,(b,(c,(d,(e,(f,g)91)92)93)94));", { role: "consensus" })];
  const { changes, dataset, said } = common("0 0 0 1 1 1 1", records, {
    criterion: { outgroup: "f,g" },
    reroot: true,
  });
  expect(changes).toEqual(["abc 1>0 all"]);
  expect(treesOf(dataset, "consensus")[0].newick).toBe("((f,g)91,(e,(d,(c,(b,a)94)93)92)91);");
  expect(said).toMatch(/no known direction/);
  const apart = common("0 0 0 1 1 1 1", records, { criterion: { outgroup: "a,g" }, reroot: true });
  expect(apart.said).toMatch(/warning: the outgroup is not a group/);
});
