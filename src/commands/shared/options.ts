// Options that several commands have, defined once so that they behave alike.
import type { OptionSpecs } from "../../cli/options.js";
import { UsageError } from "../../model/errors.js";
import type { Shard } from "../../model/shard.js";

export { threadCount } from "../../cli/allowance.js";

export const SEED_OPTION = {
  seed: {
    kind: "integer",
    min: 0,
    // The run record has a field of its own for it.
    unrecorded: true,
    describe: "The same seed gives the same output. Without it, a seed is drawn and recorded.",
  },
} as const satisfies OptionSpecs;

export const THREADS_OPTION = {
  threads: {
    kind: "integer",
    min: 1,
    max: 1024,
    unrecorded: true,
    describe:
      "Use at most N threads. The output does not depend on it. Default: the cores available, or as many as a scheduler or a CPU quota allows.",
  },
} as const satisfies OptionSpecs;

export const SHARD_OPTION = {
  shard: {
    kind: "text",
    value: "I/N|auto",
    unrecorded: true,
    describe:
      "Run share I (from 1) of N of the replicates; auto takes both from a Slurm job array. Needs --seed.",
  },
} as const satisfies OptionSpecs;

export const ORDERING_OPTIONS = {
  ordered: {
    kind: "text",
    value: "LIST",
    describe: "Treat these characters as ordered: 1,7,21-30 or 5-. or all or a CHARSET's name.",
  },
  unordered: { kind: "text", value: "LIST", describe: "Treat these characters as unordered." },
} as const satisfies OptionSpecs;

export const WEIGHT_OPTION = {
  weight: { kind: "repeatable", value: "W:LIST", describe: "Give these characters weight W, as in 2:1-10." },
} as const satisfies OptionSpecs;

function shardFromSlurm(environment: NodeJS.ProcessEnv): Shard {
  const [id, min, max] = ["ID", "MIN", "MAX"].map((name) =>
    Number(environment[`SLURM_ARRAY_TASK_${name}`] || "x"),
  );
  if (![id, min, max].every(Number.isInteger)) {
    throw new UsageError(
      "--shard auto works only in a Slurm job array (sbatch --array=1-10); elsewhere use --shard I/N",
    );
  }
  const step = Number(environment.SLURM_ARRAY_TASK_STEP) || 1;
  const shard = { index: (id - min) / step + 1, count: (max - min) / step + 1 };
  const tasks = Number(environment.SLURM_ARRAY_TASK_COUNT || shard.count);
  if (
    tasks !== shard.count ||
    !Number.isInteger(shard.index) ||
    shard.index < 1 ||
    shard.index > shard.count
  ) {
    throw new UsageError(
      "--shard auto needs an evenly spaced array, such as --array=1-10; to run chosen shards again, use --shard I/N",
    );
  }
  return shard;
}

export function shardOf(
  options: { shard?: string; seed?: number },
  environment = process.env,
): Shard | undefined {
  if (options.shard === undefined) return undefined;
  if (options.seed === undefined) {
    throw new UsageError("--shard needs --seed, the same in every shard, so that they make up one analysis");
  }
  if (options.shard === "auto") return shardFromSlurm(environment);
  const [index, count] = /^(\d+)\/(\d+)$/.exec(options.shard)?.slice(1).map(Number) ?? [0, 0];
  if (index < 1 || index > count) {
    throw new UsageError(
      `--shard takes I/N with I from 1 to N, such as 3/10, or auto, not "${options.shard}"`,
    );
  }
  return { index, count };
}
