// A simulation of a default search on more cores than are at hand: its real tasks, at their measured times.
import { createReadStream } from "node:fs";
import { join } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { ROOT } from "../builds.mjs";
import { internalsOf } from "../internals.mjs";
import { SCRATCH } from "../measure.mjs";
import { report, rounded } from "../report.mjs";

/**
 * @typedef {typeof import("../../src/stream/read.js") & typeof import("../../src/model/reporter.js")
 *   & typeof import("../../src/parsimony/criterion.js") & typeof import("../../src/parsimony/search/job.js")
 *   & typeof import("../../src/parsimony/search/search.js") & typeof import("../../src/parsimony/search/crew.js")
 *   & typeof import("../../src/parsimony/pool/tasks.js") & typeof import("../../src/parsimony/search/work.js")} Internals
 * @typedef {import("../../src/parsimony/search/performers.js").SearchTask} Task
 * @typedef {{ task: Task, rank: number, stop: Int32Array, resolve(result: unknown): void }} Submission
 */

export const usesMatrices = true;
export const isLong = true;

const NAMES = [
  "readDatasets",
  "silentReporter",
  "DEFAULT_CRITERION",
  "searchJobFor",
  "Search",
  "Crew",
  "perform",
  "finish",
];
const THREADS = [1, 2, 4, 8, 16, 32];
/** For a task's way to a worker and back. */
const HANDOVER_MS = 0.5;

/**
 * The milliseconds that the search would take. The code that directs it runs for real, and holds up every thread.
 * @param {Internals} mx
 * @param {import("../../src/parsimony/search/job.js").SearchJob} job
 * @param {number} threads
 * @param {Map<string, { result: unknown, milliseconds: number }>} measured By each task's name, which is the same on any threads.
 */
async function simulate(mx, job, threads, measured) {
  /** @type {Submission[]} */
  const waiting = [];
  /** @type {(Submission & { end: number, result: unknown })[]} */
  let running = [];
  /** @type {import("../../src/parsimony/search/crew.js").Pool} */
  const pool = {
    threads,
    submit: (task, rank, stop) => new Promise((resolve) => waiting.push({ task, rank, stop, resolve })),
  };
  let isDone = false;
  let clock = 0;
  let started = performance.now();
  const search = new mx.Search(job, new mx.Crew({ pool, problem: job.problem }, "search"))
    .run()
    .finally(() => {
      isDone = true;
    });
  for (;;) {
    await nextTurn();
    clock += performance.now() - started;
    if (isDone) return search.then(() => clock);
    running = running.filter(({ stop }) => stop[0] === 0);
    waiting.sort((a, b) => a.rank - b.rank);
    while (running.length < threads && waiting.length > 0) {
      const next = /** @type {Submission} */ (waiting.shift());
      if (next.stop[0] !== 0) continue;
      const before = performance.now();
      const { result, milliseconds } = measured.get(next.task.stream) ?? {
        result: await mx.perform(next.task, mx.finish),
        milliseconds: performance.now() - before,
      };
      measured.set(next.task.stream, { result, milliseconds });
      running.push({ ...next, result, end: clock + milliseconds + HANDOVER_MS });
    }
    const [first] = running.sort((a, b) => a.end - b.end).splice(0, 1);
    clock = Math.max(clock, first.end);
    started = performance.now();
    first.resolve(first.result);
  }
}

/** @param {import("../run.mjs").Settings} settings */
export async function run({ matrices }) {
  /** @type {Internals} */
  const mx = await internalsOf(ROOT, NAMES);
  for (const { name, stream } of matrices()) {
    for await (const dataset of mx.readDatasets(createReadStream(join(SCRATCH, stream)))) {
      const job = mx.searchJobFor(
        dataset,
        { ...mx.DEFAULT_CRITERION, gap: "missing", seed: 1 },
        mx.silentReporter,
      );
      const measured = new Map();
      /** @type {number[]} */
      const times = [];
      for (const threads of THREADS) times.push(await simulate(mx, job, threads, measured));
      const gains = THREADS.map((threads, at) => `${threads}: ${rounded(times[0] / times[at])}×`).slice(1);
      report(`${name} on one thread`, times[0] / 1000, "s", { note: `SIMULATED on ${gains.join(", ")}` });
    }
  }
}
