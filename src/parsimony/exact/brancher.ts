// Drives the kernel's branch and bound on a relaxed matrix.
import { kernelFor } from "../engine/install.js";
import type { Shape } from "../engine/shape.js";
import type { Exported, Kernel } from "../engine/wasm.js";
import type { Relaxation } from "./relaxation.js";

/** The kernel keeps a node's number in a byte. */
export const MOST_EXACT_TAXA = 127;

/** What src/kernel/exact/ exports; each is explained where it is defined. */
interface ExactKernel extends Kernel {
  allocateExact(): void;
  prepareFloor(): void;
  beginBranch(first: number, second: number): void;
  extendBranch(taxon: number, target: number): void;
  openBranch(limit: number): number;
  walkBranch(limit: number, mostMoves: number): number;
  laneSizes: Exported;
  branchTaxon: Exported;
  branchPlaces: Exported;
  branchFloor: Exported;
}

/** A partial tree that lacks some taxon: its first two taxa, then each further one with the edge that it joins. */
export type Branch = readonly number[];

/** A branch with its next taxon, and the edges on which that may go. No tree of it scores less than `floor`. */
export interface Fork {
  branch: Branch;
  floor: number;
  taxon: number;
  places: number[];
}

const STOPS = ["paused", "found", "finished"] as const;
/** About a millisecond's worth. */
const MOVES_PER_PAUSE = 100;

export class Brancher {
  private readonly kernel: ExactKernel;
  private readonly bytes: Uint8Array;
  /** The tree that `walk` has just found. */
  readonly shape: Shape;

  constructor(private readonly relaxation: Relaxation) {
    const kernel = kernelFor(relaxation.packed) as ExactKernel;
    kernel.allocateExact();
    const { buffer } = kernel.memory;
    new Float64Array(buffer).set(relaxation.weights, kernel.weights.value / 8);
    new Float64Array(buffer).set(relaxation.laneSizes, kernel.laneSizes.value / 8);
    kernel.prepareFloor();
    this.kernel = kernel;
    this.bytes = new Uint8Array(buffer);
    this.shape = new Int32Array(buffer, kernel.shape.value, 2 * relaxation.packed.taxonCount - 3);
  }

  /** Readies the branch for `walk`. Undefined if it has no tree that scores at most `limit`. */
  open(branch: Branch, limit: number): Fork | undefined {
    const { kernel, bytes } = this;
    const { constant } = this.relaxation;
    kernel.beginBranch(branch[0], branch[1]);
    for (let at = 2; at < branch.length; at += 2) kernel.extendBranch(branch[at], branch[at + 1]);
    if (!kernel.openBranch(limit - constant)) return undefined;
    const list = kernel.branchPlaces.value;
    const places = [...bytes.subarray(list + 1, list + 1 + bytes[list])];
    return { branch, floor: kernel.branchFloor.value + constant, taxon: kernel.branchTaxon.value, places };
  }

  /** Goes a little further through the open branch. It finds every tree that scores at most `limit`, and may find others. */
  walk(limit: number): (typeof STOPS)[number] {
    return STOPS[this.kernel.walkBranch(limit - this.relaxation.constant, MOVES_PER_PAUSE)];
  }
}
