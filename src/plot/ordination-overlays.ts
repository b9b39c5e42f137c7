// Draws what an ordination shows beside its points: hulls, a tree, and the legend of its categories.
import type { Markish } from "@observablehq/plot";
import { groups } from "d3-array";
import { boxAround, type Point } from "./canvas/box.js";
import type { PlotLibrary } from "./canvas/chart.js";
import { type Drawing, element } from "./canvas/drawing.js";
import { type LegendEntry, lineSample, markerSample } from "./canvas/legend.js";
import { type Colours, chosenColour, NO_CATEGORY } from "./canvas/palette.js";
import type { TreeInSpace } from "./morphospace.js";

export interface Categories {
  /** Of a point, from 0. */
  of(name: string): number;
  /** Those in use, with their names. */
  names: Map<number, string>;
}

const BRANCH = { colour: "#8a8a8a", width: 0.5 };
const ORIGIN = { x: 0, y: 0 };

/** Groups, which are numbered in the order of `groupOrder` and then as they come, go before clusters. */
export function categoriesOf(
  points: readonly { name: string }[],
  {
    groups: groupOf,
    groupOrder = [],
    clusters,
  }: {
    groups?: ReadonlyMap<string, string>;
    groupOrder?: readonly string[];
    clusters?: ReadonlyMap<string, number>;
  },
): Categories {
  if (groupOf === undefined) {
    const numbers = [...new Set(clusters?.values())].sort((a, b) => a - b);
    return {
      of: (name) => (clusters?.get(name) ?? 1) - 1,
      names: new Map(numbers.map((cluster) => [cluster - 1, `Cluster ${cluster}`])),
    };
  }
  const order = [...new Set([...groupOrder, ...groupOf.values()])];
  const numbers = new Map(order.map((group, category) => [group, category]));
  const of = (name: string): number => numbers.get(groupOf.get(name) as string) ?? NO_CATEGORY;
  const used = new Set(points.map(({ name }) => of(name)));
  const named = [...order.entries(), [NO_CATEGORY, "no group"] as const];
  return { of, names: new Map(named.filter(([category]) => used.has(category))) };
}

/** The convex hull of each category. */
export function hullMarks(
  plot: PlotLibrary,
  points: readonly (Point & { category: number })[],
  colours: Colours | undefined,
): Markish[] {
  return groups(points, ({ category }) => category)
    .filter(([category, members]) => category !== NO_CATEGORY && members.length > 1)
    .map(([category, members]) => {
      const colour = chosenColour(category, colours);
      return plot.hull(members, {
        x: "x",
        y: "y",
        fill: colour,
        fillOpacity: 0.14,
        stroke: colour,
        strokeWidth: 0.7,
      });
    });
}

function drawAncestor(drawing: Drawing, at: Point, isRoot: boolean): void {
  const look = isRoot
    ? { r: 2.4, fill: "#fff", stroke: "#000", "stroke-width": 0.9 }
    : { r: 1.1, fill: "#666" };
  drawing.add(element("circle", { cx: at.x, cy: at.y, ...look }), boxAround(at, 2 * look.r));
}

export function drawTreeThrough(
  drawing: Drawing,
  tree: TreeInSpace,
  pointOf: (position: readonly number[]) => Point,
): void {
  for (const [from, to] of tree.branches) drawing.line(pointOf(from), pointOf(to), BRANCH);
  for (const node of tree.nodes.toReversed()) drawAncestor(drawing, pointOf(node), node === tree.nodes[0]);
}

export function legendEntries(
  categories: Categories,
  hasTree: boolean,
  colours: Colours | undefined,
): LegendEntry[] {
  const entries = [...categories.names].map(([category, label]) => ({
    sample: markerSample(category, 7, colours),
    label,
  }));
  for (const label of hasTree ? ["ancestor", "root"] : []) {
    const sample = lineSample(BRANCH);
    drawAncestor(sample, ORIGIN, label === "root");
    entries.push({ sample, label });
  }
  return entries;
}
