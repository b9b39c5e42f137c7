// Splicing adds up the costs of subtrees, which only equal weights allow. Any other criterion is replaced for the
// while by its tangent at the kernel's tree. Implied weights are concave, so what the tangent saves, they save too.
import {
  characterCount,
  costOf,
  criterion,
  EQUAL,
  impliedCost,
  laneCharacters,
  lengths,
  useCriterion,
  weights,
} from "../costs";
import { intervalCharacters, intervalTicks, ticksPerStep } from "../intervals";
import { restoreWeights, saveWeights } from "../reweighting";
import { reweigh } from "../score";
import { stepLength } from "../steps";

let trueCriterion = EQUAL;

export function allocateTangent(): void {
  trueCriterion = criterion;
}

function slopeOf(character: i32): f64 {
  if (character < laneCharacters) {
    const length = lengths[character];
    const less = max(0, length - 1);
    return (costOf(character, length + 1) - costOf(character, less)) / (length + 1 - less);
  }
  const interval = character - (characterCount - intervalCharacters);
  const length =
    interval < 0 ? stepLength(character - laneCharacters) : intervalTicks[interval] / ticksPerStep[interval];
  return (impliedCost(character, length + 1) - impliedCost(character, length - 1)) / 2;
}

export function useTangent(): void {
  if (criterion === EQUAL) return;
  saveWeights();
  for (let character = 0; character < characterCount; character++) weights[character] *= slopeOf(character);
  useCriterion(EQUAL);
  reweigh();
}

export function leaveTangent(): void {
  if (criterion === trueCriterion) return;
  useCriterion(trueCriterion);
  restoreWeights();
}
