// The records of a simulation.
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

/** The process behind one partition of simulated discrete characters. */
export interface DiscreteModelRecord {
  type: "model";
  model: "mk";
  /** From 1, as on the partition's `character` records. */
  partition: number;
  states: number;
  /** `q[from][to]` is the rate of that change along a branch of the `true` tree's `newick`. */
  q: number[][];
  /** How rates vary among characters. */
  rates: "equal" | "gamma" | "lognormal" | "user";
  /** The rate of each of the equally likely categories. */
  categoryRates: number[];
}

/** The process behind simulated continuous characters. */
export interface ContinuousModelRecord {
  type: "model";
  model: "bm" | "ou";
  sigma: number;
  /** Of "ou" alone. */
  alpha?: number;
  theta?: number;
  root: number;
  /** The variance within a population, at each character's number − 1. */
  noise?: number[];
  /** Between every two characters, or a matrix with a row and a column at each character's number − 1. */
  correlation?: number | number[][];
}

export type ModelRecord = DiscreteModelRecord | ContinuousModelRecord;

/** What a simulation adds to a `character` record, where it outlasts the dropping of other characters. */
export interface SimulatedCharacterFields {
  partition?: number;
  /** From 1. */
  category?: number;
  rate?: number;
  /** The state that its history starts from. */
  root?: Cell;
  /** The variance within a population. */
  noise?: number;
}

export type SimulationRecord = FossilRecord | ModelRecord;
