// Loads the compiled kernel, and gives its exports their types.

import { readFileSync } from "node:fs";
import { DataError } from "../../model/errors.js";
import { KERNEL_FILE } from "../built-files.js";

/** A number in the kernel: a count, a score, or the address of an array. */
export interface Exported {
  readonly value: number;
}

/** What src/kernel/index.ts exports; each is explained where it is defined. Booleans come back as 0 or 1. */
export interface Kernel {
  memory: { buffer: ArrayBuffer };
  allocate(bytes: number): number;

  declareBlocks(tips: number, gapBlocks: number, scoredBlocks: number, allBlocks: number): void;
  declareCharacters(withLanes: number, all: number, criterion: number): void;
  declareIntervals(count: number): void;
  declareSteps(
    characters: number,
    matrices: number,
    messageBytes: number,
    forbidden: number,
    asymmetric: boolean,
  ): void;
  allocateWorkspace(rootTip: number): void;
  prepareScoring(steepestStep: number, tolerance: number): void;
  blockEnds: Exported;
  regionLanes: Exported;
  summaryBytes: Exported;
  gapBytes: Exported;
  belows: Exported;
  characterOfLane: Exported;
  firstLanes: Exported;
  nextLanes: Exported;
  leastLengths: Exported;
  concavities: Exported;
  scales: Exported;
  ticksPerStep: Exported;
  intervalSpans: Exported;
  intervalTicks: Exported;
  costTables: Exported;
  relaxedMatrices: Exported;
  messageStarts: Exported;
  forwardCosts: Exported;
  backwardCosts: Exported;
  risingMessages: Exported;

  seedRandom(high: number, low: number): void;
  reweigh(): void;
  scaleSomeWeights(chance: number, factor: number): void;
  restoreWeights(): void;
  muteWeightless(mute: boolean): void;
  laneSteps(): number;
  loadShape(): void;
  saveShape(): void;
  stepLength(step: number): number;
  weights: Exported;
  shape: Exported;
  lengths: Exported;
  score: Exported;
  stepScore: Exported;
  typicalStep: Exported;
  order: Exported;
  isLeaf: Exported;
  edgeCount: Exported;

  beginAddition(leaf: number): void;
  addLeaf(leaf: number, joint: number, tiesAtRandom: boolean): number;
  catchUp(): void;
  insertionCost(leaf: number, target: number): number;
  insert(leaf: number, joint: number, target: number): void;

  setNeighbourhood(tbr: boolean, reach: number): void;
  setHorizon(cost: number): void;
  beginSwap(): void;
  climb(mostCuts: number, patience: number, mostTies: number): number;
  drift(cuts: number, temperature: number): void;
  cutsSinceGain: Exported;
  tiesSinceGain: Exported;
  rearrangements: Exported;

  enterSector(size: number, centre?: number): void;
  rebuildSector(): number;
  leaveSector(): void;

  allocateSplicing(mostClades: number): void;
  beginCollecting(): void;
  endCollecting(): void;
  useTangent(): void;
  leaveTangent(): void;
  offerTree(): void;
  beginRevising(): void;
  reviseAll(margin: number): void;
  forgetSeen(): void;
  markSeen(hash: number): void;
  assembleUnseen(after: number): number;
  assembleRival(hash: number, excess: number): number;

  allocateForbidden(most: number): void;
  constraintSteps(): number;
  forbid(count: number): void;
  forbiddenNode(): number;
  leaveForbidden(): number;
  forbidden: Exported;

  reconnect(cut: number, allowance: number, aim: number): number;
  recordTiesFrom(first: number, mostCuts: number, allowance: number, mostTies: number): number;
  applyMove(cut: number, source: number, target: number): void;
  forgetTies(): void;
  hashTies(): void;
  tieHashes: Exported;
  ties: Exported;
  tieChanges: Exported;
  tieCount: Exported;
  breakers: Exported;
  shorterSeen: Exported;

  collapse(rule: number): number;
  hashGroups(): number;
  hashAfter(cut: number, source: number, target: number): number;
  collapsed: Exported;
  groupHashes: Exported;
}

// Node has WebAssembly, but TypeScript declares it only among the browser's types.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: Kernel };
};

let compiled: object | undefined;

/** A kernel with a memory of its own. */
export function newKernel(): Kernel {
  // Under a limit on address space, cli/relaunch.ts provides this: kernels out of use would fill the space.
  if (compiled !== undefined) (globalThis as { mxFreeKernels?: () => void }).mxFreeKernels?.();
  compiled ??= new WebAssembly.Module(readFileSync(KERNEL_FILE));
  try {
    return new WebAssembly.Instance(compiled).exports;
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new DataError(
      "cannot reserve address space for the kernel; raise the limit on virtual memory (ulimit -v), " +
        "use fewer threads, or start a script of your own with node --disable-wasm-trap-handler",
    );
  }
}
