// What a selection can ask for.
import type { CharacterSettings } from "../model/character-settings.js";

/** What to keep and change. Lists are text, as on the command line, and speak of the original character numbers. */
export interface Selection extends CharacterSettings {
  taxa?: string;
  dropTaxa?: string;
  characters?: string;
  dropCharacters?: string;
  /** The greatest share of "?" that a taxon may have. */
  maxMissing?: number;
  maxMissingCharacters?: number;
  /** "missing" counts "-" as "?" in the shares and in what is informative. */
  gap?: "inapplicable" | "missing";
  variable?: boolean;
  informative?: boolean;
  /** How many states a character must show: `2`, `2,3`, `4-.`. */
  states?: string;
  /** What becomes of cells such as 0&1. */
  polymorphism?: "keep" | "missing";
  /** What becomes of cells such as 0/1. */
  uncertainty?: "keep" | "missing";
  translate?: boolean;
  /** Root the trees on this taxon, or on a list of several. */
  outgroup?: string;
}
