import { createHash } from "node:crypto";
import type { Reporter } from "../../model/reporter.js";

/** Finished work, kept so that a killed run can go on from where it was. Entries come back in the order recorded. */
export interface Journal {
  /** The next stored entry, if it has this key. */
  recall(key: string): unknown;
  /** Throws if entries are left that the caller has not asked for, since they are then of other work. */
  expectNoMore(): void;
  record(key: string, entry: unknown): void;
}

/** How an analysis is carried out. None of it changes the result, unless the signal aborts. */
export interface Execution {
  /** Default: 1. */
  threads?: number;
  signal?: AbortSignal;
  reporter?: Reporter;
  journal?: Journal;
}

/** A journal's key for one dataset. `starts` are the trees that the work begins from, which the dataset's id omits. */
export function journalKey(ordinal: number, datasetId: string, starts: readonly Int32Array[]): string {
  const hash = createHash("sha256");
  for (const shape of starts) hash.update(shape.join());
  return `${ordinal}:${datasetId}${starts.length > 0 ? `:${hash.digest("hex").slice(0, 8)}` : ""}`;
}
