// Dates one tree: afresh from the ages of its tips, or by the lengths that it came with.
import { nodeAges, type TaxonRange } from "../model/ages.js";
import { DataError } from "../model/errors.js";
import { listedWithSlips } from "../model/groups.js";
import { NameIndex, nameKey } from "../model/names.js";
import { parseNewick } from "../model/newick.js";
import type { Random } from "../model/random.js";
import type { Reporter } from "../model/reporter.js";
import { isTip, parentsOf, type TreeNode, tipNames, tipsOf } from "../model/tree.js";
import { counted, listed } from "../model/wording.js";
import type { TreeRecord } from "../stream/records/index.js";
import { hasAllLengths, placeInTime } from "./given-dates.js";
import { type Ages, type DatingMethod, datedAges } from "./node-ages.js";
import { resolvedAtRandom } from "./resolve.js";

export interface DateTreeOptions extends DatingMethod {
  /** Of a tree that came dated. */
  rootAge?: number;
}

export interface Dating {
  root: TreeNode;
  ages: Ages;
  /** The ranges of the tips that have one. Where a tip's age was drawn, its range starts there. */
  ranges: Map<TreeNode, TaxonRange>;
  /** It came dated. */
  given: boolean;
}

/** A table of ranges, searched by any spelling of a name. */
export class RangeTable {
  private readonly index: NameIndex;

  constructor(readonly ranges: readonly TaxonRange[]) {
    this.index = new NameIndex(ranges.map(({ name }) => name));
  }

  find(name = ""): TaxonRange | undefined {
    return this.ranges[this.index.find(name) ?? -1];
  }

  /** The table's names that are not among these. */
  unusedBy(names: readonly string[]): string[] {
    const used = new Set(names.map(nameKey));
    return this.index.names.filter((name) => !used.has(nameKey(name)));
  }
}

function tipRanges(root: TreeNode, table: RangeTable): Map<TreeNode, TaxonRange> {
  return new Map(
    tipsOf(root).flatMap((tip): [TreeNode, TaxonRange][] => {
      const range = table.find(tip.name);
      return range ? [[tip, range]] : [];
    }),
  );
}

function drawnRange(range: TaxonRange, random: Random, oldest = range.fad): TaxonRange {
  return { ...range, fad: range.lad + random() * (Math.min(oldest, range.fad) - range.lad) };
}

function dateAfresh(
  given: TreeNode,
  table: RangeTable,
  options: DatingMethod,
  reporter: Reporter,
  random?: Random,
): Dating {
  const names = tipNames(given);
  if (table.ranges.length === 0)
    throw new DataError("the tree is not dated, so its taxa need ages; give --ages FILE");
  const lacking = names.filter((name) => table.find(name) === undefined);
  if (lacking.length > 0) {
    throw new DataError(
      `${counted(lacking.length, "taxon", "taxa")} of the tree ${lacking.length === 1 ? "has" : "have"} no age: ` +
        `${listedWithSlips(lacking, table.unusedBy(names))}; add each to the table, with 0 if it is living, or drop it with mx-select`,
    );
  }
  if (given.children.length > 2) {
    reporter.warn(
      "the tree has a polytomy at its root, as unrooted trees do; if it is one, root it first, since every age depends on the root",
    );
  }
  const root = random ? resolvedAtRandom(given, random) : given;
  const ranges = tipRanges(root, table);
  if (random) for (const [tip, range] of ranges) ranges.set(tip, drawnRange(range, random));
  return {
    root,
    ages: datedAges(root, (tip) => (ranges.get(tip) as TaxonRange).fad, options),
    ranges,
    given: false,
  };
}

/** The nodes keep their ages, so a tip can be no older than its parent. */
function drawTips({ root, ages, ranges }: Dating, random: Random): void {
  const parents = parentsOf(root);
  for (const [tip, range] of ranges) {
    const limit = ages.get(parents.get(tip) as TreeNode) as number;
    if (limit < range.lad) continue;
    const drawn = drawnRange(range, random, limit);
    ranges.set(tip, drawn);
    ages.set(tip, drawn.fad);
  }
}

/** The tree with its own dates, or undefined if its lengths turn out not to be times. */
function keepDates(
  root: TreeNode,
  tree: TreeRecord,
  table: RangeTable,
  options: DateTreeOptions,
  reporter: Reporter,
): Dating | undefined {
  const ranges = tipRanges(root, table);
  const known = options.rootAge ?? tree.rootAge;
  const { rootAge, basis, height, strays, plausible } = placeInTime(root, (tip) => ranges.get(tip), known);
  const shown = (age: number): number => Number(age.toPrecision(6));
  if (rootAge < height * (1 - 1e-4))
    throw new DataError(
      `a root age of ${rootAge} puts tips in the future: the tree is ${shown(height)} high`,
    );
  if (!plausible && known === undefined && tree.timeNewick === undefined) {
    const problem = "the tree's branch lengths do not fit the ages, so they are not taken as times";
    if (ranges.size < tipsOf(root).length)
      throw new DataError(`${problem}; give every taxon an age, or if they are times, give --root-age`);
    reporter.warn(`${problem}, and it is dated afresh; if they are times, give --root-age`);
    return undefined;
  }
  const placed = `the tree came dated, and keeps its lengths: its root is at ${shown(rootAge)}, ${basis}`;
  if (basis.startsWith("as estimated")) reporter.warn(`${placed}; if you know that age, give --root-age`);
  else reporter.notice(`${placed}; --method dates it afresh`);
  if (strays.length > 0)
    reporter.warn(
      `the tree puts ${counted(strays.length, "taxon", "taxa")} outside the range in the table: ${listed(strays)}`,
    );
  const ages = nodeAges(root, rootAge);
  // Lengths printed to a few digits leave living taxa a little off the present, on either side.
  if (tree.rootAge === undefined) {
    for (const [node, age] of ages) if (age < 0 || (isTip(node) && age < 1e-5 * height)) ages.set(node, 0);
  }
  return { root, ages, ranges, given: true };
}

/** A search's or a reconstruction's lengths count changes, and so do a simulation's unless it kept times too. */
function mayBeInTime(tree: TreeRecord): boolean {
  return (
    tree.rootAge !== undefined ||
    tree.timeNewick !== undefined ||
    (tree.role === "input" && (!tree.ancestors || tree.states !== undefined))
  );
}

/** With `random`, polytomies are resolved and the tips' ages drawn. Naming a method or its length dates any tree afresh. */
export function dateTree(
  tree: TreeRecord,
  table: RangeTable,
  options: DateTreeOptions,
  reporter: Reporter,
  random?: Random,
): Dating {
  const root = parseNewick(tree.timeNewick ?? tree.newick);
  if (tipsOf(root).length < 2) throw new DataError("a tree needs two taxa or more to be dated");
  const afresh = [options.method, options.rootLength, options.minLength].some(
    (option) => option !== undefined,
  );
  const timed = !afresh && mayBeInTime(tree) && hasAllLengths(root);
  if (options.rootAge !== undefined && !timed)
    throw new DataError(
      "--root-age is for a tree with a length in time on every branch, and this one has not",
    );
  const kept = timed ? keepDates(root, tree, table, options, reporter) : undefined;
  if (kept === undefined) return dateAfresh(root, table, options, reporter, random);
  if (random) drawTips(kept, random);
  return kept;
}
