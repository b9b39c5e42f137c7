// The bootstrap and the ratchet on one thread and two.
import { sampleOf } from "../matrices.mjs";
import { forEachBuild, inTurns, measure, medianOf } from "../measure.mjs";
import { report, reportTime, rounded } from "../report.mjs";

export const usesMatrices = true;

const REPLICATES = 1000;

/**
 * Two separate processes show how much of a second core the machine really has to give.
 * @param {string} label
 * @param {string} command
 * @param {number} [atMost]
 */
function onOneAndTwo(label, command, atMost) {
  const [alone, shared] = [1, 2].map((threads) => `${command} --threads ${threads} > /dev/null`);
  const runs = [alone, shared].map((line) => inTurns(1, () => measure(line)));
  const times = runs.map((each) => medianOf(each, "seconds"));
  const twice = measure(`${alone} & ${alone}; wait $!`).seconds;
  reportTime(`${label}, two threads`, runs[1], { atMost });
  const note = `two separate processes: ${rounded((2 * times[0].own) / twice)}`;
  const gain = forEachBuild(times, (one, two) => one / two);
  report("  speed against one thread", gain, "×", { atLeast: 1.8, note });
}

/** @param {import("../run.mjs").Settings} settings */
export function run({ matrices }) {
  const { name, stream } = sampleOf(matrices());
  const common = `--seed 1 --gap missing ${stream}`;
  onOneAndTwo(
    `${REPLICATES} bootstrap replicates of ${name}`,
    `mx-boot --replicates ${REPLICATES} ${common}`,
    name === "Zhu2013" ? 30 : undefined,
  );
  onOneAndTwo(
    `60 × 200 ratchet iterations on ${name}`,
    `mx-search --replicates 60 --ratchet 200 --max-trees 1 ${common}`,
  );
}
