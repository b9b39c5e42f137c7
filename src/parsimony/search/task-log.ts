// Keeps finished tasks in a journal, so that a search that is run again does only the others.
import { createHash } from "node:crypto";
import type { Journal } from "../../model/journal.js";

/** As a journal holds it. */
export interface TaskEntry {
  /** A hash of all that the task was given, so that a later release cannot mistake it for another. */
  task: string;
  outcome: unknown;
}

const ARRAYS = { int32: Int32Array, float64: Float64Array };

function packed(_key: string, value: unknown): unknown {
  if (!(value instanceof Int32Array || value instanceof Float64Array)) return value;
  const text = Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString("base64");
  return { [value instanceof Int32Array ? "int32" : "float64"]: text };
}

function unpacked(_key: string, value: Record<string, unknown> | null): unknown {
  for (const [name, Kind] of Object.entries(ARRAYS)) {
    const text = value?.[name];
    if (typeof text === "string") return new Kind(Uint8Array.from(Buffer.from(text, "base64")).buffer);
  }
  return value;
}

export class TaskLog {
  private readonly stored: Map<string, unknown>;

  /** `recalled` is all that the journal had under this key. */
  constructor(
    private readonly journal: Journal,
    private readonly key: string,
    recalled: readonly object[],
  ) {
    const entries = recalled.filter((entry) => "task" in entry) as TaskEntry[];
    this.stored = new Map(entries.map(({ task, outcome }) => [task, outcome]));
  }

  entryFor(order: object): { stored: unknown; record(result: unknown): void } {
    const task = createHash("sha256").update(JSON.stringify(order, packed)).digest("hex").slice(0, 16);
    const outcome = this.stored.get(task);
    this.stored.delete(task);
    return {
      stored: outcome && JSON.parse(JSON.stringify(outcome), unpacked),
      record: (result) =>
        this.journal.record(this.key, { task, outcome: JSON.parse(JSON.stringify(result, packed)) }),
    };
  }
}
