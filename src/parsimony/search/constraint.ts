// Turns a constraint tree into the groups that a search must keep.
import { DataError } from "../../model/errors.js";
import { NameIndex } from "../../model/names.js";
import { splitMembers, splitsOf } from "../../model/splits.js";
import { pruneTree, type TreeNode, tipNames } from "../../model/tree.js";
import type { RequiredGroup } from "../engine/packing/lanes.js";

/** The groups of a constraint tree, read as unrooted, among the taxa that it names. */
export function requiredGroups(constraint: TreeNode, taxa: NameIndex): RequiredGroup[] {
  const names = tipNames(constraint);
  const rows = taxa.findAll(names, "the constraint");
  const groups = splitsOf(constraint, new NameIndex(names)).map((split) => {
    const members = new Set(splitMembers(split));
    return {
      inside: rows.filter((_, tip) => members.has(tip)),
      outside: rows.filter((_, tip) => !members.has(tip)),
    };
  });
  if (groups.length > 0) return groups;
  throw new DataError(
    "the constraint has no group: it needs two taxa inside brackets and two outside, as in (A,B,(C,D)); " +
      "taxa that it leaves out may go anywhere, inside a group too",
  );
}

/** Whether a tree has every group of the constraint, once cut down to the constraint's taxa. */
export function meetsConstraint(tree: TreeNode, constraint: TreeNode): boolean {
  const taxa = new NameIndex(tipNames(constraint));
  const present = new Set(
    splitsOf(pruneTree(tree, (tip) => taxa.find(tip.name ?? "") !== undefined) as TreeNode, taxa),
  );
  return splitsOf(constraint, taxa).every((split) => present.has(split));
}
