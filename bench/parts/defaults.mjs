// How often a search with no flags reaches the best known length, and how long it takes to stop, on two threads.
import { forEachBuild, inTurns, measure, resultIn } from "../measure.mjs";
import { reportTime, rounded } from "../report.mjs";

export const usesMatrices = true;
export const isLong = true;

/** @param {import("../run.mjs").Settings} settings */
export function run({ matrices, seeds }) {
  for (const matrix of matrices()) {
    for (const gap of matrix.gaps) {
      const target = matrix.target(gap);
      const runs = inTurns(seeds, (seed) => {
        const search = measure(
          `mx-search --threads 2 --seed ${seed} --gap ${gap} ${matrix.stream} | tee searched | tail -n 2`,
        );
        const consensus = measure("mx-consensus searched | mx-write --to newick").stdout;
        return { ...search, score: resultIn(search.stdout).score, consensus };
      });
      const note = forEachBuild(runs, (list) => {
        const reached = list.filter(({ score }) => score <= target + 1e-6);
        return [
          `slowest ${rounded(Math.max(...list.map(({ seconds }) => seconds)))}`,
          `${reached.length} of ${seeds} reach ${target}`,
          `best ${Math.min(...list.map(({ score }) => score))}`,
          `distinct consensus trees: ${new Set(reached.map(({ consensus }) => consensus)).size}`,
        ].join("; ");
      });
      reportTime(`${matrix.name}, gaps ${gap}`, runs, { note });
    }
  }
}
