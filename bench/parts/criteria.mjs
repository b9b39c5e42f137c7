// Extended implied weights beside plain ones, and a search with continuous characters beside one without.
import { join } from "node:path";
import { inTurns, measure, medianOf, PUBLISHED, quoted } from "../measure.mjs";
import { report } from "../report.mjs";

/** @param {string} name */
const read = (name) => `mx-read ${quoted(join(PUBLISHED, "matrices", `${name}.nex`))}`;

/** @param {string} options */
function secondsOf(options) {
  const runs = inTurns(3, (round) => measure(`mx-search --seed ${round} --gap missing ${options}`));
  return medianOf(runs, "seconds").own;
}

/** Zhu2013 with twenty Brownian characters, evolved on one of its shortest trees with every branch of length 1. */
function withContinuous() {
  const tree =
    "mx-search --seed 1 --effort quick --max-trees 1 --collapse none zhu.ndjson | mx-write --to newick";
  measure(`${tree} | sed 's/[,)]/:1&/g' > zhu.tre`);
  measure("mx-read zhu.tre | mx-sim --seed 1 --model bm --characters 20 | mx-write --to csv -o brownian.csv");
  measure(`${read("Zhu2013")} brownian.csv --concatenate > mixed.ndjson`);
}

export function run() {
  measure(`${read("Zhu2013")} > zhu.ndjson`);
  const [implied, extended] = ["implied", "extended"].map((criterion) =>
    secondsOf(`--criterion ${criterion} --concavity 3 --replicates 6 zhu.ndjson`),
  );
  report("Zhu2013, extended over plain implied weights", extended / implied, "×", { atMost: 1.1 });

  const plain = secondsOf("zhu.ndjson");
  withContinuous();
  for (const treatment of ["rescale", "raw"]) {
    const ratio = secondsOf(`--continuous ${treatment} mixed.ndjson`) / plain;
    report(`Zhu2013 with 20 continuous characters, ${treatment}, over without`, ratio, "×", { atMost: 2 });
  }
}
