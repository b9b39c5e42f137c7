// Chooses the techniques and budgets for an effort and a size of matrix.
import type { CollapseRule, Swap } from "../engine/engine.js";
import type { PackedMatrix } from "../engine/packing/pack.js";

export const ADDITION_SEQUENCES = ["random", "asis", "none"] as const;
export type AdditionSequence = (typeof ADDITION_SEQUENCES)[number];

export const EFFORTS = ["quick", "default", "thorough"] as const;
export type Effort = (typeof EFFORTS)[number];

/** When a swap ends before it must. An iteration cuts one branch and tries all its reconnections. */
export interface SwapLimits {
  maxIter?: number;
  /** Moves to a tree as short as the best. */
  maxHits?: number;
  /** Never move to an equally short tree. */
  stopAtPeak?: boolean;
  /** Iterations in a row without a shorter tree; 0 for no limit. */
  stopAtPlateau?: number;
}

/** How one replicate searches. Without `effort`, giving any of the last four turns off those not given. */
export interface StrategyOptions extends SwapLimits {
  effort?: Effort;
  addseq?: AdditionSequence;
  hold?: number;
  swap?: Swap;
  ratchet?: number;
  drift?: number;
  sectors?: number;
  fuse?: number;
}

/** How often a technique is used on each tree; "auto" is for as long as the tree keeps improving. */
export type Quota = number | "auto";

export interface Plan {
  addseq: AdditionSequence;
  hold: number;
  swap: Swap;
  limits: SwapLimits;
  /** Scales the horizon of quick swaps. It is 0 where the user has said how to search, and every move is tried. */
  breadth: number;
  ratchet: Quota;
  drift: Quota;
  sectors: Quota;
  /** Further trees that are built, improved and fused with the first. */
  fuse: number;
  /** A replicate ends early if swapping alone takes its first two trees to a score that nothing then betters. */
  endsIfEasy: boolean;
  /** The rounds in a row without gain after which "auto" techniques leave a tree: each one built or bred, then the last one. */
  patience: number;
  finalPatience: number;
  /** A round ends by splicing. Else it has just one ratchet and one drift. */
  splices: boolean;
  /** The ratchets and drifts in a round that ends by splicing. */
  shakes: number;
  /** A round's shakes are all ratchets that try every move. */
  goesFar?: boolean;
  /** After breeding, this many of the better trees are upset, and mended with the help of the others. */
  offshoots?: number;
  /** Every equally short tree met counts towards the consensus, and not only those of the last step. */
  samplesAll: boolean;
}

/** What an effort comes to for one matrix. */
export type Preset = Pick<
  Plan,
  "patience" | "finalPatience" | "splices" | "shakes" | "fuse" | "endsIfEasy" | "samplesAll"
>;

export function hasSwapLimits({ maxIter, maxHits, stopAtPeak, stopAtPlateau }: SwapLimits): boolean {
  return maxIter !== undefined || maxHits !== undefined || Boolean(stopAtPlateau) || stopAtPeak === true;
}

/** Whether the techniques that are not named run. Trees that are given are only swapped, unless more is asked. */
export function usesPreset({ effort, addseq, ratchet, drift, sectors, fuse }: StrategyOptions): boolean {
  return (
    effort !== undefined ||
    (addseq !== "none" && [ratchet, drift, sectors, fuse].every((count) => count === undefined))
  );
}

export const BREADTH = 2.2;

export function planFor(options: StrategyOptions, preset: Preset): Plan {
  const { addseq = "random", hold = 1, swap = "tbr", maxIter, maxHits, stopAtPeak, stopAtPlateau } = options;
  const unnamed = usesPreset(options) ? "auto" : 0;
  return {
    addseq,
    hold,
    swap,
    limits: { maxIter, maxHits, stopAtPeak, stopAtPlateau: stopAtPlateau || undefined },
    breadth: unnamed === "auto" && !hasSwapLimits(options) ? BREADTH : 0,
    ratchet: options.ratchet ?? unnamed,
    drift: options.drift ?? unnamed,
    sectors: options.sectors ?? unnamed,
    fuse: options.fuse ?? (unnamed === "auto" ? preset.fuse : 0),
    endsIfEasy: options.fuse === undefined && preset.endsIfEasy,
    samplesAll: preset.samplesAll,
    patience: preset.patience,
    splices: unnamed === "auto" && preset.splices,
    shakes: preset.shakes,
    finalPatience: unnamed === "auto" ? preset.finalPatience : 0,
  };
}

/** Where no character is informative and nothing is constrained, any one tree collapses to the whole answer. */
export function withoutFutileWork(
  plan: Plan,
  { leastLengths, blocks, forbidden }: PackedMatrix,
  collapse: CollapseRule,
): Plan {
  if (leastLengths.length > 0 || forbidden?.length || blocks.planes.length > 0 || collapse === "none")
    return plan;
  return { ...plan, ratchet: 0, drift: 0, sectors: 0, fuse: 0, breadth: 0, limits: { maxIter: 0 } };
}
