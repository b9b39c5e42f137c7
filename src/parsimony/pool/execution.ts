// Says how an analysis is carried out, as against what it computes.

import { createHash } from "node:crypto";
import type { Journal } from "../../model/journal.js";
import type { Reporter } from "../../model/reporter.js";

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

/** All that the journal has for one dataset. Unless one entry has its `result`, no other dataset's may follow. */
export function recallAll<Entry extends object>(key: string, journal?: Journal): Entry[] {
  const entries: Entry[] = [];
  for (let entry = journal?.recall(key); entry !== undefined; entry = journal?.recall(key))
    entries.push(entry as Entry);
  if (!entries.some((entry) => "result" in entry)) journal?.expectNoMore();
  return entries;
}
