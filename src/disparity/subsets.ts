// Divides a space into the subsets that were asked for: the whole, groups, bins or slices.
import type { TaxonRange } from "../model/ages.js";
import { DataError } from "../model/errors.js";
import { groupOfEach, type Membership } from "../model/groups.js";
import type { Reporter } from "../model/reporter.js";
import { foldTree, isTip, type TreeNode } from "../model/tree.js";
import { listed } from "../model/wording.js";
import { type Dataset, recordsOf } from "../stream/dataset.js";
import type { Subset } from "./measure.js";
import type { Space } from "./space.js";
import { binSubsets, equalSteps, type SliceRule, sliceSubsets } from "./time-subsets.js";
import { type PlacedTree, type Timeline, timelineOf } from "./timeline.js";

export interface SubsetOptions {
  groups?: readonly Membership[];
  /** Default: the dataset's `range` records. */
  ranges?: readonly TaxonRange[];
  /** How many of equal width, or their edges. */
  bins?: number | readonly number[];
  /** How many at equal steps, or their ages. */
  slices?: number | readonly number[];
  sliceRule?: SliceRule;
  /** The older and the younger end of the time that a number of bins or slices divides. */
  from?: number;
  to?: number;
  /** Leave the ancestors out of the whole and of bins. */
  taxaOnly?: boolean;
}

export interface Division {
  subsets: Subset[];
  /** The taxa of each group, whatever their ages. */
  groups: Subset[];
  /** The edges or ages that were used, oldest first. */
  bins?: number[];
  slices?: number[];
}

function oldestFirst(ages: readonly number[]): number[] {
  return [...new Set(ages)].sort((a, b) => b - a);
}

/** In the order of the table, so that replicates and figures agree. */
function groupSubsets({ names, nodes }: Space, members: readonly Membership[], reporter: Reporter): Subset[] {
  const taxa = [...names.keys()].filter((point) => nodes[point] === undefined);
  const assigned = groupOfEach(
    taxa.map((point) => names[point]),
    members,
    reporter,
  );
  const groups = new Map(members.map(({ group }): [string, number[]] => [group, []]));
  for (const [place, group] of assigned.entries())
    if (group !== undefined) groups.get(group)?.push(taxa[place]);
  const empty = [...groups].filter(([, points]) => points.length === 0).map(([group]) => group);
  if (empty.length > 0) reporter.notice(`no taxon here is of these groups: ${listed(empty)}`);
  return Array.from(groups, ([group, points]) => ({ group, points })).filter(
    ({ points }) => points.length > 0,
  );
}

/** The group of each point. An ancestor is in the group that holds all its descendants. */
function groupsWithAncestors(groups: readonly Subset[], tree: PlacedTree | undefined): Map<number, string> {
  const groupOf = new Map(
    groups.flatMap(({ group, points }) => points.map((point): [number, string] => [point, group])),
  );
  if (tree === undefined) return groupOf;
  foldTree<string | undefined>(tree.root, (node: TreeNode, below) => {
    const point = tree.points.get(node) ?? -1;
    if (isTip(node)) return groupOf.get(point);
    const shared = below.every((group) => group === below[0]) ? below[0] : undefined;
    if (shared !== undefined) groupOf.set(point, shared);
    return shared;
  });
  return groupOf;
}

function slicesOf(
  timeline: Timeline,
  space: Space,
  options: SubsetOptions,
  reporter: Reporter,
): Pick<Division, "subsets" | "slices"> {
  const { tree } = timeline;
  if (tree === undefined || space.nodes.every((node) => node === undefined)) {
    throw new DataError(
      "time slices need a dated tree and its ancestors: mx-date | mx-anc --method likelihood | mx-dist --nodes; --bins needs neither",
    );
  }
  const absent = [...tree.ages.keys()].filter((node) => !tree.points.has(node));
  if (absent.length > 0)
    reporter.warn(
      `the slices miss the tips and nodes of the tree that are not among the points: ${listed(absent.map(({ name }) => name ?? "an ancestor"))}`,
    );
  const { slices: asked = [], from, sliceRule = "nearer" } = options;
  // At the root there is one point, so a slice is made at the older end only if the user has chosen it.
  const equal = (count: number): number[] =>
    from !== undefined && count > 1
      ? equalSteps(timeline, count - 1, options)
      : equalSteps(timeline, count, options).slice(1);
  const slices = typeof asked === "number" ? equal(asked) : oldestFirst(asked);
  return { subsets: sliceSubsets(timeline, tree, slices, sliceRule), slices };
}

export function divideSpace(
  dataset: Dataset,
  space: Space,
  options: SubsetOptions,
  reporter: Reporter,
): Division {
  const groups = options.groups ? groupSubsets(space, options.groups, reporter) : [];
  const takesPart = (point: number): boolean => !options.taxaOnly || space.nodes[point] === undefined;
  if (options.bins === undefined && options.slices === undefined)
    return {
      subsets: options.groups
        ? groups
        : [{ group: "all", points: [...space.names.keys()].filter(takesPart) }],
      groups,
    };

  const timeline = timelineOf(dataset, space, options.ranges ?? recordsOf(dataset, "range"), reporter);
  let inTime: Omit<Division, "groups">;
  if (options.bins === undefined) inTime = slicesOf(timeline, space, options, reporter);
  else {
    const binned = { spans: timeline.spans.map((span, point) => (takesPart(point) ? span : undefined)) };
    const bins =
      typeof options.bins === "number"
        ? equalSteps(binned, options.bins, options)
        : oldestFirst(options.bins);
    inTime = { subsets: binSubsets(binned, bins), bins };
  }
  if (!options.groups) return { ...inTime, groups };
  const groupOf = groupsWithAncestors(groups, timeline.tree);
  const subsets = groups.flatMap(({ group }) =>
    inTime.subsets.map((subset) => ({
      ...subset,
      group,
      grouped: true,
      points: subset.points.filter((point) => groupOf.get(point) === group),
    })),
  );
  return { ...inTime, subsets, groups };
}
