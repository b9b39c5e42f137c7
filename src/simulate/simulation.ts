// Runs one simulation, and makes its dataset.

import { DataError } from "../model/errors.js";
import { formatNewick } from "../model/newick.js";
import type { Random } from "../model/random.js";
import { isTip, type TreeNode, tipNames, tipsOf } from "../model/tree.js";
import { createDataset, type Dataset } from "../stream/dataset.js";
import type {
  FossilRecord,
  NodeRecord,
  StreamRecord,
  TaxonRecord,
  TreeRecord,
} from "../stream/records/index.js";
import { type Clock, setBranchRates } from "./branch-rates.js";
import { type Branch, branchesOf, inChangeUnits, toBranches } from "./branches.js";
import { type ContinuousModel, evolveContinuous } from "./continuous.js";
import { type DiscreteModel, evolveDiscrete, leastScoredTaxa } from "./discrete.js";
import type { Sample } from "./evolved.js";
import { drawFossils, type Fossil, type FossilFind, graftFossils, placeFossils } from "./fossils.js";
import { MissingCells } from "./missing.js";
import { missingCode, type PackedCells, unpackCells } from "./packed-cells.js";
import { cutIntoSegments } from "./segments.js";

const MOST_BYTES_OF_STATES = 2 ** 31;

/** All that is asked of a simulation, apart from its tree. */
export interface Scenario {
  model: DiscreteModel | ContinuousModel;
  /** Given where the tree's lengths are times. */
  clock?: Clock;
  /** The clock for a dated tree where there is no `clock`. Default: strict, at the default rate. */
  datedClock?: Clock;
  /** Of a dated tree. Without it, the youngest tip is of age 0. */
  rootAge?: number;
  /** A table of fossils, or their rate in each unit of branch length. */
  fossils?: FossilFind[] | number;
  fossilTaxa?: boolean;
  missingShare?: number;
  /** Give the states of inner nodes. Default: true. */
  ancestors?: boolean;
}

/** A generator for each purpose, so that one option does not disturb what is drawn for another. */
export type RandomSource = (purpose: "clock" | "fossils" | "missing" | "characters") => Random;

type Packed<Record> = Omit<Record, "cells"> & { packed: PackedCells };
export type PackedRecord = Packed<TaxonRecord> | Packed<NodeRecord> | Packed<FossilRecord>;

/** A simulated dataset whose cells are still in typed arrays. */
export interface Simulation {
  name: string;
  replicate: number;
  /** Its tree was dated, so its lengths were taken as times. */
  dated?: boolean;
  records: (StreamRecord | PackedRecord)[];
}

export function isPacked(record: StreamRecord | PackedRecord): record is PackedRecord {
  return "packed" in record && ArrayBuffer.isView(record.packed);
}

export function characterCount(model: Scenario["model"]): number {
  return model.model === "mk"
    ? model.partitions.reduce((sum, { characters }) => sum + characters, 0)
    : model.characters;
}

function growTree(
  tree: TreeNode,
  scenario: Scenario,
  source: RandomSource,
): { root: Branch; fossils: Fossil[] } {
  const root = toBranches(tree, scenario.rootAge);
  let fossils: Fossil[] = [];
  if (typeof scenario.fossils === "number") fossils = drawFossils(root, scenario.fossils, source("fossils"));
  else if (scenario.fossils !== undefined) fossils = placeFossils(root, scenario.fossils);
  // History starts at the root, unless a fossil on its stem needs it to start earlier.
  const stemInUse = fossils.some((fossil) => fossil.branch === root);
  root.length = stemInUse ? Math.max(root.length ?? 0, 0) : undefined;
  if (scenario.clock !== undefined) setBranchRates(root, scenario.clock, source("clock"));
  return { root: scenario.fossilTaxa ? graftFossils(root, fossils) : root, fossils };
}

function treeRecord(root: Branch, inTime: boolean): TreeRecord {
  const tree: TreeRecord = { type: "tree", role: "true", newick: formatNewick(inChangeUnits(root)) };
  if (!inTime) return tree;
  const branchRates = branchesOf(root)
    .sort((a, b) => a.number - b.number)
    .map((branch) => (branch.length === undefined ? null : branch.rate));
  return { ...tree, timeNewick: formatNewick(root), branchRates };
}

