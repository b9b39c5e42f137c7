import { expect, test } from "vitest";
import { shuffle } from "../../src/model/random.js";
import { innerNodes } from "../../src/parsimony/engine/shape.js";
import { Donor } from "../../src/parsimony/search/transplant.js";
import { plainScore } from "../support/plain-scorer.js";
import { pick } from "../support/random-matrices.js";
import { randomTree } from "../support/samples.js";
import { GAPS, MIXED, movesWithin, randomCase, seeds } from "./support.js";
import { groupsOf, keyOf, plainNeighbours } from "./twin.js";

const hashOf = ({ engine, names }, group) =>
  engine.hashOf(group.split(",").map((name) => names.indexOf(name)));

test("TBR reaches exactly the neighbours that lack the forbidden group", () => {
  for (const seed of seeds(12)) {
    const made = randomCase(seed, {}, { taxa: [5, 10], characters: 5 });
    const { engine, tree, random } = made;
    const [start, own, neighbours] = [
      engine.save(),
      groupsOf(tree()),
      [...plainNeighbours(tree(), "tbr").values()],
    ];
    const group = pick(
      [...groupsOf(pick(neighbours, random))].filter((other) => !own.has(other)),
      random,
    );
    engine.forbidAlso(hashOf(made, group));
    const reached = movesWithin(engine, 1e12).map(({ move }) => {
      engine.load(start);
      engine.apply(move);
      return keyOf(tree());
    });
    expect(new Set(reached)).toEqual(
      new Set(neighbours.filter((other) => !groupsOf(other).has(group)).map(keyOf)),
    );
  }
});

test.each(GAPS)("no technique brings a forbidden group back, gaps %s", (gap) => {
  for (const seed of seeds(4)) {
    const settings = { gap, criterion: ["equal", "implied"][seed % 2] };
    const made = randomCase(seed, settings, { taxa: [8, 16], characters: 25, ...MIXED });
    const { engine, tree, random, matrix, criterion } = made;
    const { kernel } = engine;
    const climb = () => [kernel.beginSwap(), kernel.climb(1e9, engine.edgeCount, 1e9)];
    climb();
    const group = pick([...groupsOf(tree())], random);
    engine.forbidAlso(hashOf(made, group));
    expect([engine.hasForbiddenGroup, kernel.leaveForbidden()]).toEqual([true, 1]);
    for (const horizon of [0, 2, 0, 1]) {
      engine.useHorizon(horizon);
      kernel.enterSector(pick([5, 99], random));
      expect(kernel.rebuildSector()).toBe(1);
      climb();
      kernel.leaveSector();
      kernel.beginSwap();
      kernel.drift(20, 2);
      climb();
      expect(groupsOf(tree()).has(group)).toBe(false);
      expect(engine.score).toBeCloseTo(plainScore(matrix, tree(), criterion), 7);
    }
  }
});

test("a sector that holds the whole tree takes the donor's shape, and any sector keeps its own", () => {
  for (const seed of seeds(6)) {
    const { engine, tree, load, names, random } = randomCase(seed, {}, { taxa: [6, 20], characters: 20 });
    const [donor, wanted] = [new Donor(engine.save()), keyOf(tree())];
    const copy = (size) => {
      engine.kernel.enterSector(size, shuffle(innerNodes(engine.save()), random)[0]);
      engine.load(donor.shapeFor(engine, engine.save(), random));
      engine.kernel.leaveSector();
      return keyOf(tree());
    };
    load(randomTree(names, random));
    expect([copy(99), copy(5)]).toEqual([wanted, wanted]);
  }
});
