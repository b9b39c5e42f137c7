// Scores every tree of a few taxa.

import type { Engine } from "../engine/engine.js";
import type { Shape } from "../engine/shape.js";
import { type Bounds, Witnesses } from "./consensus/witnesses.js";
import { type BaseTask, onEngine } from "./task.js";
import { type StopReason, untilStopped, type Work } from "./work.js";

/** 10,395 trees: few enough to score them all, and so to miss no island. */
export const MOST_TAXA_ENUMERATED = 8;

/** Every shortest tree, from trying every place for every taxon. `witnesses` see all that could better one of them. */
function* shortestOfAll(engine: Engine, witnesses: Witnesses): Work<Shape[]> {
  const { kernel, taxonCount, tolerance } = engine;
  const taxa = [...Array(taxonCount).keys()].filter((taxon) => taxon !== engine.packed.root);
  let shortest: Shape[] = [];
  let least = Number.POSITIVE_INFINITY;
  const worstBound = Math.max(...Array.from(witnesses.of.values(), ({ score }) => score));

  function* grow(added: number): Work {
    const shape = engine.save();
    if (added === taxa.length) {
      if (engine.hasForbiddenGroup) return;
      if (engine.score < least - tolerance) [least, shortest] = [engine.score, []];
      if (engine.score <= least + tolerance) shortest.push(shape);
      else witnesses.note();
      return;
    }
    const base = engine.score - kernel.stepScore.value;
    const isLast = added === taxa.length - 1;
    const places = Array.from(engine.edges(), (target) => ({
      target,
      score: base + kernel.insertionCost(taxa[added], target),
    }));
    for (const { target, score } of places) {
      if (score === Number.POSITIVE_INFINITY || (isLast && score > Math.max(least + tolerance, worstBound)))
        continue;
      engine.load(shape);
      kernel.insert(taxa[added], taxonCount + added - 1, target);
      yield* grow(added + 1);
    }
    yield;
  }

  kernel.beginAddition(taxa[0]);
  yield* grow(1);
  return shortest;
}

export function performEnumeration(
  task: BaseTask & { kind: "enumeration"; bounds?: Bounds },
): Work<{ shapes: Shape[]; stopped?: StopReason }> {
  return onEngine(task, function* (engine) {
    let shapes: Shape[] = [];
    function* run(): Work {
      const witnesses = new Witnesses(engine, task.bounds);
      shapes = [...(yield* shortestOfAll(engine, witnesses)), ...witnesses.shapes];
    }
    const stopped = yield* untilStopped(run());
    return { shapes, stopped };
  });
}
