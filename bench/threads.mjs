// The bootstrap and the ratchet on one thread and two, and whether the bootstrap's default effort is enough.
import { measure, report, rounded } from "./measure.mjs";

const REPLICATES = 1000;

function sampleOf(matrices) {
  return matrices().find(({ name }) => name === "Zhu2013") ?? matrices()[0];
}

/** Two separate processes show how much of a second core the machine really has to give. */
function onOneAndTwo(label, command, atMost) {
  const on = (threads) => `${command} --threads ${threads} > /dev/null`;
  const [one, two, twice] = [on(1), on(2), `${on(1)} & ${on(1)}; wait $!`].map(
    (line) => measure(line).seconds,
  );
  report(`${label}, two threads`, two, "s", { atMost });
  const note = `two separate processes: ${rounded((2 * one) / twice)}`;
  report("  speed against one thread", one / two, "×", { atLeast: 1.8, note });
}

export function run(matrices) {
  const { name, stream } = sampleOf(matrices);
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

/** The same draws, searched as usual and ten times over: ten trees built, improved and fused. */
export function checkEffort(matrices) {
  const { name, stream } = sampleOf(matrices);
  const [usual, harder] = ["", "--effort default --fuse 9"].map((flags) => {
    const boot = `mx-boot --seed 1 --gap missing --replicates ${REPLICATES} ${flags} ${stream}`;
    const { stdout } = measure(`${boot} | grep '"role":"replicate"'`);
    return stdout
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line).newick);
  });
  const [before, after] = [usual, harder].map(groupShares);
  const moves = [...new Set([...before.keys(), ...after.keys()])].map((group) => {
    const [a, b] = [before.get(group) ?? 0, after.get(group) ?? 0];
    // The standard error of the difference between two independent runs.
    const error = Math.sqrt((a * (1 - a) + b * (1 - b)) / REPLICATES);
    return {
      points: 100 * Math.abs(a - b),
      errors: Math.max(a, b) < 0.05 || a === b ? 0 : Math.abs(a - b) / error,
    };
  });
  report(
    `Largest move in any group's support on ${name}`,
    Math.max(...moves.map(({ points }) => points)),
    "points",
  );
  report("  in standard errors, among groups above 5%", Math.max(...moves.map(({ errors }) => errors)), "", {
    atMost: 3,
  });
}

/** Replicates share their root and the order of their children, so a group's names, sorted, identify it. */
function groupShares(newicks) {
  const shares = new Map();
  for (const newick of newicks) {
    const opened = [];
    for (const { 0: bracket, index } of newick.matchAll(/[()]/g)) {
      if (bracket === "(") opened.push(index);
      else {
        const group = String(
          newick
            .slice(opened.pop(), index)
            .match(/[^(),]+/g)
            .sort(),
        );
        shares.set(group, (shares.get(group) ?? 0) + 1 / newicks.length);
      }
    }
  }
  return shares;
}
