// Writes datasets as a stream.
import { Readable, type Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import type { Dataset } from "./dataset.js";

export const END_RECORD = { type: "end" } as const;

export function recordLine(record: object): string {
  return `${JSON.stringify(record)}\n`;
}

/** Every record of the dataset, from its `dataset` line to its `end`. */
export function* framedRecords(dataset: Dataset): Generator<object> {
  yield dataset.header;
  yield* dataset.records;
  yield END_RECORD;
}

/** Writes datasets as NDJSON to a Node stream, and ends it. */
export async function writeDatasets(
  datasets: Iterable<Dataset> | AsyncIterable<Dataset>,
  output: Writable,
): Promise<void> {
  const { default: ndjson } = await import("ndjson");
  async function* records(): AsyncGenerator<object> {
    for await (const dataset of datasets) yield* framedRecords(dataset);
  }
  await pipeline(Readable.from(records()), ndjson.stringify(), output);
}
