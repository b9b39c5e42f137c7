// Roots the tree that ancestors go on.
import { DataError, UsageError } from "../model/errors.js";
import type { NameIndex } from "../model/names.js";
import { outgroupPositions, outgroupRooting, rootingWarnings } from "../model/outgroup.js";
import type { Reporter } from "../model/reporter.js";
import type { TreeNode } from "../model/tree.js";
import { flattenTree } from "../parsimony/score/flat-tree.js";
import type { TreeRecord } from "../stream/records/index.js";

/** The tree rooted on `outgroup`: the very same nodes if it already is. `names` are the matrix's taxa. */
export function rootedOn(
  root: TreeNode,
  outgroup: string,
  names: NameIndex,
  source: string,
  reporter: Reporter,
): TreeNode {
  const present = new Set(flattenTree(root, names, source).taxa);
  const absent = outgroupPositions(outgroup, names).find((row) => !present.has(row));
  if (absent !== undefined) {
    throw new DataError(`--outgroup: "${names.names[absent]}" is not in ${source}; name one of its taxa`);
  }
  const rooting = outgroupRooting(root, outgroup, source);
  for (const warning of rootingWarnings(rooting, source)) reporter.warn(warning);
  return rooting.moved ? rooting.root : root;
}

/** The ages of a dated tree's nodes hang on its root. */
export function refuseToRerootDated(
  { role }: TreeRecord,
  given: TreeNode,
  root: TreeNode,
  source: string,
): void {
  if (role !== "dated" || root === given) return;
  throw new UsageError(`${source} is dated, so it cannot be rooted anew; root the tree before mx-date`);
}
