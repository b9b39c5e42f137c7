// Lays out a tree with branch lengths, and the part of it that joins the taxa scored for a character.
import { DataError } from "../../model/errors.js";
import type { Reporter } from "../../model/reporter.js";
import { counted } from "../../model/wording.js";
import { type FlatTree, NONE } from "../../parsimony/score/flat-tree.js";

/** In preorder, as a `FlatTree`. */
export interface MeasuredTree {
  parents: Int32Array;
  rows: Int32Array;
  /** Above 0, except at the root. */
  lengths: Float64Array;
}

/** The share of the mean length that stands in for 0, at which taxa that differ would be impossible. */
const ALMOST_NOTHING = 1e-9;

export function totalLength({ lengths }: Pick<MeasuredTree, "lengths">): number {
  return lengths.reduce((sum, length) => sum + length, 0);
}

export function measureTree(
  { nodes, parents, rows }: FlatTree,
  source: string,
  reporter: Reporter,
): MeasuredTree {
  const branches = nodes.slice(1);
  const count = (test: (length: number | undefined) => boolean): number =>
    branches.filter(({ length }) => test(length)).length;
  const ofBranches = (some: number): string => `${counted(some, "branch", "branches")} of ${branches.length}`;
  const refuse = (problem: string): never => {
    throw new DataError(
      `--method likelihood needs branch lengths, and ${source} has ${problem}; ` +
        "date it with mx-date, or read a tree that has them",
    );
  };
  const unmeasured = count((length) => length === undefined);
  const negative = count((length) => length !== undefined && length < 0);
  const zero = count((length) => length === 0);
  if (unmeasured === branches.length) refuse("none");
  if (unmeasured > 0) refuse(`none on ${ofBranches(unmeasured)}`);
  if (negative > 0) refuse(`a negative one on ${ofBranches(negative)}`);
  if (zero === branches.length) refuse("only lengths of 0");
  if (zero > 0) {
    reporter.warn(
      `${source} has length 0 on ${ofBranches(zero)}. The two ends of such a branch get the same state, unless ` +
        "taxa that differ force a change on it; mx-date --method equal or mbl gives every branch some time",
    );
  }
  const given = Float64Array.from(nodes, ({ length }, node) => (node === 0 ? 0 : (length as number)));
  const least = (ALMOST_NOTHING * totalLength({ lengths: given })) / branches.length;
  return { parents, rows, lengths: given.map((length, node) => (node > 0 && length === 0 ? least : length)) };
}

/** 1 for each scored tip, and for each node where the lineages of scored tips meet. */
export function joiningNodes(
  { parents, rows }: MeasuredTree,
  isScored: (row: number) => boolean,
): Uint8Array {
  const lineages = new Int32Array(rows.length);
  for (let node = rows.length - 1; node >= 0; node--) {
    if (rows[node] !== NONE && isScored(rows[node])) lineages[node] = 2;
    if (node > 0 && lineages[node] > 0) lineages[parents[node]]++;
  }
  return new Uint8Array(rows.length).map((_, node) => (lineages[node] > 1 ? 1 : 0));
}

/** The tree of the joining nodes alone. The character has the same likelihood on it. */
export function joiningTree(tree: MeasuredTree, joining: Uint8Array): MeasuredTree {
  const size = joining.reduce((sum, kept) => sum + kept, 0);
  const part = { parents: new Int32Array(size), rows: new Int32Array(size), lengths: new Float64Array(size) };
  // For each node, the place in `part` of the nearest joining node at or above it, and the distance to that.
  const anchors = new Int32Array(joining.length);
  const distances = new Float64Array(joining.length);
  for (let node = 0, place = 0; node < joining.length; node++) {
    anchors[node] = node === 0 ? NONE : anchors[tree.parents[node]];
    distances[node] = anchors[node] === NONE ? 0 : distances[tree.parents[node]] + tree.lengths[node];
    if (!joining[node]) continue;
    part.parents[place] = anchors[node];
    part.rows[place] = tree.rows[node];
    part.lengths[place] = distances[node];
    anchors[node] = place++;
    distances[node] = 0;
  }
  return part;
}
