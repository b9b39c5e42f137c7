// Builds starting trees by adding taxa one at a time.
import { type Random, shuffle } from "../../model/random.js";
import type { Engine } from "../engine/engine.js";
import type { Shape } from "../engine/shape.js";
import type { Plan } from "./plan.js";
import type { Work } from "./work.js";

const ADDITIONS_PER_PAUSE = 16;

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
    yield;
  }
  if (random !== undefined) shuffle(candidates, random);
  candidates.sort((a, b) => a.score - b.score);
  return candidates.slice(0, hold).map(({ shape, target }) => {
    engine.load(shape);
    kernel.insert(leaf, joint, target);
    return engine.save();
  });
}

/** Builds a tree by adding the taxa to the outgroup one by one, and leaves it in the engine. */
export function* addStepwise(
  engine: Engine,
  { addseq, hold }: Pick<Plan, "addseq" | "hold">,
  random: Random,
): Work {
  const { kernel, taxonCount } = engine;
  const atRandom = addseq !== "asis";
  const taxa = [...Array(taxonCount).keys()].filter((taxon) => taxon !== engine.packed.root);
  if (atRandom) shuffle(taxa, random);
  kernel.beginAddition(taxa[0]);
  let held = [engine.save()];
  for (let added = 1; added < taxa.length; added++) {
    const joint = taxonCount + added - 1;
    if (hold > 1)
      held = yield* bestAdditions(engine, held, taxa[added], joint, hold, atRandom ? random : undefined);
    else kernel.addLeaf(taxa[added], joint, atRandom);
    if (added % ADDITIONS_PER_PAUSE === 0) yield;
  }
  if (hold > 1) engine.load(held[0]);
}
