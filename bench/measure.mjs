// What all the benchmarks share: running a pipeline as a user would, and printing a figure beside its target.
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));
export const PUBLISHED = process.env.MX_PUBLISHED_DATA ?? join(ROOT, "..", "shared", "data");

/** Every pipeline runs here. */
export const SCRATCH = mkdtempSync(join(tmpdir(), "mx-bench-"));
process.on("exit", () => rmSync(SCRATCH, { recursive: true, force: true }));

// Extra certificates slow the start of every Node process, and none is used here.
const { NODE_EXTRA_CA_CERTS: _certificates, ...inherited } = process.env;
const ENVIRONMENT = { ...inherited, PATH: `${join(ROOT, "bin")}${delimiter}${process.env.PATH}` };

export function quoted(text) {
  return `'${text.replaceAll("'", "'\\''")}'`;
}

export function scratchFile(name, text) {
  writeFileSync(join(SCRATCH, name), text);
}

export function succeeds(command) {
  return spawnSync("bash", ["-c", command], { env: ENVIRONMENT, stdio: "ignore" }).status === 0;
}

/** Wall-clock seconds of a whole bash pipeline, and what it wrote. */
export function measure(command, env = {}) {
  const started = performance.now();
  // The `exit` makes bash fork. A command run in its place would inherit this process's peak memory.
  const { status, stdout, stderr } = spawnSync("bash", ["-o", "pipefail", "-c", `${command}\nexit`], {
    cwd: SCRATCH,
    env: { ...ENVIRONMENT, ...env },
    encoding: "utf8",
    maxBuffer: 2 ** 29,
  });
  if (status !== 0) throw new Error(`${command} failed:\n${stderr}`);
  return { seconds: (performance.now() - started) / 1000, stdout };
}

/** The same, with the peak memory of the largest Node process in the pipeline, which each reports as it exits. */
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

export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

export function medianSeconds(command, runs) {
  return median(Array.from({ length: runs }, () => measure(command).seconds));
}

/** What the last stage's `run` record says it found. */
export function resultIn(stream) {
  return JSON.parse(stream.trimEnd().split("\n").at(-2)).result;
}

export function rounded(figure) {
  return figure >= 100 ? Math.round(figure) : Number(figure.toPrecision(3));
}

/** Give `atMost` or `atLeast` where there is a target. */
export function report(label, figure, unit, { atMost, atLeast, note } = {}) {
  const target = atMost ?? atLeast;
  const met = atMost === undefined ? figure >= atLeast : figure <= atMost;
  const verdict = target === undefined ? "" : `  target ${target}: ${met ? "met" : "MISSED"}`;
  console.log(
    `${label.padEnd(62)}${String(rounded(figure)).padStart(7)} ${unit}${verdict}${note ? `  (${note})` : ""}`,
  );
}

/** A folder as deep in the package as dist/bundle, so that code built into it finds the kernel. */
export function buildFolder() {
  const folder = join(ROOT, "dist", "bench");
  mkdirSync(folder, { recursive: true });
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
