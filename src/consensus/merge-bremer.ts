// Combines the shards of mx-bremer into one result.
import type { BremerRecord, TreeRecord } from "../stream/records/index.js";
import { isSameScore } from "../stream/search-result.js";
import { mergeSearch } from "./merge-search.js";
import type { Share } from "./shares.js";

const keyOf = ({ taxa }: BremerRecord): string => JSON.stringify(taxa);
const scoreOf = ({ result }: Share): number => (result?.score as number | undefined) ?? Number.MAX_VALUE;

/** Each group that stands in all the shards, with its best witness. */
function commonSupports(shares: readonly Share[]): BremerRecord[] {
  const byGroup = shares.map(
    ({ supports = [] }) => new Map(supports.map((record) => [keyOf(record), record])),
  );
  return [...byGroup[0].keys()].flatMap((key) => {
    const records = byGroup.flatMap((supports) => supports.get(key) ?? []);
    if (records.length < shares.length) return [];
    const least = records.reduce((a, b) => ((b.value ?? Infinity) < (a.value ?? Infinity) ? b : a));
    return [{ ...least, incomplete: records.some((record) => record.incomplete) || undefined }];
  });
}

/** `trees` take the place of the stream's best ones, if there are any. `known` are the matrix's taxa. */
export function mergeBremer(
  shares: readonly Share[],
  known: readonly string[],
): { supports: BremerRecord[]; trees: TreeRecord[]; result: Record<string, unknown> } {
  const least = shares.reduce((a, b) => (scoreOf(b) < scoreOf(a) ? b : a));
  const winners = shares.filter((share) => isSameScore(scoreOf(share), scoreOf(least)));
  const score = least.result?.score as number | undefined;
  const correctors = winners.flatMap((share) => {
    const found = share.result?.bestTrees as Pick<TreeRecord, "newick" | "resolved">[] | undefined;
    return found
      ? { ...share, trees: found.map((tree): TreeRecord => ({ type: "tree", role: "best", ...tree, score })) }
      : [];
  });
  const { trees, result: search } = mergeSearch(correctors, known);
  const supports = commonSupports(winners);
  const reasons = correctors.map(({ result }) => result?.corrected);
  const result = {
    score,
    groups: supports.length,
    challenged: shares.length === least.shard.count && shares.every((share) => share.result?.challenged),
    stopped: shares.find((share) => share.result?.stopped)?.result?.stopped,
    corrected: ["shorter", "equal", "rescored"].find((reason) => reasons.includes(reason)),
    hits: search?.hits,
    trees: search?.trees,
    bufferFull: search?.bufferFull,
    strictConsensus: search?.strictConsensus,
  };
  return { supports, trees, result };
}
