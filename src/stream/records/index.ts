// Unites the record types.

import type { SynapomorphyRecord } from "./ancestors.js";
import type { DistanceResultRecord } from "./distances.js";
import type { RunRecord } from "./frame.js";
import type { MatrixRecord } from "./matrix.js";
import type { RogueRecord } from "./rogues.js";
import type { SimulationRecord } from "./simulation.js";
import type { BremerRecord } from "./support.js";
import type { TimeRecord } from "./time.js";
import type { TreeResultRecord } from "./trees.js";

export * from "./ancestors.js";
export * from "./distances.js";
export * from "./frame.js";
export * from "./matrix.js";
export * from "./rogues.js";
export * from "./simulation.js";
export * from "./support.js";
export * from "./time.js";
export * from "./trees.js";

/** What may stand between `dataset` and `end`. Records of other types are carried along untouched. */
export type StreamRecord =
  | MatrixRecord
  | TreeResultRecord
  | DistanceResultRecord
  | SimulationRecord
  | BremerRecord
  | RogueRecord
  | SynapomorphyRecord
  | TimeRecord
  | RunRecord;

export type RecordType = StreamRecord["type"];
export type RecordOf<Type extends RecordType> = Extract<StreamRecord, { type: Type }>;
