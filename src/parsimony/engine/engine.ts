// Drives one instance of the kernel, hiding its memory from the search.
import type { Random } from "../../model/random.js";
import { cladeRoomOf, kernelFor, toleranceOf } from "./install.js";
import type { PackedMatrix } from "./packing/pack.js";
import type { Shape } from "./shape.js";
import type { Kernel } from "./wasm.js";

export const SWAPS = ["nni", "spr", "tbr"] as const;
export type Swap = (typeof SWAPS)[number];

export const COLLAPSE_RULES = ["none", "min", "max"] as const;
export type CollapseRule = (typeof COLLAPSE_RULES)[number];

/** Cut the edge above node `cut`, and join the edge above `source`, in the part below, to that above `target`. */
export type Move = [cut: number, source: number, target: number];

const ANY_REACH = 1 << 28;
const RECORD_ALL = 1;

function passCostOf({ blocks, steps, intervals, taxonCount }: PackedMatrix): number {
  const planes = blocks.planes.reduce(
    (sum, count) => sum + count,
    1 + 8 * blocks.gapBlocks + steps.matrices.length + intervals.spans.length / 2,
  );
  return planes * taxonCount * Math.max(1, taxonCount / 200);
}

/** A kernel that holds one matrix and one tree at a time. */
export class Engine {
  readonly kernel: Kernel;
  readonly taxonCount: number;
  readonly tolerance: number;
  /** About what a pass over all branches costs in microseconds, but the same on every machine. */
  readonly passCost: number;
  /** Few enough for a call to take about a millisecond at most. */
  readonly cutsPerPause: number;
  /** Of the kernel's characters. After writing to it, call `kernel.reweigh()`. */
  readonly weights: Float64Array;
  /** By node, and filled in by `collapse`. */
  readonly collapsed: Uint8Array;
  /** By node, of the taxa below it. */
  readonly groupHashes: Float64Array;
  /** By node: it is a tip, or stands at the border of the present sector. */
  readonly isLeaf: Uint8Array;
  /** Those of the problem, and room for one more. */
  private readonly forbidden: Float64Array;
  private readonly integers: Int32Array;
  private readonly reals: Float64Array;
  private readonly shape: Int32Array;
  private constantScore = 0;
  private hasHorizon = false;

  /** Splicing needs memory of its own. */
  constructor(
    readonly packed: PackedMatrix,
    splices = false,
  ) {
    this.kernel = kernelFor(packed);
    const forbidden = packed.forbidden ?? [];
    this.kernel.allocateForbidden(forbidden.length + 1);
    this.kernel.allocateSplicing(splices ? cladeRoomOf(packed, this.kernel) : 0);
    this.taxonCount = packed.taxonCount;
    this.tolerance = toleranceOf(packed);
    this.passCost = passCostOf(packed);
    this.cutsPerPause = Math.min(256, Math.ceil((1000 * this.taxonCount) / this.passCost));
    const { memory, weights, shape, collapsed, groupHashes } = this.kernel;
    const nodeCount = 2 * this.taxonCount - 2;
    this.integers = new Int32Array(memory.buffer);
    this.reals = new Float64Array(memory.buffer);
    this.weights = new Float64Array(memory.buffer, weights.value, packed.leastLengths.length);
    this.shape = new Int32Array(memory.buffer, shape.value, nodeCount - 1);
    this.collapsed = new Uint8Array(memory.buffer, collapsed.value, nodeCount);
    this.groupHashes = new Float64Array(memory.buffer, groupHashes.value, nodeCount);
    this.isLeaf = new Uint8Array(memory.buffer, this.kernel.isLeaf.value, nodeCount);
    this.forbidden = new Float64Array(memory.buffer, this.kernel.forbidden.value, forbidden.length + 1);
    this.forbidden.set(forbidden.map((taxa) => this.hashOf(taxa)));
    this.forbidAlso(undefined);
    this.kernel.beginAddition(packed.root === 0 ? 1 : 0);
    this.useCharacters();
    this.useSwap("tbr");
  }

  get score(): number {
    return this.kernel.score.value + this.constantScore;
  }

  /** The mean cost of one more step: the scale on which near misses are judged. */
  get typicalStep(): number {
    return this.kernel.typicalStep.value;
  }

  /** The mean length of a branch, or 1 if that is more. */
  get stepsPerEdge(): number {
    return Math.max(1, this.kernel.laneSteps() / (2 * this.taxonCount - 3));
  }

  /** As `cutsPerPause`, under the present horizon. */
  get cutsPerCall(): number {
    return (this.hasHorizon ? 8 : 1) * this.cutsPerPause;
  }

  get hasForbiddenGroup(): boolean {
    return this.kernel.forbiddenNode() >= 0;
  }

  /** Of the tree, or of the sector while in one. */
  get edgeCount(): number {
    return this.kernel.edgeCount.value;
  }

