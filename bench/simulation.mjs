// mx-sim against its targets, with its output read through a pipe.
import { measureWithMemory, medianSeconds, report } from "./measure.mjs";

const RUNS = 5;
const TIMED = [
  ["1,000 discrete characters on 100 tips", "--characters 1000", 0.3],
  ["100,000 discrete characters on 100 tips", "--characters 100000", 3],
  ["10,000 continuous characters on 100 tips", "--characters 10000 --model bm", 0.6],
];

const simulate = (options) => `mx-sim --seed 1 ${options} | cat > /dev/null`;

export function run() {
  for (const [work, options, atMost] of TIMED) {
    report(work, medianSeconds(simulate(`--tips 100 ${options}`), RUNS), "s", { atMost });
  }
  const [few, many] = [500, 5000].map(
    (count) => measureWithMemory(simulate(`--tips 40 --characters 200 --replicates ${count}`)).megabytes,
  );
  report("Peak memory of 5,000 datasets, above that of 500", 100 * (many / few - 1), "%", {
    atMost: 20,
    note: `${Math.round(many)} MB against ${Math.round(few)}`,
  });
}
