// Counts, over many trees, the unambiguous rises and falls of continuous characters on each branch of their consensus.
import type { CodedCharacter } from "../../parsimony/characters/coding.js";
import { NONE } from "../../parsimony/score/flat-tree.js";
import { IntervalPasses } from "../intervals.js";
import type { LinkedTree } from "../linked-tree.js";
import type { BranchEnds } from "./branches.js";
import type { BranchSightings, Sighting } from "./state-tally.js";

/** A sighting's `from` and `to` are the ends of the intervals that cover those of all its trees. */
export class IntervalTally {
  /** For each character, at `2 * branch` its rise and after that its fall. */
  private readonly seen: (Sighting | undefined)[][];

  constructor(
    private readonly characters: readonly CodedCharacter[],
    branches: number,
  ) {
    this.seen = characters.map(() => new Array(2 * branches).fill(undefined));
  }

  add(tree: LinkedTree, { lower, upper }: BranchEnds): void {
    if (this.characters.length === 0) return;
    const passes = new IntervalPasses(tree);
    this.characters.forEach((character, index) => {
      const { low, high } = passes.trace(character);
      const seen = this.seen[index];
      const widen = (ends: number[], node: number): void => {
        if (low[node] < ends[0]) ends[0] = low[node];
        if (high[node] > ends[1]) ends[1] = high[node];
      };
      for (let branch = 0; branch < upper.length; branch++) {
        const from = upper[branch];
        const to = lower[branch];
        if (from === NONE || (low[to] <= high[from] && high[to] >= low[from])) continue;
        const at = 2 * branch + (low[to] > high[from] ? 0 : 1);
        seen[at] ??= { from: [low[from], high[from]], to: [low[to], high[to]], trees: 0 };
        const sighting = seen[at];
        widen(sighting.from, from);
        widen(sighting.to, to);
        sighting.trees++;
      }
    });
  }

  finish(): BranchSightings[] {
    return this.characters.flatMap((character, index) =>
      this.seen[index].flatMap((sighting, at) =>
        sighting ? [{ branch: at >> 1, character, sightings: [sighting] }] : [],
      ),
    );
  }
}
