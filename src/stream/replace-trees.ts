// Drops trees together with the results that spoke of them.
import { type Dataset, recordsOf, treesOf, withoutRecords } from "./dataset.js";
import { FROM_DISTANCES } from "./distances.js";
import type { TreeRole } from "./records/index.js";

/** Drops the trees of these roles, and all that spoke of them: support, ancestors, and distances between either. */
export function withoutTrees(dataset: Dataset, roles: readonly TreeRole[]): Dataset {
  const dropped = treesOf(dataset).filter((tree) => roles.includes(tree.role));
  if (dropped.length === 0) return dataset;
  const hadAncestors = dropped.some((tree) => tree.ancestors);
  const hadBest = dropped.some((tree) => tree.role === "best");
  const staleDistances = recordsOf(dataset, "distance").some(
    (row) => row.by === "tree" || (hadAncestors && row.node !== undefined),
  );
  return withoutRecords(dataset, (record) => {
    if (record.type === "tree") return roles.includes(record.role);
    if (record.type === "node" || record.type === "change") return hadAncestors;
    if (record.type === "bremer" || record.type === "synapomorphy") return hadBest;
    if (record.type === "rogue") return dropped.some((tree) => tree.role === (record.role ?? "best"));
    return record.type === "group" || (staleDistances && FROM_DISTANCES.includes(record.type));
  });
}
