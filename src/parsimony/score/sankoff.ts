// Scores one character by Sankoff's pass, polytomies included.
import type { CodedCharacter } from "../characters/coding.js";
import type { Ruler } from "../characters/continuous.js";
import { type FlatTree, NONE } from "./flat-tree.js";
import { applicableNodes } from "./regions.js";
import { isAsymmetric } from "./rooting.js";

/** The pass from the tips to the root, for one character. */
export interface DownPass {
  applicable: Uint8Array;
  /** Nodes that must have their parent's state. */
  tied: ReadonlySet<number>;
  /** At `node * stateCount + state`: the least cost of the node's subtree, within its region, given that state. */
  costs: Float64Array;
  length: number;
}

const NO_NODES: ReadonlySet<number> = new Set();

export function changeCost({ model, costs, ruler }: CodedCharacter, from: number, to: number): number {
  if (ruler !== undefined) return Math.abs(ruler.ticks[from] - ruler.ticks[to]) / ruler.ticksPerStep;
  if (costs !== undefined) return costs[from][to];
  return model === "ordered" ? Math.abs(from - to) : from === to ? 0 : 1;
}

const nodeMatters = new WeakMap<number[][], boolean>();

/** Whether one more node along a branch could change its cost, as it does where a detour beats the direct change. */
function feelsExtraNodes(costs: number[][]): boolean {
  let feels = nodeMatters.get(costs);
  if (feels === undefined) {
    const hasDetour = (row: number[]): boolean =>
      row.some((direct, to) => row.some((first, via) => first + costs[via][to] < direct));
    feels = costs.some((row, state) => row[state] !== 0 || hasDetour(row));
    nodeMatters.set(costs, feels);
  }
  return feels;
}

/** A node with one child, and the two-child root of an unrooted tree, are no nodes: each is tied to a child. */
function tiedNodes(character: CodedCharacter, { nodes, parents }: FlatTree): ReadonlySet<number> {
  if (character.costs === undefined || !feelsExtraNodes(character.costs)) return NO_NODES;
  const tied = new Set<number>();
  for (let node = 1; node < nodes.length; node++)
    if (nodes[parents[node]].children.length === 1) tied.add(node);
  const fork = nodes.find((node) => node.children.length > 1);
  if (fork?.children.length === 2 && !isAsymmetric(character)) {
    const [left, right] = fork.children;
    tied.add(nodes.indexOf(right.children.length > 0 ? right : left));
  }
  return tied;
}

function leastOf(costs: Float64Array, start: number, stateCount: number): number {
  let least = costs[start];
  for (let state = 1; state < stateCount; state++)
    if (costs[start + state] < least) least = costs[start + state];
  return least;
}

/** Adds to each of a parent's costs the cheapest way on through one child. `child` and `parent` are offsets. */
type AddBranch = (costs: Float64Array, child: number, parent: number, stateCount: number) => void;

const addTied: AddBranch = (costs, child, parent, stateCount) => {
  for (let state = 0; state < stateCount; state++) costs[parent + state] += costs[child + state];
};

const addUnordered: AddBranch = (costs, child, parent, stateCount) => {
  const withChange = leastOf(costs, child, stateCount) + 1;
  for (let state = 0; state < stateCount; state++) {
    costs[parent + state] += Math.min(costs[child + state], withChange);
  }
};

/** An ordered character's costs are convex in the state, so one step at a time from the cheapest range is best. */
const addOrdered: AddBranch = (costs, child, parent, stateCount) => {
  const least = leastOf(costs, child, stateCount);
  let low = 0;
  while (costs[child + low] > least) low++;
  let high = stateCount - 1;
  while (costs[child + high] > least) high--;
  for (let state = 0; state < stateCount; state++) {
    costs[parent + state] += least + (state < low ? low - state : state > high ? state - high : 0);
  }
};

/** One sweep up the states and one down carry each cost to its neighbours. */
function addAlong({ ticks, ticksPerStep }: Ruler): AddBranch {
  return (costs, child, parent, stateCount) => {
    const across = costs.slice(child, child + stateCount);
    const carry = (from: number, to: number): void => {
      across[to] = Math.min(across[to], across[from] + Math.abs(ticks[to] - ticks[from]) / ticksPerStep);
    };
    for (let state = 1; state < stateCount; state++) carry(state - 1, state);
    for (let state = stateCount - 1; state > 0; state--) carry(state, state - 1);
    for (let state = 0; state < stateCount; state++) costs[parent + state] += across[state];
  };
}

function addWithSteps(steps: number[][]): AddBranch {
  return (costs, child, parent, stateCount) => {
    for (let from = 0; from < stateCount; from++) {
      let least = Infinity;
      for (let to = 0; to < stateCount; to++) least = Math.min(least, steps[from][to] + costs[child + to]);
      costs[parent + from] += least;
    }
  };
}

function branchAdder({ model, costs, ruler }: CodedCharacter): AddBranch {
  if (costs !== undefined) return addWithSteps(costs);
  if (ruler !== undefined) return addAlong(ruler);
  return model === "ordered" ? addOrdered : addUnordered;
}

let workspace = new Float64Array(0);

/** Sankoff's (1975) pass within each applicable region. The result's `costs` last only until the next call. */
export function downPass(character: CodedCharacter, tree: FlatTree): DownPass {
  const { parents, rows } = tree;
  const stateCount = character.symbols.length;
  const applicable = applicableNodes(character, tree);
  const tied = tiedNodes(character, tree);
  const addBranch = branchAdder(character);
  if (workspace.length < rows.length * stateCount) workspace = new Float64Array(rows.length * stateCount);
  const costs = workspace.fill(0, 0, rows.length * stateCount);

  let regions = 0;
  let withinRegions = 0;
  for (let node = rows.length - 1; node >= 0; node--) {
    if (!applicable[node]) continue;
    const start = node * stateCount;
    if (rows[node] !== NONE) {
      const cell = character.states[rows[node]];
      for (let state = 0; state < stateCount; state++) costs[start + state] = Infinity;
      for (let at = 0; at < cell.length; at++) costs[start + cell[at]] = 0;
    }
    if (node === 0 || !applicable[parents[node]]) {
      regions++;
      withinRegions += leastOf(costs, start, stateCount);
    } else if (tied.size > 0 && tied.has(node)) addTied(costs, start, parents[node] * stateCount, stateCount);
    else addBranch(costs, start, parents[node] * stateCount, stateCount);
  }
  return { applicable, tied, costs, length: withinRegions + Math.max(0, regions - 1) };
}
