// What each command adds to the start of a bare Node process.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { medianSeconds, ROOT, report } from "./measure.mjs";

const RUNS = 15;

export function run() {
  const bare = medianSeconds("node -e 0", RUNS);
  report("Bare node", 1000 * bare, "ms");
  for (const command of readdirSync(join(ROOT, "bin"))) {
    report(`${command} --help, over that`, 1000 * (medianSeconds(`${command} --help`, RUNS) - bare), "ms", {
      atMost: 80,
    });
  }
}
