// Writes a stream of datasets to one file or many.
import { DataError, UsageError } from "../../model/errors.js";
import { type Reporter, silentReporter } from "../../model/reporter.js";
import type { Dataset } from "../../stream/dataset.js";
import {
  datasetTable,
  delimiterOf,
  type ExportOptions,
  exportDataset,
  isTableFormat,
  tableSubject,
} from "./dataset-files.js";
import { fillPattern, isNamePattern, nextNumber, withPart } from "./file-names.js";
import { checkSubject, rulesOf } from "./formats.js";
import { withPooledDisparity } from "./pooling.js";

const USE_A_PATTERN = "give -o a pattern such as out_{n}.EXT for one file each";

/** Where the text goes. */
export interface Destination {
  /** The output's name or name pattern; undefined for standard output. */
  path?: string;
  /** Adds to the one output. */
  write(text: Iterable<string>): void;
  /** Writes the whole of a further file. */
  writeFile(path: string, text: Iterable<string>): void;
}

export interface StreamExportOptions extends ExportOptions {
  /** Lay a table out for many datasets even if there is one, and pool no replicates. */
  datasetColumn?: boolean;
}

export interface ExportSummary {
  datasets: number;
  /** The files that a pattern or a partition named. */
  files: string[];
}

type Datasets = AsyncIterable<Dataset> | Iterable<Dataset>;

/** Each dataset, and whether the stream has several. Only the first waits for its successor. */
async function* withPlurality(datasets: Datasets): AsyncGenerator<[Dataset, boolean]> {
  let first: Dataset | undefined;
  let count = 0;
  for await (const dataset of datasets) {
    if (++count === 1) {
      first = dataset;
      continue;
    }
    if (first !== undefined) yield [first, true];
    first = undefined;
    yield [dataset, true];
  }
  if (first !== undefined) yield [first, false];
}

/** One table for many datasets, told apart by a first column. */
class StackedTable {
  private columns: string[] | undefined;
  private readonly timesNamed = new Map<string, number>();

  constructor(
    private readonly options: ExportOptions,
    private readonly destination: Destination,
    private readonly reporter: Reporter,
  ) {}

  async add(dataset: Dataset): Promise<void> {
    const { delimitedLines, delimitedRows } = await import("./tables/index.js");
    const table = await datasetTable(dataset, this.options, true, this.reporter);
    const delimiter = delimiterOf(this.options.to);
    if (this.columns === undefined)
      this.destination.write([delimitedLines([["dataset", ...table.columns]], delimiter)]);
    this.columns ??= table.columns;
    if (
      this.columns.length !== table.columns.length ||
      this.columns.some((column, at) => column !== table.columns[at])
    ) {
      throw new DataError(
        `dataset "${dataset.header.name}" has other columns than the first, so they cannot share a table; ${USE_A_PATTERN}`,
      );
    }
    this.destination.write(delimitedRows(table, delimiter, [this.label(dataset)]));
  }

  private label({ header: { name } }: Dataset): string {
    const times = (this.timesNamed.get(name) ?? 0) + 1;
    this.timesNamed.set(name, times);
    return times === 1 ? name : `${name} (${times})`;
  }
}

async function exportToFiles(
  datasets: Datasets,
  options: ExportOptions,
  destination: Destination,
  reporter: Reporter,
): Promise<ExportSummary> {
  const { path: pattern } = destination;
  if (pattern === undefined)
    throw new UsageError("--to beast writes NAME_part1.nex and so on: give -o NAME.nex");
  const files = new Set<string>();
  let count = 0;
  let number = 0;
  for await (const dataset of datasets) {
    count++;
    number = nextNumber(number, dataset.header);
    const path = fillPattern(pattern, dataset.header, number);
    for (const { part, text } of await exportDataset(dataset, options, reporter)) {
      const file = withPart(path, part);
      if (files.has(file))
        throw new DataError(
          `two datasets would both be written to ${file}; tell them apart in -o with {n}, {name} or {id}`,
        );
      files.add(file);
      destination.writeFile(file, text);
    }
  }
  return { datasets: count, files: [...files] };
}

/** Writes a stream's datasets as they come: into one output, or into a file each if its name is a pattern. */
export async function exportDatasets(
  datasets: Datasets,
  options: StreamExportOptions,
  destination: Destination,
  reporter: Reporter = silentReporter,
): Promise<ExportSummary> {
  const { to, what, datasetColumn } = options;
  checkSubject(to, what);
  if (to === "beast" || isNamePattern(destination.path))
    return exportToFiles(datasets, options, destination, reporter);
  const table = new StackedTable(options, destination, reporter);
  let count = 0;
  const pools = (to === "csv" || to === "tsv") && !datasetColumn;
  const wantsDisparity = (dataset: Dataset): boolean =>
    pools && tableSubject(dataset, options) === "disparity";
  for await (const [dataset, several] of withPlurality(
    withPooledDisparity(datasets, wantsDisparity, reporter),
  )) {
    count++;
    if (several && !rulesOf(to).stacks)
      throw new DataError(`the stream has several datasets, and a ${to} file holds one; ${USE_A_PATTERN}`);
    if (isTableFormat(to) && (several || datasetColumn)) await table.add(dataset);
    else destination.write((await exportDataset(dataset, options, reporter))[0].text);
  }
  return { datasets: count, files: [] };
}
