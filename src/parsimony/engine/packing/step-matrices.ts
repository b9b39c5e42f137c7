// Lays step matrices out as src/kernel/steps.ts wants them.
import { type CodedCharacter, isSymmetric } from "../../characters/coding.js";

type Costs = number[][];

export interface StepMatrices {
  /** Those of the characters, then the relaxed ones that differ. Each is padded to an even number of states. */
  matrices: Costs[];
  relaxedMatrices: Int32Array;
  /** Tip by tip, the message to the rest of the tree. */
  tipMessages: Float64Array;
  /** Stands for an infinite cost: no tree of finite costs comes near it. */
  forbidden: number;
  asymmetric: boolean;
}

/** The cheapest path between each two states. */
function relaxed(costs: Costs): Costs {
  const paths = costs.map((row, from) => row.map((cost, to) => (from === to ? 0 : cost)));
  for (let via = 0; via < paths.length; via++) {
    for (const row of paths) {
      for (let to = 0; to < row.length; to++) row[to] = Math.min(row[to], row[via] + paths[via][to]);
    }
  }
  return paths;
}

function padded(costs: Costs): Costs {
  if (costs.length % 2 === 0) return costs;
  const never = Number.POSITIVE_INFINITY;
  return [...costs.map((row) => [...row, never]), new Array<number>(costs.length + 1).fill(never)];
}

function tipMessage(costs: Costs, states: readonly number[], isOutgroup: boolean): number[] {
  const message = costs.map((row) => Math.min(...states.map((state) => row[state])));
  if (!isOutgroup || isSymmetric(costs)) return message;
  // An asymmetric matrix has a root, free in its state, between the outgroup and the rest.
  return costs.map((_, to) => Math.min(...message.map((cost, root) => cost + costs[root][to])));
}

export function packStepMatrices(
  characters: readonly CodedCharacter[],
  taxonCount: number,
  root: number,
): StepMatrices {
  const given = characters.map((character) => character.costs as Costs);
  const dearest = given
    .flat(2)
    .reduce((most, cost) => (Number.isFinite(cost) ? Math.max(most, cost) : most), 1);
  const forbidden = 2 ** 20 * Math.ceil(dearest);
  const entries = characters.map(({ states }, step) => ({
    states,
    costs: given[step].map((row) => row.map((cost) => Math.min(cost, forbidden))),
  }));
  const relaxedMatrices = Int32Array.from(characters, ({ states }, step) => {
    const costs = relaxed(entries[step].costs);
    return String(costs) === String(entries[step].costs) ? step : entries.push({ states, costs }) - 1;
  });
  const matrices = entries.map(({ costs }) => padded(costs));
  const messages = Array.from({ length: entries.length === 0 ? 0 : taxonCount }, (_, taxon) =>
    entries.flatMap(({ states }, matrix) => tipMessage(matrices[matrix], states[taxon], taxon === root)),
  );
  return {
    matrices,
    relaxedMatrices,
    tipMessages: Float64Array.from(messages.flat()),
    forbidden,
    asymmetric: !given.every(isSymmetric),
  };
}
