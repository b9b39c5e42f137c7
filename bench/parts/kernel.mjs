// TBR rearrangements a second, within this process. One counts if it was scored or ruled out by a sound bound.
import { createReadStream, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT, WORKING_TREE } from "../builds.mjs";
import { internalsOf } from "../internals.mjs";
import { forEachBuild, inTurns, median, otherBuild, SCRATCH } from "../measure.mjs";
import { report, rounded } from "../report.mjs";

/**
 * @typedef {typeof import("../../src/stream/read.js") & typeof import("../../src/model/random.js")
 *   & typeof import("../../src/model/reporter.js") & typeof import("../../src/parsimony/search/problem.js")
 *   & typeof import("../../src/parsimony/engine/engine.js") & typeof import("../../src/parsimony/search/addition.js")
 *   & typeof import("../../src/parsimony/search/work.js")} Internals
 * @typedef {{ work: number, milliseconds: number }} Tally
 * @typedef {import("../../src/parsimony/criterion.js").GapTreatment} GapTreatment
 */

export const usesMatrices = true;

const ROUNDS = 3;
const SECONDS = 0.5;
const WARM_UP_SECONDS = 0.15;
/** @type {Record<string, Record<string, number> | undefined>} */
const TARGETS = { Zhu2013: { missing: 150, inapplicable: 50 } };
const NAMES = ["readDatasets", "randomFor", "silentReporter", "problemOf", "Engine", "addStepwise", "finish"];

/**
 * Calls `step`, which gives the work done and the milliseconds that count, until the time is up.
 * @param {() => Tally} step
 */
function perSecond(step) {
  /** @param {number} seconds */
  const sumFor = (seconds) => {
    const sum = { work: 0, milliseconds: 0 };
    for (const end = performance.now() + 1000 * seconds; performance.now() < end; ) {
      const { work, milliseconds } = step();
      sum.work += work;
      sum.milliseconds += milliseconds;
    }
    return sum;
  };
  sumFor(WARM_UP_SECONDS);
  const { work, milliseconds } = sumFor(SECONDS);
  return (1000 * work) / milliseconds;
}

/**
 * @param {() => number} action
 * @returns {Tally}
 */
function timed(action) {
  const started = performance.now();
  const work = action();
  return { work, milliseconds: performance.now() - started };
}

async function bareRate() {
  const { default: asc } = await import("assemblyscript/asc");
  const wasm = join(SCRATCH, "bare-loop.wasm");
  const flags = "-O3 --enable simd --runtime stub".split(" ");
  const { error } = await asc.main([join(ROOT, "bench", "bare-loop.ts"), "-o", wasm, ...flags]);
  if (error) throw error;
  // TypeScript declares WebAssembly only among the browser's types.
  const { exports } = (await Reflect.get(globalThis, "WebAssembly").instantiate(readFileSync(wasm))).instance;
  const step = () =>
    timed(() => {
      exports.compareAll();
      return exports.comparisonsPerCall.value;
    });
  return median(Array.from({ length: ROUNDS }, () => perSecond(step)));
}

/**
 * Whole swaps, from a random addition to a local optimum, with the cost of every move made.
 * @param {Internals} mx
 * @param {import("../../src/stream/dataset.js").Dataset} dataset
 * @param {GapTreatment} gap
 * @param {"equal" | "implied"} criterion
 */
function swapRate(mx, dataset, gap, criterion) {
  const engine = new mx.Engine(
    mx.problemOf(dataset, { gap, criterion, concavity: 10, seed: 1 }, mx.silentReporter).packed,
  );
  const { kernel } = engine;
  const random = mx.randomFor(1);
  engine.seed(random);
  return perSecond(() => {
    mx.finish(mx.addStepwise(engine, { addseq: "random", hold: 1 }, random));
    return timed(() => {
      const before = kernel.rearrangements.value;
      kernel.beginSwap();
      while (kernel.cutsSinceGain.value < engine.edgeCount) kernel.climb(64, engine.edgeCount, 0);
      return kernel.rearrangements.value - before;
    });
  });
}

/** @param {import("../run.mjs").Settings} settings */
export async function run({ matrices }) {
  const own = await internalsOf(ROOT, NAMES);
  const other = otherBuild === undefined ? own : await internalsOf(otherBuild.root, NAMES);
  const bare = (await bareRate()) / 1e6;
  report("Bare loop: comparisons of 256 binary characters", bare, "M/s");
  for (const { name, stream, gaps } of matrices()) {
    const { value: dataset } = await own.readDatasets(createReadStream(join(SCRATCH, stream))).next();
    for (const gap of /** @type {GapTreatment[]} */ (gaps)) {
      /** @param {"equal" | "implied"} criterion */
      const rateUnder = (criterion) =>
        forEachBuild(
          inTurns(ROUNDS, (_, turn) =>
            swapRate(turn === WORKING_TREE ? own : other, dataset, gap, criterion),
          ),
          (rates) => median(rates) / 1e6,
        );
      const rate = rateUnder("equal");
      const note = `${rounded((100 * rate.own) / bare)}% of the bare loop`;
      report(`TBR on ${name}, gaps ${gap}`, rate, "M/s", { atLeast: TARGETS[name]?.[gap], note });
      if (!(name in TARGETS)) continue;
      const cost = forEachBuild([rate, rateUnder("implied")], (equal, implied) => equal / implied);
      report("  cost under implied weights", cost, "×", { atMost: 3 });
    }
  }
}
