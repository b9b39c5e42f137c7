import { expect, test } from "vitest";
import { randomFor } from "../../src/model/random.js";
import { addStepwise } from "../../src/parsimony/search/addition.js";
import { Splicer } from "../../src/parsimony/search/splice.js";
import { finish } from "../../src/parsimony/search/work.js";
import { plainScore } from "../support/plain-scorer.js";
import { pick, randomMatrix } from "../support/random-matrices.js";
import { randomTree } from "../support/samples.js";
import { GAPS, MIXED, randomCase, rig, seeds } from "./support.js";
import { groupsOf, keyOf, plainSplices, restricted } from "./twin.js";

/** Splices some partly swapped trees, and gives those trees. */
function spliceSome({ engine, names, load, tree, random }, count) {
  const given = Array.from({ length: count }, () => {
    load(randomTree(names, random));
    engine.kernel.beginSwap();
    engine.kernel.climb(names.length, 1e9, 1e9);
    return { shape: engine.save(), tree: tree(), score: engine.score };
  });
  const splicer = new Splicer(engine);
  splicer.begin();
  splicer.keep(...given.map(({ shape }) => shape));
  finish(splicer.splice());
  return { given, splicer };
}

test.each(GAPS)(
  "a splice is one of the trees that its clades allow, and mostly the shortest, gaps %s",
  (gap) => {
    const outcomes = seeds(8).map((seed) => {
      const made = randomCase(seed, { gap }, { taxa: [7, 9], characters: 20, ...MIXED });
      const { given } = spliceSome(made, 5);
      const allowed = plainSplices(given.map(({ tree }) => tree));
      const least = Math.min(...allowed.map((tree) => plainScore(made.matrix, tree, made.criterion)));
      const before = Math.min(...given.map(({ score }) => score));
      const score = plainScore(made.matrix, made.tree(), made.criterion);
      expect(allowed.map(keyOf)).toContain(keyOf(made.tree()));
      expect(made.engine.score).toBeCloseTo(score, 7);
      expect(score).toBeLessThan(before + 1e-7);
      return score < least + 1e-7;
    });
    expect(outcomes.filter(Boolean).length).toBeGreaterThan(0.7 * outcomes.length);
  },
);

test.each(GAPS)("a rival lacks its group, and adds just what was promised, gaps %s", (gap) => {
  let rivals = 0;
  for (const seed of seeds(5)) {
    const made = randomCase(seed, { gap }, { taxa: [8, 16], characters: 30, ...MIXED });
    const { engine, tree, names, matrix, criterion } = made;
    const { splicer } = spliceSome(made, 6);
    const least = engine.score;
    for (const group of groupsOf(tree())) {
      const hash = engine.hashOf(group.split(",").map((name) => names.indexOf(name)));
      if (!splicer.loadRival(hash, 1e12)) continue;
      rivals++;
      expect(groupsOf(tree()).has(group)).toBe(false);
      const excess = plainScore(matrix, tree(), criterion) - least;
      expect([1e-4, -1e-4].map((slack) => splicer.loadRival(hash, excess + slack))).toEqual([true, false]);
    }
  }
  expect(rivals).toBeGreaterThan(10);
});

test("novel trees are all shortest, and each has a clade that was not known", () => {
  let novel = 0;
  for (const seed of seeds(8)) {
    const made = randomCase(seed, {}, { taxa: [10, 14], characters: 6 });
    const { engine } = made;
    const { splicer } = spliceSome(made, 8);
    const [least, known] = [engine.score, new Set(engine.groupHashes)];
    for (const _ of splicer.novelTrees([...known])) {
      novel++;
      expect(plainScore(made.matrix, made.tree(), made.criterion)).toBe(least);
      expect(engine.groupHashes.some((clade) => !known.has(clade))).toBe(true);
      for (const clade of engine.groupHashes) known.add(clade);
    }
  }
  expect(novel).toBeGreaterThan(3);
});

test.each(["equal", "implied", "extended", "profile"])(
  "%s weights are restored, and splicing can gain under them",
  (criterion) => {
    const gains = seeds(16).map((seed) => {
      const made = randomCase(
        seed,
        { criterion },
        { taxa: [10, 16], characters: 30, ...(criterion === "profile" ? {} : MIXED) },
      );
      const { given } = spliceSome(made, 6);
      expect(made.engine.score).toBeCloseTo(plainScore(made.matrix, made.tree(), made.criterion), 6);
      expect(made.engine.score).toBeLessThan(given.at(-1).score + 1e-7);
      return Math.min(...given.map(({ score }) => score)) - made.engine.score;
    });
    expect(Math.max(...gains)).toBeGreaterThan(0);
  },
);

test("clades collected while drifting keep to a constraint and to a forbidden group, whatever the donors have", () => {
  for (const seed of seeds(8)) {
    const random = randomFor(seed);
    const constraint = [{ inside: [1, 2, 3], outside: [4, 5, 6] }];
    const { engine, tree, names } = rig(
      randomMatrix(random, { taxa: 14, characters: 20 }),
      {},
      { constraint },
    );
    const { kernel } = engine;
    engine.seed(random);
    finish(addStepwise(engine, { addseq: "random", hold: 1 }, random));
    const donor = engine.save();
    const group = pick([...groupsOf(tree())], random);
    engine.forbidAlso(engine.hashOf(group.split(",").map((name) => names.indexOf(name))));
    if (!kernel.leaveForbidden()) continue;
    const splicer = new Splicer(engine);
    splicer.begin();
    kernel.beginSwap();
    kernel.drift(200, 3);
    const drifted = engine.score;
    splicer.keep(donor);
    finish(splicer.splice());
    expect(engine.score).toBeLessThanOrEqual(drifted);
    expect(groupsOf(tree()).has(group)).toBe(false);
    expect(groupsOf(restricted(tree(), names.slice(1, 7)))).toContain(String(names.slice(4, 7).sort()));
  }
});

test("an engine with no room for clades keeps its tree", () => {
  const made = randomCase(1, {}, { taxa: [12, 12], characters: 20 }, { splices: false });
  const { given } = spliceSome(made, 4);
  expect(keyOf(made.tree())).toBe(keyOf(given.at(-1).tree));
});
