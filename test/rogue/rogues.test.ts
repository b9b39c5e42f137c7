// Tests the search for rogues against the Rogue package, a plain twin and enumeration.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { treesNeeded } from "../../src/consensus/consensus.js";
import { NameIndex } from "../../src/model/names.js";
import { formatNewick, parseNewick } from "../../src/model/newick.js";
import { randomBelow, randomFor } from "../../src/model/random.js";
import { outlineOf } from "../../src/model/splits.js";
import { Forest } from "../../src/rogue/forest.js";
import { addRogues } from "../../src/rogue/index.js";
import { Pruning } from "../../src/rogue/pruning.js";
import { RogueSearch } from "../../src/rogue/search.js";
import { createDataset, recordsOf } from "../../src/stream/dataset.js";
import { trees as treeRecords } from "../consensus/streams.js";
import { namesFor, plainSplits, untidyTree } from "../model/plain-splits.js";
import { plainBits, subsetsOf, wanderingTrees, without } from "./plain-rogues.js";

const RULES = ["strict", "majority"] as const;
const REFERENCE = JSON.parse(readFileSync(new URL("../reference/rogues.json", import.meta.url), "utf8"));

const roguesOf = (newicks, options?) =>
  addRogues(createDataset("sample", treeRecords("input", newicks)), options);

function pruningOf(trees, names, rule) {
  const taxa = new NameIndex(names);
  const forest = new Forest(names.length, trees.length, (tree) => outlineOf(trees[tree], taxa));
  return new Pruning(forest, treesNeeded(trees.length, { rule }));
}

function smallCase(seed, taxa, mostTrees) {
  const random = randomFor(seed);
  const names = namesFor(taxa);
  const count = 2 + randomBelow(random, mostTrees);
  const wanderers = [[], [names.slice(0, 1)], [names.slice(0, 2), [names[2]]], [[names[0]], [names[1]]]][
    seed % 4
  ];
  const trees = wanderingTrees(names.slice(wanderers.flat().length), wanderers, count, random, 0.4);
  if (seed % 3 === 0) trees.push(untidyTree(names, random));
  return { names, trees, random };
}

test.each(RULES)(
  "%s: every reference case has QuickRogue's bits before, and at least its bits after",
  (rule) => {
    for (const { trees, [rule]: expected } of REFERENCE) {
      const { result } = roguesOf(trees, { rule });
      expect(result.bits).toBeCloseTo(expected.bits, 3);
      expect(result.bitsAfter).toBeGreaterThan(expected.bitsAfter - 1e-3);
      expect(result.bitsAfter).toBeCloseTo(plainBits(trees.map(parseNewick), rule, result.rogues), 5);
    }
  },
);

test.each(RULES)("%s: the bits after any prunings, and after one more, are the plain twin's", (rule) => {
  for (let seed = 0; seed < 12; seed++) {
    const { names, trees, random } = smallCase(seed, 10, seed < 1 ? 100 : 8);
    const pruning = pruningOf(trees, names, rule);
    for (let step = 0; step < 5; step++) {
      const dropped = names.filter((_, taxon) => pruning.dropped[taxon]);
      expect(pruning.bits()).toBeCloseTo(plainBits(trees, rule, dropped), 8);
      pruning.bitsWithoutEach().forEach((bits, taxon) => {
        if (!pruning.dropped[taxon])
          expect(bits).toBeCloseTo(plainBits(trees, rule, [...dropped, names[taxon]]), 8);
      });
      pruning.toggle(randomBelow(random, names.length));
    }
  }
});