function sampleOf(
  root: Branch,
  tips: Branch[],
  fossils: Fossil[],
  scenario: Scenario,
  source: RandomSource,
): Sample {
  const { model, missingShare } = scenario;
  const segments = cutIntoSegments(root, fossils);
  const characters = characterCount(model);
  if (segments.parents.length * characters * (model.model === "mk" ? 1 : 8) > MOST_BYTES_OF_STATES) {
    throw new DataError(
      `${characters} characters on ${tips.length} tips need more than 2 GiB; ask for fewer, in more --replicates`,
    );
  }
  const condition = model.model === "mk" ? model.condition : undefined;
  const leastScored = leastScoredTaxa(condition);
  if (tips.length < leastScored) {
    throw new DataError(`--${condition} needs at least ${leastScored} taxa, but the tree has ${tips.length}`);
  }
  const segmentOf = (end: Branch | Fossil): number => segments.endingAt.get(end) as number;
  const taxa = tips.map(segmentOf);
  const missing = missingShare
    ? new MissingCells({ taxa: taxa.length, characters }, missingShare, leastScored, source("missing"))
    : undefined;
  return { segments, characters, taxa, specimens: new Set([...taxa, ...fossils.map(segmentOf)]), missing };
}

function withMissing(cells: PackedCells, taxon: number, missing: MissingCells | undefined): PackedCells {
  if (missing === undefined) return cells;
  const code = missingCode(cells);
  return cells.map((cell, character) => (missing.has(taxon, character) ? code : cell));
}

/** The records of one dataset. Its taxa are `taxonOrder`, which names every tip, then any fossils. */
export function simulateOnTree(
  tree: TreeNode,
  scenario: Scenario,
  source: RandomSource,
  taxonOrder: readonly string[] = tipNames(tree),
): Simulation["records"] {
  const { model } = scenario;
  const { root, fossils } = growTree(tree, scenario, source);
  const tipsByName = new Map(tipsOf(root).map((tip) => [tip.name, tip as Branch]));
  const tips = [
    ...taxonOrder.map((name) => tipsByName.get(name) as Branch),
    ...fossils.flatMap(({ tip }) => tip ?? []),
  ];
  const sample = sampleOf(root, tips, fossils, scenario, source);
  const random = source("characters");
  const { values, characters, models, changes } =
    model.model === "mk" ? evolveDiscrete(model, sample, random) : evolveContinuous(model, sample, random);

  const cellsAt = (end: Branch | Fossil): PackedCells => {
    const start = (sample.segments.endingAt.get(end) as number) * sample.characters;
    return values.subarray(start, start + sample.characters);
  };
  const taxa = tips.map(
    (tip, taxon): PackedRecord => ({
      type: "taxon",
      name: tip.name as string,
      packed: withMissing(cellsAt(tip), taxon, sample.missing),
    }),
  );
  const innerNodes = scenario.ancestors === false ? [] : branchesOf(root).filter((branch) => !isTip(branch));
  const past: Simulation["records"] = [
    ...innerNodes.map((node): PackedRecord => ({ type: "node", number: node.number, packed: cellsAt(node) })),
    ...fossils.map((fossil): PackedRecord => {
      const { name, branch, age, position } = fossil;
      return { type: "fossil", name, branch: branch.number, age, position, packed: cellsAt(fossil) };
    }),
    ...changes,
  ];
  const trueTree = treeRecord(root, scenario.clock !== undefined);
  if (past.length > 0 || (model.model === "mk" && model.history)) trueTree.ancestors = true;
  return [...characters, ...taxa, trueTree, ...models, ...past];
}

/** The simulation as an ordinary dataset. */
export function simulatedDataset({ name, replicate, records }: Simulation): Dataset {
  const unpacked = records.map((record): StreamRecord => {
    if (!isPacked(record)) return record;
    const { packed, ...fields } = record;
    return { ...fields, cells: unpackCells(packed) };
  });
  const dataset = createDataset(name, unpacked);
  return { ...dataset, header: { ...dataset.header, replicate } };
}
