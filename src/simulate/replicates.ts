// Simulates one dataset after another, on drawn or given trees.

import { DataError } from "../model/errors.js";
import { parseNewick } from "../model/newick.js";
import { randomFor } from "../model/random.js";
import { type Reporter, silentReporter } from "../model/reporter.js";
import { isInShard, type Shard } from "../model/shard.js";
import { preorder, type TreeNode } from "../model/tree.js";
import { type Dataset, datasetId, latestTrees } from "../stream/dataset.js";
import type { RecordType, TreeRecord } from "../stream/records/index.js";
import { type BirthDeath, drawBirthDeathTree, drawnTipNames } from "./birth-death.js";
import { SIMULATION_DEFAULTS } from "./settings.js";
import { type Scenario, type Simulation, simulateOnTree } from "./simulation.js";

const SATURATING_LENGTH = 2;

export interface Replication {
  seed: number;
  /** For each tree. Default: 1. */
  replicates?: number;
  shard?: Shard;
  reporter?: Reporter;
}

/** Everything that spoke of the input's matrix or trees. Being a record, this must name each type there is. */
const REPLACED: Record<Exclude<RecordType, "run">, true> = {
  character: true,
  charset: true,
  taxon: true,
  tree: true,
  node: true,
  change: true,
  fossil: true,
  model: true,
  group: true,
  distance: true,
  trim: true,
  cluster: true,
  silhouette: true,
  ordination: true,
  coordinates: true,
  bremer: true,
  rogue: true,
  synapomorphy: true,
  range: true,
  stratigraphy: true,
  disparity: true,
  permanova: true,
  member: true,
};

/** Simulates each replicate on a birth–death tree of its own. */
export function* simulateOnDrawnTrees(
  process: BirthDeath,
  scenario: Scenario,
  { seed, replicates = 1, shard }: Replication,
): Generator<Simulation> {
  const names = drawnTipNames(process.tips);
  for (let replicate = 1; replicate <= replicates; replicate++) {
    if (!isInShard(replicate, shard)) continue;
    const tree = drawBirthDeathTree(process, randomFor(seed, "sim", replicate, "tree"));
    const records = simulateOnTree(
      tree,
      scenario,
      (purpose) => randomFor(seed, "sim", replicate, purpose),
      names,
    );
    yield { name: `sim-${replicate}`, replicate, records };
  }
}

function treesToSimulateOn(dataset: Dataset): TreeRecord[] {
  const trees = latestTrees(dataset);
  if (trees.length > 0) return trees;
  throw new DataError(
    `dataset "${dataset.header.name}" has no tree to simulate on; give one to mx-read, or draw one with --tips N`,
  );
}

function isSaturated(tree: TreeNode, rate: number): boolean {
  const branches = preorder(tree).slice(1);
  return branches.filter(({ length = 0 }) => length * rate > SATURATING_LENGTH).length > branches.length / 2;
}

/** The default rate knows nothing of the units of a dated tree. */
function warnOfSaturatingRate(tree: TreeNode, { model, clock }: Scenario, reporter: Reporter): void {
  if (model.model !== "mk" || clock?.kind !== "strict" || !isSaturated(tree, clock.rate)) return;
  reporter.warn(
    `at ${clock.rate} changes in each unit of time, most branches have more than ${SATURATING_LENGTH}, which leaves little signal; lower --branch-rates`,
  );
}

/** Forgetting --time-tree gives a plausible matrix of pure noise. */
function warnOfUndeclaredTimes(tree: TreeNode, { model, fossils }: Scenario, reporter: Reporter): void {
  if (model.model === "mk" && isSaturated(tree, 1)) {
    reporter.warn(
      `most branches are longer than ${SATURATING_LENGTH}, which at the usual rates leaves little signal; if the lengths are times, use --time-tree`,
    );
  } else if (fossils !== undefined) {
    reporter.warn(
      "without --time-tree, fossils are dated in expected changes, the units of the tree's lengths",
    );
  }
}

/** A dated tree's lengths are times, whether or not the user says so. */
function scenarioOnDatedTree({ rootAge }: TreeRecord, scenario: Scenario): Scenario {
  const clock = scenario.clock ??
    scenario.datedClock ?? { kind: "strict", rate: Number(SIMULATION_DEFAULTS.branchRates) };
  return { ...scenario, clock, rootAge };
}

function naming<Result>(subject: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof DataError ? new DataError(`${subject}: ${error.message}`) : error;
  }
}

/** Simulates every replicate on each of the latest trees of each dataset. Trees are counted through the stream. */
export async function* simulateOnGivenTrees(
  datasets: AsyncIterable<Dataset> | Iterable<Dataset>,
  scenario: Scenario,
  { seed, replicates = 1, shard, reporter = silentReporter }: Replication,
): AsyncGenerator<Simulation> {
  let treeCount = 0;
  for await (const dataset of datasets) {
    const passedOn = dataset.records.filter(({ type }) => !Object.hasOwn(REPLACED, type));
    for (const [index, record] of treesToSimulateOn(dataset).entries()) {
      const number = ++treeCount;
      const subject = `tree ${index + 1} of "${dataset.header.name}"`;
      const tree = naming(subject, () => parseNewick((scenario.clock && record.timeNewick) ?? record.newick));
      const dated = record.role === "dated";
      const settled = dated ? scenarioOnDatedTree(record, scenario) : scenario;
      if (settled.clock === undefined) warnOfUndeclaredTimes(tree, scenario, reporter);
      else if (dated) warnOfSaturatingRate(tree, settled, reporter);
      const treeId = datasetId([record]);
      for (let replicate = 1; replicate <= replicates; replicate++) {
        if (!isInShard((number - 1) * replicates + replicate, shard)) continue;
        const records = naming(subject, () =>
          simulateOnTree(tree, settled, (purpose) => randomFor(seed, treeId, number, replicate, purpose)),
        );
        const name = `${dataset.header.name}-tree${number}-sim${replicate}`;
        yield { name, replicate, dated, records: records.concat(passedOn) };
      }
    }
  }
}
