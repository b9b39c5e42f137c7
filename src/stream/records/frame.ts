// The records that frame a dataset and say how it was made.
import type { Shard } from "../../model/shard.js";

/** The stream format that this version writes, and the newest that it reads. */
export const FORMAT = 1;
export const VERSION = "0.1.0";

export interface DatasetRecord {
  type: "dataset";
  format: number;
  /** A hash of the data, by which the shards of one analysis recognise each other. */
  id: string;
  name: string;
  /** Of a simulated dataset, from 1. */
  replicate?: number;
}

/** How the records before it were made. Times and thread counts never go here. */
export interface RunRecord {
  type: "run";
  tool: string;
  version: string;
  seed?: number;
  options: Record<string, unknown>;
  shard?: Shard;
  /** What the tool found, such as a search's score and hits. */
  result?: Record<string, unknown>;
}
