// mx-sim against its targets: whole process, wall clock, output read through a pipe.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";

const MX_SIM = fileURLToPath(new URL("../bin/mx-sim", import.meta.url));
const RUNS = 5;
const MOST_MEMORY_GROWTH = 0.2;
const TIMED = [
  { work: "1,000 discrete characters on 100 tips", options: "--tips 100 --characters 1000", target: 0.3 },
  { work: "100,000 discrete characters on 100 tips", options: "--tips 100 --characters 100000", target: 3 },
  {
    work: "10,000 continuous characters on 100 tips",
    options: "--tips 100 --characters 10000 --model bm",
    target: 0.6,
  },
];

// Node cannot ask what a child used, so the child says as it exits.
const REPORT_USAGE = `data:text/javascript,import { writeSync } from "node:fs";
  process.on("exit", () => writeSync(3, JSON.stringify(process.resourceUsage())));`;

async function measure(options) {
  const start = performance.now();
  const child = spawn(
    process.execPath,
    ["--import", REPORT_USAGE, MX_SIM, "--quiet", "--seed", "1", ...options.split(" ")],
    {
      stdio: ["ignore", "pipe", "inherit", "pipe"],
    },
  );
  child.stdout.resume();
  const usage = child.stdio[3].toArray();
  const [status] = await once(child, "close");
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0) throw new Error(`mx-sim ${options} exited with ${status}`);
  const { userCPUTime, maxRSS } = JSON.parse((await usage).join(""));
  return { seconds, userSeconds: userCPUTime / 1e6, megabytes: maxRSS / 1024 };
}

function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

function report(work, figure, target, met) {
  console.log(`${work}: ${figure}; target ${target}: ${met ? "met" : "MISSED"}`);
}

export async function run() {
  for (const { work, options, target } of TIMED) {
    const runs = [];
    while (runs.length < RUNS) runs.push(await measure(options));
    const [wall, user] = ["seconds", "userSeconds"].map((field) => median(runs.map((one) => one[field])));
    report(
      `Simulate ${work}`,
      `${wall.toFixed(2)} s (user CPU ${user.toFixed(2)} s)`,
      `${target} s`,
      wall <= target,
    );
  }
  const few = await measure("--tips 40 --characters 200 --replicates 500");
  const many = await measure("--tips 40 --characters 200 --replicates 5000");
  const growth = many.megabytes / few.megabytes - 1;
  report(
    "Peak memory of 5,000 simulated datasets over that of 500",
    `${(100 * growth).toFixed(0)}% (${many.megabytes.toFixed(0)} MB against ${few.megabytes.toFixed(0)} MB)`,
    `${100 * MOST_MEMORY_GROWTH}%`,
    growth <= MOST_MEMORY_GROWTH,
  );
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await run();
