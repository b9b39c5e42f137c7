// What each command adds to the start of a bare Node process.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../builds.mjs";
import { forEachBuild, inTurns, measure, median } from "../measure.mjs";
import { report } from "../report.mjs";

const RUNS = 15;

/** @param {string} command */
function milliseconds(command) {
  return 1000 * measure(command).seconds;
}

export function run() {
  report("Bare node", median(Array.from({ length: RUNS }, () => milliseconds("node -e 0"))), "ms");
  for (const command of [...readdirSync(join(ROOT, "bin")), "mx search"]) {
    const added = inTurns(RUNS, () => milliseconds(`${command} --help`) - milliseconds("node -e 0"));
    report(
      `${command} --help, over that`,
      forEachBuild(added, (list) => median(list)),
      "ms",
      { atMost: 80 },
    );
  }
}
