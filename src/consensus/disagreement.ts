// Says in a few words why two shards of the same data are not parts of one analysis.
import { isDeepStrictEqual } from "node:util";
import type { RunRecord, StreamRecord } from "../stream/records/index.js";

function shown(value: unknown): string {
  return value === undefined ? "none" : JSON.stringify(value);
}

function runDisagreement(a: RunRecord, b: RunRecord): string | undefined {
  const settings = (run: RunRecord): Record<string, unknown> => ({
    version: run.version,
    "number of shards": run.shard?.count,
    seed: run.seed,
    ...Object.fromEntries(Object.entries(run.options).map(([key, value]) => [`option ${key}`, value])),
  });
  const [inA, inB] = [settings(a), settings(b)];
  const setting = Object.keys({ ...inA, ...inB }).find((key) => !isDeepStrictEqual(inA[key], inB[key]));
  return setting && `${a.tool}'s ${setting} differs (${shown(inA[setting])} against ${shown(inB[setting])})`;
}

function kindOf(record: StreamRecord): string {
  if (record.type === "run") return `${record.tool} results`;
  return record.type === "tree" ? `${record.role} trees` : `${record.type} records`;
}

export function disagreement(a: readonly StreamRecord[], b: readonly StreamRecord[]): string {
  const [runsA, runsB] = [a, b].map((records) => records.filter((record) => record.type === "run"));
  const [stagesA, stagesB] = [runsA, runsB].map((runs) => runs.map((run) => run.tool).join(" | "));
  if (stagesA !== stagesB) return `their stages differ (${stagesA} against ${stagesB})`;
  const setting = runsA.map((run, position) => runDisagreement(run, runsB[position])).find(Boolean);
  if (setting !== undefined) return setting;

  const position = a.findIndex((record, at) => !isDeepStrictEqual(record, b[at]));
  if (position < 0)
    return b.length > a.length ? `their ${kindOf(b[a.length])} differ` : "their datasets differ";
  // Where one has more records of some kind, the other has already reached the run record that follows them.
  return `their ${kindOf(a[position].type === "run" ? (b[position] ?? a[position]) : a[position])} differ`;
}
