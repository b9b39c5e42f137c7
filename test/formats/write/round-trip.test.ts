import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { unquotedKey } from "../../../src/model/names.js";
import { formatNewick, parseNewick } from "../../../src/model/newick.js";
import { randomFor } from "../../../src/model/random.js";
import { preorder } from "../../../src/model/tree.js";
import { createDataset, matrixOf, recordsOf, treesOf } from "../../../src/stream/dataset.js";
import { matrixFromRows, randomTree } from "../../support/samples.js";
import { awkwardText, datasetOf, distinctNames, matrices, readBack } from "./support.js";

function holds(arbitraries, check) {
  return fc.assert(fc.asyncProperty(...arbitraries, check), {
    seed: 1,
    numRuns: Number(process.env.MX_PROPERTY_RUNS ?? 70),
  });
}

const spaced = (text) => text?.replaceAll("_", " ").trim();

/** A bare word's underscores are spaces, and a step matrix that had no name is given one. */
function meaningOf({ label, stateLabels, steps, ordered, ...character }) {
  return {
    ...character,
    ordered: ordered && character.kind === "discrete",
    label: spaced(label),
    stateLabels: stateLabels && Object.entries(stateLabels).map(([symbol, text]) => [symbol, spaced(text)]),
    steps: steps && { symbols: steps.symbols, costs: steps.costs },
  };
}

const keyed = (taxa) => taxa.map(({ name, cells }) => ({ name: unquotedKey(name), cells }));
// A set that spans two blocks of a NEXUS file is written in each, and comes back in two parts.
const setsOf = ({ charsets }) =>
  charsets.filter(({ name }) => /^odd.ones/.test(name)).flatMap(({ characters }) => characters);
const shapeOf = (newick) =>
  preorder(parseNewick(newick)).map(({ name, length, children }) => [
    unquotedKey(name ?? ""),
    length,
    children.length,
  ]);

function treeOn(names, seed, withLengths = true) {
  const random = randomFor(seed);
  const root = randomTree(names, random);
  if (withLengths)
    for (const node of preorder(root).slice(1)) node.length = random() * 10 ** -Math.floor(random() * 9);
  return { type: "tree", role: "best", newick: formatNewick(root) };
}

