// Adds a dated tree to a dataset, or makes replicate datasets that each have one.
import { type TaxonRange, tidyAge } from "../model/ages.js";
import { listedWithSlips } from "../model/groups.js";
import { NameIndex } from "../model/names.js";
import { formatNewick } from "../model/newick.js";
import { type Random, randomFor, shuffle } from "../model/random.js";
import { type Reporter, silentReporter } from "../model/reporter.js";
import { tipNames, tipsOf } from "../model/tree.js";
import { counted } from "../model/wording.js";
import { chosenTree, chosenTrees, requireTrees } from "../stream/choose-trees.js";
import { type Dataset, recordsOf, treesOf, withoutRecords, withRecords } from "../stream/dataset.js";
import {
  type RangeRecord,
  type StreamRecord,
  TREE_ROLES,
  type TreeRecord,
  type TreeRole,
} from "../stream/records/index.js";
import { withoutTrees } from "../stream/replace-trees.js";
import { type DateTreeOptions, type Dating, dateTree, RangeTable } from "./date-tree.js";
import { timeTree } from "./node-ages.js";
import { fitToRecord } from "./record-fit.js";

export const DEFAULT_PERMUTATIONS = 999;

export interface DatingOptions extends DateTreeOptions {
  /** Default: the dataset's own `range` records. */
  ranges?: readonly TaxonRange[];
  role?: TreeRole;
  /** Which of the role's trees, from 1. */
  tree?: number;
  /** For the p-values of the fit to the record; 0 for none. */
  permutations?: number;
  seed?: number;
}

export interface DatedDataset {
  dataset: Dataset;
  /** The tree came dated. */
  given: boolean;
  /** Which of the role's trees was dated, from 1. */
  tree: number;
}

/** Replicates and a consensus come later than the shortest trees, but the one is nobody's estimate and the other is not resolved. */
function roleToDate(dataset: Dataset, { role }: DatingOptions): TreeRole | undefined {
  const passedOver = treesOf(dataset, "best").length > 0 ? ["replicate", "consensus"] : ["replicate"];
  return role ?? requireTrees(dataset).findLast((tree) => !passedOver.includes(tree.role))?.role;
}

function tableFor(dataset: Dataset, { ranges }: DatingOptions): RangeTable {
  return new RangeTable(ranges ?? recordsOf(dataset, "range"));
}

/** For the tips, and for taxa of the matrix that the tree lacks; named as the matrix has them. */
function rangeRecords(
  dataset: Dataset,
  { root, ranges, given }: Dating,
  table: RangeTable,
  reporter: Reporter,
): RangeRecord[] {
  const matrix = new NameIndex(recordsOf(dataset, "taxon").map(({ name }) => name));
  const tips = tipsOf(root);
  const onTree = new NameIndex(tipNames(root));
  const names = [...matrix.names, ...onTree.names.filter((name) => matrix.find(name) === undefined)];
  const unused = table.unusedBy(names);
  if (unused.length > 0) {
    const lacking = names.filter((name) => table.find(name) === undefined);
    // Where every taxon needs a row, a misspelt one has already been an error.
    reporter[given && lacking.length > 0 ? "warn" : "detail"](
      `the table of ages names ${counted(unused.length, "taxon", "taxa")} not in the data: ${listedWithSlips(unused, lacking)}`,
    );
  }
  return names.flatMap((name): RangeRecord[] => {
    const range = ranges.get(tips[onTree.find(name) ?? -1]) ?? table.find(name);
    return range
      ? [{ type: "range", name, fad: Math.max(range.lad, tidyAge(range.fad, range.fad)), lad: range.lad }]
      : [];
  });
}

function datedRecords(
  source: TreeRecord,
  dating: Dating,
  permutations: number,
  random: Random,
): [TreeRecord, ...StreamRecord[]] {
  const { root, rootAge } = timeTree(dating.root, dating.ages);
  const tree: TreeRecord = {
    type: "tree",
    role: "dated",
    name: source.name,
    newick: formatNewick(root),
    rootAge,
  };
  if (source.incomplete) tree.incomplete = true;
  const { ages, ranges } = dating;
  if (ranges.size === 0) return [tree];
  const tips = tipsOf(dating.root);
  const fads = tips.map((tip) => ranges.get(tip)?.fad ?? (ages.get(tip) as number));
  const observed = [...ranges.values()].reduce((sum, { fad, lad }) => sum + (fad - lad), 0);
  return [
    tree,
    ...fitToRecord(root, fads, ranges.size === tips.length ? observed : undefined, permutations, random),
  ];
}

