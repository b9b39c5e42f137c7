// Lists the reasons, known from a dataset's records, why its trees or support values may be wrong.

import { nameKey } from "../model/names.js";
import { parseNewick } from "../model/newick.js";
import type { Shard } from "../model/shard.js";
import { isTip, preorder, type TreeNode } from "../model/tree.js";
import { counted, listed } from "../model/wording.js";
import { type Dataset, latestRun, recordsOf, treesOf } from "./dataset.js";
import type { RunRecord, TreeRole } from "./records/index.js";
import { runOfBestTrees, UNSETTLED_WARNING } from "./search-result.js";

const REPLICATES_SAMPLED = 100;

export interface Caveat {
  kind:
    | "interrupted"
    | "one-hit"
    | "unchallenged"
    | "full-buffer"
    | "replicates"
    | "shards"
    | "bremer"
    | "synapomorphies"
    | "pruned-support";
  /** One sentence, in lower case with no full stop, with the remedy where there is one. */
  message: string;
}

/** How the trees are summed up. */
export interface Summary {
  role: TreeRole;
  isStrict: boolean;
  /** Rogue taxa are pruned. */
  isReduced: boolean;
}

/** That of the dataset's consensus; with none, that which mx-rogue judged, or else the strict one of the best trees. */
function summaryOf(dataset: Dataset): Summary {
  const hasConsensus = treesOf(dataset, "consensus").length > 0;
  const hasRogues = recordsOf(dataset, "rogue").length > 0;
  const run = hasConsensus
    ? latestRun(dataset, "mx-consensus")
    : hasRogues
      ? latestRun(dataset, "mx-rogue")
      : undefined;
  const { role = "best", rule, threshold } = run?.options ?? {};
  return {
    role: role as TreeRole,
    isStrict: rule !== "majority" || threshold === 100,
    isReduced: hasConsensus ? run?.result?.rogues !== undefined : hasRogues,
  };
}

/** The latest run of a tool, and those after it. */
function runsFrom(dataset: Dataset, tool: string): RunRecord[] {
  const runs = recordsOf(dataset, "run");
  const start = runs.findLastIndex((run) => run.tool === tool);
  return start < 0 ? [] : runs.slice(start);
}

function hasDroppedTaxa({ tool, result }: RunRecord): boolean {
  return tool === "mx-select" && Array.isArray(result?.droppedTaxa) && result.droppedTaxa.length > 0;
}

function* searchCaveats(dataset: Dataset, { isStrict, isReduced }: Summary): Generator<Caveat> {
  const runs = runsFrom(dataset, latestRun(dataset, "mx-search") ? "mx-search" : "mx-bremer");
  const search = runs[0]?.result;
  if (search === undefined || treesOf(dataset, "best").length === 0) return;
  // mx-bremer goes on with the search, and may correct its trees.
  const results = [search, ...runs.filter(({ tool }) => tool === "mx-bremer").map((run) => run.result ?? {})];
  const isProved = search.exhaustive === true || search.proved === true;
  if (results.findLast((result) => result.hits !== undefined)?.hits === 1 && !isProved) {
    const remedy = "search again with --effort thorough, or more --replicates";
    yield {
      kind: "one-hit",
      message: `the best score was hit only once, so shorter trees may exist: ${remedy}`,
    };
  }
  if (isStrict && !isProved && !results.some((result) => result.challenged === true)) {
    yield {
      kind: "unchallenged",
      message:
        "the groups of the strict consensus were not challenged, so equally short trees may lack some of them; " +
        "mx-bremer challenges each one",
    };
  }
  if (isStrict && results.length === 1 && search.unsettled === true) {
    yield { kind: "unchallenged", message: UNSETTLED_WARNING };
  }
  const isPruned = isReduced || runs.some(hasDroppedTaxa);
  if ((isPruned || !isStrict) && results.findLast((result) => "bufferFull" in result)?.bufferFull) {
    const doubt = isPruned
      ? "those are no fair sample: their consensus without some taxa may claim false groups"
      : "the majority is of the kept ones";
    yield {
      kind: "full-buffer",
      message: `the search found more trees than it kept, and ${doubt}; raise mx-search --max-trees until the buffer is not full`,
    };
  }
}

