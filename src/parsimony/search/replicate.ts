// One replicate: a population of trees that owes nothing to any other replicate, bred down to one.
import type { Random } from "../../model/random.js";
import type { Engine } from "../engine/engine.js";
import type { Shape } from "../engine/shape.js";
import { openEnded } from "./improve.js";
import type { Plan } from "./plan.js";
import { type Step, type StepResult, type Terms, takeStep } from "./step.js";
import type { StopReason, Work } from "./work.js";

export interface ReplicateResult {
  score: number;
  /** Empty only if it was stopped before it had a tree. */
  shapes: Shape[];
  stopped?: StopReason;
}

/** Yields steps that can be taken side by side, and is given their results. */
export type Generations = Generator<Step[], void, StepResult[]>;

const MOST_DONORS = 12;
/** Of a population, in its first generation. Half as many are bred in each later one. */
const BRED_SHARE = 0.75;
/** The offshoots in a generation. */
const BROOD = 8;

function shapeOf({ shapes }: StepResult): Shape {
  return shapes[shapes.length - 1];
}

/** `start` is swapped in place of each tree that would be built. */
export function* generationsOf(plan: Plan, tolerance: number, start?: Shape, needsTree = false): Generations {
  const { ratchet, drift, sectors, patience, finalPatience } = plan;
  const build = { start, quotas: { ratchet, drift, sectors }, patience };
  const quotas = openEnded(plan);
  if (plan.fuse === 0 && finalPatience === 0) {
    yield [{ ...build, needsTree, isLast: true }];
    return;
  }
  const ranked = (results: StepResult[]): StepResult[] =>
    results.toSorted((a, b) => (Math.abs(a.score - b.score) <= tolerance ? 0 : a.score - b.score));
  const builds = Array.from({ length: plan.fuse + 1 }, (_, at) => ({
    ...build,
    needsTree: needsTree && at === 0,
  }));

  let population = plan.endsIfEasy && builds.length > 1 ? ranked(yield builds.splice(0, 2)) : [];
  const isEasy =
    population.length > 0 &&
    population.every(({ swapped = 0 }) => swapped <= population[0].score + tolerance);
  if (!isEasy && builds.length > 0) population = ranked([...population, ...(yield builds)]);

  // Donors come from all ranks, since a poor tree may still have the best answer to one region.
  const bred = (place: number): Step => {
    const others = population.filter((_, other) => other !== place);
    const stride = Math.ceil(others.length / MOST_DONORS);
    const donors = others.filter((_, at) => (at + place) % stride === 0).map(shapeOf);
    return { start: shapeOf(population[place]), donors, quotas, patience };
  };
  const firstParents = isEasy || finalPatience === 0 ? 0 : Math.floor(BRED_SHARE * population.length);
  for (let parents = firstParents; parents > 1; parents >>= 1) {
    const children = yield population.slice(0, parents).map((_, place) => bred(place));
    population = ranked([...children, ...population.slice(parents)]);
  }
  for (let left = isEasy ? 0 : (plan.offshoots ?? 0); left > 0; left -= BROOD) {
    const parents = Math.ceil(population.length / 2);
    const brood = yield Array.from({ length: BROOD }, (_, at) => ({
      ...bred(at % parents),
      isOffshoot: true,
    }));
    population = ranked([...brood, ...population]).slice(0, MOST_DONORS);
  }
  yield [
    {
      ...bred(0),
      patience: isEasy ? 0 : finalPatience,
      isLast: true,
    },
  ];
}

/** The step that goes on from one that came back with a bookmark. */
export function resumed(step: Step, result: StepResult): Step {
  return { ...step, start: shapeOf(result), bookmark: result.bookmark };
}

/** Adds a step's trees to those of its replicate, as far as they are the shortest. */
export function withStep(sum: ReplicateResult, step: StepResult, tolerance: number): ReplicateResult {
  const stopped = sum.stopped ?? step.stopped;
  if (step.shapes.length === 0 || step.score > sum.score + tolerance) return { ...sum, stopped };
  if (step.score < sum.score - tolerance) return { score: step.score, shapes: step.shapes, stopped };
  return { score: sum.score, shapes: [...sum.shapes, ...step.shapes], stopped };
}

export const NO_TREES: ReplicateResult = { score: Number.POSITIVE_INFINITY, shapes: [] };

/** A whole replicate on one engine, under the weights that it has. */
export function* searchReplicate(
  engine: Engine,
  terms: Terms,
  random: Random,
  start?: Shape,
): Work<ReplicateResult> {
  const generations = generationsOf(terms.plan, engine.tolerance, start);
  let sum = NO_TREES;
  for (let batch = generations.next(); !batch.done; ) {
    const results: StepResult[] = [];
    for (const step of batch.value) {
      let result = yield* takeStep(engine, terms, step, random);
      while (result.bookmark !== undefined)
        result = yield* takeStep(engine, terms, resumed(step, result), random);
      sum = withStep(sum, result, engine.tolerance);
      if (sum.stopped !== undefined) return sum;
      results.push(result);
    }
    batch = generations.next(results);
  }
  return sum;
}
