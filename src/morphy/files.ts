// The files that open and gettrees read.
import type { SourceFile } from "../formats/read/contents.js";
import { readDataset } from "../formats/read/datasets.js";
import { openFile, readFile } from "../formats/read/file.js";
import { inputTreeRecords } from "../formats/read/trees/records.js";
import { DataError } from "../model/errors.js";
import { NameIndex } from "../model/names.js";
import { parseNewick } from "../model/newick.js";
import type { Reporter } from "../model/reporter.js";
import { tipNames } from "../model/tree.js";
import {
  createDataset,
  type Dataset,
  hasMatrix,
  latestTrees,
  matrixOf,
  matrixRecords,
} from "../stream/dataset.js";
import type { TreeRecord } from "../stream/records/index.js";

/** The matrix, as a dataset with nothing else in it, and the file's trees. */
export async function readMatrix(
  file: SourceFile,
  reporter: Reporter,
): Promise<{ dataset: Dataset; trees: TreeRecord[] }> {
  const whole = await readDataset([file], {}, reporter);
  if (!hasMatrix(whole))
    throw new DataError(`${file.name} has no character matrix; a file of trees is read with gettrees=FILE`);
  const dataset = createDataset(whole.header.name, matrixRecords(matrixOf(whole)));
  return { dataset, trees: latestTrees(whole) };
}

async function treesOfStream(file: SourceFile, taxa: string[], reporter: Reporter): Promise<TreeRecord[]> {
  const trees = latestTrees(await readDataset([file], {}, reporter));
  const index = new NameIndex(taxa);
  for (const [at, { newick }] of trees.entries())
    index.findAll(tipNames(parseNewick(newick)), `${file.name}, tree ${at + 1}`);
  return trees;
}

/** The file's trees, on the open matrix's `taxa`. A matrix in the file is passed over. */
export async function readTrees(file: SourceFile, taxa: string[], reporter: Reporter): Promise<TreeRecord[]> {
  const opened = openFile(file, undefined, true);
  const trees =
    opened.format === "stream"
      ? await treesOfStream(file, taxa, reporter)
      : inputTreeRecords((await readFile(opened, {}, reporter)).trees, taxa, reporter);
  if (trees.length === 0) throw new DataError(`${file.name} has no trees`);
  return trees;
}
