// Drops trees together with the results that spoke of them.
import { type Dataset, latestRun, recordsOf, treesOf, withoutRecords } from "./dataset.js";
import { FROM_DISTANCES } from "./distances.js";
import type { TreeRole } from "./records/index.js";

/** The role of the trees that the distances are between, where the run record says. */
function comparedRole(dataset: Dataset): unknown {
  return latestRun(dataset, "mx-dist")?.options.role;
}

/**
 * Drops the trees of these roles, and all that spoke of them: support, rogues, ancestors, the fit to the fossil record,
 * and distances between trees or ancestors. Bremer support is of the best trees, and outlasts any consensus.
 */
export function withoutTrees(dataset: Dataset, roles: readonly TreeRole[]): Dataset {
  const dropped = treesOf(dataset).filter((tree) => roles.includes(tree.role));
  if (dropped.length === 0) return dataset;
  const had = (role: unknown): boolean => dropped.some((tree) => tree.role === role);
  const hadAncestors = dropped.some((tree) => tree.ancestors);
  const onlyConsensus = dropped.every((tree) => tree.role === "consensus");
  const hadCompared = !onlyConsensus || comparedRole(dataset) === "consensus";
  const staleDistances = recordsOf(dataset, "distance").some((row) =>
    row.by === "tree" ? hadCompared : hadAncestors && row.node !== undefined,
  );
  const [hadBest, hadDated] = [had("best"), had("dated")];
  const hadGroups = dropped.some((tree) => tree.role !== "dated");
  return withoutRecords(dataset, (record) => {
    if (record.type === "tree") return roles.includes(record.role);
    if (record.type === "node" || record.type === "change") return hadAncestors;
    if (record.type === "bremer" || record.type === "synapomorphy") return hadBest;
    if (record.type === "rogue") return had(record.role ?? "best");
    if (record.type === "stratigraphy") return hadDated;
    if (record.type === "disparity" && record.age !== undefined && hadDated) return true;
    if (record.type === "group") return hadGroups;
    return staleDistances && FROM_DISTANCES.includes(record.type);
  });
}
