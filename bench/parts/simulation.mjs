// mx-sim against its targets, with its output read through a pipe.
import { forEachBuild, inTurns, measureWithMemory, medianOf } from "../measure.mjs";
import { report, time } from "../report.mjs";

/** @type {[work: string, options: string, atMost: number][]} */
const TIMED = [
  ["1,000 discrete characters on 100 tips", "--characters 1000", 0.3],
  ["100,000 discrete characters on 100 tips", "--characters 100000", 3],
  ["10,000 continuous characters on 100 tips", "--characters 10000 --model bm", 0.6],
];

/** @param {string} options */
const simulate = (options) => `mx-sim --seed 1 ${options} | cat > /dev/null`;

export function run() {
  for (const [work, options, atMost] of TIMED) time(work, simulate(`--tips 100 ${options}`), { atMost });
  const peaks = [500, 5000].map((count) => {
    const command = simulate(`--tips 40 --characters 200 --replicates ${count}`);
    return medianOf(
      inTurns(1, () => measureWithMemory(command)),
      "megabytes",
    );
  });
  report("Peak memory of 5,000 datasets", peaks[1], "MB");
  const growth = forEachBuild(peaks, (few, many) => many / few);
  report("  against that of 500", growth, "×", { atMost: 1.2 });
}
