import type { Readable } from "node:stream";
import split2 from "split2";
import { DataError } from "../model/errors.js";
import { recordProblem } from "./check-record.js";
import { createDataset, type Dataset, datasetId } from "./dataset.js";
import { type DatasetRecord, FORMAT, type StreamRecord, VERSION } from "./records/index.js";

export interface ReadStreamOptions {
  /** Names the input in messages. */
  source?: string;
  /** Yield a dataset that lacks its `end`, marked `cutOff`, in place of an error. */
  keepCutOff?: boolean;
}

type Line = StreamRecord | DatasetRecord | { type: "end" };

// A process killed in mid-line, then `cat`, leaves the next dataset's first line joined to the stump.
const DATASET_START = '{"type":"dataset"';

/** Gathers lines into datasets. */
class DatasetAssembler {
  private header: DatasetRecord | undefined;
  private records: StreamRecord[] = [];
  private lineNumber = 0;
  private sawRecord = false;
  private brokenLine: number | undefined;

  constructor(
    private readonly source: string,
    private readonly keepCutOff: boolean,
  ) {}

  *add(text: string): Generator<Dataset> {
    this.lineNumber++;
    const trimmed = text.trim();
    if (trimmed === "") return;
    if (this.brokenLine !== undefined && !trimmed.startsWith(DATASET_START))
      throw this.notJson(this.brokenLine);
    let line = this.parse(trimmed);
    if (line === undefined) {
      if (!this.sawRecord && !trimmed.startsWith("{")) {
        throw new DataError(`${this.source} is not an mx stream: pipe it through mx-read first`);
      }
      if (this.header === undefined) throw this.notJson(this.lineNumber);
      const restart = trimmed.lastIndexOf(DATASET_START);
      line = restart > 0 ? this.parse(trimmed.slice(restart)) : undefined;
      this.brokenLine = this.lineNumber;
      if (line === undefined) return;
    }
    this.sawRecord = true;
    if (line.type === "dataset") {
      yield* this.close(false);
      this.header = this.checkFormat(line);
    } else if (line.type === "end") yield* this.close(true);
    else this.records.push(line);
  }

  *finish(): Generator<Dataset> {
    if (!this.sawRecord) {
      throw new DataError(`${this.source} is empty: an earlier stage failed, or the file has nothing in it`);
    }
    yield* this.close(false);
  }

  private parse(text: string): Line | undefined {
    let value: unknown;
    try {
      value = JSON.parse(text);
    } catch {
      return undefined;
    }
    if (!this.sawRecord && !text.startsWith("{")) return undefined;
    const problem = recordProblem(value);
    if (problem !== undefined) throw new DataError(`${this.source}, line ${this.lineNumber}: ${problem}`);
    return value as Line;
  }

  private notJson(lineNumber: number): DataError {
    return new DataError(
      `${this.source}, line ${lineNumber}: expected one whole JSON record on the line (from jq, use jq -c)`,
    );
  }

  private checkFormat(header: DatasetRecord): DatasetRecord {
    if (header.format <= FORMAT) return header;
    throw new DataError(
      `${this.source} has stream format ${header.format}, and mx ${VERSION} reads up to format ${FORMAT}: upgrade mx`,
    );
  }

  private *close(ended: boolean): Generator<Dataset> {
    const { header, records } = this;
    this.header = undefined;
    this.records = [];
    this.brokenLine = undefined;
    if (header === undefined) {
      if (records.length > 0) yield createDataset("dataset", records);
      return;
    }
    header.id ??= datasetId(records);
    header.name ??= "dataset";
    if (ended) yield { header, records };
    else if (this.keepCutOff) yield { header, records, cutOff: true };
    else {
      throw new DataError(
        `${this.source}, line ${this.lineNumber}: dataset "${header.name}" is cut short (it has no "end" record): ` +
          "a stage upstream died or the file is incomplete; run that stage again",
      );
    }
  }
}

/** The datasets of an NDJSON stream, one at a time. */
export async function* readDatasets(
  input: Readable,
  options: ReadStreamOptions = {},
): AsyncGenerator<Dataset> {
  const assembler = new DatasetAssembler(options.source ?? "the input", options.keepCutOff ?? false);
  const lines = split2();
  input.on("error", (error) => lines.destroy(error));
  try {
    for await (const line of input.pipe(lines)) {
      for (const dataset of assembler.add(line)) yield dataset;
    }
    yield* assembler.finish();
  } finally {
    input.destroy();
  }
}
