// Writes MCMCtree's input.

import { nodeAges, type TipAge } from "../../model/ages.js";
import { keepColumns } from "../../model/columns.js";
import { DataError } from "../../model/errors.js";
import { type Matrix, taxonNames } from "../../model/matrix.js";
import { NameIndex } from "../../model/names.js";
import { parseNewick } from "../../model/newick.js";
import { type Reporter, silentReporter } from "../../model/reporter.js";
import { isTip, preorder, type TreeNode, tipNames } from "../../model/tree.js";
import { counted, listed } from "../../model/wording.js";
import { type Dataset, latestRun, latestTrees, matrixOf, recordsOf, treesOf } from "../../stream/dataset.js";
import type { TreeRecord } from "../../stream/records/index.js";
import { safeSpelling } from "../spellings.js";
import { warnOfCharacters } from "./losses.js";
import { warnOfLostRanges } from "./measurements.js";
import { nameColumn, renameTaxa } from "./names.js";
import { positionsWhere } from "./ranges.js";
import { bracketed } from "./trees.js";
import { whiteningFor } from "./whitening.js";

// PAML keeps 50 letters of a name, its date included.
const LONGEST_NAME = 32;
// MCMCtree takes a date of 0 for none.
const OLDEST_DATE = 0.01;

export interface McmctreeOptions {
  /** The variance within a population: one for all, or one for each character. Default: a simulation's own. */
  noise?: readonly number[];
  /** One ρ for every pair of characters, or a matrix. Default: a simulation's own. */
  correlation?: number | number[][];
  /** Before the present. Taxa that are not listed are living. "tree" reads them off a dated tree, as is the default after mx-date. */
  tipAges?: readonly TipAge[] | "tree";
}

/** The tree from mx-date, or the true tree of a simulation on one. */
function treeFromDating(dataset: Dataset): TreeRecord | undefined {
  const simulated =
    latestRun(dataset, "mx-date") && treesOf(dataset, "true").find(({ timeNewick }) => timeNewick);
  return treesOf(dataset, "dated").at(-1) ?? simulated;
}

/** Without a root age, the youngest tip is living. */
function agesFromTree(dataset: Dataset): TipAge[] {
  const tree =
    treeFromDating(dataset) ??
    treesOf(dataset, "true")[0] ??
    treesOf(dataset, "input")[0] ??
    latestTrees(dataset)[0];
  if (tree === undefined)
    throw new DataError(`--tip-ages tree needs a dated tree, and dataset "${dataset.header.name}" has none`);
  const root = parseNewick(tree.timeNewick ?? tree.newick);
  if (preorder(root).some((node) => node !== root && node.length === undefined))
    throw new DataError("--tip-ages tree needs a tree with a length on every branch");
  const height = tipsAged(root, 0).reduce((most, { age }) => Math.max(most, -age), 0);
  return tipsAged(root, tree.rootAge ?? height);
}

function tipsAged(root: TreeNode, rootAge: number): TipAge[] {
  return [...nodeAges(root, rootAge)].flatMap(([node, age]) =>
    isTip(node) ? [{ name: node.name ?? "", age }] : [],
  );
}

/** A tree from mx-date dates the names unasked, unless its tips are all of one age. */
function settledAges(dataset: Dataset, { tipAges }: McmctreeOptions): readonly TipAge[] | undefined {
  if (tipAges !== undefined) return tipAges === "tree" ? agesFromTree(dataset) : tipAges;
  const ages = treeFromDating(dataset) && agesFromTree(dataset);
  return ages?.some(({ age }) => age !== ages[0].age) ? ages : undefined;
}

/** MCMCtree's dates run forwards, from just before the oldest taxon. */
function datedNames(
  dataset: Dataset,
  taxa: readonly string[],
  options: McmctreeOptions,
  reporter: Reporter,
): string[] {
  const names = taxa.map(renameTaxa(taxa, (name) => safeSpelling(name, LONGEST_NAME), reporter));
  const given = settledAges(dataset, options);
  if (given === undefined) return names;
  const dropped = new NameIndex(
    recordsOf(dataset, "run").flatMap((run) => (run.result?.droppedTaxa as string[] | undefined) ?? []),
  );
  const relevant = given.filter(({ name }) => !dropped.has(name));
  const ages = taxa.map(() => 0);
  const rows = new NameIndex(taxa).findAll(
    relevant.map(({ name }) => name),
    "--tip-ages",
  );
  for (const [at, row] of rows.entries()) ages[row] = relevant[at].age;
  const undated = taxa.filter((_, row) => !rows.includes(row));
  if (undated.length > 0) reporter.notice(`taking as living, for want of an age: ${listed(undated)}`);
  const oldest = ages.reduce((a, b) => Math.max(a, b));
  return names.map((name, row) => `${name}^${Number((oldest - ages[row] + OLDEST_DATE).toFixed(9))}`);
}

