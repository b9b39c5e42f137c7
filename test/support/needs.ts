// What a test may need beyond npm's packages. Without it the test skips, saying why, except in CI, where it fails.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { leaveToFullRun, ROOT } from "./run.js";

/** Published matrices, which are read in place and are no part of the repository. */
export const PUBLISHED = process.env.MX_PUBLISHED_DATA ?? join(ROOT, "..", "shared", "data");

function need(context, present, what) {
  leaveToFullRun();
  if (present) return;
  if (process.env.CI) throw new Error(`${what} is missing`);
  context.skip(`${what} is missing`);
}

export function needPublishedData(context) {
  need(context, existsSync(PUBLISHED), `the folder of published matrices (${PUBLISHED})`);
}

export function needProgram(context, program, debianPackage) {
  const found = spawnSync("sh", ["-c", `command -v ${program}`]).status === 0;
  need(context, found, `${program} (Debian's ${debianPackage})`);
}
