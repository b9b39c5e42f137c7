// Runs a pipeline as a user would, with the working tree and with the build that it is timed against.
import { spawnSync } from "node:child_process";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { ROOT, WORKING_TREE } from "./builds.mjs";

/** @import { Build } from "./builds.mjs" */
/** @typedef {{ seconds: number, cpuSeconds: number, stdout: string }} Run */
/**
 * @template Value
 * @typedef {{ own: Value, other?: Value }} Paired The working tree's, and the other build's if it has one.
 */

export const PUBLISHED = process.env.MX_PUBLISHED_DATA ?? join(ROOT, "..", "shared", "data");

/** Every pipeline runs here. */
export const SCRATCH = mkdtempSync(join(tmpdir(), "mx-bench-"));
process.on("exit", () => rmSync(SCRATCH, { recursive: true, force: true }));

// Extra certificates slow the start of every Node process, and none is used here.
const { NODE_EXTRA_CA_CERTS: _certificates, ...INHERITED } = process.env;
const STAND_INS = join(SCRATCH, "absent-commands");

/** @type {Build | undefined} */
export let otherBuild;
let current = WORKING_TREE;

class PipelineFailure extends Error {}

/** @param {Build} build */
export function timeAgainst(build) {
  otherBuild = build;
  // A command that the other build lacks must fail there, and not be found further along the path.
  mkdirSync(STAND_INS);
  for (const name of readdirSync(join(ROOT, "bin"))) {
    if (existsSync(join(build.root, "bin", name))) continue;
    writeFileSync(join(STAND_INS, name), `#!/bin/sh\necho "no ${name}" >&2; exit 127\n`, { mode: 0o755 });
  }
}

/** @param {string} text */
export function quoted(text) {
  return `'${text.replaceAll("'", "'\\''")}'`;
}

/**
 * @param {string} name
 * @param {string} text
 */
export function scratchFile(name, text) {
  writeFileSync(join(SCRATCH, name), text);
}

/** @param {string} command */
export function succeeds(command) {
  return spawnSync("bash", ["-c", command], { env: INHERITED, stdio: "ignore" }).status === 0;
}

/**
 * Times a whole bash pipeline. It uses the working tree's commands, except in the other build's turn of `inTurns`.
 * @param {string} command
 * @param {Record<string, string>} env
 * @returns {Run}
 */
export function measure(command, env = {}) {
  const PATH = [join(current.root, "bin"), STAND_INS, process.env.PATH].join(delimiter);
  const script = `${command}\nstatus=$?; times >&3; exit $status`;
  const started = performance.now();
  const { status, stdout, stderr, output } = spawnSync("bash", ["-o", "pipefail", "-c", script], {
    cwd: SCRATCH,
    env: { ...INHERITED, PATH, ...env },
    stdio: ["ignore", "pipe", "pipe", "pipe"],
    encoding: "utf8",
    maxBuffer: 2 ** 29,
  });
  const seconds = (performance.now() - started) / 1000;
  if (status !== 0) throw new PipelineFailure(`${command} failed:\n${stderr}`);
  const times = [...String(output[3]).matchAll(/(\d+)m(\d+)\D(\d+)s/g)];
  const cpuSeconds = sum(
    times.map(([, minutes, whole, part]) => 60 * Number(minutes) + Number(`${whole}.${part}`)),
  );
  return { seconds, cpuSeconds, stdout };
}

/**
 * The same, with the peak memory of the largest Node process in the pipeline, which each reports as it exits.
 * @param {string} command
 * @returns {Run & { megabytes: number }}
 */
export function measureWithMemory(command) {
  const peaks = join(SCRATCH, "peaks");
  rmSync(peaks, { force: true });
  scratchFile(
    "peak.cjs",
    'process.on("exit", () => require("node:fs").appendFileSync("peaks", process.resourceUsage().maxRSS + " "));',
  );
  const result = measure(command, { NODE_OPTIONS: "--require ./peak.cjs" });
  const kibibytes = Math.max(...readFileSync(peaks, "utf8").trim().split(" ").map(Number));
  return { ...result, megabytes: (kibibytes * 1024) / 1e6 };
}

/**
 * Does something `rounds` times with each build. The builds alternate, and take turns to go first, so that a machine
 * whose speed drifts favours neither. Where the other build cannot run a pipeline, it gets no figure.
 * @template Result
 * @param {number} rounds
 * @param {(round: number, build: Build) => Result} action Rounds count from 1, and so serve as seeds.
 * @returns {Paired<Result[]>}
 */
export function inTurns(rounds, action) {
  const builds = otherBuild === undefined ? [WORKING_TREE] : [WORKING_TREE, otherBuild];
  const results = new Map(builds.map((build) => [build, /** @type {Result[]} */ ([])]));
  for (let round = 1; round <= rounds; round++) {
    for (const build of round % 2 === 1 ? builds : builds.toReversed()) {
      current = build;
      try {
        results.get(build)?.push(action(round, build));
      } catch (error) {
        if (build === WORKING_TREE || !(error instanceof PipelineFailure)) throw error;
        console.log(`Not timed with ${build.name}: ${error.message.trim().split("\n").at(-1)}`);
        results.delete(build);
      } finally {
        current = WORKING_TREE;
      }
    }
  }
  return { own: results.get(WORKING_TREE) ?? [], other: otherBuild && results.get(otherBuild) };
}

/**
 * Works out the same thing for each build, from one or more sets of results.
 * @template Given, Result
 * @param {Paired<Given> | Paired<Given>[]} pairs
 * @param {(...given: Given[]) => Result} derive
 * @returns {Paired<Result>}
 */
export function forEachBuild(pairs, derive) {
  const all = Array.isArray(pairs) ? pairs : [pairs];
  const others = all.flatMap(({ other }) => (other === undefined ? [] : [other]));
  return {
    own: derive(...all.map(({ own }) => own)),
    other: others.length === all.length ? derive(...others) : undefined,
  };
}

/**
 * Each build's median of one field.
 * @template {string} Field
 * @param {Paired<Record<NoInfer<Field>, number>[]>} runs
 * @param {Field} field
 */
export function medianOf(runs, field) {
  return forEachBuild(runs, (list) => median(list.map((run) => run[field])));
}

/** @param {number[]} values */
export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** @param {number[]} values */
export function sum(values) {
  return values.reduce((total, value) => total + value, 0);
}

/**
 * What the last stage's `run` record says it found.
 * @param {string} stream
 * @returns {{ score: number, stopped: string, hits: number } & Record<string, unknown>}
 */
export function resultIn(stream) {
  return JSON.parse(stream.trimEnd().split("\n").slice(-2)[0]).result;
}
