// Adds the rogue taxa of a dataset's trees to its records.
import { type ConsensusRule, consensusOf, partedTaxa, treesNeeded } from "../consensus/consensus.js";
import { outlineAt } from "../consensus/count-splits.js";
import { chosenRole, type DatasetSample, sampleOf } from "../consensus/sample.js";
import { upstreamOutgroup, usualOutgroup } from "../consensus/usual-root.js";
import { DataError } from "../model/errors.js";
import { NameIndex } from "../model/names.js";
import { outgroupPositions, remainingOutgroup } from "../model/outgroup.js";
import { type Reporter, silentReporter } from "../model/reporter.js";
import { splitsOfOutline } from "../model/splits.js";
import { parseTaxonList } from "../model/taxon-list.js";
import { counted, listed } from "../model/wording.js";
import { caveatsOf } from "../stream/caveats.js";
import { type Dataset, hasMatrix, latestRun, withoutRecords, withRecords } from "../stream/dataset.js";
import type { RogueRecord, TreeRole } from "../stream/records/index.js";
import { withoutTrees } from "../stream/replace-trees.js";
import { Forest } from "./forest.js";
import { roguePlaces } from "./places.js";
import { Pruning } from "./pruning.js";
import { RogueSearch } from "./search.js";

export interface RogueOptions {
  /** Default: best; failing that, replicate; failing that, input. */
  role?: TreeRole;
  /** Default: strict. */
  rule?: ConsensusRule;
  /** How many trees to pass over at the start of each run; below 1, what share of them. */
  burnin?: number;
  /** A list of the taxa that may not be pruned. */
  keep?: string;
}

export interface DatasetRogues {
  /** With the `rogue` records in place of any earlier ones. */
  dataset: Dataset;
  /** The options in force. */
  options: RogueOptions & { role: TreeRole; rule: ConsensusRule };
  result: {
    trees: number;
    /** The greatest gain first. */
    rogues: string[];
    /** In the consensus of all the taxa, and in the reduced one. */
    bits: number;
    bitsAfter: number;
    groups: number;
    groupsAfter: number;
    /** No other set of taxa does better. */
    optimal: boolean;
    /** The trees are those that a search had room for, and so no fair sample. */
    bufferFull?: boolean;
  };
}

/** The last digits of a sum depend on its order. */
function rounded(bits: number): number {
  return Number(bits.toFixed(6));
}

/** The rogues of the best choice, each with the bits that putting it back would lose, the most first. */
function gainsOf(search: RogueSearch): { taxon: number; gain: number }[] {
  return search
    .gains()
    .flatMap((gain, taxon) => (search.best.dropped[taxon] ? { taxon, gain: rounded(gain) } : []))
    .sort((a, b) => b.gain - a.gain);
}

function refuseShard(dataset: Dataset, role: TreeRole): void {
  const run = latestRun(dataset, role === "best" ? "mx-search" : "mx-boot");
  if (!["best", "replicate"].includes(role) || (run?.shard?.count ?? 1) === 1) return;
  throw new DataError(
    `dataset "${dataset.header.name}" is one shard of ${run?.tool}; merge the shards first: mx-consensus SHARDS | mx-rogue`,
  );
}

function warnOfLostOutgroup(
  dataset: Dataset,
  { taxa }: DatasetSample,
  kept: NameIndex,
  reporter: Reporter,
): void {
  const named = remainingOutgroup(upstreamOutgroup(dataset), taxa);
  const outgroup = named ?? (hasMatrix(dataset) ? taxa.names[0] : undefined);
  if (outgroup === undefined || remainingOutgroup(outgroup, kept) !== undefined) return;
  reporter.warn(
    `the outgroup, ${outgroup}, is a rogue, so the reduced consensus is rooted without it; --keep protects it`,
  );
}

/** TNT users often save the strict consensus after the trees, and no pruning can resolve it. */
function endsWithConsensus({ sample, taxa }: DatasetSample, { counts, treeCount }: Forest): boolean {
  const common = counts.filter((count) => count === treeCount).length;
  const last = splitsOfOutline(outlineAt(sample, treeCount - 1, taxa, `${sample.noun} 1`));
  return treeCount > 2 && common < counts.length && last.length === common;
}

