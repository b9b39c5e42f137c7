// Takes a tree through rounds of the search techniques.
import type { Random } from "../../model/random.js";
import type { Engine } from "../engine/engine.js";
import { roundOfTechniques, TECHNIQUES, type Technique } from "./escape.js";
import type { Plan, Quota } from "./plan.js";
import type { Work } from "./work.js";

/** How much longer than the shortest, in typical steps, a tree may be and still be carried on from. */
const LEEWAY = 2;

/** The plan with only the techniques that run for as long as they pay. */
export function openEnded(plan: Plan): Plan {
  const ifAuto = (quota: Quota): Quota => (quota === "auto" ? quota : 0);
  return { ...plan, ratchet: ifAuto(plan.ratchet), drift: ifAuto(plan.drift), sectors: ifAuto(plan.sectors) };
}

/**
 * Takes the plan's techniques in turn, calling `visit` with each tree that they reach in the engine. "auto" ones
 * end after `patience` tries with no gain. Leaves the engine holding the shortest tree.
 */
export function* improve(
  engine: Engine,
  plan: Plan,
  patience: number,
  random: Random,
  visit: () => void,
): Work {
  const { tolerance } = engine;
  const leeway = LEEWAY * engine.kernel.typicalStep.value + tolerance;
  const used = { ratchet: 0, drift: 0, sectors: 0 };
  let idle = 0;
  const isDue = (technique: Technique): boolean => {
    const quota = plan[technique];
    return quota === "auto" ? idle < patience : used[technique] < quota;
  };
  let least = engine.score;
  let shortest = engine.save();
  let current = shortest;
  for (const round = roundOfTechniques(engine.taxonCount); round.some(isDue); ) {
    for (const technique of round) {
      if (!isDue(technique)) continue;
      used[technique]++;
      yield* TECHNIQUES[technique](engine, plan.limits, random);
      visit();
      const { score } = engine;
      idle = score < least - tolerance ? 0 : idle + 1;
      if (score <= least + leeway) current = engine.save();
      else engine.load(current);
      if (score <= least + tolerance) [least, shortest] = [score, current];
      yield least;
    }
  }
  engine.load(shortest);
}
