// Builds starting trees by adding taxa one at a time.
import { DataError } from "../../model/errors.js";
import { type Random, shuffle } from "../../model/random.js";
import type { Engine } from "../engine/engine.js";
import type { Shape } from "../engine/shape.js";
import type { Plan } from "./plan.js";
import { isPauseWanted, type Work } from "./work.js";

const ADDITIONS_PER_PAUSE = 16;
const MOST_ATTEMPTS = 200;

/** The `hold` best ways to add a leaf to any of the trees held. */
function* bestAdditions(
  engine: Engine,
  held: Shape[],
  leaf: number,
  joint: number,
  hold: number,
  random?: Random,
): Work<Shape[]> {
  const { kernel } = engine;
  const candidates: { shape: Shape; target: number; score: number }[] = [];
  for (const shape of held) {
    engine.load(shape);
    const base = kernel.score.value - kernel.stepScore.value;
    for (const target of engine.edges()) {
      const score = Math.round((base + kernel.insertionCost(leaf, target)) / engine.tolerance);
      if (Number.isFinite(score)) candidates.push({ shape, target, score });
    }
    if (isPauseWanted()) yield;
  }
  if (random !== undefined) shuffle(candidates, random);
  candidates.sort((a, b) => a.score - b.score);
  return candidates.slice(0, hold).map(({ shape, target }) => {
    engine.load(shape);
    kernel.insert(leaf, joint, target);
    return engine.save();
  });
}

/** The taxa that every required group speaks of go first, since the others can then always find a place. */
function additionOrder({ taxonCount, packed }: Engine, random?: Random): number[] {
  const taxa = [...Array(taxonCount).keys()].filter((taxon) => taxon !== packed.root);
  if (random !== undefined) shuffle(taxa, random);
  const sizes = packed.constraint.map(({ inside, outside }) => inside.length + outside.length);
  if (!sizes.includes(taxonCount)) return taxa;
  const partial = packed.constraint.find((_, at) => sizes[at] < taxonCount);
  const named = new Set(partial && [...partial.inside, ...partial.outside]);
  return taxa.sort((a, b) => Number(named.has(b)) - Number(named.has(a)));
}

/** False if the demands left some taxon no place, or a forbidden group no way out. */
function* tryAddition(engine: Engine, hold: number, random?: Random): Work<boolean> {
  const { kernel, taxonCount } = engine;
  const taxa = additionOrder(engine, random);
  kernel.beginAddition(taxa[0]);
  let held = [engine.save()];
  for (let added = 1; added < taxa.length; added++) {
    const joint = taxonCount + added - 1;
    if (hold > 1) held = yield* bestAdditions(engine, held, taxa[added], joint, hold, random);
    const isPlaced = hold > 1 ? held.length > 0 : kernel.addLeaf(taxa[added], joint, random !== undefined);
    if (isPlaced && added % ADDITIONS_PER_PAUSE !== 0) continue;
    kernel.catchUp();
    if (!isPlaced) return false;
    if (isPauseWanted()) yield;
  }
  kernel.catchUp();
  if (hold > 1) engine.load(held[0]);
  return kernel.leaveForbidden() !== 0;
}

/** With no weights, every place that the demands allow is as likely as any other. */
function* tryBlindly(engine: Engine, random: Random): Work<boolean> {
  const weights = engine.weights.slice();
  engine.weights.fill(0);
  engine.kernel.reweigh();
  try {
    return yield* tryAddition(engine, 1, random);
  } finally {
    engine.weights.set(weights);
    engine.kernel.reweigh();
  }
}

/**
 * Builds a tree by adding the taxa to the outgroup one by one, and leaves it in the engine. `demands` are named if
 * no tree meets them.
 */
export function* addStepwise(
  engine: Engine,
  { addseq, hold }: Pick<Plan, "addseq" | "hold">,
  random: Random,
  demands: readonly string[] = [],
): Work {
  if (yield* tryAddition(engine, hold, addseq === "asis" ? undefined : random)) return;
  for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
    if (yield* tryBlindly(engine, random)) return;
  }
  throw new DataError(
    `found no tree that meets all of these at once: ${demands.join("; ")}. Drop or change one`,
  );
}