// Without quotes, a label is one word that TNT does not take for something else.
const tntText = awkwardText.filter((text) => !/[;@]|^['"&{[]/.test(text));

const phylipText = awkwardText.filter((text) => !text.includes(";"));

describe("write, then read", () => {
  test("NEXUS keeps every name, cell, label, assumption and tree", () =>
    holds([matrices(), fc.nat()], async (matrix, seed) => {
      const tree = treeOn(
        matrix.taxa.map(({ name }) => name),
        seed,
      );
      const dataset = await readBack(datasetOf(matrix, [tree]), { to: "nexus" });
      const back = matrixOf(dataset);
      expect(back.taxa).toEqual(matrix.taxa);
      expect(back.characters.map(meaningOf)).toEqual(matrix.characters.map(meaningOf));
      expect(setsOf(back)).toEqual(setsOf(matrix));
      expect(shapeOf(treesOf(dataset)[0].newick)).toEqual(shapeOf(tree.newick));
    }));

  test("TNT keeps all that it has a notation for", () => {
    const limits = {
      names: fc.stringMatching(/^[A-Za-z][\w.]{0,5}( [a-z]{1,3}\.?)?$/),
      labels: tntText,
      states: 32,
      joiners: "&",
      gapSets: false,
      weights: [1, 3, 0],
      costs: [1, 2, 7],
    };
    const unjoined = (taxa) =>
      keyed(taxa).map(({ name, cells }) => [name, cells.join(" ").replaceAll("/", "&")]);
    return holds([matrices(limits), fc.nat()], async (matrix, seed) => {
      const tree = treeOn(
        matrix.taxa.map(({ name }) => name),
        seed,
        false,
      );
      const dataset = await readBack(datasetOf(matrix, [tree]), { to: "tnt" });
      const back = matrixOf(dataset);
      expect(unjoined(back.taxa)).toEqual(unjoined(matrix.taxa));
      expect(back.characters.map(meaningOf)).toEqual(matrix.characters.map(meaningOf));
      expect(setsOf(back)).toEqual(setsOf(matrix));
      expect(shapeOf(treesOf(dataset)[0].newick)).toEqual(shapeOf(tree.newick));
    });
  });

  test.each(["nexus", "tnt", "phylip"])("%s with safe names keeps the cells under any names", (to) =>
    holds([matrices({ states: 10, joiners: "&", gapSets: false, continuous: false })], async (matrix) => {
      const { taxa } = matrixOf(await readBack(datasetOf(matrix), { to, safeNames: true }));
      const cellsOf = ({ cells }) => cells.join(" ").replaceAll("/", "&");
      expect(taxa.map(cellsOf)).toEqual(matrix.taxa.map(cellsOf));
      for (const { name } of taxa) expect(name).toMatch(/^[A-Za-z]\w*$/);
    }),
  );

  test("PHYLIP keeps names and cells", () =>
    holds([matrices({ continuous: false, names: phylipText })], async (matrix) => {
      expect(keyed(matrixOf(await readBack(datasetOf(matrix), { to: "phylip" })).taxa)).toEqual(
        keyed(matrix.taxa),
      );
    }));

  test.each(["csv", "tsv"])("%s keeps names, labels and cells exactly", (to) =>
    holds([matrices({ labels: awkwardText.filter((text) => !/^\d+$/.test(text)) })], async (matrix) => {
      const back = matrixOf(await readBack(datasetOf(matrix), { to }));
      expect(back.taxa).toEqual(matrix.taxa);
      expect(back.characters.map(({ label }) => label)).toEqual(matrix.characters.map(({ label }) => label));
    }),
  );

  test.each(["newick", "nexus"])("%s keeps trees that have no matrix", (to) =>
    holds([distinctNames(3, 9), fc.nat()], async (names, seed) => {
      const trees = [treeOn(names, seed), treeOn(names, seed + 1)];
      const back = treesOf(await readBack(createDataset("trees", trees), { to }));
      expect(back.map(({ newick }) => shapeOf(newick))).toEqual(trees.map(({ newick }) => shapeOf(newick)));
    }),
  );

  test("a TNT tree file keeps the shape of its trees", () =>
    holds([distinctNames(3, 9), fc.nat()], async (names, seed) => {
      const trees = [treeOn(names, seed, false), treeOn(names, seed + 1, false)];
      const back = treesOf(await readBack(createDataset("trees", trees), { to: "tnt" }));
      const branching = ({ newick }) => shapeOf(newick).map(([, , children]) => children);
      expect(back.map(branching)).toEqual(trees.map(branching));
    }));

  test.each(["csv", "tsv", "phylip"])("%s keeps distances", (to) =>
    holds(
      [distinctNames(3, 6, to === "phylip" ? phylipText : awkwardText), fc.nat()],
      async (names, seed) => {
        const value = (a, b) => (a === b ? 0 : a + b === 3 ? null : randomFor(seed, a * b, a + b)());
        const rows = names.map((name, a) => ({
          type: "distance",
          name,
          values: names.map((_, b) => value(a, b)),
        }));
        const back = await readBack(createDataset("distances", rows), { to }, { from: "distances" });
        const plain = ({ name, values }) => [unquotedKey(name), values];
        expect(recordsOf(back, "distance").map(plain)).toEqual(rows.map(plain));
      },
    ),
  );

  test.each(["nexus", "tnt"])("%s keeps sequences beside morphology", async (to) => {
    const dna = { datatype: "dna", symbols: "ACGT" };
    const matrix = matrixFromRows({ a: "0 A A/G 1", b: "1 C/G/T - 2", c: "? T C 0" }, (at) =>
      at === 1 || at === 2 ? dna : {},
    );
    expect(matrixOf(await readBack(datasetOf(matrix), { to }))).toEqual(matrix);
  });

  test("PHYLIP keeps an ambiguous base beside morphology", async () => {
    const matrix = matrixFromRows({ a: "0 A/G", b: "1 C" }, (at) =>
      at === 1 ? { datatype: "dna", symbols: "ACGT" } : {},
    );
    expect(matrixOf(await readBack(datasetOf(matrix), { to: "phylip" })).taxa).toEqual(matrix.taxa);
  });

  test("PHYLIP keeps distances where most names have a comma", async () => {
    const rows = ["(,a", "b", ",c"].map((name, row) => ({
      type: "distance",
      name,
      values: [0, 1, 2].map((column) => Math.abs(row - column) / 4),
    }));
    const back = await readBack(createDataset("distances", rows), { to: "phylip" }, { from: "distances" });
    expect(recordsOf(back, "distance")).toMatchObject(rows);
  });

  test("NEXUS keeps a symbol list of the file's own, and with it the order of states", async () => {
    const matrix = matrixFromRows({ a: "L S", b: "M S/M", c: "S L" }, { symbols: "SML", ordered: true });
    expect(matrixOf(await readBack(datasetOf(matrix), { to: "nexus" }))).toEqual(matrix);
  });

  test("a ladder of 10,000 tips goes through NEXUS", async () => {
    const names = Array.from({ length: 10_000 }, (_, at) => `t${at}`);
    const newick = `${"(".repeat(names.length - 1)}t0,${names.slice(1).join("),")});`;
    const back = await readBack(createDataset("ladder", [{ type: "tree", role: "input", newick }]), {
      to: "nexus",
    });
    expect(treesOf(back)[0].newick).toBe(newick);
  });
});
