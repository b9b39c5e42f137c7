// What a search is asked and what it gives, and how its options are settled into a job.
import type { Reporter } from "../../model/reporter.js";
import type { Shard } from "../../model/shard.js";
import type { Dataset } from "../../stream/dataset.js";
import type { CollapseRule } from "../engine/engine.js";
import type { Shape } from "../engine/shape.js";
import type { FoundTree } from "./describe.js";
import { type Growth, type SearchPreset, searchPreset } from "./effort.js";
import {
  hasSwapLimits,
  type Plan,
  planFor,
  type StrategyOptions,
  usesPreset,
  withoutFutileWork,
} from "./plan.js";
import { type Problem, type ProblemOptions, problemOf } from "./problem.js";
import { startingShapes } from "./starts.js";
import type { StopReason } from "./work.js";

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
  /** False leaves the groups of the consensus unchallenged. */
  challenge?: boolean;
  shard?: Shard;
}

/** A search, settled down to plain data. */
export interface SearchJob {
  problem: Problem;
  plan: Plan;
  /** The trees to swap, taken in turn, where none are built. */
  starts: Shape[];
  /** The search ends at whichever of these four comes first. */
  replicates?: number;
  hits?: number;
  target?: number;
  maxSeconds?: number;
  shard?: Shard;
  collapse: CollapseRule;
  maxTrees: number;
  /** Check every tree, where there are few enough. */
  mayEnumerate: boolean;
  /** Past this many, two hits are enough. */
  usualReplicates?: number;
  growth?: Growth;
  /** Scales the challenge to the consensus; 0 for none. */
  challenge: number;
}

export interface SearchResult {
  /** Absent for a shard that had no replicate to run. */
  score?: number;
  trees: FoundTree[];
  /** The replicates that reached `score`. */
  hits: number;
  replicates: number;
  /** More equally short trees were found than `maxTrees`. */
  bufferFull: boolean;
  /** Every tree there is was scored. */
  exhaustive?: boolean;
  /** Only from an exact search: it ran to its end, so no tree scores less. */
  proved?: boolean;
  /** How far an exact search that was stopped had come, from 0 to 1. */
  shareDone?: number;
  /** An exact search met too many equally short binary trees to check them all. */
  skippedTies?: boolean;
  /** Each group of the strict consensus survived a search that was forbidden to have it. */
  challenged?: boolean;
  /** The islands of shortest trees that the challenge met, roughly. */
  islands?: number;
  /** There are more islands than the challenge could cover. */
  unsettled?: boolean;
  /** Given where the trees that did not fit contradict more groups than those kept can show. */
  strictConsensus?: string;
  stopped?: StopReason;
}

/** A target is worth trying harder for, but one that no tree reaches must not keep the search going for ever. */
const TARGET_PERSISTENCE = 10;

function stoppingRule(
  options: SearchOptions,
  preset: SearchPreset,
  starts: number,
): Pick<SearchJob, "replicates" | "hits" | "usualReplicates"> {
  const { replicates, hits, target, maxSeconds } = options;
  if (replicates !== undefined || hits !== undefined) return { replicates, hits };
  if (starts > 0) return { replicates: starts };
  if (target !== undefined && maxSeconds !== undefined) return {};
  const scale = target === undefined ? 1 : TARGET_PERSISTENCE;
  return {
    replicates: scale * preset.mostReplicates * (options.shard?.count ?? 1),
    hits: scale * preset.hits,
    usualReplicates: scale * preset.usualReplicates,
  };
}

export function searchJobFor(dataset: Dataset, options: SearchOptions, reporter: Reporter): SearchJob {
  const { target, maxSeconds, shard, collapse = "min", maxTrees = DEFAULT_MAX_TREES } = options;
  const problem = problemOf(dataset, options, reporter, collapse === "max");
  const starts = options.addseq === "none" ? startingShapes(dataset, problem, "--addseq none") : [];
  const preset = searchPreset(options.effort ?? "default", problem.names.length);
  const plan = withoutFutileWork(planFor(options, preset), problem.packed, collapse);
  const isOpen = usesPreset(options) && !hasSwapLimits(plan.limits);
  return {
    problem,
    plan,
    starts,
    ...stoppingRule(options, preset, starts.length),
    growth:
      isOpen && options.fuse === undefined && options.replicates === undefined && starts.length === 0
        ? preset.growth
        : undefined,
    target,
    maxSeconds,
    shard,
    collapse,
    maxTrees,
    mayEnumerate: usesPreset(options) && starts.length === 0 && !hasSwapLimits(options),
    challenge: isOpen && options.challenge !== false ? preset.scale : 0,
  };
}
