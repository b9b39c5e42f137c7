// Times mx-disparity through the dated tree of a published matrix.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { measure, otherBuild, PUBLISHED, quoted } from "../measure.mjs";
import { time } from "../report.mjs";

/** @param {string} ending */
const mammals = (ending) => quoted(join(PUBLISHED, "time", `Beck2014${ending}`));

export function run() {
  if (!existsSync(join(PUBLISHED, "time")))
    return console.log(`Disparity: skipped, since ${PUBLISHED} has no folder time`);
  if (otherBuild) return console.log("Disparity: skipped, since it is timed alone, without --against");
  measure(
    `mx-read ${mammals(".nex")} ${mammals(".tre")} | mx-date --ages ${mammals("-ages.csv")} | mx-anc --method likelihood | ` +
      "mx-dist --nodes | mx-trim | mx-ord -o morphospace.ndjson",
  );
  time(
    "Disparity of Beck2014 in 20 slices, with 1,000 bootstraps",
    "mx-disparity --slices 20 --bootstraps 1000 --seed 1 morphospace.ndjson | cat > /dev/null",
    { atMost: 2 },
  );
}
