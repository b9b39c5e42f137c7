// mx-anc: likelihood on a published matrix and on many tips, and the synapomorphies of many trees.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { measure, PUBLISHED, quoted } from "../measure.mjs";
import { time } from "../report.mjs";

/**
 * Times mx-anc alone.
 * @param {string} work
 * @param {string} source
 * @param {string} options
 * @param {number} [atMost]
 */
function timeOn(work, source, options, atMost) {
  measure(`${source} > ancestors.ndjson`);
  time(work, `mx-anc ${options} ancestors.ndjson > /dev/null`, { atMost });
}

export function run() {
  const beck = ["nex", "tre"].map((extension) => join(PUBLISHED, "time", `Beck2014.${extension}`));
  if (existsSync(beck[0])) {
    timeOn(
      "Ancestors by likelihood, Beck2014",
      `mx-read ${beck.map(quoted).join(" ")}`,
      "--method likelihood",
      2,
    );
  }
  timeOn(
    "Ancestors by likelihood, 5,000 × 100",
    "mx-sim --seed 1 --tips 5000 --characters 100 --no-ancestors",
    "--method likelihood",
  );
  const search = "mx-search --seed 1 --replicates 1 --collapse none --max-trees 1000";
  const trees = `mx-sim --seed 1 --tips 400 --characters 500 --no-ancestors | ${search} | mx-consensus`;
  timeOn("Synapomorphies of up to 1,000 trees, 400 × 500", trees, "--common");
}
