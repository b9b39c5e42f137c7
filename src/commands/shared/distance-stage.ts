// Runs a stage on each dataset of a stream that may hold distances, and may be long.

import type { Context } from "../../cli/context.js";
import type { OptionSpecs } from "../../cli/options.js";
import type { Output } from "../../cli/output.js";
import { RowEncoder } from "../../distance/row-text.js";
import { DataError } from "../../model/errors.js";
import type { Progress, Reporter } from "../../model/reporter.js";
import { counted } from "../../model/wording.js";
import type { Dataset } from "../../stream/dataset.js";
import type { DistanceRow } from "../../stream/distances.js";
import type { DistanceRecord, RunRecord, TaxonRecord } from "../../stream/records/index.js";
import { END_RECORD, recordLine } from "../../stream/write.js";

export const INCOMPARABLE_OPTION = {
  kind: "choice",
  choices: ["mean", "max", "error"],
  describe: "What an incomparable pair takes: the mean or the largest of the other distances, or an error.",
} as const;

export interface StageResult {
  dataset: Dataset;
  /** New distances, which follow the dataset's records. */
  rows?: DistanceRow[];
  /** For the `run` record: the options in force, where they are not as typed, and what was found. */
  options?: RunRecord["options"];
  result?: RunRecord["result"];
  summary: string;
}

/** Shorter rows are gathered into larger writes. */
const LEAST_DIRECT_BYTES = 4096;
const MOST_DATASETS_DESCRIBED = 3;

function writeDistances(output: Output, encoder: RowEncoder, row: DistanceRow | DistanceRecord): void {
  const { values, comparable, ...fields } = row;
  const writeList = (list: ArrayLike<number | null>): void => {
    const bytes = encoder.encode(list);
    if (bytes.length >= LEAST_DIRECT_BYTES) output.write(bytes);
    else output.write(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("latin1"));
  };
  output.write(`${JSON.stringify(fields).slice(0, -1)},"values":[`);
  writeList(values);
  if (comparable) {
    output.write('],"comparable":[');
    writeList(comparable);
  }
  output.write("]}\n");
}

function taxonLine(encoder: RowEncoder, record: TaxonRecord): string {
  const cells = encoder.cellsText(record.cells);
  if (cells === undefined) return recordLine(record);
  const fields = Object.entries(record)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `${JSON.stringify(key)}:${key === "cells" ? cells : JSON.stringify(value)}`);
  return `{${fields.join(",")}}\n`;
}

/** Keeps a long stream's messages short: no warning comes twice, and the later datasets' notices need --verbose. */
export class SeriesReporter implements Reporter {
  private finished = 0;
  private readonly said = new Set<string>();
  private readonly warnedKinds = new Set<string>();
  private withheld = 0;

  constructor(private readonly reporter: Reporter) {}

  private get isLate(): boolean {
    return this.finished >= MOST_DATASETS_DESCRIBED;
  }

  warn(message: string): void {
    if (this.said.has(message)) return;
    this.said.add(message);
    // Warnings that differ only in their numbers and their lists are of one kind.
    const kind = message.replace(/:.*/s, "").replace(/[\d.]+/g, "");
    if (this.isLate && this.warnedKinds.has(kind)) {
      this.withheld++;
      this.reporter.detail(message);
    } else this.reporter.warn(message);
    this.warnedKinds.add(kind);
  }

  notice(message: string): void {
    this.reporter[this.isLate ? "detail" : "notice"](message);
  }

  detail(message: string): void {
    this.reporter.detail(message);
  }

  progress(progress: Progress): void {
    this.reporter.progress(progress);
  }

  nextDataset(): void {
    if (++this.finished > MOST_DATASETS_DESCRIBED) this.progress({ text: `${this.finished} datasets` });
  }

  finish(): void {
    if (this.withheld > 0)
      this.reporter.warn(
        `later datasets had ${counted(this.withheld, "more warning")} like those above; --verbose shows them`,
      );
    if (this.finished > MOST_DATASETS_DESCRIBED) this.reporter.notice(`${this.finished} datasets in all`);
  }
}

export function namingDataset<Result>(dataset: Dataset, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    const { name, replicate } = dataset.header;
    if (!(error instanceof DataError) || error.message.startsWith("dataset ")) throw error;
    const label = replicate === undefined ? `"${name}"` : `"${name}", replicate ${replicate}`;
    throw new DataError(`dataset ${label}: ${error.message}`);
  }
}

/** Runs `stage` on each dataset and writes the result. A long stream's notices soon need --verbose. */
export async function runDistanceStage<Specs extends OptionSpecs>(
  context: Context<Specs>,
  stage: (dataset: Dataset, reporter: Reporter) => StageResult,
): Promise<void> {
  const { output } = context;
  const encoder = new RowEncoder();
  const reporter = new SeriesReporter(context.reporter);
  for await (const input of context.datasets()) {
    const { dataset, rows = [], summary, ...settled } = namingDataset(input, () => stage(input, reporter));
    const run = context.runRecord(settled);
    for (const record of [dataset.header, ...dataset.records, ...rows, run, END_RECORD]) {
      if (record.type === "distance") writeDistances(output, encoder, record);
      else if (record.type === "taxon") output.write(taxonLine(encoder, record));
      else context.writeRecord(record);
    }
    if (output.path === undefined) output.flush();
    reporter.notice(summary);
    reporter.nextDataset();
  }
  reporter.finish();
}
