// Finds the least length of a character with a step matrix.
import { fewestStates } from "./hitting-set.js";

type Cells = readonly (readonly number[])[];
type Costs = readonly (readonly number[])[];

/** Past this many states, trying every set of them is too slow. */
const MOST_STATES_ENUMERATED = 14;

/** The cheapest rooted tree of states that meets every cell, grown one leaf at a time over all sets of states. */
function cheapestStateTree(cells: Cells, costs: Costs): number {
  const masks = cells.map((cell) => cell.reduce((mask, state) => mask | (1 << state), 0));
  const spanning = new Float64Array(1 << costs.length).fill(Infinity);
  for (let state = 0; state < costs.length; state++) spanning[1 << state] = 0;
  let least = Infinity;
  for (let set = 1; set < spanning.length; set++) {
    if (spanning[set] >= least) continue;
    if (masks.every((mask) => mask & set)) least = spanning[set];
    for (let from = 0; from < costs.length; from++) {
      if (!(set & (1 << from))) continue;
      for (let to = 0; to < costs.length; to++) {
        const grown = set | (1 << to);
        spanning[grown] = Math.min(spanning[grown], spanning[set] + costs[from][to]);
      }
    }
  }
  return least;
}

/** Floyd–Warshall. */
function cheapestPaths(costs: Costs): number[][] {
  const paths = costs.map((row, from) => row.map((cost, to) => (from === to ? 0 : cost)));
  for (let via = 0; via < paths.length; via++) {
    for (const row of paths) {
      for (let to = 0; to < row.length; to++) row[to] = Math.min(row[to], row[via] + paths[via][to]);
    }
  }
  return paths;
}

/** Any tree joins the two cells that lie farthest apart, and enters all but one of the states that it needs. */
function lowerBound(cells: Cells, costs: Costs): number {
  const paths = cheapestPaths(costs);
  const reach = cells.map((cell) => paths.map((row) => Math.min(...cell.map((state) => row[state]))));
  let bound = 0;
  for (const a of reach) {
    for (const b of reach) {
      if (a !== b) bound = Math.max(bound, Math.min(...a.map((cost, fork) => cost + b[fork])));
    }
  }
  const entries = costs.map((_, to) =>
    Math.min(...costs.map((row, from) => (from === to ? Infinity : row[to]))),
  );
  const cheapestEntries = entries.sort((a, b) => a - b).slice(0, fewestStates(cells) - 1);
  return Math.max(
    bound,
    cheapestEntries.reduce((a, b) => a + b, 0),
  );
}

/** A length that no tree beats under a step matrix. `cells` are distinct, and there is at least one. */
export function leastSteps(cells: Cells, costs: Costs): number {
  return costs.length <= MOST_STATES_ENUMERATED ? cheapestStateTree(cells, costs) : lowerBound(cells, costs);
}