/** Without these trees, and without all that depended on the earlier ages. */
function undated(dataset: Dataset, roles: readonly TreeRole[]): Dataset {
  return withoutRecords(
    withoutTrees(dataset, roles),
    (record) =>
      record.type === "range" ||
      record.type === "stratigraphy" ||
      (record.type === "disparity" && record.age !== undefined),
  );
}

function generatorFor({ header }: Dataset, { seed = 0 }: DatingOptions, purpose: string | number): Random {
  return randomFor(seed, header.id, header.replicate ?? 0, "date", purpose);
}

/** The dataset with a `dated` tree, its taxa's ranges, and its fit to the record, in place of any earlier ones. */
export function dateDataset(
  dataset: Dataset,
  options: DatingOptions = {},
  reporter: Reporter = silentReporter,
): DatedDataset {
  const role = roleToDate(dataset, options);
  const { tree = 1, permutations = DEFAULT_PERMUTATIONS } = options;
  const source = chosenTree(dataset, role, tree);
  const count = treesOf(dataset, source.role).length;
  if (count > 1 && options.tree === undefined)
    reporter.notice(
      `dating the first of ${count} ${source.role} trees; --tree takes another, and --replicates draws on them all`,
    );
  const table = tableFor(dataset, options);
  const dating = dateTree(source, table, options, reporter);
  const [dated, ...fit] = datedRecords(source, dating, permutations, generatorFor(dataset, options, "fit"));
  // A tree that only gains ranges keeps its ancestors.
  const stays = dating.given && source.role === "dated" && count === 1;
  const rest = stays
    ? withoutRecords(undated(dataset, []), (record) => record === source)
    : undated(dataset, ["dated"]);
  if (recordsOf(rest, "node").length < recordsOf(dataset, "node").length) {
    reporter.warn(
      "dropped the earlier dated tree's ancestors, and any distances and ordination made from them; run mx-date before mx-anc",
    );
  }
  const added = [
    stays ? { ...source, ...dated } : dated,
    ...rangeRecords(dataset, dating, table, reporter),
    ...fit,
  ];
  return { dataset: withRecords(rest, added), given: dating.given, tree };
}

/** Each has one of the trees, dated with drawn ages, and no other tree but a simulation's true one. */
export function* datedReplicates(
  dataset: Dataset,
  replicates: number,
  options: DatingOptions = {},
  reporter: Reporter = silentReporter,
): Generator<DatedDataset> {
  const role = roleToDate(dataset, options);
  const trees = chosenTrees(dataset, role);
  if (options.tree !== undefined) chosenTree(dataset, role, options.tree);
  // Taking the trees in a shuffled round uses each as often as any other.
  const order =
    options.tree === undefined
      ? shuffle([...trees.keys()], generatorFor(dataset, options, "order"))
      : [options.tree - 1];
  const table = tableFor(dataset, options);
  const rest = undated(
    dataset,
    TREE_ROLES.filter((each) => each !== "true"),
  );
  for (let replicate = 1; replicate <= replicates; replicate++) {
    const place = order[(replicate - 1) % order.length];
    const random = generatorFor(dataset, options, replicate);
    const dating = dateTree(trees[place], table, options, reporter, random);
    if (dating.given && order.length === 1 && dating.ranges.size === 0 && replicate === 2)
      reporter.warn("there is one dated tree and no range to draw from, so the replicates are all alike");
    const [dated, ...fit] = datedRecords(
      trees[place],
      dating,
      options.permutations ?? DEFAULT_PERMUTATIONS,
      random,
    );
    const { records } = withRecords(rest, [dated, ...rangeRecords(dataset, dating, table, reporter), ...fit]);
    yield {
      dataset: { header: { ...dataset.header, replicate }, records },
      given: dating.given,
      tree: place + 1,
    };
  }
}
