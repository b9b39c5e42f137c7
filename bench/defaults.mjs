// How often a search with no flags reaches the best known length, and how long it takes to stop, on two threads.
import { measure, median, report, resultIn, rounded } from "./measure.mjs";

export function run(matrices, { seeds }) {
  for (const matrix of matrices()) {
    for (const gap of matrix.gaps) {
      const runs = Array.from({ length: seeds }, (_, seed) => {
        const { seconds, stdout } = measure(
          `mx-search --threads 2 --seed ${seed + 1} --gap ${gap} ${matrix.stream} | tee searched | tail -n 2`,
        );
        return {
          seconds,
          score: resultIn(stdout).score,
          consensus: measure("mx-consensus searched | mx-write --to newick").stdout,
        };
      });
      const times = runs.map(({ seconds }) => seconds);
      const reached = runs.filter(({ score }) => score <= matrix.target(gap) + 1e-6);
      const note =
        `slowest ${rounded(Math.max(...times))}; ${reached.length} of ${seeds} reach ${matrix.target(gap)}; ` +
        `best ${Math.min(...runs.map(({ score }) => score))}; distinct consensus trees: ${new Set(reached.map(({ consensus }) => consensus)).size}`;
      report(`${matrix.name}, gaps ${gap}`, median(times), "s", { note });
    }
  }
}
