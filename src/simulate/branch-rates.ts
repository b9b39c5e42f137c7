// Gives each branch of a time tree its rate.
import { DataError } from "../model/errors.js";
import type { Random } from "../model/random.js";
import { counted } from "../model/wording.js";
import { BranchFinder, type BranchName } from "./branch-names.js";
import { type Branch, branchesOf, describeBranch } from "./branches.js";
import { fillNormal } from "./draws.js";

/** How time becomes expected changes. */
export type Clock =
  | { kind: "strict"; rate: number }
  | { kind: "lognormal"; mean: number; sdlog: number }
  /** One for each branch, in the order of ape's `edge` table. */
  | { kind: "listed"; rates: number[] }
  | { kind: "named"; rates: { branch: BranchName; rate: number }[]; otherwise?: number };

function listedRates(branches: readonly Branch[], rates: readonly number[]): (number | undefined)[] {
  if (rates.length === branches.length - 1) return [undefined, ...rates];
  throw new DataError(
    `--branch-rates gives ${counted(rates.length, "rate")}, but the tree has ${branches.length - 1} branches; ` +
      "give one rate, or one for each branch",
  );
}

function namedRates(branches: readonly Branch[], clock: Clock & { kind: "named" }): (number | undefined)[] {
  const finder = new BranchFinder(branches[0]);
  const rates = new Map<Branch, number>();
  for (const { branch: name, rate } of clock.rates) {
    const branch = finder.find(name);
    if (rates.has(branch))
      throw new DataError(`${name.source}: ${describeBranch(branch)} already has a rate`);
    rates.set(branch, rate);
  }
  return branches.map((branch) => rates.get(branch) ?? clock.otherwise);
}

function ratesOf(branches: readonly Branch[], clock: Clock, random: Random): (number | undefined)[] {
  if (clock.kind === "strict") return branches.map(() => clock.rate);
  if (clock.kind === "listed") return listedRates(branches, clock.rates);
  if (clock.kind === "named") return namedRates(branches, clock);
  const { mean, sdlog } = clock;
  const deviates = fillNormal(new Float64Array(branches.length), random);
  return Array.from(deviates, (deviate) => mean * Math.exp(sdlog * deviate - (sdlog * sdlog) / 2));
}

export function setBranchRates(root: Branch, clock: Clock, random: Random): void {
  const branches = branchesOf(root);
  const rates = ratesOf(branches, clock, random);
  for (const [index, branch] of branches.entries()) {
    if (branch.length === undefined) continue;
    const rate = rates[index];
    if (rate === undefined) {
      throw new DataError(
        `--branch-rates has no rate for ${describeBranch(branch)}; ` +
          'give it a row in the table, or add a row "*" for all branches not named',
      );
    }
    branch.rate = rate;
  }
}
