// Styles the names of a distance matrix's rows by what they are.
import type { TextStyle } from "./canvas/text.js";

/** What the rows of a distance matrix are. */
export type RowKind = "taxon" | "character" | "tree";

export const ROW_NOUNS: Record<RowKind, [singular: string, plural: string]> = {
  taxon: ["taxon", "taxa"],
  character: ["character", "characters"],
  tree: ["tree", "trees"],
};

export function isNumber(name: string): boolean {
  return /^\d+$/.test(name);
}

/** Taxa are italic; the numbers of characters, trees and inner nodes are not. */
export function rowStyle(name: string, by: RowKind, size: number): TextStyle {
  return { size, face: by === "taxon" && !isNumber(name) ? "taxon" : "regular" };
}
