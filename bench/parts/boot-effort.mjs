// Whether the bootstrap's default effort is enough: supports must not move when each replicate is searched harder.
import { sampleOf } from "../matrices.mjs";
import { measure } from "../measure.mjs";
import { report } from "../report.mjs";

export const usesMatrices = true;
export const isLong = true;

const REPLICATES = 1000;

/**
 * The same draws, searched as usual and ten times over: ten trees built, improved and fused.
 * @param {import("../run.mjs").Settings} settings
 */
export function run({ matrices }) {
  const { name, stream } = sampleOf(matrices());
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

/**
 * Replicates share their root and the order of their children, so a group's names, sorted, identify it.
 * @param {string[]} newicks
 * @returns {Map<string, number>}
 */
function groupShares(newicks) {
  const shares = new Map();
  for (const newick of newicks) {
    const opened = [];
    for (const { 0: bracket, index } of newick.matchAll(/[()]/g)) {
      if (bracket === "(") opened.push(index);
      else {
        const group = String(newick.slice(opened.pop(), index).split(/[(),]/).filter(Boolean).sort());
        shares.set(group, (shares.get(group) ?? 0) + 1 / newicks.length);
      }
    }
  }
  return shares;
}
