// Makes datasets of files, pairing trees with their matrices.
import { basename } from "node:path";
import { Readable } from "node:stream";
import { DataError, UsageError } from "../../model/errors.js";
import { type Reporter, silentReporter } from "../../model/reporter.js";
import {
  createDataset,
  type Dataset,
  datasetId,
  hasMatrix,
  matrixRecords,
  recordsOf,
  withRecords,
} from "../../stream/dataset.js";
import { readDatasets } from "../../stream/read.js";
import { concatenate } from "./concatenate.js";
import type { FileContents, FileTree, ReadOptions, SourceFile } from "./contents.js";
import { decodeText } from "./decode.js";
import { isWorkbook } from "./detect.js";
import { type OpenedFile, openFile, readFile, transcoded } from "./file.js";
import { inputTreeRecords } from "./trees/records.js";

/** A matrix, a table of distances or a stream, with the trees of the files that follow it. */
interface Group {
  file: OpenedFile;
  contents: FileContents;
}

const isTable = (file: OpenedFile): boolean => file.format === "table" && file.from !== "distances";

/** Each option that only some files can use, with a test of a file and the words for one that passes. */
const SPECIAL_OPTIONS: [keyof ReadOptions, (file: OpenedFile) => boolean, string][] = [
  ["transpose", isTable, "a table of characters"],
  ["header", isTable, "a table of characters"],
  ["continuous", isTable, "a table of characters"],
  ["digits", isTable, "a table of characters"],
  ["sheet", (file) => isWorkbook(file.bytes), "an xlsx workbook"],
  ["datatype", (file) => file.format === "phylip" || file.format === "fasta", "PHYLIP or FASTA"],
];

function refuseIdleOptions(files: readonly OpenedFile[], options: ReadOptions): void {
  for (const [key, suits, what] of SPECIAL_OPTIONS) {
    if (options[key] && !files.some(suits))
      throw new UsageError(`--${key} does not apply: no input is ${what}`);
  }
}

function nameFromPath(path: string): string {
  if (path === "standard input" || path.startsWith("/dev/")) return "dataset";
  return basename(path)
    .replace(/\.gz$/i, "")
    .replace(/(?<=.)\.\w{1,7}$/, "");
}

function holdsData({ file, contents }: Group): boolean {
  return file.format === "stream" || contents.matrix !== undefined || contents.distances !== undefined;
}

/** Trees go with the data before them, or if there is none with the first data after. */
function grouped(all: readonly Group[]): Group[] {
  const groups: Group[] = [];
  for (const next of all) {
    const last = groups.at(-1);
    if (last === undefined || (holdsData(last) && holdsData(next))) groups.push(next);
    else {
      const { file, contents } = holdsData(next) ? next : last;
      groups[groups.length - 1] = {
        file,
        contents: { ...contents, trees: last.contents.trees.concat(next.contents.trees) },
      };
    }
  }
  return groups;
}

function concatenated(groups: readonly Group[], reporter: Reporter): Group {
  const parts = groups.map(({ file, contents: { matrix } }) => {
    if (matrix === undefined || groups.length < 2)
      throw new UsageError("--concatenate needs two or more matrix files, and no streams or distances");
    return { matrix, source: file.name, title: nameFromPath(file.name) };
  });
  const trees = groups.flatMap(({ contents }) => contents.trees);
  return { file: groups[0].file, contents: { matrix: concatenate(parts, reporter), trees } };
}

function withTrees(dataset: Dataset, trees: readonly FileTree[], reporter: Reporter): Dataset {
  if (trees.length === 0) return dataset;
  const rows = hasMatrix(dataset)
    ? recordsOf(dataset, "taxon")
    : recordsOf(dataset, "distance").filter(
        ({ by, node }) => (by ?? "taxon") === "taxon" && node === undefined,
      );
  const joined = withRecords(
    dataset,
    inputTreeRecords(trees, rows.length > 0 ? rows.map(({ name }) => name) : undefined, reporter),
  );
  return hasMatrix(dataset)
    ? joined
    : { ...joined, header: { ...joined.header, id: datasetId(joined.records) } };
}

async function* datasetsOf({ file, contents }: Group, reporter: Reporter): AsyncGenerator<Dataset> {
  const { matrix, distances = [], trees } = contents;
  const bare =
    file.format === "stream"
      ? readDatasets(Readable.from([Buffer.from(decodeText(file.bytes))]), { source: file.name })
      : [createDataset(nameFromPath(file.name), matrix ? matrixRecords(matrix) : distances)];
  for await (const dataset of bare) yield withTrees(dataset, trees, reporter);
}

/** A dataset for each matrix or table of distances, and those of any mx stream, each with the trees that follow it. */
export async function* readFiles(
  files: readonly SourceFile[],
  options: ReadOptions = {},
  reporter: Reporter = silentReporter,
): AsyncGenerator<Dataset> {
  const decoded = options.encoding === undefined ? files : transcoded(files, options.encoding);
  const opened = decoded.map((file, index) => openFile(file, options.from, index === 0));
  refuseIdleOptions(opened, options);
  const all: Group[] = [];
  for (const file of opened) {
    all.push({
      file,
      contents: file.format === "stream" ? { trees: [] } : await readFile(file, options, reporter),
    });
  }
  for (const [index, { contents }] of all.entries()) for (const tree of contents.trees) tree.file = index;
  const matrixFormats = new Set(all.flatMap(({ file, contents }) => (contents.matrix ? file.format : [])));
  if (options.assume?.length && !matrixFormats.has("nexus"))
    throw new UsageError("--assume does not apply: no input is a NEXUS matrix");
  if (
    options.trees === false &&
    !(["nexus", "nexml", "tnt"] as const).some((format) => matrixFormats.has(format))
  )
    throw new UsageError("--no-trees does not apply: no input is a NEXUS, NeXML or TNT matrix");
  if (options.swapGapMissing && !all.some(({ contents }) => contents.reversesGap))
    throw new UsageError("--swap-gap-missing does not apply: no input is a NEXUS matrix with GAP=?");
  const groups = grouped(all);
  for (const group of options.concatenate ? [concatenated(groups, reporter)] : groups) {
    for await (const dataset of datasetsOf(group, reporter)) {
      yield options.name === undefined
        ? dataset
        : { ...dataset, header: { ...dataset.header, name: options.name } };
    }
  }
}

/** The one dataset of a matrix and any files of trees. */
export async function readDataset(
  files: readonly SourceFile[],
  options: ReadOptions = {},
  reporter: Reporter = silentReporter,
): Promise<Dataset> {
  const datasets: Dataset[] = [];
  for await (const dataset of readFiles(files, options, reporter)) datasets.push(dataset);
  if (datasets.length === 1) return datasets[0];
  throw new DataError(
    `expected one dataset in ${files.map(({ name }) => name).join(", ")}, found ${datasets.length}`,
  );
}
