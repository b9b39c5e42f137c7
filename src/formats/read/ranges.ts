// Carries the ends of a continuous cell from where it is read to its taxon's `ranges`.
import { type Cell, GAP, MISSING } from "../../model/cells.js";
import type { Character, Taxon } from "../../model/matrix.js";
import { parseDecimal } from "./text/scanner.js";

const END = "[-+]?[\\d.]+(?:e[-+]?\\d+)?";
const RANGE = new RegExp(`^(${END})\\s*(?:-|to)\\s*(${END})$`, "i");

/** The two numbers of `1.2-1.4`, as written. */
export function parseRange(text: string): number[] | undefined {
  const ends = RANGE.exec(text)?.slice(1).map(parseDecimal);
  return ends?.every((end) => end !== undefined) ? ends : undefined;
}

function mean(values: readonly number[]): number {
  return Number(values.reduce((sum, value) => sum + value / values.length, 0).toPrecision(15));
}

/**
 * One cell for several values: their `centre`, by default the mean, and their ends. The three travel as text, so
 * that they follow the cell through interleaving, transposing and MATCHCHAR, until `settleRanges` parts them.
 */
export function rangeCell(values: readonly number[], centre = mean(values)): Cell {
  const low = values.reduce((a, b) => Math.min(a, b));
  const high = values.reduce((a, b) => Math.max(a, b));
  return low === high ? low : `${Math.min(high, Math.max(low, centre))} ${low} ${high}`;
}

/** Leaves a number in the place of each `rangeCell`, and gives its ends to the taxon. */
export function settleRanges(taxa: Taxon[], characters: readonly Character[]): Taxon[] {
  const positions = [...characters.keys()].filter((position) => characters[position].kind === "continuous");
  for (const taxon of taxa) {
    for (const position of positions) {
      const cell = taxon.cells[position];
      if (typeof cell === "number" || cell === MISSING || cell === GAP) continue;
      const [centre, low, high] = cell.split(" ").map(Number);
      taxon.cells[position] = centre;
      taxon.ranges ??= {};
      taxon.ranges[characters[position].number] = [low, high];
    }
  }
  return taxa;
}
