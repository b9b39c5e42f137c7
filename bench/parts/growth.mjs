// One random addition and TBR on simulated matrices of growing size: the whole process, on one thread.
import { simulation } from "../matrices.mjs";
import { inTurns, measure, measureWithMemory, medianOf } from "../measure.mjs";
import { report, reportTime } from "../report.mjs";

const SIZES = [
  ...[100, 300, 1000, 3000].map((taxa) => [taxa, 2000]),
  ...[200, 20_000].map((characters) => [300, characters]),
];

/**
 * @param {string} label
 * @param {string} flags
 * @param {boolean} hasTargets
 */
function timeSearch(label, flags, hasTargets) {
  const runs = inTurns(1, () =>
    measureWithMemory(
      `mx-search --threads 1 --seed 1 --replicates 1 --ratchet 0 ${flags} grown.ndjson > /dev/null`,
    ),
  );
  reportTime(label, runs, hasTargets ? { atMost: 10 } : {});
  report("  peak memory", medianOf(runs, "megabytes"), "MB", hasTargets ? { atMost: 400 } : {});
}

export function run() {
  for (const [taxa, characters] of SIZES) {
    measure(`${simulation(taxa, characters)} > grown.ndjson`);
    timeSearch(`${taxa} taxa × ${characters} characters`, "--stop-at-peak", taxa === 1000);
    if (taxa === 1000) timeSearch("  with the equally short trees gathered", "", true);
  }
}
