// Turns a constraint tree, --force and --forbid into the groups that a search must keep or avoid.
import { DataError } from "../../model/errors.js";
import { NameIndex } from "../../model/names.js";
import { splitMembers, splitsOf } from "../../model/splits.js";
import { parseTaxonList } from "../../model/taxon-list.js";
import { type TreeNode, tipNames } from "../../model/tree.js";
import { listed } from "../../model/wording.js";
import type { RequiredGroup } from "../engine/packing/lanes.js";

/** What trees must be like. Groups are read without a root: a group and the rest of the taxa are the same demand. */
export interface DemandOptions {
  /** Trees must have its groups. It may omit taxa, and be partly resolved. */
  constraint?: TreeNode;
  /** Lists of taxa, as in "A,B,C", that must each be a group. */
  force?: readonly string[];
  /** Lists of taxa that must not be. */
  forbid?: readonly string[];
}

export interface Demands {
  required: RequiredGroup[];
  forbidden: (readonly number[])[];
  /** All of them as the user gave them, for messages. */
  named: string[];
}

interface NamedGroup extends RequiredGroup {
  name: string;
}

/** The groups of a constraint tree, read as unrooted, among the taxa that it names. */
function constraintGroups(constraint: TreeNode, taxa: NameIndex): NamedGroup[] {
  const names = tipNames(constraint);
  const rows = taxa.findAll(names, "the constraint");
  const groups = splitsOf(constraint, new NameIndex(names)).map((split) => {
    const members = new Set(splitMembers(split));
    const inside = rows.filter((_, tip) => members.has(tip));
    const outside = rows.filter((_, tip) => !members.has(tip));
    const fewer = (inside.length <= outside.length ? inside : outside).map((row) => taxa.names[row]);
    return { inside, outside, name: `the constraint's group (${listed(fewer)})` };
  });
  if (groups.length > 0) return groups;
  throw new DataError(
    "the constraint has no group: it needs two taxa inside brackets and two outside, as in (A,B,(C,D)); " +
      "taxa that it leaves out may go anywhere, inside a group too",
  );
}

function listedGroup(flag: string, list: string, taxa: NameIndex): NamedGroup {
  const members = new Set(parseTaxonList(list, taxa, flag));
  const outside = [...taxa.names.keys()].filter((taxon) => !members.has(taxon));
  const name = `${flag} ${[...members].map((taxon) => taxa.names[taxon]).join(",")}`;
  if (members.size >= 2 && outside.length >= 2) return { inside: [...members], outside, name };
  throw new DataError(
    `${name}: every tree has this group; name at least two taxa, as in A,B, and leave at least two out`,
  );
}

/** How many of the four pairs of sides, one of each group, have no taxon in common. */
function emptyCorners(a: RequiredGroup, b: RequiredGroup): number {
  return [new Set(a.inside), new Set(a.outside)]
    .flatMap((side) => [b.inside, b.outside].map((other) => other.some((taxon) => side.has(taxon))))
    .filter((meet) => !meet).length;
}

function conflict(a: NamedGroup, b: NamedGroup, reason: string): DataError {
  return new DataError(`${a.name} and ${b.name} cannot both be met: ${reason}; drop or change one`);
}

/** Refuses the demands that conflict in pairs. Any other conflict shows when no tree can be built. */
export function demandsOf(options: DemandOptions, taxa: NameIndex): Demands {
  const { constraint, force = [], forbid = [] } = options;
  const forced = force.map((list) => listedGroup("--force", list, taxa));
  const forbidden = forbid.map((list) => listedGroup("--forbid", list, taxa));
  const required = [...(constraint ? constraintGroups(constraint, taxa) : []), ...forced];
  for (const group of required) {
    const rival = forced.find((other) => emptyCorners(group, other) === 0);
    if (rival !== undefined) throw conflict(group, rival, "the groups overlap, and neither holds the other");
    const isWhole = group.inside.length + group.outside.length === taxa.names.length;
    const twin = forbidden.find((other) => isWhole && emptyCorners(group, other) === 2);
    if (twin !== undefined) throw conflict(group, twin, "they are the same branch");
  }
  return {
    required: required.map(({ inside, outside }) => ({ inside, outside })),
    forbidden: forbidden.map(({ inside }) => inside),
    named: [...(constraint ? ["--constraint"] : []), ...[...forced, ...forbidden].map(({ name }) => name)],
  };
}