const SCORING_KEYS = ["gap", "criterion", "concavity", "missingShare", "maxRatio", "continuous"];

function* supportCaveats(dataset: Dataset): Generator<Caveat> {
  const replicates = treesOf(dataset, "replicate").length;
  const planned = latestRun(dataset, "mx-boot")?.options.replicates;
  if (typeof planned === "number" && replicates > 0 && replicates !== planned) {
    const message = `support is counted in ${counted(replicates, "replicate")}; mx-boot was asked for ${planned}`;
    yield { kind: "replicates", message };
  }
  const [boot, search] = [latestRun(dataset, "mx-boot"), runOfBestTrees(dataset)];
  if (
    replicates > 0 &&
    boot &&
    search &&
    SCORING_KEYS.some((key) => boot.options[key] !== search.options[key])
  ) {
    const message =
      "the replicates were searched under another criterion or gap treatment than the best trees; run mx-boot after mx-search, with none of its own";
    yield { kind: "replicates", message };
  }
  const unfinished = recordsOf(dataset, "bremer").filter((record) => record.incomplete).length;
  if (unfinished > 0) {
    const message = `mx-bremer was interrupted, so the support of ${counted(unfinished, "group")} may be far too high`;
    yield { kind: "bremer", message };
  }
  const listing = recordsOf(dataset, "run").findLast(
    ({ tool, options }) => tool === "mx-anc" && options.common,
  );
  if (listing?.result?.partial && recordsOf(dataset, "synapomorphy").length > 0) {
    yield {
      kind: "synapomorphies",
      message:
        "the synapomorphies are of only some of the shortest trees, so others may lack those listed for all; " +
        "raise mx-search --max-trees, or let the search finish",
    };
  }
}

/** A replicate is the strict consensus of its best trees, and pruning cannot restore what a rogue collapsed in it. */
function* prunedSupportCaveats(dataset: Dataset): Generator<Caveat> {
  const rogues = new Set(recordsOf(dataset, "rogue").map(({ name }) => nameKey(name)));
  const isRogue = (node: TreeNode): boolean => isTip(node) && rogues.has(nameKey(node.name ?? ""));
  const replicates = treesOf(dataset, "replicate").slice(0, REPLICATES_SAMPLED);
  const blurred = replicates.filter(({ newick, reduced = newick }) =>
    preorder(parseNewick(reduced)).some(({ children }) => children.length > 2 && children.some(isRogue)),
  );
  if (2 * blurred.length <= replicates.length) return;
  yield {
    kind: "pruned-support",
    message:
      "support on the reduced consensus may be far too low: most replicates have a rogue in a polytomy, and pruning " +
      "does not restore the groups that it collapsed; run mx-boot after mx-rogue",
  };
}

function* shardCaveats(dataset: Dataset): Generator<Caveat> {
  for (const tool of ["mx-search", "mx-boot", "mx-bremer"]) {
    const runs = runsFrom(dataset, tool);
    const lacking = runs.flatMap(
      ({ result }) => (result?.lackingShards as Record<string, Shard[]>)?.[tool] ?? [],
    );
    if (lacking.length > 0) {
      const shards = listed(lacking.map(({ index, count }) => `${index}/${count}`));
      yield { kind: "shards", message: `${tool} was merged without all of its shards: it lacks ${shards}` };
    }
    const shard = runs[0]?.shard;
    if (shard !== undefined && shard.count > 1) {
      const message = `this is only shard ${shard.index}/${shard.count} of ${tool}; merge the shards with mx-consensus`;
      yield { kind: "shards", message };
    }
  }
}

/** All that a reader of the dataset's consensus should be warned of. `summary` is for a consensus not yet in it. */
export function caveatsOf(dataset: Dataset, summary = summaryOf(dataset)): Caveat[] {
  const caveats: Caveat[] = [];
  if (treesOf(dataset, summary.role).some((tree) => tree.incomplete)) {
    caveats.push({
      kind: "interrupted",
      message: "the search was interrupted, so these may not be the shortest trees",
    });
  }
  if (summary.role === "best") caveats.push(...searchCaveats(dataset, summary));
  if (summary.isReduced) caveats.push(...prunedSupportCaveats(dataset));
  return [...caveats, ...supportCaveats(dataset), ...shardCaveats(dataset)];
}
