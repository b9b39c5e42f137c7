// Writes the shell script that repeats an analysis, and says what it cannot repeat.
import { type RunRecord, VERSION } from "../../stream/records/index.js";
import { specsOf } from "../command-options.js";
import { series } from "../wording.js";
import { shellWord, stageOf } from "./flags.js";
import type { History } from "./history.js";

export interface Repetition {
  /** For bash. Its arguments are the input files. */
  script: string;
  /** The stream that it writes. */
  output: string;
  takesFiles: boolean;
  /** Those that its flags name. */
  sideFiles: string[];
  /** Why the results may differ. */
  limits: string[];
}

const PIPE = " |\n  ";

/** Safe as a file's name on any system. */
export function fileStem(name: string): string {
  return (
    name
      .replace(/[^\p{L}\p{N}_.-]+/gu, "_")
      .replace(/^[_.-]+/, "")
      .slice(0, 60) || "dataset"
  );
}

function* limitsOf({ runs, stopped }: History): Generator<string> {
  for (const tool of stopped)
    yield `${tool} was ended by a signal or a time limit, at a point that cannot be reached again, so its results may differ`;
  for (const { tool, options, result } of runs) {
    if (options.maxSeconds !== undefined && !stopped.has(tool))
      yield `${tool} had a time limit, which a slower machine may reach`;
    if (result?.lackingShards !== undefined)
      yield "some shards were lacking when they were merged; the script does the work of them all, so its results may differ";
    if (tool === "mx-search" && !options.exact && options.challenge === undefined)
      yield "the search was run by an earlier build, which did not record whether it ran in shards; this one may find other trees of the same score";
  }
  const versions = [...new Set(runs.map(({ version }) => version))].filter((version) => version !== VERSION);
  if (versions.length > 0)
    yield `the analysis was run by mx ${series(versions)}, and only that version is sure to give the same results`;
}

/** Of a stage whose shards were merged. Those of mx-boot merge into what one run gives, and need no loop. */
function shardCount({ result }: RunRecord): number | undefined {
  return Number.isSafeInteger(result?.shards) ? (result?.shards as number) : undefined;
}

/** `mx-read` may come again in a pipeline, to join trees to a stream. */
function joinsFiles({ runs }: History, place: number): boolean {
  return runs[place].tool === "mx-read" && place > 0;
}

export function repetitionOf(history: History): Repetition | undefined {
  const { runs } = history;
  if (runs.length === 0) return undefined;
  const stem = fileStem(history.name);
  const [limits, sideFiles, commands] = [new Set(limitsOf(history)), new Set<string>(), [] as string[]];
  const takesFiles = runs[0].tool !== "mx-sim" || runs[0].options.tips === undefined;
  let pipe: string[] = takesFiles && runs[0].tool !== "mx-read" ? ['mx-read "$@"'] : [];
  let shards: number | undefined;
  if (pipe.length > 0 && runs[0].tool !== "mx-sim")
    limits.add("the stream does not say how its data were read");
  runs.forEach((run, place) => {
    if (specsOf(run.tool) === undefined) {
      limits.add(`the stage "${run.tool}" is no command of this version of mx, and is left out`);
      return;
    }
    const { words, files, unknown } = stageOf(history, place);
    for (const file of files) sideFiles.add(file);
    for (const flag of unknown) limits.add(`this version of ${run.tool} has no --${flag}, which is left out`);
    if (run.tool === "mx-read") words.push(place === 0 ? '"$@"' : "-");
    if (joinsFiles(history, place))
      limits.add(
        "mx-read came again later, and may have been given further files; add their names after its -",
      );
    if (shardCount(run) !== undefined && shards === undefined) {
      const saved = shellWord(`${stem}-before-shards-${commands.length + 1}.ndjson`);
      commands.push(`${pipe.join(PIPE)} > ${saved}`);
      [pipe, shards] = [[`cat ${saved}`], shardCount(run)];
    }
    if (shardCount(run) !== undefined) words.push(`--shard "$shard/${shards}"`);
    if (run.tool === "mx-consensus" && shards !== undefined)
      [pipe, shards] = [[`for shard in $(seq ${shards}); do\n  ${pipe.join(`${PIPE}  `)}\ndone`], undefined];
    pipe.push(words.join(" "));
  });
  if (pipe.length === 0) return undefined;
  const output = `${stem}-repeated.ndjson`;
  commands.push(`${pipe.join(PIPE)} > ${shellWord(output)}`);
  const script = ["#!/usr/bin/env bash", "set -euo pipefail", ...commands, ""].join("\n");
  return { script, output, takesFiles, sideFiles: [...sideFiles], limits: [...limits] };
}
