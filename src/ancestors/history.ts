// Traces one character's most parsimonious states and changes on a tree.
import type { CodedCharacter } from "../parsimony/characters/coding.js";
import type { FlatTree } from "../parsimony/score/flat-tree.js";
import { changeCost, type DownPass, downPass } from "../parsimony/score/sankoff.js";

export const INAPPLICABLE = -1;

/** Where a change could lie on several branches: as near the root as it can go, or as far. */
export const OPTIMISATIONS = ["acctran", "deltran"] as const;
export type Optimisation = (typeof OPTIMISATIONS)[number];

/** A change on the branch above `node`. From INAPPLICABLE, it is the step that a further region costs. */
export interface StateChange {
  node: number;
  from: number;
  to: number;
  steps: number;
  /** Some equally short reconstruction has no step on this branch. */
  ambiguous: boolean;
}

/** One character on one tree. States are places in the character's `symbols`; nodes are those of the flat tree. */
export interface History {
  /** For each node, its states in all the shortest reconstructions; none where it is inapplicable. */
  possible: number[][];
  /** Of one shortest reconstruction. Their steps sum to the character's length. */
  changes: StateChange[];
}

/** Fractional costs summed in another order may differ in their last digits. */
export const TOLERANCE = 1e-12;

function cheapest(states: readonly number[], costOf: (state: number) => number): number[] {
  const costs = states.map(costOf);
  const limit = Math.min(...costs) * (1 + TOLERANCE);
  return states.filter((_, at) => costs[at] <= limit);
}

/** The best states of a node, given its parent's, or given none at the top of a region. */
function bestStates(character: CodedCharacter, pass: DownPass): (node: number, above?: number) => number[] {
  const all = character.symbols.map((_, state) => state);
  return (node, above) => {
    const below = (state: number): number => pass.costs[node * all.length + state];
    if (above === undefined) return cheapest(all, below);
    if (pass.tied.has(node)) return [above];
    return cheapest(all, (state) => changeCost(character, above, state) + below(state));
  };
}

/** The state that costs least to reach from `from`, which puts every change as far from the root as it can go. */
function nearest(character: CodedCharacter, from: number, states: readonly number[]): number {
  return states.includes(from) ? from : cheapest(states, (to) => changeCost(character, from, to))[0];
}

/** The state that costs most to reach, which leaves the least change to the branches beyond. */
function farthest(character: CodedCharacter, from: number, states: readonly number[]): number {
  const costTo = (to: number): number => changeCost(character, from, to);
  const limit = Math.max(...states.map(costTo)) * (1 - TOLERANCE);
  const candidates = states.filter((to) => costTo(to) >= limit);
  return candidates.includes(from) ? from : candidates[0];
}

/** Undefined if the character's step matrix allows no reconstruction. The root is taken as it stands. */
export function characterHistory(
  character: CodedCharacter,
  tree: FlatTree,
  optimise: Optimisation = "deltran",
): History | undefined {
  const pass = downPass(character, tree);
  if (pass.length === Infinity) return undefined;
  const { parents, rows, nodes } = tree;
  const { applicable } = pass;
  const bestAt = bestStates(character, pass);
  const possible: number[][] = nodes.map(() => []);
  const chosen = new Int32Array(nodes.length).fill(INAPPLICABLE);
  const changes: StateChange[] = [];
  const firstCell = character.states[rows[nodes.findIndex(({ children }) => children.length === 0)]];
  const choose = optimise === "acctran" ? farthest : nearest;
  let regions = 0;

  for (let node = 0; node < nodes.length; node++) {
    if (!applicable[node]) continue;
    if (node === 0 || !applicable[parents[node]]) {
      possible[node] = bestAt(node);
      // The first tip is usually the outgroup.
      chosen[node] =
        possible[node].find((state) => node === 0 && firstCell.includes(state)) ?? possible[node][0];
      // Unless the root lies in a region, any of them could be the one that is free.
      const ambiguous = !applicable[0];
      if (regions++ > 0) changes.push({ node, from: INAPPLICABLE, to: chosen[node], steps: 1, ambiguous });
      continue;
    }
    const above = possible[parents[node]];
    const options = above.map((state) => bestAt(node, state));
    possible[node] = options.length === 1 ? options[0] : [...new Set(options.flat())].sort((a, b) => a - b);
    const from = chosen[parents[node]];
    const to = choose(character, from, options[above.indexOf(from)]);
    chosen[node] = to;
    const steps = pass.tied.has(node) ? 0 : changeCost(character, from, to);
    if (from === to && steps === 0) continue;
    changes.push({
      node,
      from,
      to,
      steps,
      ambiguous: above.some((state, at) => options[at].includes(state)),
    });
  }
  return { possible, changes };
}
