// What every task of a search has, and how it gets its engine and its generator.
import { type Random, randomFor } from "../../model/random.js";
import type { Engine } from "../engine/engine.js";
import { type Problem, withEngine } from "./problem.js";
import { before, type Work } from "./work.js";

export interface BaseTask {
  problem: Problem;
  /** Names its generator. No two tasks of a search have the same. */
  stream: string;
  /** As from `Date.now`. */
  deadline?: number;
}

export function onEngine<Result>(
  { problem, stream, deadline }: BaseTask,
  use: (engine: Engine, random: Random) => Work<Result>,
): Work<Result> {
  return withEngine(problem, (engine) => {
    const random = randomFor(problem.seed, problem.datasetId, stream);
    engine.seed(random);
    return before(deadline, use(engine, random));
  });
}
