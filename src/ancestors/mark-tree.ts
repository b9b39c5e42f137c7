// Puts a tree's ancestors into a dataset, in place of any earlier ones.
import type { Reporter } from "../model/reporter.js";
import { type Dataset, recordsOf } from "../stream/dataset.js";
import { withoutDistances } from "../stream/distances.js";
import type { RecordType, StreamRecord, TreeRecord } from "../stream/records/index.js";
import { withoutScore } from "../stream/stale.js";

function unmarked(tree: TreeRecord): TreeRecord {
  const { ancestors: _mark, states: _states, rates: _rates, logLikelihoods: _likelihoods, ...rest } = tree;
  return rest;
}

/** Drops all that speaks of the earlier ancestors, but for the mark on their tree. */
function withoutAncestors(dataset: Dataset, keepFossils: boolean, reporter: Reporter): Dataset {
  const dropped = new Set<RecordType>(["node", "change"]);
  if (!keepFossils && recordsOf(dataset, "fossil").length > 0) {
    reporter.warn("the fossil records are dropped: they lie on the branches of another tree");
    dropped.add("fossil");
  }
  const left = { ...dataset, records: dataset.records.filter((record) => !dropped.has(record.type)) };
  if (recordsOf(dataset, "distance").every((row) => row.node === undefined)) return left;
  reporter.warn("the distances are dropped: they include the earlier ancestors; run mx-dist again");
  return withoutDistances(left);
}

export interface Marking {
  chosen: TreeRecord;
  /** Makes the record that the ancestors go on. */
  complete(base: TreeRecord): TreeRecord;
  /** Its `node` and `change` records. */
  records: StreamRecord[];
  /** The tree has another root, and so other numbers for its nodes. */
  rerooted: boolean;
  /** The other trees' scores no longer hold. */
  dropScores?: boolean;
}

/** A simulation's true tree stays as it is: its ancestors go on a copy. */
export function withMarkedTree(dataset: Dataset, marking: Marking, reporter: Reporter): Dataset {
  const { chosen, rerooted, dropScores } = marking;
  const isTrue = chosen.role === "true";
  const base: TreeRecord = isTrue
    ? { type: "tree", role: "input", name: chosen.name, newick: chosen.newick }
    : unmarked(chosen);
  const marked = marking.complete({ ...base, ancestors: true });
  const left = withoutAncestors(dataset, chosen.ancestors === true && !rerooted, reporter);
  const records = left.records.flatMap((record): StreamRecord[] => {
    if (record.type === "synapomorphy" && rerooted && chosen.role === "consensus") return [];
    if (record.type !== "tree") return [record];
    if (record === chosen && !isTrue) return [marked];
    return [dropScores ? withoutScore(unmarked(record)) : unmarked(record)];
  });
  return { ...dataset, records: records.concat(isTrue ? [marked] : [], marking.records) };
}
