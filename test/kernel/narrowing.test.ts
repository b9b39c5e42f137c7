import { expect, test } from "vitest";
import { randomFor } from "../../src/model/random.js";
import { addStepwise } from "../../src/parsimony/search/addition.js";
import { finish } from "../../src/parsimony/search/work.js";
import { plainScore } from "../support/plain-scorer.js";
import { pick, structuredMatrix } from "../support/random-matrices.js";
import { GAPS, movesWithin, rig, seeds } from "./support.js";

const SETTINGS = GAPS.flatMap((gap) => ["equal", "implied"].map((criterion) => ({ gap, criterion })));

test.each(SETTINGS)("a sector of a wide matrix scores as the whole does: $criterion, $gap", (settings) => {
  for (const seed of seeds(1)) {
    const random = randomFor(seed, settings.gap, settings.criterion);
    const matrix = structuredMatrix(random, { taxa: 16, characters: 400, ordered: 0.2 });
    for (const character of matrix.characters) character.weight = pick([1, 1, 2, 3], random);
    const constraint = [{ inside: [1, 2, 3], outside: [4, 5, 6, 7] }];
    const { engine, criterion, tree } = rig(matrix, settings, { constraint });
    const { kernel } = engine;
    finish(addStepwise(engine, { addseq: "random", hold: 1 }, random));
    for (const size of [5, 8]) {
      kernel.enterSector(size);
      const start = engine.save();
      if (!kernel.rebuildSector()) engine.load(start);
      kernel.beginSwap();
      kernel.drift(10, 3);
      const all = movesWithin(engine, 1e12);
      const allowance = 10 * kernel.typicalStep.value + 1e-7;
      expect(movesWithin(engine, allowance)).toHaveLength(
        all.filter(({ change }) => change <= allowance).length,
      );
      const inside = engine.score;
      kernel.leaveSector();
      expect(inside).toBeCloseTo(plainScore(matrix, tree(), criterion), 7);

      // What the sector leaves behind must be what a fresh engine makes of the same tree.
      const fresh = rig(matrix, settings, { constraint }).engine;
      fresh.load(engine.save());
      const near = (of) =>
        movesWithin(of, allowance)
          .map(({ move }) => move.join())
          .sort();
      expect(near(engine)).toEqual(near(fresh));
    }
  }
});
