// Places in time a tree whose branch lengths came with it, and judges whether they are times at all.
import { nodeAges, type TaxonRange } from "../model/ages.js";
import { quantile } from "../model/quantile.js";
import { isTip, preorder, type TreeNode } from "../model/tree.js";

/** As shares of the tree's height: what printing rounds away, and what two timescales may differ by. */
const ROUNDING = 1e-4;
const SLACK = 0.02;
/** As a share of the root's age. A flatter tree would fit into the ranges wherever they overlap. */
const LEAST_HEIGHT = 0.01;

/** A tip that the table names, with its time below the root. */
interface Anchor extends TaxonRange {
  depth: number;
}

export interface Placing {
  rootAge: number;
  /** From the root to the youngest tip. */
  height: number;
  /** How the root's age was found, to end "its root at 170 …". */
  basis: string;
  /** The tips that lie outside their ranges. */
  strays: string[];
  /** False where the lengths cannot be times in the table's units. */
  plausible: boolean;
}

export function hasAllLengths(root: TreeNode): boolean {
  const branches = preorder(root).slice(1);
  return (
    branches.every(({ length }) => length !== undefined && length >= 0) &&
    branches.some(({ length }) => length !== 0)
  );
}

function median(values: readonly number[]): number {
  return quantile(Float64Array.from(values).sort(), 0.5);
}

function misfit({ fad, lad, depth }: Anchor, rootAge: number): number {
  return Math.max(0, rootAge - depth - fad, lad - (rootAge - depth));
}

function inferRootAge(anchors: readonly Anchor[], height: number): [age: number, basis: string] {
  const isMost = (test: (anchor: Anchor) => boolean): boolean =>
    anchors.filter(test).length * 2 > anchors.length;
  const isNear = (one: number, other: number): boolean => Math.abs(one - other) <= ROUNDING * height;
  const atPresent: [number, string] = [height, "with the youngest tip at the present"];
  if (anchors.length === 0) return atPresent;
  for (const end of ["fad", "lad"] as const) {
    const age = median(anchors.map((anchor) => anchor[end] + anchor.depth));
    if (anchors.length < 2 || !isMost((anchor) => isNear(anchor[end] + anchor.depth, age))) continue;
    if (isNear(age, height)) return atPresent;
    if (age > height) return [age, `with the tips at their ${end.toUpperCase()}s`];
  }
  const youngestIsExtinct = anchors.some(
    ({ depth, lad }) => isNear(depth, height) && lad > ROUNDING * height,
  );
  if (!youngestIsExtinct && isMost((anchor) => misfit(anchor, height) <= SLACK * height)) return atPresent;
  const age = median(anchors.map(({ fad, lad, depth }) => (fad + lad) / 2 + depth));
  return age > height ? [age, "as estimated from the middles of the ranges"] : atPresent;
}

export function placeInTime(
  root: TreeNode,
  rangeOf: (tip: TreeNode) => TaxonRange | undefined,
  knownRootAge?: number,
): Placing {
  const tips = [...nodeAges(root, 0)].filter(([node]) => isTip(node));
  const height = tips.reduce((most, [, age]) => Math.max(most, -age), 0);
  const anchors = tips.flatMap(([tip, age]) => {
    const range = rangeOf(tip);
    return range ? [{ ...range, depth: -age }] : [];
  });
  const [rootAge, basis] =
    knownRootAge === undefined ? inferRootAge(anchors, height) : [knownRootAge, "as given"];
  const strays = anchors.filter((anchor) => misfit(anchor, rootAge) > SLACK * height);
  // Long ranges hold almost any age, but no taxon appears long before the root, or far from its own tip.
  const isAbsurd = (anchor: Anchor): boolean =>
    anchor.fad > rootAge + height || misfit(anchor, rootAge) > height;
  return {
    rootAge,
    basis,
    height,
    strays: strays.map(({ name }) => name),
    plausible:
      height >= LEAST_HEIGHT * rootAge && strays.length * 2 <= anchors.length && !anchors.some(isAbsurd),
  };
}
