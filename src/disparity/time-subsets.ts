// Chooses time bins and time slices, and finds the points in each.
import { tidyAge } from "../model/ages.js";
import { DataError } from "../model/errors.js";
import { isTip, type TreeNode } from "../model/tree.js";
import type { Subset } from "./measure.js";
import type { PlacedTree, Timeline } from "./timeline.js";

export const SLICE_RULES = ["nearer", "ancestor", "descendant"] as const;
export type SliceRule = (typeof SLICE_RULES)[number];

/** The ends of `count` equal steps, oldest first: over all that has an age, unless an end is given. */
export function equalSteps(
  { spans }: Timeline,
  count: number,
  ends: { from?: number; to?: number },
): number[] {
  const known = spans.filter((span) => span !== undefined);
  const from = ends.from ?? known.reduce((most, { fad }) => Math.max(most, fad), 0);
  const to = ends.to ?? known.reduce((least, { lad }) => Math.min(least, lad), from);
  if (!(from > to))
    throw new DataError(
      `there is no time to divide between ${from} and ${to}; give --from and --to, the older first`,
    );
  const between = (step: number): number => tidyAge(from - ((from - to) * step) / count, from);
  return Array.from({ length: count + 1 }, (_, step) =>
    step === 0 ? from : step === count ? to : between(step),
  );
}

/** Short, but long enough to tell the ages apart. */
function labels(ages: readonly number[]): string[] {
  for (let digits = 5; ; digits++) {
    const texts = ages.map((age) => String(Number(age.toPrecision(digits))));
    if (new Set(texts).size === ages.length || digits === 17) return texts;
  }
}

/** `edges` descend. A range that only touches a bin is not in it; a single age on an edge is in the younger bin. */
export function binSubsets({ spans }: Timeline, edges: readonly number[]): Subset[] {
  const texts = labels(edges);
  return edges.slice(1).map((to, bin) => {
    const from = edges[bin];
    const isLast = bin === edges.length - 2;
    const holds = ({ fad, lad }: { fad: number; lad: number }): boolean =>
      fad === lad ? fad <= from && (fad > to || (isLast && fad === to)) : fad > to && lad < from;
    const points = spans.flatMap((span, point) => (span && holds(span) ? point : []));
    return {
      group: `${texts[bin]}-${texts[bin + 1]}`,
      age: tidyAge((from + to) / 2, from),
      from,
      to,
      points,
    };
  });
}

/** Guillerme and Cooper (2018). A taxon that is alive stands for its own branch, and a point counts once. */
function pointsAt(age: number, { spans }: Timeline, { ages, points }: PlacedTree, rule: SliceRule): number[] {
  const found = new Set(
    spans.flatMap((span, point) => (span && span.fad >= age && age >= span.lad ? point : [])),
  );
  const take = (node: TreeNode): void => {
    if (points.has(node)) found.add(points.get(node) as number);
  };
  for (const [parent, older] of ages) {
    if (older < age) continue;
    for (const child of parent.children) {
      const younger = ages.get(child) as number;
      // A tree that came dated may put a tip outside its range, and the taxon lived through the time between.
      const span = isTip(child) ? spans[points.get(child) ?? -1] : undefined;
      if (age <= Math.max(span?.fad ?? younger, younger)) {
        if (age >= Math.min(span?.lad ?? younger, younger)) take(child);
      } else if (age < older) {
        take(rule === "ancestor" || (rule === "nearer" && older - age < age - younger) ? parent : child);
      }
    }
  }
  return [...found].sort((a, b) => a - b);
}

export function sliceSubsets(
  timeline: Timeline,
  tree: PlacedTree,
  ages: readonly number[],
  rule: SliceRule,
): Subset[] {
  const texts = labels(ages);
  return ages.map((age, slice) => ({
    group: texts[slice],
    age,
    points: pointsAt(age, timeline, tree, rule),
  }));
}
