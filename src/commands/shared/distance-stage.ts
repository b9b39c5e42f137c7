// What mx-dist, mx-trim, mx-ord and mx-cluster share.

import type { Context } from "../../cli/context.js";
import type { OptionSpecs } from "../../cli/options.js";
import type { Output } from "../../cli/output.js";
import { DataError } from "../../model/errors.js";
import type { Reporter } from "../../model/reporter.js";
import type { Dataset } from "../../stream/dataset.js";
import type { DistanceRow } from "../../stream/distances.js";
import { NumberListEncoder } from "../../stream/number-lists.js";
import type { DistanceRecord, RunRecord } from "../../stream/records/index.js";
import { END_RECORD } from "../../stream/write.js";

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

function writeDistances(output: Output, encoder: NumberListEncoder, row: DistanceRow | DistanceRecord): void {
  const { values, comparable, ...fields } = row;
  const writeList = (list: ArrayLike<number | null>): void => {
    const bytes = encoder.encode(list);
    if (bytes.length >= LEAST_DIRECT_BYTES) output.write(bytes);
    else output.write(Buffer.from(bytes.buffer, 0, bytes.length).toString("latin1"));
  };
  output.write(`${JSON.stringify(fields).slice(0, -1)},"values":[`);
  writeList(values);
  if (comparable) {
    output.write('],"comparable":[');
    writeList(comparable);
  }
  output.write("]}\n");
}

function withNotices(reporter: Reporter, notice: Reporter["notice"]): Reporter {
  return {
    notice,
    warn: (message) => reporter.warn(message),
    detail: (message) => reporter.detail(message),
    progress: (progress) => reporter.progress(progress),
  };
}

function namingDataset(dataset: Dataset, work: () => StageResult): StageResult {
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
  const encoder = new NumberListEncoder();
  let count = 0;
  const reporter = withNotices(context.reporter, (message) =>
    context.reporter[count > MOST_DATASETS_DESCRIBED ? "detail" : "notice"](message),
  );
  for await (const input of context.datasets()) {
    count++;
    const { dataset, rows = [], summary, ...settled } = namingDataset(input, () => stage(input, reporter));
    const run = context.runRecord(settled);
    for (const record of [dataset.header, ...dataset.records, ...rows, run, END_RECORD]) {
      if (record.type === "distance") writeDistances(output, encoder, record);
      else context.writeRecord(record);
    }
    if (output.path === undefined) output.flush();
    reporter.notice(summary);
    if (count > MOST_DATASETS_DESCRIBED) reporter.progress({ text: `${count} datasets` });
  }
  if (count > MOST_DATASETS_DESCRIBED) context.reporter.notice(`${count} datasets in all`);
}
