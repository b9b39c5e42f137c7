// Settles a search's options into a job that can be run.
import type { Reporter } from "../../model/reporter.js";
import type { Shard } from "../../model/shard.js";
import type { Dataset } from "../../stream/dataset.js";
import type { CollapseRule } from "../engine/engine.js";
import { searchPreset } from "./effort.js";
import { hasSwapLimits, planFor, type StrategyOptions, usesPreset, withoutFutileWork } from "./plan.js";
import { type ProblemOptions, problemOf, startingShapes } from "./problem.js";
import type { SearchJob } from "./search.js";

export const DEFAULT_MAX_TREES = 1000;

export interface SearchOptions extends ProblemOptions, StrategyOptions {
  /** Run this many, unless `hits`, `target` or `maxSeconds` comes first. */
  replicates?: number;
  /** Stop once this many replicates have reached the best score. */
  hits?: number;
  /** Stop at this score or a better one, and gather no further trees. */
  target?: number;
  maxSeconds?: number;
  maxTrees?: number;
  collapse?: CollapseRule;
  shard?: Shard;
}

/** A target is worth trying harder for, but one that no tree reaches must not keep the search going for ever. */
const TARGET_PERSISTENCE = 10;

function stoppingRule(
  options: SearchOptions,
  preset: { hits: number; mostReplicates: number },
  starts: number,
): Pick<SearchJob, "replicates" | "hits"> {
  const { replicates, hits, target, maxSeconds } = options;
  if (replicates !== undefined || hits !== undefined) return { replicates, hits };
  if (starts > 0) return { replicates: starts };
  if (target !== undefined && maxSeconds !== undefined) return {};
  const scale = target === undefined ? 1 : TARGET_PERSISTENCE;
  return {
    replicates: scale * preset.mostReplicates * (options.shard?.count ?? 1),
    hits: scale * preset.hits,
  };
}

export function searchJobFor(dataset: Dataset, options: SearchOptions, reporter: Reporter): SearchJob {
  const { target, maxSeconds, shard, collapse = "min", maxTrees = DEFAULT_MAX_TREES } = options;
  const problem = problemOf(dataset, options, reporter, collapse === "max");
  const starts =
    options.addseq === "none" ? startingShapes(dataset, problem, options.constraint, "--addseq none") : [];
  const preset = searchPreset(options.effort ?? "default", problem.names.length);
  return {
    problem,
    plan: withoutFutileWork(planFor(options, preset), problem.packed, collapse),
    starts,
    ...stoppingRule(options, preset, starts.length),
    target,
    maxSeconds,
    shard,
    collapse,
    maxTrees,
    mayEnumerate: usesPreset(options) && starts.length === 0 && !hasSwapLimits(options),
  };
}