/** Where in a list of `size` values each written character finds its own. */
function placesIn(
  size: number,
  whole: Matrix,
  positions: readonly number[],
  flag: string,
): readonly number[] {
  if (size === positions.length) return positions.map((_, at) => at);
  if (size === whole.characters.length) return positions;
  throw new DataError(
    `${flag} is for ${counted(size, "character")}, but there are ${positions.length} continuous ones`,
  );
}

/** The noise and correlation of the characters at `positions`. A simulation lists its own by character number. */
function scalingOf(
  dataset: Dataset,
  whole: Matrix,
  positions: readonly number[],
  options: McmctreeOptions,
): McmctreeOptions {
  const model = recordsOf(dataset, "model").find((record) => record.model !== "mk");
  const placesOf = (values: readonly unknown[], typed: boolean, flag: string): readonly number[] =>
    typed
      ? placesIn(values.length, whole, positions, flag)
      : positions.map((position) => whole.characters[position].number - 1);
  let noise = options.noise ?? model?.noise;
  let correlation = options.correlation ?? model?.correlation;
  if (noise !== undefined) {
    const all = noise;
    noise =
      all.length === 1
        ? positions.map(() => all[0])
        : placesOf(all, options.noise !== undefined, "--noise").map((at) => all[at]);
  }
  if (Array.isArray(correlation)) {
    const all = correlation;
    const places = placesOf(all, options.correlation !== undefined, "--correlation");
    correlation = places.map((row) => places.map((column) => all[row][column]));
  }
  return { noise: noise?.every((variance) => variance === 0) ? undefined : noise, correlation };
}

function measurements({ characters, taxa }: Matrix): number[][] {
  return taxa.map(({ name, cells }) => {
    const gap = cells.findIndex((cell) => typeof cell !== "number");
    if (gap < 0) return cells as number[];
    throw new DataError(
      `taxon "${name}" has no value for character ${characters[gap].number}, and MCMCtree takes no missing measurements; ` +
        "drop the taxon or the character with mx-select",
    );
  });
}

/** MCMCtree's morphological alignment: the measurements, scaled to unit noise and freed of their correlation. */
export async function mcmctreeFile(
  dataset: Dataset,
  options: McmctreeOptions = {},
  reporter: Reporter = silentReporter,
): Promise<string[]> {
  const whole = matrixOf(dataset);
  const positions = positionsWhere(whole, ({ kind, excluded }) => kind === "continuous" && !excluded);
  if (positions.length === 0) {
    throw new DataError(
      `MCMCtree's morphological alignment holds continuous characters, and dataset "${dataset.header.name}" has none`,
    );
  }
  const leftOut = whole.characters.filter(({ kind, excluded }) => kind !== "continuous" || excluded);
  warnOfCharacters(reporter, leftOut, (which) => `leaving out ${which}: discrete or excluded`);
  const matrix = keepColumns(whole, positions);
  warnOfLostRanges(matrix, "MCMCtree", reporter);
  const { noise, correlation } = scalingOf(dataset, whole, positions, options);
  const noiseless = noise?.findIndex((variance) => !(variance > 0)) ?? -1;
  if (noiseless >= 0) {
    throw new DataError(
      `character ${matrix.characters[noiseless].number} has no noise, so it cannot be scaled like the rest; give --noise 0 to scale none`,
    );
  }
  const whitening = await whiteningFor(correlation ?? 0, positions.length);
  const rows = measurements(matrix).map((row) =>
    whitening.whiten(noise ? row.map((value, at) => value / Math.sqrt(noise[at])) : row),
  );
  const column = nameColumn(datedNames(dataset, taxonNames(matrix), options, reporter));
  const header = `${rows.length} ${positions.length} M ${noise ? 1 : 0} ${whitening.logDeterminant}\n`;
  return [header, ...rows.map((row, at) => `${column[at]}${row.join(" ")}\n`)];
}

/** The tree file to go with the alignment: the same names, and no lengths or labels, which would read as calibrations. */
export function mcmctreeTrees(
  dataset: Dataset,
  trees: readonly TreeRecord[],
  options: McmctreeOptions = {},
  reporter: Reporter = silentReporter,
): string {
  const taxa = taxonNames(matrixOf(dataset));
  const index = new NameIndex(taxa);
  const names = datedNames(dataset, taxa, options, reporter);
  const lines = trees.map((tree, at) => {
    const root = parseNewick(tree.newick);
    index.findAll(tipNames(root), `tree ${at + 1}`);
    if (preorder(root).some(({ children }) => children.length > 2))
      reporter.warn("MCMCtree needs a rooted binary tree, and this has a polytomy");
    return `${bracketed(root, ",", (tip) => names[index.find(tip.name ?? "") as number])};\n`;
  });
  return `${taxa.length} ${trees.length}\n${lines.join("")}`;
}
