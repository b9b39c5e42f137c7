import type { Cell } from "../../model/cells.js";

/** A sampled ancestor on the branch that leads to node `branch` of the tree that is marked `ancestors`. */
export interface FossilRecord {
  type: "fossil";
  name: string;
  branch: number;
  age: number;
  /** The share of the branch, from its rootward end, that lies before the fossil. */
  position: number;
  cells: Cell[];
}

export type SimulationRecord = FossilRecord;
