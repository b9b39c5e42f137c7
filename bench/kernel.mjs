// TBR rearrangements a second, within this process. One counts if it was scored or ruled out by a sound bound.
import { createReadStream, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import asc from "assemblyscript/asc";
import { build } from "esbuild";
import { buildFolder, ROOT, report, rounded, SCRATCH } from "./measure.mjs";

const SECONDS = 1.5;
const WARM_UP_SECONDS = 0.4;
const TARGETS = { Zhu2013: { missing: 150, inapplicable: 50 } };

async function internals(folder) {
  const modules = [
    "stream/read",
    "model/random",
    "model/reporter",
    "parsimony/problem",
    "parsimony/engine/engine",
    "parsimony/search/addition",
    "parsimony/search/work",
  ];
  const contents = modules.map((module) => `export * from "./src/${module}.ts";`).join("\n");
  const outfile = join(folder, "internals.js");
  await build({
    stdin: { contents, resolveDir: ROOT },
    outfile,
    bundle: true,
    format: "esm",
    platform: "node",
    packages: "external",
  });
  return import(pathToFileURL(outfile));
}

/** Calls `step`, which gives the work done and the milliseconds that count, until the time is up. */
function perSecond(step) {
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

function timed(action) {
  const started = performance.now();
  const work = action();
  return { work, milliseconds: performance.now() - started };
}

async function bareRate(folder) {
  const wasm = join(folder, "bare-loop.wasm");
  const { error } = await asc.main([
    join(ROOT, "bench", "bare-loop.ts"),
    "-o",
    wasm,
    "-O3",
    "--enable",
    "simd",
    "--runtime",
    "stub",
  ]);
  if (error) throw error;
  const { exports } = (await WebAssembly.instantiate(readFileSync(wasm))).instance;
  return perSecond(() =>
    timed(() => {
      exports.compareAll();
      return exports.comparisonsPerCall.value;
    }),
  );
}

/** Whole swaps, from a random addition to a local optimum, with the cost of every move made. */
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

export async function run(matrices) {
  const folder = buildFolder();
  const mx = await internals(folder);
  const bare = await bareRate(folder);
  report("Bare loop: comparisons of 256 binary characters", bare / 1e6, "M/s");
  for (const { name, stream, gaps } of matrices()) {
    const { value: dataset } = await mx.readDatasets(createReadStream(join(SCRATCH, stream))).next();
    for (const gap of gaps) {
      const rate = swapRate(mx, dataset, gap, "equal");
      const note = `${rounded((100 * rate) / bare)}% of the bare loop`;
      report(`TBR on ${name}, gaps ${gap}`, rate / 1e6, "M/s", { atLeast: TARGETS[name]?.[gap], note });
      if (name in TARGETS)
        report("  cost under implied weights", rate / swapRate(mx, dataset, gap, "implied"), "×", {
          atMost: 3,
        });
    }
  }
}