  /** Each character at its own weight, times its entry in `counts`, which goes by position in the matrix. */
  useCharacters(counts?: ArrayLike<number>): void {
    this.weights.fill(0);
    this.constantScore = 0;
    for (const { position, weight, kernelCharacter, constantCost } of this.packed.sources) {
      const drawnWeight = weight * (counts?.[position] ?? 1);
      if (kernelCharacter >= 0) this.weights[kernelCharacter] += drawnWeight;
      this.constantScore += drawnWeight * constantCost;
    }
    this.kernel.reweigh();
  }

  useSwap(swap: Swap): void {
    this.kernel.setNeighbourhood(swap === "tbr", swap === "nni" ? 1 : ANY_REACH);
  }

  /** Above 0, TBR leaves a path once its joins are this many typical steps too long. It is quick, and misses some. */
  useHorizon(steps: number): void {
    this.hasHorizon = steps > 0;
    this.kernel.setHorizon(steps * this.typicalStep);
  }

  /** What `groupHashes` has for the branch that parts these taxa from the rest. */
  hashOf(taxa: readonly number[]): number {
    const { root } = this.packed;
    const toggled = taxa.includes(root) ? [...taxa, ...Array(this.taxonCount).keys()] : taxa;
    return Number(toggled.reduce((hash, taxon) => hash ^ BigInt(this.groupHashes[taxon]), 0n));
  }

  /** No move makes a forbidden group. This adds one to the problem's own, in place of any added before. */
  forbidAlso(group: number | undefined): void {
    const own = this.forbidden.length - 1;
    this.forbidden[own] = group ?? 0;
    this.kernel.forbid(group === undefined ? own : own + 1);
  }

  seed(random: Random): void {
    this.kernel.seedRandom(random() * 2 ** 32, random() * 2 ** 32);
  }

  load(shape: Shape): void {
    this.shape.set(shape);
    this.kernel.loadShape();
  }

  save(): Shape {
    this.kernel.saveShape();
    return this.shape.slice();
  }

  /** The edges, each by the node below it, parents first. */
  edges(): Int32Array {
    const first = this.kernel.order.value / 4;
    return this.integers.slice(first, first + this.edgeCount);
  }

  /** The unweighted length of each of `packed.sources`. */
  lengths(): number[] {
    const { sources, laneCharacters, steps, intervals } = this.packed;
    const first = this.kernel.lengths.value / 4;
    return sources.map(({ kernelCharacter, constantLength }) => {
      if (kernelCharacter < 0) return constantLength;
      if (kernelCharacter < laneCharacters) return constantLength + this.integers[first + kernelCharacter];
      const interval = kernelCharacter - laneCharacters - steps.relaxedMatrices.length;
      if (interval >= 0)
        return this.reals[this.kernel.intervalTicks.value / 8 + interval] / intervals.ticksPerStep[interval];
      const length = this.kernel.stepLength(kernelCharacter - laneCharacters);
      return length >= steps.forbidden ? Number.POSITIVE_INFINITY : length;
    });
  }

  /** A hash of the tree once collapsed. */
  collapse(rule: CollapseRule): number {
    return this.kernel.collapse(COLLAPSE_RULES.indexOf(rule));
  }

  /** Notes every reconnection of this edge that adds at most `allowance`, until `kernel.forgetTies()`. */
  recordTies(cut: number, allowance = this.tolerance): void {
    this.kernel.reconnect(cut, allowance, RECORD_ALL);
  }

  /** The moves noted, as far as there was room, with what each adds to the score. */
  ties(): { move: Move; change: number }[] {
    const { ties, tieChanges, tieCount } = this.kernel;
    const [firstMove, firstChange] = [ties.value / 4, tieChanges.value / 8];
    const found = [];
    for (let index = 0, count = tieCount.value; index < count; index++) {
      found.push({ move: this.moveAt(firstMove + 3 * index), change: this.reals[firstChange + index] });
    }
    return found;
  }

  /** The same moves as three numbers each, with the hash of each one's outcome. Good until the next are noted. */
  hashedTies(): { moves: Int32Array; hashes: Float64Array } {
    const { ties, tieHashes, tieCount } = this.kernel;
    const [firstMove, firstHash, count] = [ties.value / 4, tieHashes.value / 8, tieCount.value];
    this.kernel.hashTies();
    return {
      moves: this.integers.subarray(firstMove, firstMove + 3 * count),
      hashes: this.reals.subarray(firstHash, firstHash + count),
    };
  }

  /** A noted move that does away with the group below `node`. */
  breaker(node: number): Move | undefined {
    const at = this.kernel.breakers.value / 4 + 3 * node;
    return this.integers[at] < 0 ? undefined : this.moveAt(at);
  }

  apply(move: Move): void {
    this.kernel.applyMove(...move);
  }

  private moveAt(at: number): Move {
    return [this.integers[at], this.integers[at + 1], this.integers[at + 2]];
  }
}
