import { describe, expect, test } from "vitest";
import { parseNewick } from "../../src/model/newick.js";
import { randomFor } from "../../src/model/random.js";
import { plainLengths, plainScore } from "../support/plain-scorer.js";
import { randomMatrix } from "../support/random-matrices.js";
import { matrixFromRows, randomTree, reference } from "../support/samples.js";
import { GAPS, MIXED, randomCase, rig, seeds } from "./support.js";

function scored({ rows, tree }, settings, character = {}) {
  const { engine, load } = rig(matrixFromRows(rows, character), settings);
  load(parseNewick(tree));
  return engine;
}

describe("the peers' values", () => {
  const cases = reference("lengths.json");

  test.each(GAPS)("lengths with gaps %s", (gap) => {
    for (const sample of cases) expect(scored(sample, { gap }).lengths()).toEqual(sample[gap]);
  });

  test("ordered lengths", () => {
    for (const sample of cases) {
      expect(scored(sample, { gap: "missing" }, { ordered: true }).lengths()).toEqual(sample.ordered);
    }
  });

  test("implied weights", () => {
    for (const sample of cases.filter(({ implied }) => implied !== undefined)) {
      for (const [key, score] of Object.entries(sample.implied)) {
        const [gap, concavity] = key.split(",k=");
        expect(scored(sample, { gap, criterion: "implied", concavity: Number(concavity) }).score).toBeCloseTo(
          score,
          8,
        );
      }
    }
  });

  test("profile parsimony", () => {
    for (const sample of reference("profile.json")) {
      expect(scored(sample, { criterion: "profile" }).score).toBeCloseTo(sample.profile, 6);
    }
  });
});

describe.each(GAPS)("against the plain scorer, gaps %s", (gap) => {
  test.each([
    ["several blocks of every type", { taxa: [3, 30], characters: 200, ...MIXED }],
    ["62 states", { taxa: [60, 80], characters: 8, mostStates: 62, models: ["unordered", "ordered"] }],
    ["duplicates that are merged", { taxa: [4, 5], characters: 2500, mostStates: 2 }],
  ])("%s", (_, size) => {
    for (const seed of seeds(3)) {
      const { engine, matrix, criterion, tree } = randomCase(seed, { gap }, size);
      expect(engine.lengths()).toEqual(plainLengths(matrix, tree(), criterion));
      expect(engine.score).toBeCloseTo(plainScore(matrix, tree(), criterion), 7);
    }
  });
});

test("a shift far beyond those of real data", () => {
  // A ladder of (real, gap) pairs is undecided throughout, with every region within reach.
  const random = randomFor(1);
  const matrix = randomMatrix(random, { taxa: 81, characters: 2 });
  matrix.taxa.forEach((taxon, row) => {
    taxon.cells = row % 2 === 0 ? ["-", "-"] : ["0", `-/${(row >> 1) % 2}`];
  });
  matrix.taxa[0].cells[1] = "1";
  const { engine, names, load } = rig(matrix);
  const pairs = Array.from({ length: 40 }, (_, pair) => `(${names[2 * pair + 1]},${names[2 * pair + 2]})`);
  for (const tree of [
    parseNewick(`(t0,${pairs.reduce((rest, pair) => `(${rest},${pair})`)});`),
    randomTree(names, random),
  ]) {
    load(tree);
    expect(engine.lengths()).toEqual(plainLengths(matrix, tree));
  }
});
