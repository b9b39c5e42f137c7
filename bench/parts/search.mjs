// Seconds to reach a length: the whole mx-search process on one thread, the median of five seeds.
import { FOUR } from "../matrices.mjs";
import { forEachBuild, inTurns, measure, measureWithMemory, medianOf, resultIn, sum } from "../measure.mjs";
import { timePeers } from "../peers.mjs";
import { report, rounded } from "../report.mjs";

/** @import { Matrix } from "../matrices.mjs" */

export const usesMatrices = true;

const SEEDS = 5;
const MOST_SECONDS = 120;
/** @type {Record<string, Record<string, number> | undefined>} */
const TARGETS = { mbank_X30754: { missing: 5, inapplicable: 15 }, Ni_etal_2013a: { missing: 30 } };
const SUM_TARGETS = { missing: 2.7, inapplicable: 4.3 };

/**
 * @param {Matrix} matrix
 * @param {string} gap
 */
function timeToTarget(matrix, gap) {
  const target = matrix.target(gap);
  const runs = inTurns(SEEDS, (seed) => {
    const run = measureWithMemory(
      `mx-search --threads 1 --seed ${seed} --gap ${gap} --target ${target} --max-seconds ${MOST_SECONDS} ${matrix.stream}`,
    );
    return resultIn(run.stdout).stopped === "target" ? run : { ...run, seconds: Number.POSITIVE_INFINITY };
  });
  const note = forEachBuild(runs, (list) => {
    const times = list.map(({ seconds }) => rounded(seconds));
    const peak = Math.max(...list.map(({ megabytes }) => rounded(megabytes)));
    return `${Math.min(...times)} to ${Math.max(...times)}; ${peak} MB`;
  });
  const seconds = medianOf(runs, "seconds");
  report(`${matrix.name} to ${target}, gaps ${gap}`, seconds, "s", {
    atMost: TARGETS[matrix.name]?.[gap],
    note,
  });
  return seconds;
}

/**
 * The peers know no ordering or weights, and take many minutes on large matrices.
 * @param {Matrix} matrix
 */
function suitsPeers({ stream }) {
  /** @param {string} pattern */
  const count = (pattern) => Number(measure(`grep -cP '${pattern}' ${stream} || true`).stdout);
  return count('^{"type":"taxon"') <= 100 && count('"ordered":true|"steps":|"weight":(?!1[,}])') === 0;
}

/** @param {import("../run.mjs").Settings} settings */
export function run({ matrices, peers }) {
  /** @type {Record<string, import("../measure.mjs").Paired<number>[]>} */
  const ofTheFour = { missing: [], inapplicable: [] };
  for (const matrix of matrices()) {
    for (const gap of matrix.gaps) {
      const time = timeToTarget(matrix, gap);
      if (FOUR.includes(matrix.name)) ofTheFour[gap].push(time);
      if (!peers || !suitsPeers(matrix)) continue;
      for (const { name, seconds, lengths } of timePeers(matrix.stream, gap)) {
        report(`  ${name}, to ${lengths.join(", ")}`, seconds, "s", {
          note: `${rounded(seconds / time.own)} times as long`,
        });
      }
    }
  }
  for (const [gap, atMost] of Object.entries(SUM_TARGETS)) {
    if (ofTheFour[gap].length !== FOUR.length) continue;
    const total = forEachBuild(ofTheFour[gap], (...times) => sum(times));
    report(`The four matrices summed, gaps ${gap}`, total, "s", { atMost });
  }
}
