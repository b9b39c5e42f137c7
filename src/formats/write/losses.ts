// Warns of what a format leaves out.
import type { Character, Matrix } from "../../model/matrix.js";
import type { Reporter } from "../../model/reporter.js";
import { counted, listed } from "../../model/wording.js";

const FEATURES = {
  "character labels": (character) => character.label !== undefined,
  "state labels": (character) => Object.keys(character.stateLabels ?? {}).length > 0,
  ordering: (character) => character.ordered && character.kind === "discrete",
  weights: (character) => character.weight !== 1,
  "step matrices": (character) => character.steps !== undefined,
  exclusions: (character) => character.excluded === true,
} satisfies Record<string, (character: Character) => boolean>;

export type Feature = keyof typeof FEATURES;

/** All that a format of bare cells leaves out. */
export const ALL_FEATURES = Object.keys(FEATURES) as Feature[];

/** "3 characters (1, 7, 21)". */
export function describeCharacters(characters: readonly Character[]): string {
  return `${counted(characters.length, "character")} (${listed(characters.map(({ number }) => number))})`;
}

/** Warns, if there are any such characters, with `message` made from a description of them. */
export function warnOfCharacters(
  reporter: Reporter,
  characters: readonly Character[],
  message: (which: string) => string,
): void {
  if (characters.length > 0) reporter.warn(message(describeCharacters(characters)));
}

/** One warning for all the features that the matrix has and the format cannot hold. */
export function warnOfLosses(
  matrix: Matrix,
  format: string,
  lost: readonly Feature[],
  reporter: Reporter,
): void {
  const losses = lost.flatMap((feature) => {
    const affected = matrix.characters.filter(FEATURES[feature]);
    return affected.length === 0 ? [] : [`the ${feature} of ${describeCharacters(affected)}`];
  });
  if (losses.length > 0) reporter.warn(`${format} cannot hold, and so leaves out, ${losses.join("; ")}`);
}

export function isRenumbered({ characters }: Matrix): boolean {
  return characters.some(({ number }, position) => number !== position + 1);
}
