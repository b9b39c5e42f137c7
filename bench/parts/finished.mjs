// The wait for a finished answer: searches with no flags, a bootstrap and Bremer support, on two threads.
import { join } from "node:path";
import { FOUR, fromFile } from "../matrices.mjs";
import { forEachBuild, inTurns, measure, medianOf, PUBLISHED, resultIn, sum } from "../measure.mjs";
import { report, reportTime, time } from "../report.mjs";

export const isLong = true;

const LARGE = ["zilla.tnt", "oleary2013.tnt", "Boyer_etal_2018a.tnt"];

/**
 * @param {string} file
 * @param {string} gap
 * @param {number} seeds
 * @param {number} [ratioAtMost]
 */
function timeSearch(file, gap, seeds, ratioAtMost) {
  const { name, stream } = fromFile(join(PUBLISHED, file));
  const runs = inTurns(seeds, (seed) => {
    const run = measure(
      `mx-search --threads 2 --gap ${gap} --seed ${seed} ${stream} | tee searched | tail -n 2`,
    );
    const { score, hits, trees } = resultIn(run.stdout);
    const { groups } = resultIn(measure("mx-consensus searched | tail -n 2").stdout);
    return { ...run, found: `${score} hit ${hits}×, ${trees} trees, ${groups} groups` };
  });
  const note = forEachBuild(runs, (list) => list.map(({ found }) => found).join("; "));
  reportTime(`${name}, gaps ${gap}`, runs, { ratioAtMost, note });
  return runs;
}

/** @param {import("../run.mjs").Settings} settings */
export function run({ seeds }) {
  const small = FOUR.flatMap((name) =>
    ["missing", "inapplicable"].map((gap) => timeSearch(`matrices/${name}.nex`, gap, seeds)),
  );
  const [seconds, cpuSeconds] = /** @type {const} */ (["seconds", "cpuSeconds"]).map((field) =>
    forEachBuild(
      small.map((runs) => medianOf(runs, field)),
      (...times) => sum(times),
    ),
  );
  const busy = forEachBuild([cpuSeconds, seconds], (cpu, wall) => cpu / wall);
  report("The four in both modes, summed", seconds, "s", { ratioAtMost: 0.5, busy });

  const { stream } = fromFile(join(PUBLISHED, "matrices", "Zhu2013.nex"));
  time(
    "500 bootstrap replicates of Zhu2013",
    `mx-boot --threads 2 --gap missing --seed 1 --replicates 500 ${stream} > /dev/null`,
    { rounds: 1, ratioAtMost: 0.5 },
  );
  measure(`mx-search --gap missing --seed 1 ${stream} -o zhu.ndjson`);
  time("Bremer support of Zhu2013", (seed) => `mx-bremer --threads 2 --seed ${seed} zhu.ndjson > /dev/null`, {
    rounds: seeds,
  });

  for (const file of LARGE) timeSearch(`hard/${file}`, "missing", seeds, 0.5);
  timeSearch("hard/Mirande_2018.nex", "missing", seeds, 2);
}
