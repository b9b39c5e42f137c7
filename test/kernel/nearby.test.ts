import { expect, test } from "vitest";
import { randomBelow } from "../../src/model/random.js";
import { Engine } from "../../src/parsimony/engine/engine.js";
import { addStepwise } from "../../src/parsimony/search/addition.js";
import { finish } from "../../src/parsimony/search/work.js";
import { plainScore } from "../support/plain-scorer.js";
import { pick } from "../support/random-matrices.js";
import { randomTree } from "../support/samples.js";
import { GAPS, MIXED, movesWithin, randomCase, seeds } from "./support.js";

const WIDE = 1e6;
const KINDS = [
  [{}, { characters: 30, ...MIXED }],
  [{}, { characters: 300, models: ["unordered", "ordered"] }],
  [{ criterion: "implied" }, { characters: 30, ...MIXED }],
  [{ continuous: "rescale" }, { characters: 12, models: ["unordered", "continuous"] }],
];

function ties(engine, horizon) {
  engine.useHorizon(horizon);
  return movesWithin(engine, 1e-7)
    .map(({ move, change }) => `${move} ${Math.round(1e5 * change)}`)
    .sort();
}

test.each(["missing", "state"])("a wide horizon offers every move, and a narrow one some, gaps %s", (gap) => {
  for (const seed of seeds(8)) {
    const [settings, size] = KINDS[seed % KINDS.length];
    const { engine } = randomCase(seed, { gap, ...settings }, { taxa: [6, 18], ...size });
    const all = ties(engine, 0);
    expect(ties(engine, WIDE)).toEqual(all);
    expect(all).toEqual(expect.arrayContaining(ties(engine, 0.5)));
  }
});

test("with inapplicable regions it offers only true moves, and nearly all", () => {
  let [offered, possible] = [0, 0];
  for (const seed of seeds(12)) {
    const [settings, size] = KINDS[seed % KINDS.length];
    const { engine } = randomCase(seed, settings, { taxa: [6, 18], ...size });
    const [all, near] = [ties(engine, 0), ties(engine, WIDE)];
    expect(all).toEqual(expect.arrayContaining(near));
    offered += near.length;
    possible += all.length;
  }
  expect(offered / possible).toBeGreaterThan(0.95);
});

test.each(GAPS)("summaries that are owed are paid, whatever is done in whatever order, gaps %s", (gap) => {
  for (const seed of seeds(12)) {
    const [settings, size] = KINDS[seed % KINDS.length];
    const made = randomCase(seed, { gap, ...settings }, { taxa: [6, 16], ...size });
    const { engine, matrix, criterion, names, random } = made;
    const { kernel } = engine;
    const fresh = () => {
      const other = new Engine(engine.packed);
      other.load(engine.save());
      return other;
    };
    const shake = () => {
      engine.useHorizon(pick([0, 1, 3, 3], random));
      kernel.beginSwap();
      kernel.drift(1 + randomBelow(random, 30), 3);
    };
    const actions = [
      shake,
      shake,
      () => made.load(randomTree(names, random)),
      () => finish(addStepwise(engine, { addseq: "random", hold: pick([1, 1, 2], random) }, random)),
      () => {
        kernel.enterSector(pick([5, 8, 99], random));
        if (random() < 0.5) kernel.rebuildSector();
        if (random() < 0.7) shake();
        kernel.leaveSector();
      },
      () => expect(engine.collapse("min")).toBe(fresh().collapse("min")),
      () => expect(ties(engine, 0)).toEqual(ties(fresh(), 0)),
    ];
    for (let turn = 0; turn < 40; turn++) {
      pick(actions, random)();
      if (turn % 8 === 7) expect(engine.score).toBeCloseTo(plainScore(matrix, made.tree(), criterion), 6);
    }
  }
});

test("scaling some weights rescores the tree, and restoring them undoes it", () => {
  for (const seed of seeds(8)) {
    const [settings, size] = KINDS[seed % KINDS.length];
    const { engine } = randomCase(seed, settings, { taxa: [6, 18], ...size });
    const [weights, score] = [engine.weights.slice(), engine.score];
    engine.kernel.scaleSomeWeights(0.5, 3);
    const factors = [...weights].flatMap((weight, at) => (weight > 0 ? engine.weights[at] / weight : []));
    expect(new Set(factors.map(Math.round))).toEqual(new Set([1, 3]));
    const scaled = engine.score;
    engine.kernel.reweigh();
    expect(engine.score).toBe(scaled);
    engine.kernel.restoreWeights();
    expect(engine.weights).toEqual(weights);
    expect(engine.score).toBeCloseTo(score, 8);
  }
});
