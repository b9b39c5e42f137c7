import { NameIndex } from "../../src/model/names.js";
import { parseNewick } from "../../src/model/newick.js";
import { randomBelow, randomFor } from "../../src/model/random.js";
import { codeMatrix } from "../../src/parsimony/characters/coding.js";
import { DEFAULT_CRITERION } from "../../src/parsimony/criterion.js";
import { Engine } from "../../src/parsimony/engine/engine.js";
import { packMatrix } from "../../src/parsimony/engine/packing/pack.js";
import { newickOf, shapeOf } from "../../src/parsimony/engine/shape.js";
import { pick, randomMatrix } from "../support/random-matrices.js";
import { randomTree } from "../support/samples.js";

export const GAPS = ["inapplicable", "missing", "state"];
export const MIXED = {
  models: ["unordered", "unordered", "ordered", "steps"],
  weights: [1, 1, 2, 0.3, 0, 17],
};

/** An engine for the matrix, with ways to put trees into it and take them out. */
export function rig(matrix, settings = {}, { splices = true, ...options } = {}) {
  const criterion = { ...DEFAULT_CRITERION, ...settings };
  const names = matrix.taxa.map((taxon) => taxon.name);
  const root = Math.max(0, names.indexOf(criterion.outgroup));
  const engine = new Engine(
    packMatrix(codeMatrix(matrix, criterion), names.length, criterion, { root, ...options }),
    splices,
  );
  return {
    engine,
    criterion,
    names,
    load: (tree) => engine.load(shapeOf(tree, new NameIndex(names), root)),
    tree: (collapsed?) => parseNewick(newickOf(engine.save(), names, root, collapsed)),
  };
}

/** A random matrix and a rig that holds a random tree of it. */
export function randomCase(seed, settings, { taxa: [fewest, most], ...size }, options = {}) {
  const random = randomFor(seed, JSON.stringify([settings, size]));
  const matrix = randomMatrix(random, { taxa: fewest + randomBelow(random, most - fewest + 1), ...size });
  const made = rig(matrix, { outgroup: pick(matrix.taxa, random).name, ...settings }, options);
  made.load(randomTree(made.names, random));
  made.engine.seed(random);
  return { ...made, matrix, random };
}

export function seeds(count) {
  return [...Array(count * Number(process.env.MX_TEST_EFFORT ?? 1)).keys()];
}

/** Every move that adds at most `allowance`. */
export function movesWithin(engine, allowance) {
  return [...engine.edges()].flatMap((cut) => {
    engine.kernel.forgetTies();
    engine.recordTies(cut, allowance);
    return engine.ties();
  });
}
