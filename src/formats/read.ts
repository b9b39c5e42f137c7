import { parse } from "node:path";
import { taxonNames } from "../model/matrix.js";
import { type Reporter, silentReporter } from "../model/reporter.js";
import { createDataset, type Dataset, matrixRecords } from "../stream/dataset.js";
import type { FileContents, ReadOptions, SourceFile } from "./contents.js";
import { readFile } from "./read-file.js";
import { inputTreeRecords } from "./trees/records.js";

/** One dataset from a matrix and any files of trees. */
export async function readDataset(
  files: readonly SourceFile[],
  options: ReadOptions = {},
  reporter: Reporter = silentReporter,
): Promise<Dataset> {
  const contents: FileContents[] = [];
  for (const file of files) contents.push(await readFile(file, options, reporter));
  const matrix = contents.find((content) => content.matrix)?.matrix;
  const trees = inputTreeRecords(
    contents.flatMap((content) => content.trees),
    matrix && taxonNames(matrix),
    reporter,
  );
  return createDataset(parse(files[0].name).name, [...(matrix ? matrixRecords(matrix) : []), ...trees]);
}
