// Measures how well a tree's branching order fits the fossil record.
import { type Random, shuffle } from "../model/random.js";
import { isTip, postorder, type TreeNode } from "../model/tree.js";
import type { StratigraphyRecord } from "../stream/records/index.js";

/** Sums of the same ages in another order differ by less than this share. */
const ROUNDING = 1e-10;

/** Gives the ghost ranges and the consistent nodes of the basic tree, for any first appearances of the tips. */
function basicTreeScorer(root: TreeNode): (fads: readonly number[]) => { mig: number; consistent: number } {
  const nodes = postorder(root);
  const inner = nodes.filter((node) => !isTip(node));
  const tipCount = nodes.length - inner.length;
  const places = new Map([...nodes.filter(isTip), ...inner].map((node, place) => [node, place]));
  const families = inner.map((node) => node.children.map((child) => places.get(child) as number));
  const ages = new Float64Array(nodes.length);
  return (fads) => {
    ages.set(fads);
    let mig = 0;
    let consistent = 0;
    for (let family = 0; family < families.length; family++) {
      const children = families[family];
      let oldest = 0;
      for (const child of children) oldest = Math.max(oldest, ages[child]);
      let asOld = 0;
      for (const child of children) if (ages[child] === oldest) asOld++;
      for (const child of children) {
        mig += oldest - ages[child];
        if (child >= tipCount && (ages[child] < oldest || asOld > 1)) consistent++;
      }
      ages[tipCount + family] = oldest;
    }
    return { mig, consistent };
  };
}

/**
 * `fads` are in the order of the tips. `observed` is the sum of their ranges, or undefined if some are not known.
 * Permuting the ages changes only MIG in the formulas of GER, MSM* and RCI, so these four have one p-value.
 */
export function fitToRecord(
  root: TreeNode,
  fads: readonly number[],
  observed: number | undefined,
  permutations: number,
  random: Random,
): StratigraphyRecord[] {
  const score = basicTreeScorer(root);
  const { mig, consistent } = score(fads);
  const oldest = fads.reduce((most, age) => Math.max(most, age));
  const least = oldest - fads.reduce((youngest, age) => Math.min(youngest, age));
  const most = fads.reduce((sum, age) => sum + (oldest - age), 0);
  const clades = postorder(root).length - fads.length - 1;

  const permuted = [...fads];
  let asShort = 1;
  let asConsistent = 1;
  for (let round = 0; round < permutations; round++) {
    const other = score(shuffle(permuted, random));
    if (other.mig <= mig * (1 + ROUNDING)) asShort++;
    if (other.consistent >= consistent) asConsistent++;
  }
  const record = (
    measure: StratigraphyRecord["measure"],
    value: number,
    asGood: number,
  ): StratigraphyRecord => ({
    type: "stratigraphy",
    measure,
    value: Number.isFinite(value) ? Number(value.toFixed(10)) + 0 : null,
    ...(permutations > 0 && { p: Number.isFinite(value) ? asGood / (permutations + 1) : null }),
  });
  return [
    record("MIG", mig, asShort),
    record("GER", most - least > ROUNDING * most ? 1 - (mig - least) / (most - least) : Number.NaN, asShort),
    record("MSM*", least / mig, asShort),
    record("RCI", 100 * (1 - mig / (observed ?? 0)), asShort),
    record("SCI", consistent / clades, asConsistent),
  ];
}
