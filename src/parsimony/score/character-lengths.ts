// Gives each character's length on any tree, without the kernel.
import type { CodedCharacter } from "../characters/coding.js";
import { roundScore } from "../criterion.js";
import type { FlatTree } from "./flat-tree.js";
import { downPass } from "./sankoff.js";

/**
 * The unweighted length of each of `characters`; Infinity where a step matrix forbids every reconstruction.
 * Polytomies are hard. Asymmetric step matrices take the root as it stands, so see `rootedOnOutgroup`.
 */
export function characterLengths(characters: readonly CodedCharacter[], tree: FlatTree): number[] {
  return characters.map((character) => roundScore(downPass(character, tree).length));
}
