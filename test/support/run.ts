import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished, TestRunner } from "vitest";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
// The commands use no network, and Node would parse those certificates at every start.
const { NODE_EXTRA_CA_CERTS: _, ...inherited } = process.env;
export const ENVIRONMENT = {
  ...inherited,
  PATH: `${join(ROOT, "bin")}${delimiter}${process.env.PATH}`,
  // Other tests have the other cores, so a command starts threads only where it is given --threads.
  SLURM_CPUS_PER_TASK: "1",
};

/** Skips the test under way in `npm run test:quick`. */
export function leaveToFullRun() {
  if (process.env.MX_QUICK_TESTS) TestRunner.getCurrentTest()?.context.skip("left to npm test");
}

/** Runs a bash pipeline, with pipefail and with bin/ on the path. */
export function shell(command, { input = "", cwd = ROOT, env = {} } = {}) {
  leaveToFullRun();
  const { status, stdout, stderr } = spawnSync("bash", ["-o", "pipefail", "-c", command], {
    input,
    cwd,
    env: { ...ENVIRONMENT, ...env },
    encoding: "utf8",
    maxBuffer: 1 << 30,
  });
  return { status, stdout, stderr };
}

/** The output of a pipeline that must succeed. */
export function output(command, options?) {
  const { status, stdout, stderr } = shell(command, options);
  if (status !== 0) throw new Error(`${command}\nexited with ${status}:\n${stderr}`);
  return stdout;
}

/** The records of a stream, or those of one type. */
export function parseRecords(text, type?) {
  const all = text.split("\n").flatMap((line) => (line === "" ? [] : [JSON.parse(line)]));
  return all.filter((record) => type === undefined || record.type === type);
}

export function toStream(records) {
  return records.map((record) => `${JSON.stringify(record)}\n`).join("");
}

/** A folder that is removed when the test ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "mx-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