test.each(RULES)(
  "%s: on small cases no set that spares --keep does better, or as well with fewer",
  (rule) => {
    for (let seed = 0; seed < 12; seed++) {
      const { names, trees } = smallCase(seed, 8, 5);
      const keep = seed % 2 === 1 ? names[0] : undefined;
      const sets = subsetsOf(names.filter((name) => name !== keep)).filter((set) => set.length <= 4);
      const bits = sets.map((set) => plainBits(trees, rule, set));
      const most = Math.max(...bits);
      const { result, dataset } = roguesOf(trees.map(formatNewick), { rule, keep });
      expect(result).toMatchObject({ bitsAfter: expect.closeTo(most, 5), optimal: true });
      expect(result.rogues).toHaveLength(
        Math.min(...sets.filter((_, at) => bits[at] > most - 1e-9).map((set) => set.length)),
      );
      for (const { name, gain } of recordsOf(dataset, "rogue")) {
        expect(gain).toBeCloseTo(
          most -
            plainBits(
              trees,
              rule,
              result.rogues.filter((other) => other !== name),
            ),
          5,
        );
      }
    }
  },
);

test.each(RULES)(
  "%s: the search alone finds what enumeration proves best, unless nearly nothing is resolved",
  (rule) => {
    for (let seed = 0; seed < 20; seed++) {
      const { names, trees } = smallCase(seed, 13, 12);
      const search = new RogueSearch(pruningOf(trees, names, rule), new Set());
      search.explore();
      const { bits } = search.best;
      expect(search.prove()).toBe(true);
      if (search.best.bits > 10) expect(bits).toBeCloseTo(search.best.bits, 8);
    }
  },
);

test.each(RULES)("%s: rogues that travel as a clade and hide each other are all found", (rule) => {
  const wanderers = [["c1", "c2", "c3", "c4"], ["d1", "d2"], ["r1"], ["r2"], ["r3"], ["r4"]];
  const trees = wanderingTrees(namesFor(30), wanderers, 100, randomFor(1));
  const { result } = roguesOf(trees.map(formatNewick), { rule });
  expect(result.rogues.toSorted()).toEqual(wanderers.flat());
  expect(result.groupsAfter).toBe(27);
});

test("a rogue's places are the branches that it joins, however the trees are rooted", () => {
  const stable = namesFor(9);
  const trees = wanderingTrees(stable, [["x"], ["y"]], 30, randomFor(2));
  const records = [
    ...treeRecords("input", trees.map(formatNewick)),
    { type: "run", tool: "t", options: { outgroup: "t0" } },
  ];
  const rogues = recordsOf(addRogues(createDataset("sample", records)).dataset, "rogue");
  expect(rogues.map(({ name }) => name).sort()).toEqual(["x", "y"]);
  for (const { name, places } of rogues) {
    const splits = trees.map((tree) => plainSplits(without(tree, [name === "x" ? "y" : "x"]), "t0"));
    for (const { taxa, share, within } of places) {
      const has = (tree, side) =>
        side.length === 1 || side.length === 9 || tree.includes(side.toSorted().join(" "));
      expect(within).toBeUndefined();
      expect(share).toBe(splits.filter((tree) => has(tree, taxa) && has(tree, [...taxa, name])).length / 30);
    }
    expect(places.reduce((sum, { share }) => sum + share, 0)).toBeCloseTo(1);
  }
});

test("a rogue in a polytomy, or beside a clade that the consensus lacks, is within the group", () => {
  const { dataset } = roguesOf(
    [
      "(a,((b,x),(c,(d,(e,(f,(g,h)))))));",
      "(a,(b,(c,(d,(e,((x,(f,g)),h))))));",
      "(a,(b,(c,(d,(e,(f,g,h,x))))));",
    ],
    { keep: "a,b,c,d,e,f,g,h" },
  );
  expect(recordsOf(dataset, "rogue")[0].places).toEqual([
    { taxa: ["f", "g", "h"], within: true, share: 2 / 3 },
    { taxa: ["b"], share: 1 / 3 },
  ]);
});

test("a forest restricted to some taxa weighs as the whole one does without the others", () => {
  const { names, trees } = smallCase(2, 10, 8);
  const forest = pruningOf(trees, names, "majority").forest.restrictedTo([3, 4, 5, 6, 7, 8, 9]);
  const pruning = new Pruning(forest, treesNeeded(trees.length, { rule: "majority" }));
  expect(pruning.bits()).toBeCloseTo(plainBits(trees, "majority", names.slice(0, 3)), 8);
});
