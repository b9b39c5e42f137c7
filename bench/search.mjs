// Seconds to reach a length: the whole mx-search process on one thread, the median of five seeds.
import { FOUR } from "./matrices.mjs";
import { measure, measureWithMemory, median, report, resultIn, rounded } from "./measure.mjs";
import { timePeers } from "./peers.mjs";

const SEEDS = [1, 2, 3, 4, 5];
const MOST_SECONDS = 120;
const TARGETS = { mbank_X30754: { missing: 5, inapplicable: 15 }, Ni_etal_2013a: { missing: 30 } };
const SUM_TARGETS = { missing: 2.7, inapplicable: 4.3 };

function timeToTarget(matrix, gap) {
  const target = matrix.target(gap);
  const command = (seed) =>
    `mx-search --threads 1 --seed ${seed} --gap ${gap} --target ${target} --max-seconds ${MOST_SECONDS} ${matrix.stream}`;
  const times = SEEDS.map((seed) => {
    const { seconds, stdout } = measure(command(seed));
    return resultIn(stdout).stopped === "target" ? seconds : Number.POSITIVE_INFINITY;
  });
  const { megabytes } = measureWithMemory(command(SEEDS[times.indexOf(Math.min(...times))]));
  const note = `${rounded(Math.min(...times))} to ${rounded(Math.max(...times))}; ${rounded(megabytes)} MB`;
  report(`${matrix.name} to ${target}, gaps ${gap}`, median(times), "s", {
    atMost: TARGETS[matrix.name]?.[gap],
    note,
  });
  return median(times);
}

/** The peers know no ordering or weights, and take many minutes on large matrices. */
function suitsPeers({ stream }) {
  const count = (pattern) => Number(measure(`grep -cP '${pattern}' ${stream} || true`).stdout);
  return count('^{"type":"taxon"') <= 100 && count('"ordered":true|"steps":|"weight":(?!1[,}])') === 0;
}

export function run(matrices, { peers }) {
  const sums = { missing: [], inapplicable: [] };
  for (const matrix of matrices()) {
    for (const gap of matrix.gaps) {
      const own = timeToTarget(matrix, gap);
      if (FOUR.includes(matrix.name)) sums[gap].push(own);
      for (const { name, seconds, lengths } of peers && suitsPeers(matrix)
        ? timePeers(matrix.stream, gap)
        : []) {
        report(`  ${name}, to ${lengths.join(", ")}`, seconds, "s", {
          note: `${rounded(seconds / own)} times as long`,
        });
      }
    }
  }
  for (const [gap, times] of Object.entries(sums).filter(([, { length }]) => length === FOUR.length)) {
    report(
      `The four matrices summed, gaps ${gap}`,
      times.reduce((sum, time) => sum + time),
      "s",
      { atMost: SUM_TARGETS[gap] },
    );
  }
}