/** What mx-rogue does to one dataset. */
export function addRogues(
  dataset: Dataset,
  asked: RogueOptions = {},
  reporter: Reporter = silentReporter,
): DatasetRogues {
  const { rule = "strict", burnin, keep } = asked;
  const role = chosenRole(dataset, asked.role);
  refuseShard(dataset, role);
  const chosen = sampleOf(dataset, role, burnin, reporter);
  const { sample, taxa } = chosen;
  const treeCount = sample.trees.length;
  const guarded = new Set(keep === undefined ? [] : parseTaxonList(keep, taxa, "--keep", "the trees"));
  const forest = new Forest(taxa.names.length, treeCount, (tree) =>
    outlineAt(sample, tree, taxa, `${sample.noun} 1`),
  );
  if (role === "input" && rule === "strict" && endsWithConsensus(chosen, forest)) {
    reporter.warn(
      "the last tree is the strict consensus of all the trees, which hides any rogue; remove it from the file",
    );
  }
  const pruning = new Pruning(forest, treesNeeded(treeCount, { rule }));
  const search = new RogueSearch(pruning, guarded);
  const bits = rounded(search.best.bits);
  const groups = forest.counts.filter((count) => count >= pruning.needed).length;
  search.explore((fraction) => reporter.progress({ fraction, text: `${search.best.bits.toFixed(1)} bits` }));
  const optimal = search.prove();

  const gains = gainsOf(search);
  const rogues = gains.map(({ taxon }) => taxa.names[taxon]);
  const [kept] = partedTaxa(taxa.names, rogues);
  const keptTaxa = new NameIndex(kept);
  const [anchor] = outgroupPositions(usualOutgroup(dataset, sample, kept, rogues), keptTaxa);
  const reduced = consensusOf(sample.trees, {
    rule,
    taxa: taxa.names,
    without: rogues,
    outgroup: kept[anchor],
  });
  const places = roguePlaces(
    forest.trees,
    taxa,
    gains.map(({ taxon }) => taxon),
    reduced.tree,
  );
  const records = gains.map(
    ({ gain }, index): RogueRecord => ({
      type: "rogue",
      name: rogues[index],
      role,
      gain,
      places: places[index],
    }),
  );

  warnOfLostOutgroup(dataset, chosen, keptTaxa, reporter);
  if (rogues.length > kept.length) {
    reporter.warn(
      `${rogues.length} of the ${taxa.names.length} taxa are pruned: the trees agree on little, and not through a few rogues`,
    );
  }
  // The other doubts are about the consensus, and mx-consensus gives them.
  const caveats = caveatsOf(dataset, { role, isStrict: rule === "strict", isReduced: true }).filter(
    ({ kind }) => ["full-buffer", "interrupted"].includes(kind),
  );
  for (const { message } of caveats) reporter.warn(message);
  // An earlier reduced consensus lacks other taxa than these.
  const wasReduced = latestRun(dataset, "mx-consensus")?.result?.rogues !== undefined;
  const cleared = withoutRecords(
    withoutTrees(dataset, wasReduced ? ["consensus"] : []),
    ({ type }) => type === "rogue",
  );
  return {
    dataset: withRecords(cleared, records),
    options: { role, rule, burnin, keep },
    result: {
      trees: treeCount,
      rogues,
      bits,
      bitsAfter: rounded(search.best.bits),
      groups,
      groupsAfter: reduced.groupCount,
      optimal,
      bufferFull: caveats.some(({ kind }) => kind === "full-buffer") || undefined,
    },
  };
}

/** The result in one line, for a person. */
export function describeRogues({ dataset, options, result }: DatasetRogues): string {
  const rule = options.rule === "strict" ? "strict" : "majority-rule";
  const consensus = `the ${rule} consensus of ${counted(result.trees, `${options.role} tree`)}`;
  const before = `${counted(result.groups, "group")} (${result.bits.toFixed(1)} bits)`;
  const { name } = dataset.header;
  if (result.rogues.length === 0) return `${name}: found no rogue taxa; ${consensus} has ${before}`;
  const rogues = `${counted(result.rogues.length, "rogue")} (${listed(result.rogues, 5)})`;
  const proof = result.optimal ? "; no other set does better" : "";
  return `${name}: pruning ${rogues} takes ${consensus} from ${before} to ${result.groupsAfter} (${result.bitsAfter.toFixed(1)} bits)${proof}`;
}
