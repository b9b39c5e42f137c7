// Reads a stream as datasets, and refuses one that was cut short.
import { Readable } from "node:stream";
import split2 from "split2";
import { DataError } from "../model/errors.js";
import { recordProblem } from "./check-record.js";
import { createDataset, type Dataset, datasetId, unnamedStump } from "./dataset.js";
import { utf8Chunks } from "./encoding.js";
import { type DatasetRecord, FORMAT, type StreamRecord, VERSION } from "./records/index.js";

export interface ReadStreamOptions {
  /** Names the input in messages. */
  source?: string;
  /** Yield a dataset that lacks its `end`, or input that is empty, marked `cutOff`, in place of an error. */
  keepCutOff?: boolean;
}

type Line = StreamRecord | DatasetRecord | { type: "end" };

// A process killed in mid-line, then `cat`, leaves the next dataset's first line joined to the stump.
const DATASET_START = '{"type":"dataset"';
const BEFORE_DATASET_START = /(?=\{"type":"dataset")/;

/** Gathers lines into datasets. */
class DatasetAssembler {
  private header: DatasetRecord | undefined;
  private records: StreamRecord[] = [];
  private lineNumber = 0;
  private sawRecord = false;
  private sawDataset = false;
  private brokenLine: number | undefined;

  constructor(
    private readonly source: string,
    private readonly keepCutOff: boolean,
  ) {}

  /** Takes a line, and returns the datasets that it completes. */
  add(text: string): Dataset[] {
    this.lineNumber++;
    const trimmed = text.trim();
    if (trimmed === "") return [];
    const line = this.parse(trimmed);
    if (line !== undefined) return this.accept(line);
    if (!this.sawRecord && this.brokenLine === undefined && !trimmed.startsWith("{")) {
      throw new DataError(`${this.source} is not an mx stream: pipe it through mx-read first`);
    }
    // Several files may have been joined in this one line.
    return trimmed.split(BEFORE_DATASET_START).flatMap((piece) => {
      const whole = this.parse(piece);
      return whole === undefined ? this.acceptStump(piece) : this.accept(whole);
    });
  }

  finish(): Dataset[] {
    const last = this.close(false);
    if (this.sawDataset) return last;
    if (this.keepCutOff) return [unnamedStump(`${this.source} is empty`)];
    throw new DataError(`${this.source} is empty: an earlier stage failed, or the file has nothing in it`);
  }

  private get place(): string {
    return `${this.source}, line ${this.lineNumber}`;
  }

  private accept(line: Line): Dataset[] {
    this.sawRecord = true;
    if (line.type === "dataset") {
      const before = this.close(false);
      this.header = this.checkFormat(line);
      return before;
    }
    if (this.brokenLine !== undefined) throw this.notJson(this.brokenLine);
    if (line.type === "end") return this.close(true);
    this.records.push(line);
    return [];
  }

  /** Part of a record is the sign of a cut, so long as a new dataset or nothing follows it. */
  private acceptStump(text: string): Dataset[] {
    const before = text.startsWith(DATASET_START) ? this.close(false) : [];
    if (this.brokenLine !== undefined) throw this.notJson(this.brokenLine);
    const opensDataset = text.startsWith(DATASET_START) || DATASET_START.startsWith(text);
    if (this.header === undefined && !opensDataset) throw this.notJson(this.lineNumber);
    this.brokenLine = this.lineNumber;
    return before;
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
    if (problem !== undefined) throw new DataError(`${this.place}: ${problem}`);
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

  private close(ended: boolean): Dataset[] {
    const { header, records, brokenLine } = this;
    this.header = undefined;
    this.records = [];
    this.brokenLine = undefined;
    const closed: Dataset[] = [];
    if (header !== undefined) {
      header.id ??= datasetId(records);
      header.name ??= "dataset";
      const dataset = { header, records };
      closed.push(ended ? dataset : this.cutShort({ ...dataset, cutOff: true, cutOffAt: this.place }));
    } else {
      if (records.length > 0) closed.push(createDataset("dataset", records));
      if (brokenLine !== undefined) closed.push(this.cutShort(unnamedStump(this.place)));
    }
    this.sawDataset ||= closed.length > 0;
    return closed;
  }

  private cutShort(dataset: Dataset): Dataset {
    if (this.keepCutOff) return dataset;
    throw new DataError(
      `${this.place}: dataset "${dataset.header.name}" is cut short (it has no "end" record): ` +
        "a stage upstream died or the file is incomplete; run that stage again",
    );
  }
}

/** The datasets of an NDJSON stream, one at a time. */
export async function* readDatasets(
  input: Readable,
  options: ReadStreamOptions = {},
): AsyncGenerator<Dataset> {
  const source = options.source ?? "the input";
  const assembler = new DatasetAssembler(source, options.keepCutOff ?? false);
  const lines = split2("\n");
  const bytes = Readable.from(utf8Chunks(input, source), { objectMode: false });
  bytes.on("error", (error) => lines.destroy(error));
  try {
    for await (const first of bytes.pipe(lines)) {
      // One wait serves all the lines that are ready.
      for (let line = first; line !== null; line = lines.read()) {
        for (const dataset of assembler.add(line)) yield dataset;
      }
    }
    yield* assembler.finish();
  } finally {
    input.destroy();
  }
}
