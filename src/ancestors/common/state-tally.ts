// Counts, over many trees, the unambiguous changes of discrete characters on each branch of their consensus.
import type { CodedCharacter } from "../../parsimony/characters/coding.js";
import { NONE } from "../../parsimony/score/flat-tree.js";
import type { LinkedTree } from "../linked-tree.js";
import type { Block } from "./blocks.js";
import type { BranchEnds } from "./branches.js";

/** The states at the two ends of a branch, ascending, and the number of trees in which they change so. */
export interface Sighting {
  from: number[];
  to: number[];
  trees: number;
}

export interface BranchSightings {
  branch: number;
  character: CodedCharacter;
  sightings: Sighting[];
}

/** Equally short trees agree on most branches, so a branch's changes are taken apart only when they differ from its last. */
export class StateTally {
  /** For each branch, the planes at its upper and lower ends, of the characters that change. */
  private readonly latest: Int32Array;
  private readonly repeats: Int32Array;
  private readonly seen = new Map<number, BranchSightings>();

  constructor(
    private readonly block: Block,
    branches: number,
  ) {
    this.latest = new Int32Array(2 * branches * block.planes);
    this.repeats = new Int32Array(branches);
  }

  add(tree: LinkedTree, ends: BranchEnds): void {
    const { block, latest, repeats } = this;
    const { planes } = block;
    const sets = block.statesOn(tree);
    const { lower } = ends;
    const upper = block.rooted ? ends.upperIfRooted : ends.upper;
    for (let branch = 0; branch < repeats.length; branch++) {
      if (upper[branch] === NONE) continue;
      const from = upper[branch] * planes;
      const to = lower[branch] * planes;
      let shared = 0;
      let appliesAbove = 0;
      let appliesBelow = 0;
      for (let plane = 0; plane < planes; plane++) {
        shared |= sets[from + plane] & sets[to + plane];
        appliesAbove |= sets[from + plane];
        appliesBelow |= sets[to + plane];
      }
      const changed = appliesAbove & appliesBelow & ~shared;
      if (changed === 0) continue;
      const start = 2 * branch * planes;
      let differences = 0;
      for (let plane = 0; plane < planes; plane++) {
        differences |= latest[start + plane] ^ (sets[from + plane] & changed);
        differences |= latest[start + planes + plane] ^ (sets[to + plane] & changed);
      }
      if (differences !== 0) {
        this.takeApart(branch);
        for (let plane = 0; plane < planes; plane++) {
          latest[start + plane] = sets[from + plane] & changed;
          latest[start + planes + plane] = sets[to + plane] & changed;
        }
      }
      repeats[branch]++;
    }
  }

  private statesAt(start: number, lane: number): number[] {
    const states: number[] = [];
    for (let state = 0; state < this.block.planes; state++)
      if ((this.latest[start + state] >>> lane) & 1) states.push(state);
    return states;
  }

  private takeApart(branch: number): void {
    const { planes, characters } = this.block;
    const start = 2 * branch * planes;
    const trees = this.repeats[branch];
    this.repeats[branch] = 0;
    let changed = 0;
    for (let plane = 0; plane < planes; plane++) changed |= this.latest[start + plane];
    for (; changed !== 0; changed &= changed - 1) {
      const lane = 31 - Math.clz32(changed & -changed);
      const key = branch * characters.length + lane;
      const own = this.seen.get(key) ?? { branch, character: characters[lane], sightings: [] };
      if (own.sightings.length === 0) this.seen.set(key, own);
      const from = this.statesAt(start, lane);
      const to = this.statesAt(start + planes, lane);
      const known = own.sightings.find((other) => isSame(other.from, from) && isSame(other.to, to));
      if (known === undefined) own.sightings.push({ from, to, trees });
      else known.trees += trees;
    }
  }

  /** Call once, after the last tree. */
  finish(): BranchSightings[] {
    for (let branch = 0; branch < this.repeats.length; branch++) this.takeApart(branch);
    return [...this.seen.values()];
  }
}

function isSame(a: readonly number[], b: readonly number[]): boolean {
  return a.length === b.length && a.every((state, at) => state === b[at]);
}
