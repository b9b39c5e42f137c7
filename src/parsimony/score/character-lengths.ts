// Gives each character's length on any tree, without the kernel.
import type { CodedCharacter } from "../characters/coding.js";
import { type Interval, intervalsOf, joinIntervals, type Ruler } from "../characters/continuous.js";
import { roundScore } from "../criterion.js";
import { type FlatTree, NONE } from "./flat-tree.js";
import { downPass } from "./sankoff.js";

/** Farris's pass. Sankoff's would need a cost for every distinct value at every node. */
function continuousLength(character: CodedCharacter, ruler: Ruler, { parents, rows }: FlatTree): number {
  const cells = intervalsOf(character, ruler);
  const received = Array.from(rows, (row): Interval[] => (row === NONE ? [] : [cells[row]]));
  let length = 0;
  for (let node = rows.length - 1; node >= 0; node--) {
    const { best, ticks } = joinIntervals(received[node]);
    length += ticks;
    if (node > 0) received[parents[node]].push(best);
  }
  return length / ruler.ticksPerStep;
}

/**
 * The unweighted length of each of `characters`; Infinity where a step matrix forbids every reconstruction.
 * Polytomies are hard. Asymmetric step matrices take the root as it stands, so see `rootedOnOutgroup`.
 */
export function characterLengths(characters: readonly CodedCharacter[], tree: FlatTree): number[] {
  return characters.map((character) =>
    roundScore(
      character.ruler ? continuousLength(character, character.ruler, tree) : downPass(character, tree).length,
    ),
  );
}
